// The processor time that one gas buys of a whole node, from a transaction's bytes to its ABCI answer and the commit.
import { hash } from "node:crypto";
import { GAS_PER_CHI } from "../../../gas/index.js";
import { Sender } from "../../node/client.js";
import { NodeDriver } from "./driver.js";
import { type BlockProbe, deployment, type Send, transfers } from "./probes.js";

export { BLOCK_PROBES } from "./probes.js";

/** Nanoseconds a gas that no block may exceed. */
export const BLOCK_CEILING = 10;

const SENDERS = 8;
const WARM_ROUNDS = 2;
/** V8 compiles the node's own code once for each process, which no stranger can bring about again. */
const WARM_UP = { blocks: 3, transfers: 2000 };

export interface BlockMeasurement {
  readonly name: string;
  /** What the block paid for: its chi, in gas. */
  readonly gas: number;
  /** Nanoseconds a gas in the first such block after a restart with no cache folder, and the best of the next. */
  readonly cold: number;
  readonly warm: number;
}

export async function* measureBlocks(probes: readonly BlockProbe[], rules: number): AsyncGenerator<BlockMeasurement> {
  const senders = Array.from({ length: SENDERS }, (_, index) => new Sender(hash("sha256", `sender ${index}`)));
  const node = new NodeDriver(
    senders.map(({ keys }) => keys.publicKey),
    rules,
  );
  const signed = (sends: readonly Send[]): Uint8Array[] =>
    sends.map((send, index) => senders[index % SENDERS].sign(send.contract, send.function, send.kwargs, send.chi));

  async function run(transactions: Uint8Array[], error = ""): Promise<number> {
    const results = await node.block(transactions);
    const { code, log = "" } = results.at(-1)!;
    if (code !== (error ? 1 : 0) || !log.startsWith(error)) throw new Error(`A block ended in ${log || "success"}`);
    return results.reduce((sum, { gasUsed = 0 }) => sum + gasUsed * GAS_PER_CHI, 0);
  }

  async function measure({ before, block, error }: BlockProbe, round: number): Promise<{ gas: number; ratio: number }> {
    if (before) await run(signed(before()));
    const transactions = signed(block(round));
    const start = await node.processorTimeAtRest();
    const gas = await run(transactions, error);
    return { gas, ratio: ((await node.processorTimeAtRest()) - start) / gas };
  }

  await node.start();
  try {
    for (const probe of probes) {
      const contracts = Object.entries(probe.contracts ?? {});
      if (contracts.length > 0) await run(signed(contracts.map(([name, code]) => deployment(name, code))));
      await node.stop();
      await node.start();
      for (let round = 0; round < WARM_UP.blocks; round++) {
        const failing = transfers(WARM_UP.transfers / 4, 0).map((send) => ({ ...send, kwargs: { to: "", amount: 0 } }));
        await run(signed([...failing, ...transfers(WARM_UP.transfers, 0)]));
      }
      const { gas, ratio: cold } = await measure(probe, 0);
      let warm = Number.POSITIVE_INFINITY;
      for (let round = 1; round <= WARM_ROUNDS; round++) warm = Math.min(warm, (await measure(probe, round)).ratio);
      yield { name: probe.name, gas, cold, warm };
    }
  } finally {
    await node.stop();
    node.remove();
  }
}
