import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { contractOf, PROGRAM_SETS } from "#dist/bench/programs/index.js";
import { guessShapes } from "#dist/compiler/wasm/guesses.js";
import { hotInstructions } from "#dist/compiler/wasm/heat.js";
import { planPaths } from "#dist/compiler/wasm/plan.js";
import { ATOMS } from "#dist/compiler/wasm/shapes.js";
import { DOUBLING_BYTES } from "#dist/gas/index.js";
import { compileBytecode, createEngine } from "#dist/index.js";
import { callWithGas, deployStep } from "#dist/tools/fuzz/script.js";
import { deployed, indent, outcome } from "../../support/contracts.js";

const spell = (shape) =>
  Object.keys(ATOMS)
    .filter((name) => ATOMS[name] & shape)
    .join("|") || "?";

test("the guesses and the plan of a sample are as they were", async () => {
  const module = compileBytecode(readFileSync(new URL("samples/orders.py", import.meta.url), "utf8"));
  const hot = hotInstructions(module, Infinity);
  const [guesses, plan] = [guessShapes(module, hot), planPaths(module)];
  const lines = module.functions
    .flatMap(({ code }) => code.filter((instruction) => hot.has(instruction)))
    .map((instruction) => {
      const name = instruction.name ?? instruction.test?.name ?? instruction.native?.name ?? instruction.op;
      const paths = plan.choices(instruction).map((choice) => choice.name);
      return `${instruction.line} ${name}(${guesses(instruction).map(spell).join(", ")}): ${paths.join(", ") || "-"}\n`;
    });
  await expect(lines.join("")).toMatchFileSnapshot("samples/orders.plan");
});

describe.each([1, 2])("under rules %i", (rules) => {
  const engines = ["wasm", "interpreter"].map((mode) => createEngine({ mode, rules }));

  test.each(PROGRAM_SETS)("the $name programs give their twins' results, with the reference's receipts", (set) => {
    const calls = engines.map((engine) => deployed(readFileSync(contractOf(set), "utf8"), { engine }));
    for (const [name, [size, twin]] of Object.entries(set.twins)) {
      const n = Math.ceil(size / 12);
      const [wasm, reference] = calls.map((call) => call(name, { n }));
      expect([name, wasm.status, wasm]).toEqual([name, 0, reference]);
      expect(outcome(wasm)).toContain(String(twin(n)));
    }
  });

  test("a loop of paths that charge ends alike wherever its gas runs out", () => {
    const code = `\
def gcd(a, b):
    while b:
        a, b = b, a % b
    return a

@export
def f(text: str):
    out = []
    for c in text:
        row = {"c": c, "n": gcd(ord(c), 36)}
        if c.isdigit() or c in "abcdefghijklmnopqrstuvwxyz":
            out.append((row["c"] == "z", min(row["n"], 9, 5)))
    total = 0
    for c in text:
        total += gcd(ord(c), 1000) if "a" <= c else 1
    return str([out, total])
`;
    for (const engine of engines) engine.execute(deployStep("con_sweep", code));
    const run = (gas) => engines.map((engine) => engine.execute(callWithGas("con_sweep", "f", '{"text":"a1-z"}', gas)));
    const whole = JSON.parse(run(100_000)[0]);
    expect(whole.result).toBe('"[[(False, 1), (False, 1), (True, 2)], 5]"');
    const places = new Set();
    for (let gas = whole.gas - 2500; gas <= whole.gas; gas++) {
      const [wasm, reference] = run(gas);
      if (wasm !== reference) expect(wasm, `with ${gas} gas`).toBe(reference);
      for (const { line } of JSON.parse(wasm).traceback ?? []) places.add(line);
    }
    expect([...places]).toEqual(expect.arrayContaining([2, 3, 10, 11, 12, 15]));
  });
});

describe("a path gives way to the runtime", () => {
  const engines = [createEngine(), createEngine({ mode: "interpreter" })];
  const helpers =
    "def half(x):\n    assert x != 3, 'three'\n    return x // 2\n\ndef down(n):\n    return down(n - 1) if n else half(n)\n";

  test.each([
    [
      "for a character beyond ASCII",
      "return str([c.isalpha() for c in 'aé1'] + [chr(i) for i in (127, 233)])",
      `"[True, True, False, '\\\\x7f', '\\u00e9']"`,
    ],
    [
      "for a field in another place",
      "rows = [{'a': 1, 'b': 2}, {'b': 3, 'a': 4}, {'a': 5}]\nreturn [r['a'] for r in rows * 2]",
      "[1,4,5,1,4,5]",
    ],
    [
      "for a field that was removed",
      "d = {'a': 1}\nfor i in range(3):\n    x = d['a']\n    if i:\n        d.pop('a')",
      "KeyError: 'a'",
    ],
    [
      "for a key that a display repeats",
      "return str([{'a': i, 'b': 0, 'a': 7} for i in range(2)][1])",
      `"{'a': 7, 'b': 0}"`,
    ],
    ["for a helper's large int", "return str([half(x) for x in (8, 2 ** 64)])", '"[4, 9223372036854775808]"'],
    ["for a helper's failure", "return [half(x) for x in range(5)]", "AssertionError: three"],
    [
      "for a helper that is one call too deep",
      "return [down(n) for n in range(1019, 1025)]",
      "RecursionError: maximum recursion depth exceeded",
    ],
  ])("%s", (_, body, expected) => {
    const [wasm, reference] = engines.map((engine) =>
      deployed(`${helpers}\n@export\ndef f():\n${indent(body)}\n`, { engine })("f"),
    );
    expect([outcome(wasm), wasm]).toEqual([expected, reference]);
  });
});

describe("paths give the reference's results, gas and allocation over a whole range of operands", () => {
  const engines = [createEngine(), createEngine({ mode: "interpreter" })];
  const classes = ["digit", "decimal", "numeric", "alpha", "alnum", "space", "lower", "upper"];
  const characters = "for c in [chr(i) for i in range(131)]";
  const bounds = "[None, True] + list(range(-7, 8))";
  const ints = "for a in list(range(-3, 10)) + [2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 62 - 1, -2 ** 62]";
  const keys = "['abcdefghijklmnopqrs'[:n] for n in range(19)]";

  test.each([
    ["character", `[[${classes.map((name) => `c.is${name}()`)}] ${characters}]`],
    ["character", `[(c < 'a', c >= 'a', c in 'xa${"-".repeat(30)}a~${"+".repeat(40)}\\x00') ${characters}]`],
    [
      "str",
      `[(k == '', k != 'abcdefgh', k == 'abcdefghi', k == 'abcdefghijklmnopX') for k in [str(k) for k in ${keys}] + ['é' * 8]]`,
    ],
    ["substring", `['abcde'[a:b] for a in ${bounds} for b in ${bounds}]`],
    ["square", `[a ** 2 ${ints}]`],
    [
      "int",
      `[(a + 1, a - 1, abs(a), min(a, 3, -a), a << (a & 63), a >> (a & 63), 2 ** 33 % (a | 1), a // (a & 6 | 1)) ${ints}]`,
    ],
    ["range", "[a for step in (2, -3) for a in reversed(range(-5 * step, 4 * step + 1, step))]"],
    ["entry 1", "[[{'a': a, 'b': (a, [])}.items() for a in (1, 2)] for b in range(9)]"],
    ["dictItems", "[(divmod(a, 3), b, max(a, 1, 2, 3)) for a, b in {k: k for k in range(20)}.items()]"],
    ["reversed", "[a for a in reversed([1, 'b', 3])]"],
    [
      "search for int",
      "[(a in d, d.get(a)) for d in [{k: k for k in range(n)} for n in range(9)] + [{True: 2}] for a in range(9)]",
    ],
    [
      "search for str",
      `[(k in d, d.get(k)) for d in [{k: 1 for k in ${keys}[n::2]} for n in (0, 1, 12)] for k in ${keys}]`,
    ],
  ])("%s, %#", (path, expression) => {
    // Gas starts to count double during the expression or the last loop, so it shows what was allocated before.
    const body = `ballast = [0] * ${DOUBLING_BYTES[0] / 8 - 1500}\nresult = ${expression}\nfor i in range(800):\n    ballast = []\nreturn ascii(result)`;
    const code = `@export\ndef f():\n${indent(body)}\n`;
    const module = compileBytecode(code);
    const plan = planPaths(module);
    expect(module.functions[0].code.flatMap((each) => plan.choices(each).map(({ name }) => name))).toContain(path);
    const [wasm, reference] = engines.map((engine) => deployed(code, { engine })("f"));
    expect([wasm.status, wasm]).toEqual([0, reference]);
  });
});
