import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { decodeTransaction, type Transaction } from "../../chain/index.js";
import type { Goal, SuiteOptions } from "../goal.js";
import { median } from "../samples.js";
import { CURRENCY, Economy } from "./economy.js";
import { atLeast, BenchChain, keysOf, perSecond, type Timing } from "./harness.js";

/** The untimed blocks warm the engine, and fill the store's patches until it is folding them at its usual rate. */
const FULL = { accounts: [100_000, 1_000_000], blockSize: 10_000, untimed: 10, blocks: 5, rounds: 5 };
const QUICK = { accounts: [2000, 20_000], blockSize: 1000, untimed: 2, blocks: 2, rounds: 1 };

interface Subject {
  economy: Economy;
  bench: BenchChain;
  /** For each round: a run of blocks, each known one block ahead, and a block that comes unannounced. */
  ahead: Timing[];
  unannounced: Timing[];
}

/** Each round measures the signatures alone and then both sizes of state, so that their ratios share the conditions. */
export async function benchTransfers({ quick, progress }: SuiteOptions): Promise<Goal[]> {
  const { accounts, blockSize, untimed, blocks, rounds } = quick ? QUICK : FULL;
  const senders = Array.from({ length: accounts[0] }, (_, index) => keysOf(index));
  const subjects: Subject[] = [];
  const signatures: number[] = [];
  try {
    for (const size of accounts) {
      progress(`genesis with ${size} accounts`);
      const economy = new Economy(size, senders);
      const contracts = [{ name: "currency", code: CURRENCY }];
      const bench = await BenchChain.start({ entries: economy.entries(), contracts });
      subjects.push({ economy, bench, ahead: [], unannounced: [] });
      await bench.run(economy.blocks(untimed, blockSize), true);
    }
    for (let round = 1; round <= rounds; round++) {
      progress(`blocks of signed transfers, round ${round} of ${rounds}`);
      const work = subjects.map(({ economy }) => economy.blocks(blocks + 1, blockSize));
      signatures.push(await signatureRate(work[0][0][0]));
      for (const [index, { bench, ahead, unannounced }] of subjects.entries()) {
        ahead.push(await bench.run(work[index].slice(0, -1), true));
        unannounced.push(await bench.run(work[index].slice(-1)));
      }
    }
  } finally {
    for (const { bench } of subjects) await bench.close();
  }

  const [small, large] = subjects;
  const [few, many] = accounts.map((size) => `Signed transfers among ${size.toLocaleString("en-US")} accounts`);
  const alone = `× signatures alone on ${availableParallelism()} cores (${perSecond(median(signatures))})`;
  const smallRates = small.ahead.map(({ rate }) => rate);
  return [
    atLeast(0.4, figure(few, small.ahead, signatures, alone)),
    figure(`${few}, no block known ahead`, small.unannounced, signatures, alone),
    atLeast(0.7, figure(many, large.ahead, smallRates, "× the smaller state")),
  ];
}

function figure(name: string, timings: Timing[], baselines: number[], unit: string): Goal {
  const typical = (field: keyof Timing): number => median(timings.map((timing) => timing[field]));
  const stages = (["execute", "root", "commit", "processor"] as const).map(
    (stage) => `${stage} ${typical(stage).toFixed(1)} µs`,
  );
  const measured = median(timings.map(({ rate }, round) => rate / baselines[round]));
  return { name, measured, unit, detail: `${perSecond(typical("rate"))}; each: ${stages.join(", ")}` };
}

/** The rate at which all the cores verify a transfer's signature and do nothing else. */
async function signatureRate(sample: Uint8Array): Promise<number> {
  const { sender, payload, signature } = decodeTransaction(sample) as Transaction;
  const workerData = {
    key: Buffer.from(sender, "hex"),
    message: Buffer.from(payload),
    signature: Buffer.from(signature, "hex"),
  };
  const file = new URL("verifier.js", import.meta.url);
  const workers = Array.from({ length: availableParallelism() }, () => new Worker(file, { workerData }));
  const measure = (milliseconds: number): Promise<number[]> =>
    Promise.all(
      workers.map(async (worker) => {
        worker.postMessage(milliseconds);
        return (await once(worker, "message"))[0];
      }),
    );
  await measure(100);
  const rates = await measure(700);
  await Promise.all(workers.map((worker) => worker.terminate()));
  return rates.reduce((sum, rate) => sum + rate);
}
