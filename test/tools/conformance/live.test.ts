import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { lint } from "#dist/index.js";
import { generateScripts } from "#dist/tools/conformance/generate/index.js";
import { statedDifference } from "#dist/tools/conformance/stated.js";

const MOCK = ["--python", "node test/tools/conformance/mock-interpreter.js"];
const folder = mkdtempSync(join(tmpdir(), "kiln-live-"));
afterAll(() => rmSync(folder, { recursive: true }));

function live(steps, flags = MOCK) {
  const path = join(folder, "script.jsonl");
  writeFileSync(path, steps.map((step) => JSON.stringify(step)).join("\n"));
  const options = { encoding: "utf8", env: { ...process.env, KILN_PYTHON: "" } };
  return spawnSync(process.execPath, ["dist/tools/conformance/main.js", path, ...flags], options);
}

const code = `notes = Hash()

@export
def keccak():
    return hashlib.keccak256_text('a')

@export
def spin():
    while True:
        pass

@export
def shout():
    count = len([1, 2])
    for each in range(count):
        value = max(['a'.upper(), ''])
    return value
`;
const deploy = { op: "deploy", name: "con_a", code };
const call = (name) => ({ op: "call", contract: "con_a", function: name, chi: 100 });

test("a difference is reported with the least source that shows it", () => {
  const { status, stdout } = live([deploy, call("keccak"), call("shout")]);
  expect(stdout).toContain("script.jsonl, line 3\n    @export\n    def shout():\n        value = 'a'.upper()\n");
  expect(stdout.split("To replay:")[1]).not.toMatch(/keccak|spin|notes/);
  expect(stdout).toContain("1 steps agree, and 1 differ without a stated reason");
  expect(status).toBe(1);
});

test("stated differences, and calls that run out of gas, are counted", () => {
  const { status, stdout } = live([deploy, call("keccak"), call("keccak"), call("spin")]);
  expect(stdout).toMatch(/2 {2}stated: hashlib has more functions\n +1 {2}stated: Kiln's prices/);
  expect(status).toBe(0);
});

test.each([
  [[deploy], [], /Set KILN_PYTHON or --python/],
  [[deploy], ["--python", "./no-such-python"], /Cannot run "\.\/no-such-python"/],
  [[{ op: "mark" }, { op: "jump" }], MOCK, /script\.jsonl, line 2: "op" is "jump"/],
])("what keeps it from running is named (%#)", (steps, flags, message) => {
  expect(live(steps, flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("a stated difference does not cover another value beside it", () => {
  const stated = (theirs) =>
    statedDifference({ source: "", kiln: { status: 0, result: "[99,1]" }, xian: { status: 0, result: theirs } });
  expect(stated('[{"__big_int__":"99"},1]')).toBe("a big int in a list has no tag");
  expect(stated('[{"__big_int__":"99"},2]')).toBeUndefined();
});

test("digits inside a string are no decimal literal", () => {
  const stated = (source) => statedDifference({ source, kiln: { status: 0 }, xian: { status: 1 } });
  expect(stated("x = -0.12345678901234567891")).toBe("a decimal literal keeps all its digits");
  expect(stated("x = float('-0.12345678901234567891')")).toBeUndefined();
});

test("generated contracts follow from their seed, and pass the linter", () => {
  const generated = (seed) => [...generateScripts({ seed, expressions: 800, programs: 30 })].flat();
  const steps = generated(1);
  expect(generated(1)).toEqual(steps);
  expect(generated(2)).not.toEqual(steps);
  expect(steps.filter(({ op }) => op === "call")).toHaveLength(860);
  expect(steps.flatMap((step) => (step.code ? lint(step.code).errors : []))).toEqual([]);
});

test("a record holds the steps that agree, each expecting the interpreter's receipt", () => {
  const record = join(folder, "record.jsonl");
  live([deploy, call("keccak"), call("absent")], [...MOCK, "--record", record]);
  const steps = readFileSync(record, "utf8").trim().split("\n");
  expect(steps.map((step) => JSON.parse(step))).toMatchObject([
    { ...deploy, expect: { status: 0 } },
    { ...call("absent"), expect: { status: 1, error: "AttributeError" } },
  ]);
});
