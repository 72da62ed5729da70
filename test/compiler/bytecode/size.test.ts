import { expect, test } from "vitest";
import { compileBytecode, lint, printBytecode } from "#dist/index.js";

const HEAD = "@export\ndef f(x: Any):\n";

const SHAPES = {
  elif: (count) => `${HEAD} if x:\n  pass\n${" elif x:\n  return 1\n".repeat(count)}`,
  sum: (count) => `${HEAD} return x${"+x".repeat(count)}`,
  comparison: (count) => `${HEAD} return x${"<x".repeat(count)}`,
  conjunction: (count) => `${HEAD} return x${" and x".repeat(count)}`,
  conditions: (count) => `${HEAD} return [1 for y in x${" if y".repeat(count)}]`,
  "constant product": (count) => `${HEAD} return 2${"*9**99".repeat(count)}`,
  "a long constant, used often": (count) => `S="${"s".repeat(count)}"\n${HEAD} return [x${",S".repeat(count)}]`,
  "constants that double": (count) =>
    `t0=(1,1)\n${Array.from({ length: count }, (_, n) => `t${n + 1}=(t${n},t${n})\n`).join("")}${HEAD} return t${count}`,
};

test.for(Object.keys(SHAPES))("the bytecode of %s grows no faster than its source", (shape) => {
  const [small, large] = [500, 5000].map((count) => {
    const source = SHAPES[shape](count);
    return printBytecode(compileBytecode(source)).length / source.length;
  });
  expect(large).toBeLessThan(small * 1.2);
});

test("each `for` of a comprehension counts as a level of nesting", () => {
  const source = (count) => `${HEAD} return [1${" for y in x".repeat(count)}]`;
  expect(compileBytecode(source(97)).functions).toHaveLength(1);
  expect(lint(source(98)).errors).toMatchObject([{ code: "E020", line: 3 }]);
});
