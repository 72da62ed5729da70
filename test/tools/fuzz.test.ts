import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { ALL_RULES, operations } from "#dist/gas/index.js";
import { compileBytecode, createEngine, printBytecode } from "#dist/index.js";
import { reproduce, scriptOf } from "#dist/tools/fuzz/fuzz.js";
import { Panel, standardMembers } from "#dist/tools/fuzz/panel.js";
import { times } from "#dist/tools/fuzz/random.js";
import { callStep, deployStep, RESET } from "#dist/tools/fuzz/script.js";
import { sourceOf } from "#dist/tools/fuzz/shrink.js";

describe("a short run finds no fault", () => {
  const panels = ALL_RULES.map(({ version }) => new Panel(standardMembers({ rules: version })));
  const rounds = {
    source: 12,
    steps: 2,
    operations: 2,
    natives: 2,
    arithmetic: 5,
    programs: 6,
    paths: 6,
    contracts: 4,
  };

  it.each(Object.entries(rounds))("in %s", (target, count) => {
    const outcomes = [];
    for (let round = 0; round < count; round++) {
      // The versions take turns, as they do in the command.
      const fault = panels[round % panels.length].firstFault(scriptOf(target, 0, round), (outcome) =>
        outcomes.push(outcome),
      );
      expect(fault, `npm run fuzz -- --target ${target} --seed 0 --round ${round}`).toBeUndefined();
    }
    // A generator whose scripts are all refused would find nothing.
    expect(outcomes.filter((outcome) => outcome === "ok").length).toBeGreaterThan(outcomes.length / 6);
  });
});

it("a script follows from its target, seed and round", () => {
  expect(scriptOf("programs", 7, 1)).toEqual(scriptOf("programs", 7, 1));
  expect(scriptOf("programs", 7, 1)).not.toEqual(scriptOf("programs", 8, 1));
});

it("the operations target reaches every operation of the bytecode", () => {
  const sources = times(15, (round) => sourceOf(scriptOf("operations", 0, round)[1]));
  const used = new Set(sources.flatMap((source) => printBytecode(compileBytecode(source)).match(/\w+/g)));
  expect(Object.keys(operations).filter((name) => !used.has(name))).toEqual([]);
});

it("a round of the zk target finds no fault, and gets past the checks of arguments", () => {
  const outcomes = [];
  expect(
    new Panel(standardMembers()).firstFault(scriptOf("zk", 0, 0), (outcome) => outcomes.push(outcome)),
  ).toBeUndefined();
  expect(outcomes.filter((outcome) => outcome === "ok").length).toBeGreaterThan(outcomes.length / 6);
  expect(new Set(outcomes.slice(-30))).toEqual(new Set(["ok", "AssertionError"]));
});

describe("with an engine that is wrong on purpose", () => {
  const code = "def unused():\n    return 0\n\n@export\ndef f(n: int):\n    spare = 1\n    return n * 2\n";
  const script = [RESET, deployStep("con_a", code), ...times(30, (n) => callStep("con_a", "f", `{"n":${n}}`, 9))];

  function panelWith(distort) {
    const [right, wrong] = times(2, () => createEngine({ mode: "interpreter" }));
    return new Panel([
      { name: "right", run: (step) => right.executeBytes(step) },
      { name: "wrong", run: (step) => Buffer.from(distort(Buffer.from(wrong.executeBytes(step)).toString())) },
    ]);
  }

  it("a disagreement is found, and shrunk to the lines and the call that it needs", () => {
    const panel = panelWith((receipt) => receipt.replace('"42"', '"43"'));
    const { fault, script: shrunk } = reproduce(panel, script, panel.firstFault(script));
    expect(fault.kind).toBe("right and wrong disagree");
    expect(shrunk).toEqual([RESET, deployStep("con_a", "@export\ndef f(n: int):\n    return n * 2\n"), script[23]]);
  });

  it("a trap is a fault", () => {
    const panel = panelWith(() => {
      throw new WebAssembly.RuntimeError("unreachable");
    });
    expect(panel.firstFault(script).kind).toMatch(/^wrong threw RuntimeError: unreachable/);
  });
});

it("the command runs one round by itself, and names a bad option", () => {
  const fuzz = (...args) => spawnSync(process.execPath, ["dist/tools/fuzz/main.js", ...args], { encoding: "utf8" });
  expect(fuzz("--target", "steps", "--seed", "3", "--round", "2")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Seed 3\n\nsteps: 1 round, 502 steps .*\n0 faults\n$/),
  });
  expect(fuzz("--target", "steps", "--round", "0", "--seed", "3", "--rules", "2", "--release", ".").status).toBe(0);
  expect(fuzz("--release", "docs")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a built checkout"),
  });
  expect(fuzz("--seconds", "soon")).toMatchObject({ status: 1, stderr: expect.stringContaining("whole number") });
});
