import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { open } from "lmdb";
import { describe, expect, it } from "vitest";
import { importState, openReplayState, openView, verifyProof } from "#dist/chain/index.js";
import { Database } from "#dist/chain/store/database.js";
import { Records } from "#dist/chain/store/records.js";
import { compareKeys, keysOf } from "#dist/vm/index.js";
import { closedAfter, hex, randomBelow, scratch } from "./support/directories.js";

const sha256 = (data) => createHash("sha256").update(data).digest();

/** The root as docs/blocks.md defines it, computed from nothing but the entries. */
function definedRoot(entries: Map<string, string>) {
  const node = (leaves, depth) => {
    if (leaves.length === 0) return Buffer.alloc(32);
    if (leaves.length <= 64) {
      const field = (value) =>
        value.length <= 80 ? [Buffer.of(value.length), value] : [Buffer.of(255), sha256(value)];
      const parts = leaves.flatMap(([path, value]) => [Buffer.from(path, "hex"), ...field(value)]);
      return sha256(Buffer.concat([Buffer.of(0), ...parts]));
    }
    const header = Buffer.alloc(7, 1);
    header.writeUIntBE(leaves.length, 1, 6);
    const below = (digit) => leaves.filter(([path]) => path[depth] === digit);
    return sha256(Buffer.concat([header, ...[..."0123456789abcdef"].map((digit) => node(below(digit), depth + 1))]));
  };
  const leaves = [...entries].map(([key, value]) => [hex(sha256(key)), Buffer.from(value)]);
  return hex(
    node(
      leaves.sort(([first], [second]) => (first < second ? -1 : 1)),
      0,
    ),
  );
}

function openBoth() {
  const directory = scratch();
  const state = closedAfter(openReplayState(directory));
  const commit = (writes) => {
    state.store.apply(new Map(writes));
    state.flush();
  };
  return { directory, state, commit, view: closedAfter(openView(directory)) };
}

const numbered = (count) => Array.from({ length: count }, (_, index): [string, string] => [`c.h:${index}`, `${index}`]);

describe("the state root", () => {
  it("follows its definition as the state grows, changes and shrinks to nothing", () => {
    const { commit, view } = openBoth();
    const random = randomBelow(1);
    const model = new Map();
    for (const [writes, deletions] of [
      [64, 0],
      [1, 0],
      [900, 10],
      [3000, 10],
      [500, 50],
      [6000, 97],
      [9000, 99],
    ]) {
      const batch = new Map();
      for (let count = 0; count < writes; count++) {
        batch.set(`c.h:${random(2500)}`, random(100) < deletions ? null : `"${"é".repeat(random(50))}"`);
      }
      commit(batch);
      for (const [key, value] of batch) value === null ? model.delete(key) : model.set(key, value);
      expect(hex(view.root())).toBe(definedRoot(model));
      for (const key of batch.keys()) expect(view.get(key)).toBe(model.get(key));
    }
    commit([...model.keys()].map((key) => [key, null]));
    expect(hex(view.root())).toBe("0".repeat(64));
    expect(view.database.latest().state.records.keys("", "\0", 10)).toEqual(["meta"]);
  });

  it("turns a bucket into a branch at 65 entries, and back at 64", () => {
    const { commit, view } = openBoth();
    commit(numbered(64));
    const before = hex(view.root());
    commit([["extra", "1"]]);
    expect(view.prove("extra").nodes).toHaveLength(2);
    commit([["extra", null]]);
    expect([hex(view.root()), view.prove("extra").nodes.length]).toEqual([before, 1]);
  });

  it("is the same whether entries are written one way or loaded the other", async () => {
    const { commit, view } = openBoth();
    const entries = numbered(3000);
    for (let start = 0; start < entries.length; start += 700) commit(entries.slice(start, start + 700));
    expect(await importState(scratch(), entries.toReversed())).toEqual({ keys: 3000, root: view.root() });
  });

  it("is loaded from more entries than are held at once, in any order, leaving nothing staged", async () => {
    const directory = scratch();
    const entries = numbered(450).map(([key, text]): [string, string] => [key, text.padEnd(100_000, "0")]);
    const { root } = await importState(directory, entries.toReversed());
    const view = closedAfter(openView(directory));
    expect(hex(root)).toBe(definedRoot(new Map(entries)));
    expect(view.keys("", { limit: 500 })).toEqual(entries.map(([key]) => key).sort());
    const { state } = view.database.latest();
    expect(state.records.keys(`${state.slot}s`, "", 1)).toEqual([]);
    await expect(importState(scratch(), [...entries, entries[0]])).rejects.toThrow('the key "c.h:0" is given twice');
  });

  it("rewrites only the nodes on the paths of a block's writes", async () => {
    const directory = scratch();
    await importState(directory, numbered(30_000));
    const { state } = closedAfter(Database.openReader(directory)).latest();
    const { nodes, edits } = state.prepare(new Map([["c.h:7", "0"]]));
    expect([nodes.size, edits.size]).toEqual([3, 1]);
  });

  it("follows its definition, and proves each write, while small blocks gather in patches", () => {
    const { commit, view } = openBoth();
    const random = randomBelow(2);
    const model = new Map(numbered(1000));
    commit(model);
    let patched = 0;
    // The size hovers where buckets split and branches collapse, and then falls until buckets empty.
    for (let block = 0; block < 160; block++) {
      const deletions = block < 40 ? 15 : block < 80 ? 40 : 98;
      const batch = new Map(
        Array.from({ length: 1 + random(block < 80 ? 40 : 110) }, () => [
          `c.h:${random(1400)}`,
          random(100) < deletions ? null : "7".repeat(1 + random(100)),
        ]),
      );
      commit(batch);
      for (const [key, value] of batch) value === null ? model.delete(key) : model.set(key, value);
      const root = view.root();
      if (block % 8 === 7) expect(hex(root)).toBe(definedRoot(model));
      const keys = [...batch.keys(), `c.h:${random(1400)}`];
      expect(keys.map((key) => view.get(key))).toEqual(keys.map((key) => model.get(key)));
      expect(keys.filter((key) => !verifyProof(root, key, model.get(key), view.prove(key)))).toEqual([]);
      patched += view.database.latest().state.records.keys("ap", "", 100).length;
    }
    expect(patched).toBeGreaterThan(100);
    expect(new Map(view.entries())).toEqual(model);
  });
});

describe("proofs", () => {
  it.each([0, 5, 70, 2000])("show presence and absence among %i keys, and nothing false", (count) => {
    const { commit, view } = openBoth();
    commit(numbered(count));
    const root = view.root();
    for (const key of ["c.h:0", "c.h:3", "c.h:69", "c.h:1999", "c.other", ""]) {
      const proof = JSON.parse(JSON.stringify(view.prove(key)));
      const value = view.get(key);
      expect(verifyProof(root, key, value, proof)).toBe(true);
      expect(verifyProof(root, key, "12345", proof)).toBe(false);
      expect(verifyProof(root, key, value === undefined ? "" : undefined, proof)).toBe(false);
      expect(verifyProof(sha256("another root"), key, value, proof)).toBe(false);
    }
  });

  it("cover long values, and fail when cut, altered, malformed or made for another key", () => {
    const { commit, view } = openBoth();
    const long = `"${"x".repeat(50_000)}"`;
    commit([...numbered(2000), ["c.long", long]]);
    const [root, proof] = [view.root(), view.prove("c.long")];
    expect(verifyProof(root, "c.long", long, proof)).toBe(true);
    expect(verifyProof(root, "c.long", `${long} `, proof)).toBe(false);
    expect(verifyProof(root, "c.h:1", undefined, proof)).toBe(false);
    for (const index of proof.nodes.keys()) {
      expect(verifyProof(root, "c.long", undefined, { ...proof, nodes: proof.nodes.slice(0, index) })).toBe(false);
      const altered = proof.nodes.with(index, `${proof.nodes[index]}`.replace(/^(.{20})./, "$1$1"));
      expect(verifyProof(root, "c.long", long, { ...proof, nodes: altered })).toBe(false);
    }
    for (const bad of [null, {}, { format: 2, nodes: proof.nodes }, { format: 1, nodes: [1] }]) {
      expect(verifyProof(root, "c.long", long, bad)).toBe(false);
    }
  });

  it("show absence where a branch has no child", () => {
    const { commit, view } = openBoth();
    const entries = numbered(200);
    const isUnderF = ([key]) => hex(sha256(key)).startsWith("f");
    commit(entries.filter((entry) => !isUnderF(entry)));
    const [key] = entries.find(isUnderF);
    expect(view.prove(key).nodes).toHaveLength(1);
    expect([view.get(key), verifyProof(view.root(), key, undefined, view.prove(key))]).toEqual([undefined, true]);
  });
});

describe("keys", () => {
  const stem = fc.constantFrom("", "a".repeat(1022), "a".repeat(1024), "a".repeat(2047), "😀".repeat(1024));
  const tail = fc.string({
    unit: fc.constantFrom("\0", "\x01", "\x02", "a", "é", "\ud800", "\uffff", "😀"),
    maxLength: 3,
  });
  const key = fc.tuple(stem, tail).map((parts) => parts.join(""));
  const writes = fc.array(fc.tuple(key, fc.option(fc.nat().map(String), { freq: 3 })), { maxLength: 40 });

  it("of any length are stored, and scan in UTF-8 order across committed and pending writes", () => {
    const { state, commit, view } = openBoth();
    const property = fc.property(writes, writes, key, key, (first, second, prefix, after) => {
      state.store.clear();
      commit(first);
      state.store.apply(new Map(second));
      const model = new Map([...new Map([...first, ...second])].filter(([, value]) => value !== null));
      const sorted = [...model.keys()].sort(compareKeys);
      const wanted = sorted.filter((key) => key.startsWith(prefix) && compareKeys(key, after) > 0);
      expect([...keysOf(state.store)]).toEqual(sorted);
      expect(state.store.nextKey(prefix, after)).toBe(wanted[0]);
      state.flush();
      expect(view.keys("")).toEqual(sorted);
      expect(view.keys(prefix, { after, limit: 3 })).toEqual(wanted.slice(0, 3));
      for (const [key] of [...first, ...second]) expect(view.get(key)).toBe(model.get(key));
    });
    fc.assert(property, { seed: 6, numRuns: 100 });
  });

  it("can be very short and very long on one page of the database", () => {
    const records = closedAfter(new Records(scratch(), false));
    const short = Array.from({ length: 20 }, (_, index) => `a${index}`);
    const long = Array.from({ length: 40 }, (_, index) => `b${99 - index}`.padEnd(990, "x"));
    records.transact(() => {
      for (const key of [...short, ...long]) records.put(key);
    });
    expect(records.keys("", "\0", 100)).toEqual([...short, ...long].sort());
  });
});

describe("a state directory", () => {
  it("keeps what was flushed, and only that", async () => {
    const directory = scratch();
    const state = openReplayState(directory);
    state.store.apply(new Map([["c.kept", "1"]]));
    state.flush();
    state.store.clear();
    state.store.apply(new Map([["c.dropped", "2"]]));
    await state.close();
    expect([...keysOf(closedAfter(openReplayState(directory)).store)]).toEqual(["c.kept"]);
  });

  it("has one writer at a time, and a view follows one writer after another", async () => {
    const directory = join(scratch(), "with.dot");
    const first = openReplayState(directory);
    expect(() => openReplayState(directory)).toThrow(`${directory} is in use by another writer`);
    const view = closedAfter(openView(directory));
    await first.close();
    const second = closedAfter(openReplayState(directory));
    second.store.apply(new Map([["c.v", "1"]]));
    second.flush();
    expect(view.get("c.v")).toBe("1");
  });

  it.each([
    ["meta", '{"format":2}', /newer Kiln: it has state format 2, and this Kiln reads format 1/],
    ["other", "1", /holds a database that is not Kiln's/],
  ])("is refused when its record %s is %s", async (key, value, message) => {
    const directory = scratch();
    const lmdb = open({ path: directory, keyEncoding: "binary", encoding: "binary" });
    await lmdb.put(Buffer.from(key.padEnd(60, "\0")), Buffer.from(value));
    await lmdb.close();
    expect(() => openReplayState(directory)).toThrow(message);
    expect(() => openView(directory)).toThrow(message);
  });

  it("says why it cannot be written by a process that began by reading it", async () => {
    const directory = scratch();
    await openReplayState(directory).close();
    closedAfter(openView(directory));
    expect(() => openReplayState(directory)).toThrow(/open the writer before any view/);
  });

  it("is refused when it is missing, a file, or damaged", () => {
    const directory = scratch();
    expect(() => openView(directory)).toThrow(`there is no state in ${directory}`);
    writeFileSync(join(directory, "data.mdb"), "text ".repeat(9000));
    expect(() => openReplayState(directory)).toThrow(/data.mdb is damaged/);
    expect(() => openReplayState(join(directory, "data.mdb"))).toThrow(/it is not a directory/);
  });
});
