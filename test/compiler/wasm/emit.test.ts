import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile, createEngine } from "#dist/index.js";
import { deployed, indent, outcome } from "../../support/contracts.js";

const sample = (name) => readFileSync(new URL(`samples/${name}.py`, import.meta.url), "utf8");

test.each(["sum", "counter", "helper"])("the Wasm of %s is as it was", async (name) => {
  await expect((await compile(sample(name), { text: true })).text).toMatchFileSnapshot(`samples/${name}.wat`);
});

test("a contract imports storage, decimal and crypto from the VM", async () => {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module((await compile(sample("counter"))).wasm));
  expect(new Set(imports.map(({ module }) => module))).toEqual(
    new Set(["runtime", "contract", "storage", "decimal", "crypto"]),
  );
});

describe("a loop's call-free body", () => {
  const engines = [createEngine(), createEngine({ mode: "interpreter" })];

  test.each([
    ["gives up on an overflow", "x = 1\nfor i in range(70):\n    x = x * 2 + 1\nreturn x == 2 ** 71 - 1", "true"],
    ["gives up on a wide product", "x = 3\nfor i in range(7):\n    x = x * x\nreturn x == 3 ** 128", "true"],
    [
      "keeps a write to a list",
      "xs = [0, 0]\nx = 2 ** 61\nfor i in range(4):\n    xs[0] = xs[0] + 1\n    x = x + 2 ** 60\nreturn xs",
      "[4,0]",
    ],
    [
      "keeps a swap",
      "xs = [1, 2]\nt = 0\nfor v in [1, 2 ** 70, 3]:\n    xs[0], xs[1] = xs[1], xs[0]\n    w = v + 1\nreturn xs",
      "[2,1]",
    ],
    [
      "keeps an append and a step of the iterator",
      "out = []\nfor v in [1, 2, 0.5, 4, 5, 6]:\n    out.append(7)\n    out.append(v + 1)\nreturn str(out)",
      '"[7, 2, 7, 3, 7, 1.5, 7, 5, 7, 6, 7, 7]"',
    ],
    [
      "notices a variable that changes its type",
      "x = 0\nitems = [1, 0.5, 2]\nn = 0\nfor i in range(3):\n    n = n + x\n    x = items[i]\nreturn str(n)",
      '"1.5"',
    ],
    ["leaves by break", "for i in range(9):\n    if i == 4:\n        break\nelse:\n    i = -1\nreturn i", "4"],
    ["leaves by return", "i = 0\nwhile True:\n    i += 3\n    if i > 10:\n        return i", "12"],
    [
      "leaves an error to the generic body",
      "xs = (1, 2, 3)\nt = 0\nfor i in range(5):\n    t += xs[i] + xs[-3]\nreturn t",
      "IndexError: tuple index out of range",
    ],
    [
      "negates the least small int",
      "x = -2 ** 62 + 2\nfor i in range(3):\n    y = -x\n    x -= 1\nreturn y == 2 ** 62",
      "true",
    ],
    [
      "sees a list that grows",
      "xs = [1]\nfor v in xs:\n    if v < 20:\n        xs.append(v + 1)\nreturn len(xs)",
      "20",
    ],
  ])("%s, for the reference's gas", async (_, body, expected) => {
    const code = `@export\ndef f():\n${indent(body)}\n`;
    expect((await compile(code, { text: true })).text).toMatch(/loop \$F\d+_fast/);
    const [wasm, reference] = engines.map((engine) => deployed(code, { engine })("f"));
    expect(outcome(wasm)).toBe(expected);
    expect(wasm).toEqual(reference);
  });
});

test("a very large function runs in small pieces, with the reference's receipts", async () => {
  const branches = Array.from({ length: 400 }, (_, index) => `elif i == ${index + 5}:\n    t += a * ${index}`);
  const body = [
    "if i == 0:\n    continue",
    ...branches.slice(0, 200),
    "elif i == stop:\n    break\nelif i == 450:\n    return -t",
    "elif i == 2:\n    for j in range(50):\n        t += j\n        if j == stop:\n            return j",
    ...branches.slice(200),
    "assert i != 460 - a, 'late'",
  ].join("\n");
  const code = `@export\ndef f(a: int, stop: int, last: int):\n    t = 0\n    for i in range(last):\n${indent(body, 2)}\n    return t\n`;
  const { text } = await compile(code, { text: true });
  expect(text.match(/^ \(func \$0_f\.\d+/gm).length).toBeGreaterThan(5);

  const calls = ["wasm", "interpreter"].map((mode) => deployed(code, { engine: createEngine({ mode }) }));
  for (const [kwargs, chi, expected] of [
    [{ a: 1, stop: -1, last: 10 }, 1000, "1235"],
    [{ a: 2, stop: 300, last: 999 }, 1000, "87955"],
    [{ a: 1, stop: 7, last: 999 }, 1000, "7"],
    [{ a: 0, stop: -1, last: 999 }, 1000, "-1225"],
    [{ a: 20, stop: -1, last: 999 }, 1000, "AssertionError: late"],
    [{ a: 1, stop: -1, last: 999 }, 90, "ChiExceededError: The transaction ran out of chi."],
  ]) {
    const [wasm, reference] = calls.map((call) => call("f", kwargs, { chi }));
    expect(outcome(wasm)).toBe(expected);
    expect(wasm).toEqual(reference);
  }
});

test("a chain of comparisons makes no call for the truth of its links, and has the reference's receipts", async () => {
  const code =
    "@export\ndef f(a: Any, b: Any):\n    return [0 <= a < b <= 9, a not in [1] != b, a is not None is not b]\n";
  expect((await compile(code, { text: true })).text).not.toContain("isTrue");
  const calls = ["wasm", "interpreter"].map((mode) => deployed(code, { engine: createEngine({ mode }) }));
  for (const [kwargs, expected] of [
    [{ a: 1, b: 2 }, "[true,false,true]"],
    [{ a: -1, b: null }, "[false,true,false]"],
    [{ a: 3, b: 10 }, "[false,true,true]"],
  ]) {
    const [wasm, reference] = calls.map((call) => call("f", kwargs));
    expect([outcome(wasm), wasm]).toEqual([expected, reference]);
  }
});
