// Holds V8's optimizer to the pace that a contract's gas pays for, which compiler/wasm/pace.ts works out.
//
// V8 gives each function a budget when its module is made. The baseline code takes from it at each return and each turn
// of a loop, and the optimizer starts when it is spent. One turn takes at most a quarter of `--wasm-tiering-budget`, as
// that flag stands when the function is first called, for V8 makes the baseline code only then. So each function is
// called once, to no effect, while the flag stands at
//
//     4 * budget / turns
//
// The flag is put back before control returns. It is one for all threads, so Wasm that another thread compiles in just
// that moment is optimized sooner or later than usual. No tier is ever turned off.
import { createRequire } from "node:module";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import type { Enter } from "../code/backend.js";
import type { Load } from "../code/wasm.js";

const require = createRequire(import.meta.url);
/** "pace", as a little-endian word. */
const PACE_MARK = 0x6563_6170;
const USUAL_BUDGET = "kilnvm.wasmTieringBudget";

/** V8 has no way to read a flag. The default rose from 1.8 to 13 million between Node 20 and Node 22. */
function budgetAtStart(): number {
  const given = process.execArgv
    .map((flag) => /^--?wasm[-_]tiering[-_]budget=(\d+)$/.exec(flag)?.[1])
    .findLast(Boolean);
  return Number(given ?? (Number.parseInt(process.versions.v8, 10) < 12 ? 1_800_000 : 13_000_000));
}

/** A worker may have been started without the process's flags, so it takes its parent's word. */
const usualBudget = (getEnvironmentData(USUAL_BUDGET) as number | undefined) ?? budgetAtStart();
setEnvironmentData(USUAL_BUDGET, usualBudget);

function withBudgets<Result>(action: (setBudget: (budget: number) => void) => Result): Result {
  // A thread that was ended while it primed has not put the flag back, so nothing is assumed of it.
  let current: number | undefined;
  const setBudget = (budget: number): void => {
    if (budget === current) return;
    (require("node:v8") as typeof import("node:v8")).setFlagsFromString(`--wasm-tiering-budget=${budget}`);
    current = budget;
  };
  try {
    return action(setBudget);
  } finally {
    setBudget(usualBudget);
  }
}

interface Pace {
  readonly frame: number;
  readonly entryTurns: number;
  readonly turns: readonly number[];
}

/** The pace must be known before V8 sees the module, so it is read from the end of the bytes. */
function paceOf(wasm: Uint8Array): Pace | undefined {
  const view = new DataView(wasm.buffer, wasm.byteOffset, wasm.length);
  const fromEnd = (words: number): number => view.getUint32(wasm.length - 4 * words, true);
  if (fromEnd(1) !== PACE_MARK) return undefined;
  const count = fromEnd(2);
  const [frame, entryTurns, ...turns] = Array.from({ length: count }, (_, index) => fromEnd(2 + count - index));
  return { frame, entryTurns, turns };
}

/** Has V8 make the baseline code of every function. The first call makes that of `enter` too. */
function prime(enter: Enter, { frame, entryTurns, turns }: Pace, budget: number): void {
  withBudgets((setBudget) => {
    const slowestFirst = [...turns.keys()].sort((first, second) => turns[second] - turns[first]);
    for (const [place, index] of slowestFirst.entries()) {
      const needed = place === 0 ? Math.max(turns[index], entryTurns) : turns[index];
      setBudget(4 * Math.min(Math.floor(budget / needed), budget >> 2));
      enter(index, frame);
    }
  });
}

/** The first instance pays for all the baseline code, so that no later call meets a function that has none. */
export const loadPaced: Load = (wasm) => {
  let pace = paceOf(wasm);
  const budget = (pace?.turns ?? []).reduce(
    (most, turns) => Math.max(most, turns),
    Math.max(usualBudget, pace?.entryTurns ?? 0),
  );
  const compiled = withBudgets((setBudget) => {
    setBudget(budget);
    return new WebAssembly.Module(wasm);
  });
  return (imports) => {
    const enter = new WebAssembly.Instance(compiled, imports).exports.enter as Enter;
    if (pace) prime(enter, pace, budget);
    pace = undefined;
    return enter;
  };
};
