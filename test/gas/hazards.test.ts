import { expect, test } from "vitest";
import { createEngine } from "#dist/index.js";
import { runSnippets, textOf } from "../runtime/collection/support.js";
import { deployed } from "../support/contracts.js";

const prelude = `
def shared(depth):
    node = (1,)
    for level in range(depth):
        node = (node, node)
    return node

def deep(depth):
    node = (1,)
    for level in range(depth):
        node = (node,)
    return node
`;

const WALKS = ["a == b", "a < b", "a in [b]", "{a: 1}", "set([a])", "sorted([a, b])", "max(a, b)", "{}.keys() | [a]"];

test.each([
  ["shared(60)", "ChiExceededError"],
  ["deep(5000)", "RecursionError"],
])("every walk over %s ends in %s", (value, error) => {
  const receipts = runSnippets(
    WALKS.map((walk) => `a = ${value} ; b = ${value} ; bool(${walk})`),
    { prelude, chi: 2000 },
  );
  expect(receipts.map(textOf)).toEqual(WALKS.map(() => error));
});

test("iterators that feed on themselves or on each other end in a receipt", () => {
  const receipts = runSnippets(
    [
      "a = [1] ; a.extend(zip(a)) ; 0",
      "a = [1] ; map(a.append, a)",
      "z = zip(range(9999)) ; for i in range(9999):\n    z = zip(z) ; list(z)",
      "t = int ; for i in range(9999):\n    t = (t,) ; isinstance(1, t)",
    ],
    { chi: 2000 },
  );
  expect(receipts.map(textOf)).toEqual(["ChiExceededError", "ChiExceededError", "RecursionError", "RecursionError"]);
});

const LINEAR = [
  ...["a + a", "a * 2", "a[1:]", "a[::2]", "a.copy()", "a.reverse()", "a.insert(0, 1)", "a.pop(n // 2)", "-1 in a"],
  ...["a.count(0)", "a == b", "a < b", "tuple(a)", "sum(a)", "min(a)", "all(a)", "sorted(a)", "filter(None, a)"],
  ...["list(r)", "None in r", "d.copy()", "d | d", "d == d", "list(d.items())", "d.keys() & a", "dict.fromkeys(a)"],
  ...["set(a)", "s.copy()", "s | s", "s == s", "s.add(0)", "{t: 1}", "{k: 1}", "k == k"],
];

test("an operation on a whole container pays by its size", () => {
  const setup = (size) =>
    `n = ${size} ; r = range(1, n) ; a = list(r) ; b = list(r) ; t = tuple(r) ; d = dict.fromkeys(r) ; s = set(r) ; k = 'k' * n`;
  const [small, large] = [1000, 10_000].map((size) => {
    const [idle, ...receipts] = runSnippets(["0", ...LINEAR].map((work) => `${setup(size)} ; x = ${work} ; 0`));
    return receipts.map(({ gas }) => gas - idle.gas);
  });
  expect(LINEAR.filter((_, index) => !(large[index] > 5 * small[index]))).toEqual([]);
});

test("gas does not depend on an engine's hash keys", () => {
  const code = `@export
def churn():
    table = {}
    for i in range(3000):
        table[[i << 32, str(i), (i, "k")][i % 3]] = i
        table.pop(str(i // 2), None)
    return len([key for key in table if key in table])
`;
  const run = () => deployed(code, { engine: createEngine({ mode: "interpreter" }) })("churn");
  const first = run();
  expect(first.status).toBe(0);
  expect([run(), run()]).toEqual([first, first]);
});
