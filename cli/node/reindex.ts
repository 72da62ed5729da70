import { reindex } from "../../node/index.js";
import { openHome, operating } from "./shared.js";

const REPORT_MILLISECONDS = 1000;

export function run({ home }: { home: string }): Promise<void> {
  return operating(async () => {
    let reported = -Infinity;
    const report = (text: string): void => {
      if (performance.now() < reported + REPORT_MILLISECONDS) return;
      reported = performance.now();
      console.error(text);
    };
    const { first, tip } = await reindex(openHome(home), {
      starting: (keys) => report(`Read ${keys} keys of the first state`),
      indexed: ({ tip }, last) => report(`Indexed block ${tip.height} of ${last}`),
      warn: console.error,
    });
    const counts = `${tip.total_transactions} transactions`;
    console.log(`The index has the state at height ${first}, and the blocks from there to ${tip.height}: ${counts}`);
  });
}
