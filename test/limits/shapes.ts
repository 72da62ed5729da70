// Sources that grow in one direction only, which is where a compiler recurses or turns quadratic.
import { callStep, deployStep, RESET } from "#dist/tools/fuzz/script.js";

const SOURCE_BYTES = 128 * 1024;

/** What comes before, the part that repeats with `#` as its number, and what comes after. */
// biome-ignore format: a table
export const SHAPES = {
  "elif chain": ["@export\ndef f(a: int):\n if a<0:\n  a=0\n", " elif a==#:\n  a+=2\n", " return a\n"],
  "elif chain in a loop": ["@export\ndef f(a: int):\n for i in range(2):\n  if a<0:\n   continue\n", "  elif a==#:\n   a+=2\n", " return a\n"],
  "sum": ["@export\ndef f(a: int):\n return a", "+a", "\n"],
  "chain of and": ["@export\ndef f(a: int):\n return a", " and a", "\n"],
  "chain of comparisons": ["@export\ndef f(a: int):\n return a", "<=a", "\n"],
  "list": ["@export\ndef f(a: int):\n return len([", "a,", "])\n"],
  "dict": ["@export\ndef f(a: int):\n return len({", "#:a,", "})\n"],
  "f-string": ['@export\ndef f(a: int):\n return len(f"', "{a}", '")\n'],
  "arguments": ["def g(*r):\n return len(r)\n@export\ndef f(a: int):\n return g(", "a,", ")\n"],
  "parameters": ["@export\ndef f(a: int):\n return g(a)\ndef g(a", ",p#=#", "):\n return a\n"],
  "targets": ["@export\ndef f(a: int):\n ", "v#=", "a\n return v0\n"],
  "locals that may be unbound": ["@export\ndef f(a: int):\n", " if a:\n  v#=a\n a=v#\n", " return a\n"],
  "loops": ["@export\ndef f(a: int):\n", " for i in range(2):\n  a+=i\n", " return a\n"],
  "inlined calls": [`def g(a):\n${" b=a\n a=b\n".repeat(25)} return a\n@export\ndef f(a: int):\n`, " for i in range(2):\n  a=g(g(a))\n", " return a\n"],
  "comprehension conditions": ["@export\ndef f(a: int):\n return [i for i in [1]", " if a", "]\n"],
  "functions": ["@export\ndef f(a: int):\n return g0(a)\n", "def g#(a):\n return a+#\n", ""],
  "globals": ["", "g#=[#]\n", "@export\ndef f(a: int):\n return g7\n"],
};

/** Deploys the largest source of a shape within the default limit of chi, and calls it. */
export function largestSteps([before, part, after]) {
  let source = before;
  for (let index = 0; source.length + 2 * part.length + after.length + 10 < SOURCE_BYTES; index++) {
    source += part.replaceAll("#", index);
  }
  return [RESET, deployStep("con_large", source + after), callStep("con_large", "f", '{"a":500}', 10_000)];
}
