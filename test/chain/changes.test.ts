import { createHash } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  applyChanges,
  Chain,
  exportChanges,
  exportState,
  importState,
  openView,
  readStateFile,
} from "#dist/chain/index.js";
import { accounts, addBlock, ann, balanceKey, bea, sign, startChain } from "./support/chains.js";
import { closedAfter, hex, scratch } from "./support/directories.js";

const hooks = {
  endBlock(network, { height }) {
    network.set("log.height", height);
    network.set(`log.cells:${height % 3}`, height % 2 ? null : "\0\ud800".repeat(20_000));
  },
};

const put = (nonce, key, value, keys = ann) => sign(keys, nonce, "con_board.put", { key, value });

async function grow(chain, blocks) {
  for (let count = 0; count < blocks; count++) {
    const nonce = chain.nextNonce(ann.publicKey);
    await addBlock(chain, [put(nonce, `k${nonce % 4}`, nonce), put(nonce + 1, "gone", nonce % 4 ? null : 1)]);
  }
}

async function standing(directory) {
  const view = openView(directory);
  try {
    return { height: view.head()?.height, root: hex(view.root()) };
  } finally {
    await view.close();
  }
}

/** A chain of six blocks, a copy of it as it was after two, and a file with all its changesets. */
async function chainWithCopy() {
  const [directory, copy, file] = [scratch(), scratch(), join(scratch(), "changes.jsonl")];
  const chain = await startChain({ hooks, changesets: { keep: 100 } }, {}, directory);
  await grow(chain, 2);
  cpSync(directory, copy, { recursive: true });
  await grow(chain, 4);
  exportChanges(chain.state, file);
  return { chain, copy, file, lines: readFileSync(file, "utf8").trimEnd().split("\n") };
}

test("a changeset has each transaction, each step of the chain, and the old and new value of each key", async () => {
  const chain = await startChain({ hooks, changesets: { keep: 10 } });
  await addBlock(chain, [put(0, "a", 1)]);
  const before = new Map(chain.state.entries());
  const transactions = [put(1, "a", 2), put(7, "a", 3), sign(bea, 0, "con_board.none"), put(2, "a", null)];
  const { root, outcomes } = await addBlock(chain, transactions);
  const after = new Map(chain.state.entries());

  const { header, entries } = chain.changesets.log.read(2);
  const all = [...entries];
  expect(header).toMatchObject({ format: 1, chain_id: "test", block: { height: 2, hash: "HASH2", root: hex(root) } });
  expect(all.slice(0, 5)).toMatchObject([
    { kind: "transaction", hash: outcomes[0].hash, result: "null", fee: outcomes[0].fee },
    { kind: "refusal", code: "nonce" },
    { kind: "transaction", error: { name: "AttributeError" }, writes: [[balanceKey(bea), after.get(balanceKey(bea))]] },
    { kind: "transaction", writes: [["con_board.cells:a", null], expect.anything()] },
    { kind: "system", origin: "hook" },
  ]);
  const differing = [...new Set([...before.keys(), ...after.keys()])].filter(
    (key) => before.get(key) !== after.get(key),
  );
  const expected = differing.map((key) => ({
    kind: "change",
    key,
    old: before.get(key) ?? null,
    new: after.get(key) ?? null,
  }));
  expect(all.filter(({ kind }) => kind === "change")).toEqual(expect.arrayContaining(expected));
  expect(all.filter(({ kind }) => kind === "change")).toHaveLength(expected.length);
  expect(differing).toContain(`__n.${bea.publicKey}`);
});

test("only so many are kept, unless someone holds older ones", async () => {
  const chain = await startChain({ hooks, changesets: { keep: 2 } });
  chain.changesets.hold("index", 1);
  await grow(chain, 5);
  expect(chain.changesets.log.extent()).toMatchObject({ first: 2, last: 5 });
  chain.changesets.hold("index", undefined);
  await grow(chain, 1);
  expect(chain.changesets.log.extent()).toMatchObject({ first: 5, last: 6 });
  const { records } = chain.state.database.latest().state;
  expect(new Set(records.keys("c", "", 1000).map((key) => key.slice(0, 14))).size).toBe(2);
  expect(() => exportChanges(chain.state, "-", { from: 3 })).toThrow("has the changesets of blocks 5 to 6, not 3 to 6");
});

test("blocks that leave no changesets end the run of them, and a later run starts after those blocks", async () => {
  const directory = scratch();
  const reopen = async (options) => closedAfter(await Chain.open(directory, { workers: 0, ...options }));
  const first = await startChain({ changesets: { keep: 9 } }, {}, directory);
  await grow(first, 2);
  await first.close();
  const second = await reopen({});
  await grow(second, 1);
  expect(() => exportChanges(second.state, "-")).toThrow("has no changesets up to its height, 3");
  await second.close();
  const third = await reopen({ changesets: { keep: 9 } });
  await grow(third, 2);
  expect(third.changesets.log.extent()).toMatchObject({ first: 4, last: 5 });
});

test("a chain goes back by its changesets, and then makes the same blocks again", async () => {
  const chain = await startChain({ hooks, changesets: { keep: 4 }, snapshots: { interval: 5, keep: 2 } });
  await grow(chain, 3);
  const [head, entries] = [chain.head, [...chain.state.entries()]];
  await grow(chain, 3);
  const last = chain.head;
  await expect(chain.revert(1)).rejects.toThrow("no changesets lead back to height 1");
  expect(await chain.revert(3)).toEqual(head);
  expect([...chain.state.entries()]).toEqual(entries);
  expect(chain.snapshots.list()).toEqual([]);
  await grow(chain, 3);
  expect(chain.head).toEqual(last);
  expect(chain.changesets.log.extent()).toMatchObject({ first: 3, last: 6 });
});

describe("applying changesets", () => {
  test("brings a copy forward, which then has them too and goes on as the chain", async () => {
    const { chain, copy, file } = await chainWithCopy();
    const heights = [];
    const onBlock = (height) => heights.push(height);
    expect(await applyChanges(copy, file, { onBlock })).toEqual({ blocks: 4, height: 6, root: chain.head.root });
    expect(heights).toEqual([3, 4, 5, 6]);
    expect(await applyChanges(copy, file)).toEqual({ blocks: 0, height: 6, root: chain.head.root });
    const follower = closedAfter(await Chain.open(copy, { workers: 0, hooks }));
    exportChanges(follower.state, `${file}.again`);
    expect(readFileSync(`${file}.again`, "utf8")).toBe(readFileSync(file, "utf8"));
    const next = [put(0, "x", 1, accounts[3])];
    expect((await addBlock(follower, next)).root).toEqual((await addBlock(chain, next)).root);
  });

  test("finds the place of an imported state by its root", async () => {
    const { chain, copy, file } = await chainWithCopy();
    const [view, imported] = [openView(copy), scratch()];
    exportState(view, `${file}.state`);
    await view.close();
    await importState(imported, readStateFile(`${file}.state`));
    expect(await applyChanges(imported, file)).toMatchObject({ blocks: 4, height: 6 });
    expect(await standing(imported)).toEqual({ height: undefined, root: hex(chain.head.root) });
  });

  test("takes a file that Windows has saved", async () => {
    const { chain, copy, file, lines } = await chainWithCopy();
    writeFileSync(file, `\ufeff${lines.join("\r\n")}\r\n\r\n`, "utf16le");
    expect((await applyChanges(copy, file)).root).toEqual(chain.head.root);
  });

  test("refuses a gap or any damage, and changes nothing", async () => {
    const { copy, file, lines } = await chainWithCopy();
    const before = await standing(copy);
    const starts = lines.flatMap((line, index) => (line.includes('"kind":"changeset"') ? index : []));
    const [head, last] = [lines.slice(0, starts[5]), lines.slice(starts[5], -1)];
    const sealed = (edit) => {
      const text = last.map((line) => `${edit(line)}\n`).join("");
      return [...head, text + JSON.stringify({ kind: "end", sha256: createHash("sha256").update(text).digest("hex") })];
    };
    const cases = [
      [lines.slice(starts[3]), "block 3 must come next, not block 4"],
      [lines.toSpliced(starts[4], starts[5] - starts[4]), "block 5 must come next, not block 6"],
      [[...lines, ...lines.slice(starts[5])], "block 7 must come next, not block 6"],
      [lines.slice(0, -1), "the changeset of block 6 is cut short"],
      [lines.with(-2, lines.at(-2).slice(0, 20)), `line ${lines.length - 1}: this is not a line of a changeset`],
      [lines.with(starts[5] + 1, lines[starts[5] + 1].replace('"chi":', '"chi":1')), "block 6 is damaged"],
      [lines.with(1, lines[1].replace('"chi":', '"chi":1')), "block 1 is damaged"],
      [sealed((line) => line.replace('"new":"6"', '"new":"7"')), "the changes of block 6 give the root"],
      [sealed((line) => line.replace('"old":"5"', '"old":"4"')), 'an old value for "log.height"'],
      [sealed((line) => line.replace('"format":1', '"format":2')), "has format 2, and this Kiln reads 1"],
      [sealed((line) => line.replace('"chain_id":"test"', '"chain_id":"x"')), 'block 6 is of chain "x"'],
      [lines.map((line) => line.replace(before.root, "0".repeat(64))), "block 2 left the root 0000"],
      [[], "has no changesets"],
    ];
    for (const [changed, message] of cases) {
      writeFileSync(file, changed.join("\n"));
      await expect(applyChanges(copy, file)).rejects.toThrow(message);
      expect(await standing(copy)).toEqual(before);
    }
  });
});
