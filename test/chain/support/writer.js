// Commits blocks to the directory it is given until it is stopped, and prints a line for each one acknowledged.
import { writeSync } from "node:fs";
import { Chain } from "#dist/chain/index.js";
import { blockAt, GENESIS, hooks } from "./workload.js";

const chain = await Chain.open(process.argv[2], { workers: 0, hooks });
if (!chain.head) await chain.initialize(GENESIS);
for (;;) {
  await chain.execute(blockAt(chain.head.height + 1));
  try {
    writeSync(1, `committed ${(await chain.commit()).height}\n`);
  } catch (error) {
    const retry = await chain.commit().then(
      () => "none",
      ({ code }) => code,
    );
    writeSync(1, `failed ${error.code} ${retry} at ${chain.head.height} ${chain.state.get("log.height")}\n`);
    break;
  }
}
await chain.close();
