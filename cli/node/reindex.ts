import { reindex } from "../../node/index.js";
import { progressReporter } from "../progress.js";
import { openHome, operating } from "./shared.js";

export function run({ home }: { home: string }): Promise<void> {
  return operating(async () => {
    const report = progressReporter();
    const { first, tip } = await reindex(openHome(home), {
      starting: (keys) => report(`Read ${keys} keys of the first state`),
      indexed: ({ tip }, last) => report(`Indexed block ${tip.height} of ${last}`),
      warn: console.error,
    });
    const counts = `${tip.total_transactions} transactions`;
    console.log(`The index has the state at height ${first}, and the blocks from there to ${tip.height}: ${counts}`);
  });
}
