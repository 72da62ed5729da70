// The cases hold what the interpreter does with these names. This is the rest: old rules, the linter, and descriptions.
import { expect, test } from "vitest";
import { compileBytecode, createEngine, describe, lint, printBytecode } from "#dist/index.js";
import { nameScripts } from "#dist/tools/conformance/generate/names.js";

const exported = (name, body) => `@export\ndef ${name}():\n    ${body}\n`;
const SEMICOLONS = exported("f", "a = 1; return a");

function compiles(code, rules) {
  try {
    return Boolean(compileBytecode(code, { rules }));
  } catch (error) {
    if (error.name === "CompileError") return false;
    throw error;
  }
}

test("the linter reports a semicolon under both versions, and only the first refuses to compile it", () => {
  for (const rules of [1, 2]) {
    expect(lint(SEMICOLONS, { rules }).errors).toMatchObject([{ code: "E001", line: 3, column: 10 }]);
    const receipt = createEngine({ rules }).execute(JSON.stringify({ op: "lint", code: SEMICOLONS }));
    expect(JSON.parse(receipt).diagnostics).toMatchObject([{ code: "E001" }]);
  }
  expect([compiles(SEMICOLONS, 1), describe(SEMICOLONS).functions.length]).toEqual([false, 1]);
});

test.for([
  ["a block on the line of its colon", "if True: a = 1; return a", "E001: A block cannot start"],
  ["what Xian's linter refuses", "a = 1; return {a}", "E001: A set literal"],
  ["what Xian refuses later", "a = 1; del a", "E022"],
])("a semicolon does not let %s through", ([, body, message]) => {
  expect(() => compileBytecode(exported("f", body))).toThrow(message);
});

test("both versions compile the same pairs of names", () => {
  const sources = new Set([...nameScripts()].flat().flatMap(({ code }) => code ?? []));
  expect(sources.size).toBeGreaterThan(300);
  expect([...sources].filter((code) => compiles(code, 1) !== compiles(code, 2))).toEqual([]);
});

test("a store is as cheap to reach when a later export has its name", () => {
  const withExport = (name) => compileBytecode(`v = Variable()\n${exported(name, "return v.get()")}`);
  expect(printBytecode(withExport("v"))).toBe(printBytecode(withExport("other")).replace("other", "v"));
});

test("an export whose name is bound again is described once", () => {
  expect(describe(`${exported("f", "return 1")}f = 2\n`).functions.map(({ name }) => name)).toEqual(["f"]);
});

test("a contract that uses a builtin before a store takes its name runs on after an upgrade", () => {
  const old = createEngine({ rules: 1 });
  old.deploy({ name: "con_a", code: `size = len("ab")\nlen = Variable()\n${exported("f", "return size")}` });
  expect(createEngine({ store: old.store }).call({ contract: "con_a", function: "f" }).result).toBe(2n);
});
