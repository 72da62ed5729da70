import { expect, test } from "vitest";
import { countingEngine, coverageOf, gather, toLcov } from "#dist/author/coverage/index.js";
import { folder } from "../../cli/author/support.js";

/** Each list of calls is made by an engine of its own, as a worker's are. */
function measure(source, ...runs) {
  const { cwd } = folder();
  runs.forEach((calls, index) => {
    const { engine, counter } = countingEngine(cwd, { rules: 2 - (index % 2) });
    expect(engine.deploy({ name: `con_n${index}`, code: source }).message).toBeUndefined();
    for (const kwargs of calls) {
      engine.call({ contract: `con_n${index}`, function: "f", kwargs });
      counter.save();
    }
  });
  const { files } = gather(cwd, new Map([["/a.py", source.replaceAll("\n", "\r\n")]]));
  expect(files.map(({ path }) => path)).toEqual(["/a.py"]);
  return coverageOf("a.py", files[0].probes);
}

const body = (text) => `@export\ndef f(x: Any):\n${text.replace(/^/gm, "    ")}\n`;
const calls = (...values) => values.map((x) => ({ x }));

test.each([
  ["if x:\n    pass", [1, 1, 0], "true 2, false 1"],
  ["if not x:\n    x = 1", [1], "true 1, false 0"],
  ["if x == 1:\n    return\nelif x == 2:\n    pass\nelse:\n    pass", [1, 3, 3], "true 1, false 2, true 0, false 2"],
  ["assert 0 < x < 5", [1, 0, 9, "text"], "true 1, false 2"],
  ["assert x and x > 1", [0, 2], "true 1, false 1, true 1, false 0"],
  ["if not (x == 1 or x == 2):\n    pass", [1, 2, 3], "true 1, false 2, true 1, false 1"],
  ["return x or 5", [0, 0, 1], "true 1, false 2"],
  ["return (x and x - 1) or 5", [0, 1, 2], "true 2, false 1, true 1, false 2"],
  ["return 1 if x else 2", [0], "true 0, false 1"],
  ["while x > 0:\n    x -= 1", [3], "true 3, false 1"],
  ["for i in range(x):\n    break", [3, 3], "item 2, exhausted 0"],
  ["for i in x:\n    continue", [[], [1, 2]], "item 2, exhausted 2"],
  ["return [i for i in range(x) if i % 3]", [4], "item 4, exhausted 1, true 2, false 2"],
  ["return {i: 1 for i in x if i if i > 1}", [[0, 1]], "item 2, exhausted 1, true 1, false 1, true 0, false 1"],
  ["while True:\n    break\nif 1:\n    assert False", [0], ""],
])("%j with %j takes %j", (text, values, expected) => {
  const { branches } = measure(body(text), calls(...values));
  expect(branches.map(({ outcome, count }) => `${outcome} ${count}`).join(", ")).toBe(expected);
});

const SOURCE = `"""A docstring."""
LIMIT = 2 * 5
held = Hash()

def unused():
    pass

@export
def f(x: int):
    """Another."""
    if x == 1:
        pass
    elif (
        x == 2
    ):
        LIMIT
    x = x
    y = 1 // x
    y = 2
    return y
    y = 3
`;

test("a statement counts when it is reached, though it lowers to nothing or shares a block with a failure", () => {
  const { lines, functions } = measure(SOURCE, calls(0, 1), calls(3));
  expect(Object.fromEntries(lines.map(({ line, count }) => [line, count]))).toEqual({
    ...{ 2: 5, 3: 5, 5: 0, 6: 0, 9: 3, 11: 3, 12: 1 },
    ...{ 13: 2, 16: 0, 17: 3, 18: 3, 19: 2, 20: 2, 21: 0 },
  });
  expect(functions).toEqual([
    { name: "unused", line: 5, count: 0 },
    { name: "f", line: 9, count: 3 },
  ]);
});

test("LCOV has a branch on its statement's line, and a dash for one whose line never ran", () => {
  const text = toLcov([measure(body("if (\n    x):\n    assert x"), calls(0))]);
  expect(text.trim().split("\n").join(" ")).toBe(
    "TN: SF:a.py FN:2,f FNDA:1,f FNF:1 FNH:1 BRDA:3,0,0,0 BRDA:3,0,1,1 BRDA:5,1,0,- BRDA:5,1,1,- BRF:4 BRH:1 " +
      "DA:2,1 DA:3,1 DA:5,0 LF:3 LH:2 end_of_record",
  );
});
