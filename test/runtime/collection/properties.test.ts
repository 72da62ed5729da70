import fc from "fast-check";
import { expect, test } from "vitest";
import { deployed } from "../../support/contracts.js";
import { engine, runSnippets, textOf } from "./support.js";

const SEEDED = { seed: 4, numRuns: 30 };
const many = (item) => fc.array(item, { maxLength: 200, size: "max" });

const SORTING = `
def convert(kind, number, text):
    choices = [number, text, decimal(number) / 7, number / 3, (number % 3, text), [text], text.encode()]
    return (choices + [choices[number % 2 * 2]])[kind]

@export
def disorder(kind: int, rows: list, reverse: bool):
    keys = [convert(kind, number, text) for number, text in rows]
    order = sorted(range(len(keys)), key=dict(zip(range(len(keys)), keys)).get, reverse=reverse)
    assert sum(order) == sum(range(len(keys))) and len(dict.fromkeys(order)) == len(keys)
    for i, j in zip(order, order[1:]):
        if (keys[i] < keys[j] if reverse else keys[j] < keys[i]) or (keys[i] == keys[j] and i > j):
            return [i, j]
    return None
`;

test.each(
  ["ints", "strs", "decimals", "floats", "tuples", "lists", "bytes", "mixed numbers"].map((name, kind) => [name, kind]),
)("a sort of %s is a stable permutation that agrees with <", (_, kind) => {
  const call = deployed(SORTING, { engine });
  const number = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer(), fc.maxSafeInteger());
  const text = fc.string({ unit: fc.constantFrom("\0", "a", "\x7f", "\x80", "😀", "aaaaaaa"), maxLength: 3 });
  fc.assert(
    fc.property(many(fc.tuple(number, text)), fc.boolean(), (rows, reverse) => {
      expect(call("disorder", { kind, rows, reverse })).toMatchObject({ result: "null" });
    }),
    SEEDED,
  );
});

const EDITING = `
@export
def edit(steps: list):
    table = {}
    members = set()
    for key, value in steps:
        if value is None:
            table.pop(key, None)
            members.discard(key)
        else:
            table[key] = table.get(key, 0) + value
            members.add(key)
    return [[list(item) for item in table.items()], list(members)]
`;

test("a dict and a set follow a Map through insertions and removals", () => {
  const call = deployed(EDITING, { engine });
  const key = fc.oneof(
    fc.nat(30),
    fc.nat(30).map((length) => "k".repeat(length)),
  );
  fc.assert(
    fc.property(many(fc.tuple(key, fc.option(fc.nat(9), { freq: 2 }))), (steps) => {
      const model = new Map();
      for (const [key, value] of steps) {
        if (value === null) model.delete(key);
        else model.set(key, (model.get(key) ?? 0) + value);
      }
      const rank = (key) => (typeof key === "string" ? 100 + key.length : key);
      const members = [...model.keys()].sort((first, second) => rank(first) - rank(second));
      expect(JSON.parse(call("edit", { steps }).result)).toEqual([[...model], members]);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test("a small int is written in decimal, into narrow and wide text", () => {
  const edges = Array.from({ length: 19 }, (_, power) => 10n ** BigInt(power)).flatMap((ten) => [ten - 1n, ten, -ten]);
  const bound = 1n << 62n;
  const random = fc.sample(fc.bigInt(-bound, bound - 1n), { seed: 4, numRuns: 300 });
  const numbers = [...edges, -bound, bound - 1n, ...random];
  const [receipt] = runSnippets([`"".join([f"{n}é{n} " for n in [${numbers}]])`]);
  expect(textOf(receipt)).toBe(numbers.map((n) => `${n}é${n} `).join(""));
});

test("a set has Python's methods that update it, which Xian's lacks", () => {
  const receipts = runSnippets([
    "a = set([1]) ; a.update([2], range(20)) ; a.intersection_update(range(1, 6), a) ; a",
    "a = set(range(12)) ; a.difference_update([0], range(3, 20)) ; a.symmetric_difference_update([2, 3]) ; a",
    "a = set([1, 2]) ; a.update(a) ; a.difference_update(a) ; a",
  ]);
  expect(receipts.map(textOf)).toEqual(["{1, 2, 3, 4, 5}", "{1, 3}", "set()"]);
});
