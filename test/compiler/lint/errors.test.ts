import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, lint } from "../../../compiler/lint/index.js";
import { NEWEST_RULES } from "../../../gas/index.js";

const CASES = new URL("../../conformance/cases/", import.meta.url);
const steps = readdirSync(CASES)
  .flatMap((file) => readFileSync(new URL(file, CASES), "utf8").split("\n"))
  .filter((line) => line.includes('"code":'))
  .map((line) => JSON.parse(line));

const summary = (diagnostics) => diagnostics.map(({ code, line }) => `${code}:${line}`).sort();

/** An indented snippet is the body of an export, from line 3. Any other comes first in the file. */
function errorsOf(snippet, options = {}) {
  const header = "@export\ndef f(a: int):\n";
  return lint(snippet.startsWith(" ") ? `${header}${snippet}\n` : `${snippet}\n${header}    pass\n`, options).errors;
}

function expectErrors(snippet, expected) {
  const errors = errorsOf(snippet);
  expect(summary(errors).join(" ")).toBe(expected);
  for (const { message } of errors) expect(message).toMatch(/; \S/);
}

describe("the recorded cases", () => {
  it("give the recorded codes and lines", () => {
    const linted = steps.filter(({ op }) => op === "lint");
    expect(linted.length).toBeGreaterThan(80);
    for (const step of linted)
      expect(summary(lint(step.code).errors), step.code).toEqual(summary(step.expect.diagnostics));
  });

  it("have no error in a contract that deploys", () => {
    const deployed = steps.filter((step) => step.op === "deploy" && step.expect?.status === 0);
    expect(deployed.length).toBeGreaterThan(100);
    for (const { code } of deployed) expect(check(code, NEWEST_RULES).errors).toEqual([]);
  });
});

describe("Xian's rules", () => {
  it.each([
    ["    return a @ a", "E001:1"],
    ["    if a: a = 1; a = 2", "E001:3 E001:3"],
    ["    if a:\n        pass\n    elif a: pass\n    else: pass", "E001:5"],
    ["    with _a as _b:\n        _c", "E001:3 E002:3 E002:3 E002:4"],
    ["    return f'{_x}'", "E002:3"],
    ["    return f(_a=1, rt=2)", ""],
    ["    type = id\n    return a.type(type)", ""],
    ["    return ｅval(a)", "E014:3"],
    ["    return __import__(a)", "E002:3 E014:3"],
    ["    import os", "E003:3"],
    ["    def g():\n        _x", "E019:3"],
    ["    a = Hash()", "E015:2"],
    ["    x = Hash(name=1,\n        contract=2)", "E011:3 E011:4"],
    ["    x, y = Hash(name=1)", "E012:3"],
    ["    _x = 1\n    del a\n    break", "E002:3"],
    ["import con_a, decimal, os", "E005:1 E005:1"],
    ["class A:\n    _x = 1", "E006:1"],
    ["async def g():\n    await _x", "E001:2 E002:2 E007:1"],
    ["def _g(_a, rt, *id):\n    pass", ""],
    ["@other\n@export\ndef g(x):\n    pass", "E008:1 E010:3"],
    ["@export(\n  1,\n  b=3,\n  typecheck=2)\ndef g():\n    pass", "E021:1 E021:3 E021:4"],
    [
      "@export\ndef g(\n  x: int | None,\n  y: None,\n  z: 'list[tuple]',\n) -> None:\n    pass",
      "E016:4 E017:3 E018:2",
    ],
    ["@export\ndef g() -> int | None:\n    pass", ""],
  ])("%j gives %j", expectErrors);
});

describe("what Python's compiler refuses", () => {
  const loops = (count) => Array.from({ length: count }, (_, level) => `${" ".repeat(level + 1)}while a:\n`).join("");
  it.each([
    ["    break", "E020:3"],
    ["    for x in a:\n        continue\n    else:\n        continue", "E020:6"],
    ["return 1", "E020:1"],
    ["def g(a, *, a):\n    pass", "E020:1"],
    ["    f(a=1, a=2)", "E020:3"],
    ["    f(__debug__=1)", "E020:3"],
    [`${loops(21)}${" ".repeat(22)}break`, ""],
    [`${loops(22)}${" ".repeat(23)}break`, "E020:24"],
  ])("case %#", expectErrors);
});

describe("what is outside the contract language", () => {
  it.each([
    ["    match a:\n        case 1:\n            pass", "E022:3"],
    ["    try:\n        pass\n    except* Exception:\n        pass", "E022:3"],
    ["    type A = int\n    return ..., t'a'", "E022:3 E022:4 E022:4"],
    ["    return [x async for x in a]", "E022:3"],
    ["    return 1e999", "E022:3"],
    ["    a.b = Hash()", "E022:3"],
    ["    x = ForeignHash(contract='a')", "E022:3"],
    ["    return f'{a!r:>{a}} {a=}'", ""],
    ["def g(a, /):\n    pass", "E022:1"],
    ["def g[T]():\n    pass", "E022:1"],
    ["def f():\n    pass", "E022:4"],
    ["if 1:\n    import con_a\n    def g():\n        pass", "E022:2 E022:3"],
    ["import os.path", "E022:1"],
    ["import con_a\nimport con_b as con_a", "E022:2"],
    ["x, y = 1, 2\nu = v = 1\nx[0] = 1", "E022:1 E022:2 E022:3"],
    ["x = 1\nx = 2", "E022:2"],
    ["x = 1\nx += 1\nif x:\n    x, y = 1, 2", ""],
    ["E = LogEvent('a' + 'b', {'a': int})", "E022:1"],
    ["@export\ndef g(*x, y: tuple):\n    pass", "E022:2 E022:2"],
    ["v = Hash()\n@export\ndef g(*, v: int):\n    pass", "E022:3"],
  ])("%j gives %j", expectErrors);

  it("includes an integer that is too long in decimal, however it is written", () => {
    expectErrors(`    return 0x${(10n ** 8192n - 1n).toString(16)}`, "");
    expectErrors(`    return 0x${(10n ** 8192n).toString(16)}`, "E022:3");
  });

  it("includes the zk module under rules 1, but not a variable of that name", () => {
    for (const snippet of ["    return zk.verify(a)", "import zk", "x = [zk for zk in zk]"]) {
      expect(errorsOf(snippet, { rules: 1 })).toMatchObject([
        { code: "E022", message: expect.stringContaining("'zk' module") },
      ]);
      expect(errorsOf(snippet)).toEqual([]);
    }
    expect(errorsOf("    zk = a\n    return zk", { rules: 1 })).toEqual([]);
  });
});

it("reports thousands of errors on one line, in order", () => {
  const columns = errorsOf(`    [${"_,".repeat(20_000)}]`).map(({ column }) => column);
  expect(columns).toEqual(Array.from({ length: 20_000 }, (_, index) => 6 + 2 * index));
});
