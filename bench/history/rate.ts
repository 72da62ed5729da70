import { openView } from "../../chain/index.js";
import { Indexer, openDatabase } from "../../node/history/index.js";
import { atLeast, perSecond } from "../blocks/harness.js";
import type { Goal, SuiteOptions } from "../goal.js";
import { flood, startValidator, transfers } from "../node/load.js";
import type { Postgres } from "../node/postgres.js";

/** One validator makes blocks as fast as it can, with the machine to itself. Then the index takes in those same blocks. */
export async function benchRate(postgres: Postgres, home: string, { quick, progress }: SuiteOptions): Promise<Goal> {
  progress("history: making blocks on CometBFT");
  const { node, senders } = await startValidator(home);
  await flood(node, transfers(senders, quick ? 500 : 5000));
  const [warmed, load] = [await node.rpc.height(), transfers(senders, quick ? 2000 : 40_000)];
  const started = performance.now();
  await flood(node, load);
  const making = performance.now() - started;
  await node.stop();

  progress("history: indexing them");
  const view = openView(`${home}/data/kiln`);
  const database = await openDatabase(
    { directory: `${home}/data/history`, url: await postgres.newDatabase() },
    progress,
  );
  try {
    let reached = 0;
    const indexer = new Indexer(database, view, {
      ...{ mayRevert: false, starting() {}, warn: progress },
      indexed({ tip }) {
        if (tip.height <= warmed) reached = performance.now();
      },
    });
    const { tip } = await indexer.catchUp();
    const indexing = performance.now() - reached;
    const [made, indexed] = [making, indexing].map((milliseconds) => perSecond((1000 * load.length) / milliseconds));
    return atLeast(1, {
      name: "history: indexing on PostgreSQL",
      measured: making / indexing,
      unit: "× the rate of one CometBFT validator",
      detail: `${indexed} against ${made}, in ${tip.height - warmed} blocks`,
    });
  } finally {
    await database.close();
    await view.close();
  }
}
