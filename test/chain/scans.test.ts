import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { importState } from "#dist/chain/index.js";
import { Database } from "#dist/chain/store/database.js";
import { KeyMap } from "#dist/chain/store/index.js";
import { Overlay } from "#dist/chain/store/overlay.js";
import { compareKeys, keysOf, MemoryStore } from "#dist/vm/index.js";
import { closedAfter, randomBelow, scratch } from "./support/directories.js";

function overlayOn(keys: string[]) {
  const below = new MemoryStore(keys.map((key) => [key, "1"]));
  const seeks = vi.spyOn(below, "nextKey");
  return { overlay: new Overlay(below), seeks: () => seeks.mock.calls.length };
}

async function stateWith(keys: string[]) {
  const directory = scratch();
  await importState(
    directory,
    keys.map((key) => [key, "1"]),
  );
  const database = closedAfter(Database.openWriter(directory));
  const { state } = database.latest();
  const seeks = vi.spyOn(state.records, "keys");
  return { database, state, seeks: () => seeks.mock.calls.length };
}

const numbered = (count: number) => Array.from({ length: count }, (_, index) => `c.h:${10_000 + index}`);

it("an overlay scans as a sorted map would, while writes and deletions interleave with scans", () => {
  const text = (minLength) => fc.string({ unit: fc.constantFrom("\0", "a", "ｚ", "😀"), minLength, maxLength: 3 });
  const step = fc.oneof(
    fc.record({ key: text(1), value: fc.constantFrom(null, null, "2") }),
    fc.record({ prefix: text(0), after: fc.option(text(0), { nil: undefined, freq: 2 }) }),
  );
  const many = { maxLength: 150, size: "max" } as const;
  const property = fc.property(fc.array(text(1), many), fc.array(step, many), (stored, steps) => {
    const { overlay } = overlayOn(stored);
    const model = new MemoryStore(stored.map((key) => [key, "1"]));
    for (const step of steps) {
      if ("key" in step) for (const store of [overlay, model]) store.apply(new Map([[step.key, step.value]]));
      else {
        expect(overlay.nextKey(step.prefix, step.after)).toBe(model.nextKey(step.prefix, step.after));
        if (step.after === undefined)
          expect([...keysOf(overlay, step.prefix)]).toEqual([...keysOf(model, step.prefix)]);
      }
    }
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
});

it.each([
  ["first to last", (keys) => keys],
  ["last to first", (keys) => keys.toReversed()],
])("a scan after each deletion, %s, passes each deleted key once", (_, order) => {
  const keys = numbered(2000);
  const { overlay, seeks } = overlayOn(keys);
  for (const key of order(keys)) {
    overlay.set(key, null);
    overlay.nextKey("c.h:", key.slice(0, -1));
    overlay.nextKey("c.");
  }
  expect(overlay.nextKey("c.h:")).toBeUndefined();
  expect(seeks()).toBeLessThan(4 * keys.length);
});

it("putting deleted keys back and deleting them again costs a scan no seek", () => {
  const keys = numbered(2000);
  const { overlay, seeks } = overlayOn([...keys, "c.h:z"]);
  for (const key of keys) overlay.set(key, null);
  expect(overlay.nextKey("c.h:")).toBe("c.h:z");
  const [before, random] = [seeks(), randomBelow(3)];
  for (let round = 0; round < 500; round++) {
    const key = keys[random(keys.length)];
    overlay.set(key, "2");
    expect([overlay.nextKey("c.h:"), overlay.nextKey("c.h:1", key)]).toEqual([key, undefined]);
    overlay.set(key, null);
    expect(overlay.nextKey("c.h:")).toBe("c.h:z");
  }
  expect(seeks()).toBe(before);
});

it("a scan over new keys seeks the stored key beyond them once", () => {
  const { overlay, seeks } = overlayOn(["c.h:z"]);
  for (const key of numbered(100)) overlay.set(key, "1");
  expect([[...keysOf(overlay, "c.h:")].length, seeks()]).toEqual([101, 2]);
});

it("a scan does not read the levels of a long key that lies beyond its prefix", async () => {
  const { state, seeks } = await stateWith([`c.${"h".repeat(100_000)}`]);
  expect([state.nextKey("c.g:"), seeks()]).toEqual([undefined, 1]);
  expect([state.nextKey(`c.${"h".repeat(1500)}:`), seeks()]).toEqual([undefined, 3]);
});

it("removing a long key takes a seek for each of its levels, and leaves none of them", async () => {
  const key = "h".repeat(100 * 1024);
  const { database, state, seeks } = await stateWith([key]);
  database.commit(state, state.prepare(new Map([[key, null]])));
  expect(seeks()).toBeLessThan(100);
  expect(state.records.keys("", "\0", 10)).toEqual(["meta"]);
});

it("a key of more levels than the stack has frames is stored and found", async () => {
  const key = "h".repeat(12 << 20);
  const { state } = await stateWith([key]);
  expect(state.nextKey("h") === key).toBe(true);
});

it("a KeyMap holds what a Map holds, in the same order, whatever the length of its keys", () => {
  const key = fc
    .tuple(fc.constantFrom(0, 16_382, 16_383, 24_573, 32_765, 49_149), fc.constantFrom("", "a", "b"), fc.boolean())
    .map(([length, mark, first]) => (first ? mark + "a".repeat(length) : "a".repeat(length) + mark));
  const property = fc.property(fc.array(fc.tuple(key, fc.nat())), fc.array(key), (entries, asked) => {
    const [map, model] = [new KeyMap(), new Map(entries)];
    for (const [key, value] of entries) map.set(key, value);
    expect([map.size, [...map], [...map.keys()]]).toEqual([model.size, [...model], [...model.keys()]]);
    for (const key of asked) expect([map.has(key), map.get(key)]).toEqual([model.has(key), model.get(key)]);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

it("an overlay gives no Map a key that V8 would hash by its length alone", () => {
  const { overlay } = overlayOn([]);
  const set = vi.spyOn(Map.prototype, "set");
  overlay.set("h".repeat(16_384), "1");
  overlay.get("g".repeat(16_384));
  const lengths = set.mock.calls.map(([key]) => (typeof key === "string" ? key.length : 0));
  set.mockRestore();
  expect(Math.max(...lengths)).toBe(8192);
});

it("keys that begin alike for a long way are ordered by their UTF-8 bytes", () => {
  const key = fc
    .tuple(fc.constantFrom("a", "😀"), fc.nat(400), fc.constantFrom("", "b", "ｚ", "😁"), fc.nat(400))
    .map(([unit, before, mark, after]) => unit.repeat(before) + mark + unit.repeat(after));
  const property = fc.property(key, key, (first, second) => {
    expect(Math.sign(compareKeys(first, second))).toBe(Buffer.compare(Buffer.from(first), Buffer.from(second)));
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});
