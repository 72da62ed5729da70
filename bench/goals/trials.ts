// The trials of scale.ts: `trials.js NAME SIZE` runs one, and prints its figures as JSON.
import { createEngine, type Engine } from "../../index.js";
import { scratchPath } from "../processes.js";
import { median, milliseconds } from "../samples.js";
import { account, contractSource, holderStep, seeded, transferStep } from "../workloads/index.js";

const BATCH = 1000;
const draw = seeded(1);
const residentMib = (): number => process.memoryUsage.rss() / 2 ** 20;

/** The microseconds that each step takes. Every one must succeed. */
function run(engine: Engine, steps: readonly object[]): number {
  const script = Buffer.from(steps.map((step) => JSON.stringify(step)).join("\n"));
  let failed = false;
  const receipts = (lines: Uint8Array): void => {
    // A failure's receipt is always delivered by itself.
    failed ||= lines['{"status":'.length] !== 0x30;
  };
  const time = milliseconds(() => engine.executeLines(script, { receipts }));
  if (failed) throw new Error("A step of the trial failed");
  return (time * 1000) / steps.length;
}

const batchOf = (step: (index: number) => object): object[] => Array.from({ length: BATCH }, (_, index) => step(index));

/** Gives a way to time a batch of transfers between random holders. */
function tokenWith(holders: number): () => number {
  const engine = createEngine({ cacheDirectory: false });
  const names = Array.from({ length: holders }, (_, index) => account(index));
  run(engine, [{ op: "deploy", name: "con_token", code: contractSource("token") }]);
  for (let first = 0; first < holders; first += BATCH)
    run(
      engine,
      batchOf((index) => holderStep(names[first + index])),
    );
  const anyone = (): string => names[draw(0, holders - 1)];
  return () =>
    run(
      engine,
      batchOf(() => transferStep(draw, anyone(), anyone())),
    );
}

const trials = {
  residence(transfers: number): { early: number; late: number } {
    const batch = tokenWith(10_000);
    const after = (share: number): number => {
      for (let done = 0; done < transfers * share; done += BATCH) batch();
      return residentMib();
    };
    return { early: after(0.1), late: after(0.9) };
  },

  holders(holders: number): { few: number; many: number } {
    const batches = [tokenWith(10_000), tokenWith(holders)];
    const rounds = Array.from({ length: 40 }, () => batches.map((batch) => median(Array.from({ length: 5 }, batch))));
    const [few, many] = [0, 1].map((column) => median(rounds.map((round) => round[column])));
    return { few, many };
  },

  contracts(count: number): { perCall: number; resident: number } {
    const engine = createEngine({ cacheDirectory: scratchPath("cache") });
    const names = Array.from({ length: count }, (_, index) => `con_token_${index}`);
    for (const name of names)
      run(engine, [{ op: "deploy", name, code: `NAME = "${name}"\n${contractSource("token")}` }]);
    const calls = names.map((contract) => ({ ...transferStep(draw, "sys", "bea"), contract }));
    return { perCall: median(Array.from({ length: 5 }, () => run(engine, calls))), resident: residentMib() };
  },
};

export type Trials = typeof trials;
export type TrialName = keyof Trials;

console.log(JSON.stringify(trials[process.argv[2] as TrialName](Number(process.argv[3]))));
