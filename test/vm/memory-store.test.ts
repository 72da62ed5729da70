import fc from "fast-check";
import { expect, test } from "vitest";
import { compareKeys, keysOf, MemoryStore } from "#dist/index.js";

const key = fc.string({
  unit: fc.constantFrom("a", "b", "é", "ｚ", "😀", "long part of a key:"),
  minLength: 1,
  maxLength: 4,
});
const text = fc.option(
  fc.nat(3000).map((size) => `${size}`.padEnd(size, "é")),
  { freq: 3 },
);

test("it holds what a Map holds, and scans in the order of UTF-8 bytes", () => {
  const change = fc.record({ key, text, scans: fc.nat(40) });
  const property = fc.property(fc.array(change, { maxLength: 400, size: "max" }), (changes) => {
    const [store, model] = [new MemoryStore(), new Map()];
    for (const { key, text, scans } of changes) {
      store.apply(new Map([[key, text]]));
      if (text === null) model.delete(key);
      else model.set(key, text);
      expect(store.get(key)).toBe(model.get(key));
      if (scans > 0) continue;
      const [prefix] = key;
      const expected = [...model.keys()].filter((other) => other.startsWith(prefix));
      expect([...keysOf(store, prefix)]).toEqual(
        expected.sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))),
      );
    }
    expect(new Map(store.entries())).toEqual(model);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("it keeps every key through growth and deletion", () => {
  const names = Array.from({ length: 30_000 }, (_, index) => `key:${index}`);
  const store = new MemoryStore(names.map((name) => [name, name]));
  store.apply(new Map(names.filter((_, index) => index % 3).map((name) => [name, null])));
  expect(store.size).toBe(10_000);
  expect(names.filter((name) => store.get(name) === name)).toEqual(names.filter((_, index) => index % 3 === 0));
});

test("a character beyond the basic plane sorts after all within it", () => {
  expect(["😀", "ｚ", "z"].sort(compareKeys)).toEqual(["z", "ｚ", "😀"]);
});
