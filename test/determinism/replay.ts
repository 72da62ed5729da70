// Ways to run the same steps, each of which gives the receipts as lines.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect } from "vitest";
import { scriptOf } from "#dist/tools/fuzz/fuzz.js";
import { times } from "#dist/tools/fuzz/random.js";
import { conformanceScripts, withChi } from "#dist/tools/fuzz/script.js";

const KILN = fileURLToPath(new URL("../../bin/kiln.js", import.meta.url));

/** The flags that hold V8 to one of its Wasm compilers. */
export const COMPILERS = {
  baseline: ["--liftoff", "--no-wasm-tier-up", "--no-wasm-dynamic-tiering"],
  optimizing: ["--no-liftoff"],
};

/** V8's default is 984 KiB. A lower KILN_TEST_STACK_KIB finds the margin. */
export const SMALL_STACK = `--stack-size=${process.env.KILN_TEST_STACK_KIB ?? 600}`;

/** A case that burns the whole default limit would take the interpreter a minute, so all get a smaller one. */
export const cases = conformanceScripts().map((script) =>
  script.map((step) => withChi(step, 2000).replace(/\}$/, ',"expect":null}')),
);

export const generatedPrograms = (count) => times(count, (round) => scriptOf("programs", 1, round)).flat();

export const receiptsOf = (engine, steps) => steps.map((step) => engine.execute(step));

export async function receiptsInChild(steps, { node = process.execPath, flags = [], env = {} }) {
  const run = promisify(execFile)(node, [...flags, KILN, "replay", "-"], {
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
  });
  // A child that stops early is reported by its status.
  run.child.stdin.on("error", () => {}).end(steps.join("\n"));
  return (await run).stdout.trimEnd().split("\n");
}

/** Shows only the first step that differs. */
export function expectSameReceipts(steps, actual, expected) {
  expect(expected.length).toBe(steps.length);
  const at = expected.findIndex((receipt, index) => receipt !== actual[index]);
  if (at >= 0) expect(actual[at], `step ${at}: ${steps[at].slice(0, 300)}`).toBe(expected[at]);
  expect(actual.length).toBe(expected.length);
}
