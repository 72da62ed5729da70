import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseWork } from "#dist/author/playground/work.js";
import { listingAt } from "#dist/author/playground/worker/listings.js";
import { pythonText } from "#dist/author/playground/worker/python-text.js";
import { Runner } from "#dist/author/playground/worker/runner.js";
import { profileStep } from "#dist/author/profile/index.js";
import * as browser from "#dist/browser.js";
import * as node from "#dist/index.js";
import { engineParts } from "#dist/vm/platform/index.js";

const COUNTER = readFileSync("examples/counter.py", "utf8");
const counter = (source = COUNTER) => [{ name: "con_counter", source }];
const sent = (called, args = {}, more = {}) => ({
  ...{ signer: "ann", time: "2030-01-01", chi: "1,000,000", contract: "con_counter" },
  ...{ function: called, args: Object.entries(args), ...more },
});
const HISTORY = [sent(undefined, { start: "5" }), sent("increment"), sent("increment", { step: "10" })];

test("the browser's entry point exports what Node's does", () => {
  expect(Object.keys(browser)).toEqual(Object.keys(node));
});

test("after any change, the outcomes and the state are those of a fresh run", () => {
  const runner = new Runner(engineParts());
  const stages = [
    [counter(), HISTORY, "16"],
    [counter(), HISTORY.toSpliced(1, 1), "15"],
    [counter(), HISTORY.slice(0, 1), "5"],
    [counter(), [...HISTORY, sent("increment", { step: "x" }), sent("reset", {}, { signer: "bea" })], "16"],
    [counter(COUNTER.replace("+ step", "* step")), HISTORY, "50"],
  ];
  for (const [contracts, transactions, count] of stages) {
    expect(runner.run(contracts, transactions)).toEqual(new Runner(engineParts()).run(contracts, transactions));
    expect(runner.state("count").rows[0]).toEqual(["con_counter.count", count]);
  }
});

test("gas by line is the profiler's, on the state that the transaction met", () => {
  const runner = new Runner(engineParts());
  runner.run(counter(), HISTORY);
  const engine = node.createEngine();
  engine.deploy({ name: "con_counter", code: COUNTER, signer: "ann", args: { start: 5 } });
  const step = '{"op":"call","contract":"con_counter","function":"increment","signer":"ann","kwargs":{}}';
  const { receipt, profile } = profileStep({ store: engine.store, step });
  const expected = profile.lines
    .filter(({ line }) => line > 0)
    .map(({ contract, line, gas }) => ({ contract, line, gas }));
  const inspection = runner.inspect(1);
  expect([inspection.receipt, new Set(inspection.lines)]).toEqual([receipt, new Set(expected)]);
  // A deployment's gas is mostly for compiling, which must not use up what the profiler follows.
  expect(runner.inspect(0).lines.map(({ line }) => line)).toEqual(expect.arrayContaining([10, 11]));
});

test.each([
  [{ time: "soon" }, "The time takes"],
  [{ chi: "-1" }, "The limit is"],
  [{ signer: "" }, "The signer needs"],
  [{ contract: "con_gone" }, "There is no contract con_gone"],
])("a transaction with %j is not sent", (more, reason) => {
  const [outcome] = new Runner(engineParts()).run(counter(), [sent(undefined, {}, more)]);
  expect(outcome.summary).toContain(`Not sent: ${reason}`);
});

test.each([
  [2, "(top level)", /^module:/],
  [14, "increment", /^export increment\(/],
  [19, "increment", /^export increment\(/],
  [25, "reset", /^export reset\(.*\nk\d+ = "Only the operator may reset"/s],
])("line %i has the code of %s", async (line, name, text) => {
  const listing = await listingAt(COUNTER, line, "bytecode");
  expect(listing.routines[listing.chosen].name).toBe(name);
  expect(listing.text).toMatch(text);
});

test.each([
  ['[null,true,{"__fixed__":"1.5"},{"a":{"__set__":[]}}]', '[None, True, 1.5, {"a": set()}]'],
  ['{"__time__":[2030,1,2,0,30,0,0]}', "datetime(2030, 1, 2, 0, 30)"],
  ['{"__fixed__":"2E+2"}', "200"],
  ['{"__bytes__":"00ff"}', 'b"\\x00\\xff"'],
  ['{"\\u005f_fixed__":"1"}', '{"__fixed__": "1"}'],
  ['"a\\u202eb"', '"a\\u202eb"'],
])("%s is shown as %s", (encoded, text) => expect(pythonText(encoded)).toBe(text));

test("malformed work is refused with its place", () => {
  const work = { format: 1, contracts: counter(), transactions: HISTORY, sender: sent(), open: "" };
  const parse = (more) => () => parseWork(JSON.stringify({ ...work, ...more }));
  expect(parse({})().transactions).toEqual(HISTORY);
  expect(parse({ format: 2 })).toThrow("format is");
  expect(parse({ contracts: [{ name: "con_a", source: 1 }] })).toThrow("contracts.0.source is");
  expect(parse({ contracts: [...counter(), ...counter()] })).toThrow("contracts is");
  expect(parse({ transactions: Array(501).fill(HISTORY[1]) })).toThrow("transactions has more than 500");
});
