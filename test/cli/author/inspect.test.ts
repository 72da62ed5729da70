import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, root } from "./support.js";

const CLOCK = `calls = Variable(default_value=0)

@export
def tick():
    calls.set(calls.get() + 1)
    if now.year > 2000:
        return "late"
    return "early"
`;

test("a call that is traced and profiled runs once, from the state before it and at its own time", () => {
  const { kiln, cwd } = folder({ "clock.py": CLOCK });
  expect(kiln("deploy", "clock.py", "--state", "s", "--trace").stdout).toContain("write con_clock.__source__");
  const options = ["--state", "s", "--now", "2030-01-01T00:00:00", "--trace", "--profile", "--json"];
  const { trace, profile, gas, writes } = JSON.parse(kiln("call", "con_clock", "tick", ...options).stdout);
  expect(writes).toEqual({ "con_clock.calls": "1" });
  expect(trace).toMatchObject({ gas, entries: [{}, { result: "'late'", entries: [{ value: null }, { value: "1" }] }] });
  expect(profile.lines.reduce((sum, row) => sum + row.gas, 0)).toBe(gas);
  expect(existsSync(join(cwd, profile.flameGraph))).toBe(true);
});

test("coverage reports contracts that ran, from a file or not, and those that did not", () => {
  const steps = [
    { op: "deploy", name: "con_a", code: CLOCK },
    { op: "deploy", name: "con_b", code: "@export\ndef f():\n    pass" },
    { op: "call", contract: "con_a", function: "tick" },
  ];
  const { kiln, cwd } = folder({
    "contracts/clock.py": CLOCK,
    "contracts/idle.py": "@export\ndef f():\n    return 1\n",
    "setup.py": "import os\n",
    "script.jsonl": steps.map((step) => JSON.stringify(step)).join("\n"),
  });
  const replay = [process.execPath, join(root, "bin/kiln.js"), "replay", "script.jsonl"];
  const { stdout, stderr, status } = kiln("coverage", "--fail-under", "50.5", "--", ...replay);
  expect(stdout).toMatch(/clock\.py +5\/6 +83\.3% +1\/2 +50\.0% +1\/1 100\.0% +7, 6 never true\n/);
  expect(stdout).toMatch(/idle\.py +0\/2 +0\.0% +- +0\/1 +0\.0% +2-3\n/);
  expect([status, stderr]).toEqual([1, expect.stringContaining("50.0% of the lines are covered")]);
  const paths = readFileSync(join(cwd, "coverage/contracts.info"), "utf8").match(/(?<=^SF:).*/gm);
  expect(paths.map((path) => existsSync(join(cwd, path)))).toEqual([true, true, true]);
});

test.each([
  [[process.execPath, "-e", "process.exit(7)"], 7, "No contract ran"],
  [["kiln-absent-program"], 2, "there is no such program"],
])("coverage of %j ends with %i", (command, status, message) => {
  expect(folder().kiln("coverage", "--", ...command)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});
