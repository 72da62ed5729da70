import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { open } from "lmdb";
import { expect, it, onTestFinished } from "vitest";
import {
  Chain,
  exportState,
  importState,
  openReplayState,
  openView,
  readStateFile,
  verifyProof,
} from "#dist/chain/index.js";
import { Database } from "#dist/chain/store/database.js";
import { checkDataFile } from "#dist/chain/store/index.js";
import { startChain } from "./support/chains.js";
import { closedAfter, randomBelow, scratch } from "./support/directories.js";

const PAGE = 16_384;

async function soundFile() {
  const directory = scratch();
  const entries = Array.from({ length: 3000 }, (_, index): [string, string] => [`c.h:${index}`, `${index}`]);
  await importState(directory, [...entries, ["c.long", "7".repeat(50_000)]]);
  return readFileSync(join(directory, "data.mdb"));
}

function directoryWith(bytes: Uint8Array) {
  const directory = scratch();
  writeFileSync(join(directory, "data.mdb"), bytes);
  return directory;
}

it("a file that is cut short is refused by name, by a reader, a writer and a chain", async () => {
  const bytes = await soundFile();
  for (const size of [1, 30, 100, 4096, PAGE, PAGE + 200, 2 * PAGE, bytes.length >> 1, (bytes.length >> 1) + 1]) {
    const directory = directoryWith(bytes.subarray(0, size));
    const message = `${join(directory, "data.mdb")} is damaged: it is cut short, at ${size}`;
    expect(() => openView(directory)).toThrow(message);
    expect(() => openReplayState(directory)).toThrow(message);
    await expect(Chain.open(directory, { workers: 0 })).rejects.toThrow(message);
  }
});

it("an empty file is a new state only if nothing was ever committed to it", async () => {
  const directory = directoryWith(Buffer.alloc(0));
  await importState(directory, [["c.v", "1"]]);
  writeFileSync(join(directory, "data.mdb"), "");
  for (const open of [openView, openReplayState]) {
    expect(() => open(directory)).toThrow("data.mdb is damaged: it is cut short, at 0 bytes");
  }
});

it("a file with any one page wiped is refused, unless it no longer uses that page", async () => {
  const bytes = await soundFile();
  let refused = 0;
  for (let page = 0; page < bytes.length / PAGE; page++) {
    const directory = directoryWith(Buffer.from(bytes).fill(page % 2 ? 0 : 0xa5, page * PAGE, (page + 1) * PAGE));
    let view: ReturnType<typeof openView>;
    try {
      view = openView(directory);
    } catch (error) {
      expect(error.message).toContain("data.mdb is damaged");
      refused++;
      continue;
    }
    expect([page > 1, view.keys("", { limit: 5000 }).length, view.get("c.h:2999")]).toEqual([true, 3001, "2999"]);
    await view.close();
  }
  expect(refused).toBeGreaterThan(20);
});

it("a wiped sector among a page's keys is refused, and so is a header that would bring back an old commit", async () => {
  const bytes = await soundFile();
  const sector = bytes.lastIndexOf("c.h:1500\0") & -512;
  const serial = bytes[152] < bytes[PAGE + 152] ? 152 : PAGE + 152;
  for (const copy of [
    Buffer.from(bytes).fill(0, sector, sector + 512),
    Buffer.from(bytes).fill(9, serial, serial + 2),
  ]) {
    expect(() => openView(directoryWith(copy))).toThrow("data.mdb is damaged");
  }
});

it.each([
  ["n", "the tree's node at"],
  ["v", 'the value of "c.long"'],
])("a read that misses a record of table %s names the file", async (table, what) => {
  const { state } = closedAfter(Database.openWriter(directoryWith(await soundFile()))).latest();
  const { records } = state;
  const prefix = state.slot + table;
  records.transact(() => {
    // The first node is the top one.
    for (const key of records.keys(prefix, "", 1000).slice(table === "n" ? 1 : 0)) records.remove(prefix + key);
  });
  expect(() => state.get("c.long")).toThrow(`data.mdb is damaged: ${what}`);
});

it("a sound file passes even when it ends before its last page, and the trees within it are followed", async () => {
  const directory = scratch();
  const file = join(directory, "data.mdb");
  const root = open({ path: directory, noSubdir: false, overlappingSync: false, pageSize: 4096 });
  const table = root.openDB({ name: "table" });
  const random = randomBelow(1);
  let short = 0;
  for (let round = 0; round < 40; round++) {
    root.transactionSync(() => {
      const count = random(400);
      for (let index = 0; index < count; index++) table.putSync(index, "x".repeat(random(300)));
      for (let index = random(3); index < count; index++) table.removeSync(index);
    });
    const { lastPageNumber } = root.getStats() as { lastPageNumber: number };
    if (statSync(file).size < (lastPageNumber + 1) * 4096) short++;
    checkDataFile(directory);
  }
  expect(short).toBeGreaterThan(0);
  table.putSync("long", "x".repeat(1 << 20));
  await root.close();
  expect(() => checkDataFile(directoryWith(readFileSync(file).subarray(0, -(1 << 19))))).toThrow("it is cut short");
});

it("a sound file passes while another process commits to it", async () => {
  const directory = directoryWith(await soundFile());
  const program = `
    const state = (await import("kilnvm/chain")).openReplayState(process.argv[1]);
    for (let round = 0; round < 60; round++) {
      state.store.apply(new Map(Array.from({ length: 500 }, (_, index) => ["c.h:" + index * 7, round % 2 ? null : "1"])));
      state.flush();
    }`;
  const writer = spawn(process.execPath, ["--input-type=module", "-e", program, directory], { stdio: "inherit" });
  onTestFinished(() => void writer.kill());
  const exit = once(writer, "exit");
  while (writer.exitCode === null && writer.signalCode === null) {
    checkDataFile(directory, { whole: true });
    await new Promise(setImmediate);
  }
  expect(await exit).toEqual([0, null]);
});

it("a value above 16 MiB survives a read, a proof, an export, an import and a snapshot", async () => {
  const value = `"${"x".repeat(17 << 20)}"`;
  const chain = await startChain({}, { entries: [["c.large", value]], contracts: [], fees: false });
  expect(chain.state.get("c.large") === value).toBe(true);
  expect(verifyProof(chain.head.root, "c.large", value, chain.state.prove("c.large"))).toBe(true);

  const [exported, snapshot] = [join(scratch(), "state.json"), join(scratch(), "snapshot")];
  exportState(chain.state, exported);
  expect((await importState(scratch(), readStateFile(exported))).root).toEqual(chain.head.root);

  await chain.snapshots.save((await chain.snapshots.take()).height, snapshot);
  const restored = closedAfter(await Chain.open(scratch(), { workers: 0 }));
  expect((await restored.restoreFile(snapshot)).root).toEqual(chain.head.root);
});
