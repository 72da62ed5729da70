// Seeded contracts and calls, as replay steps. They pass the linter, and some of their calls fail on purpose.
import { expressionBody, PRELUDE } from "./expressions.js";
import { indented, program } from "./programs.js";
import { Random } from "./random.js";

export { STRING_LITERAL } from "./grammar.js";
export { Random } from "./random.js";

/** A replay step. `JSON.stringify` gives its line. */
export type Step = { readonly op: string; readonly [field: string]: unknown };

const CONTRACT = "con_generated";
/** Enough for any call that does not run away. */
const CHI = 20_000;
const ARGUMENTS = [0, 1, 2, 3, -1, -7, 10, 255, 2 ** 31, 2 ** 47 - 1, -(2 ** 47), Number.MAX_SAFE_INTEGER];

const RESET: Step = {
  op: "reset",
  env: { now: { __time__: [2026, 1, 15, 12, 0, 0, 0] }, block_num: 7, block_hash: "ab", chain_id: "generated" },
};

const script = (code: string, calls: readonly object[]): Step[] => [
  RESET,
  { op: "deploy", name: CONTRACT, code },
  ...calls.map((call) => ({ op: "call", contract: CONTRACT, ...call, chi: CHI })),
];

/** A reset, one contract with an export for each of `count` expressions, and a call of each. */
export function expressionScript(random: Random, count: number): Step[] {
  const names = Array.from({ length: count }, (_, index) => `t${index}`);
  const exports = names.map((name) =>
    ["@export", `def ${name}():`, ...indented(expressionBody(random)), ""].join("\n"),
  );
  return script(
    [PRELUDE, ...exports].join("\n"),
    names.map((name) => ({ function: name })),
  );
}

/** A reset, one program, and `calls` calls of it, each on the state that the last one left. */
export function programScript(random: Random, calls = 2): Step[] {
  const call = (): object => ({
    function: "run",
    signer: random.pick(["ann", "bea"]),
    kwargs: { a: random.pick(ARGUMENTS), b: random.pick(ARGUMENTS) },
  });
  return script(program(random), Array.from({ length: calls }, call));
}

export interface Plan {
  readonly seed: number;
  readonly expressions: number;
  readonly programs: number;
  readonly expressionsPerContract?: number;
}

/** Scripts that each stand alone, and may also be run one after another. */
export function* generateScripts({ seed, expressions, programs, expressionsPerContract = 8 }: Plan): Generator<Step[]> {
  const random = new Random(seed);
  for (let left = expressions; left > 0; left -= expressionsPerContract) {
    yield expressionScript(random, Math.min(left, expressionsPerContract));
  }
  for (let left = programs; left > 0; left--) yield programScript(random);
}
