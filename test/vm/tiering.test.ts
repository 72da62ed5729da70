import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileBytecode } from "#dist/compiler/index.js";
import { leastGasOfTurn } from "#dist/compiler/wasm/pace.js";
import { createEngine } from "#dist/index.js";
import { scratch } from "../chain/support/directories.js";

const ENTRY = JSON.stringify(new URL("../../dist/index.js", import.meta.url));

/** What a script prints in a Node of its own. V8's traces are whole only in a file. */
function printedBy(script, flags = []) {
  const file = join(scratch(), "output");
  const output = openSync(file, "w");
  const args = [...flags, "--input-type=module", "-e", `import * as kiln from ${ENTRY};\n${script}`];
  const { status, stderr } = spawnSync(process.execPath, args, { stdio: ["ignore", output, "pipe"], encoding: "utf8" });
  closeSync(output);
  expect([status, stderr]).toEqual([0, ""]);
  return readFileSync(file, "utf8");
}

/** No function of the runtime is as large as `long`, which is cheap to call and dear to optimize. */
const CONTRACT = `\
def long(a):
    if a < 0:
        return a${" and a".repeat(250)}
    return 1
@export
def run(turns: int):
    while turns:
        turns -= long(turns)
`;
const DEPLOY = `const engine = kiln.createEngine();
  if (engine.deploy({ name: "con_a", code: ${JSON.stringify(CONTRACT)} }).status !== 0) throw new Error("not deployed");`;

/** The optimizer works on other threads. */
const UNTIL_IDLE = `for (let used = Infinity; used > 2000; ) {
  const start = process.cpuUsage();
  await new Promise((resolve) => setTimeout(resolve, 300));
  used = process.cpuUsage(start).user;
}`;

describe("V8's optimizer", () => {
  function tiersAfter(turns) {
    // With the contract in the cache, the trace has nothing of binaryen's.
    expect(createEngine().deploy({ name: "con_a", code: CONTRACT }).status).toBe(0);
    const call = `engine.call({ contract: "con_a", function: "run", kwargs: { turns: ${turns} } })`;
    const script = `${DEPLOY} if (${call}.status !== 0) throw new Error("the call failed"); ${UNTIL_IDLE}`;
    const trace = printedBy(script, ["--trace-wasm-compilation-times"]);
    const compiled = Array.from(trace.matchAll(/using (\w+).*bodysize (\d+)/g));
    return compiled.filter(([, , size]) => size > 20_000).map(([, tier]) => tier);
  }

  test("finds the baseline code made before a function's first call", () => {
    expect(tiersAfter(0)).toEqual(["Liftoff"]);
  });

  test("waits while a large function has spent little gas", () => {
    expect(tiersAfter(200_000)).toEqual(["Liftoff"]);
  });

  test("starts once the gas covers it", () => {
    expect(tiersAfter(10_000_000)).toEqual(["Liftoff", "TurboFan"]);
  });
});

test.each([[[]], [["--wasm-tiering-budget=5000"]]])("V8's flags are left as they were found: %j", (flags) => {
  const script = `import { cachedDataVersionTag as flags } from "node:v8";
    const before = flags();
    ${DEPLOY}
    console.log(flags() === before);`;
  expect(printedBy(script, flags)).toBe("true\n");
});

test("an engine works for a user with no home directory", () => {
  const script = `import os from "node:os";
    import { syncBuiltinESMExports } from "node:module";
    delete process.env.KILN_CACHE_DIR;
    delete process.env.XDG_CACHE_HOME;
    os.homedir = () => { throw new Error("no home"); };
    syncBuiltinESMExports();
    ${DEPLOY}
    console.log(engine.call({ contract: "con_a", function: "run", kwargs: { turns: 1 } }).status);`;
  expect(printedBy(script)).toBe("0\n");
});

describe("the least gas of a turn", () => {
  const least = (body) => leastGasOfTurn(compileBytecode(`@export\ndef f(a: int):\n${body}\n`).functions[0].code, 100);
  const LONG = `a = a${" + a".repeat(50)}`;

  test("counts all of straight code, and none of what a branch can skip", () => {
    expect(least(` ${LONG}`)).toBeGreaterThan(150);
    expect(least(` if a:\n  ${LONG}`)).toBe(least(" if a:\n  a = 1"));
    expect(least(` if a:\n  return\n ${LONG}`)).toBeLessThan(110);
  });

  test("is that of the cheapest way around a loop", () => {
    expect(least(` while a:\n  ${LONG}`)).toBeGreaterThan(50);
    expect(least(` while a:\n  if a:\n   continue\n  ${LONG}`)).toBeLessThan(10);
    expect(least(` ${LONG}\n while True:\n  pass`)).toBe(1);
  });
});
