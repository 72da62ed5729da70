import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { pack } from "#dist/chain/bytes.js";
import { decodeManifest, encodeManifest, importState, manifestHash } from "#dist/chain/index.js";
import { encodeChunks } from "#dist/chain/snapshots/format.js";
import { Chunk, Offer } from "#dist/node/abci/messages.js";
import { scratch } from "../../support/nodes.js";
import { genesis, openApplication, sender, startApplication } from "./support.js";

describe("state sync", () => {
  test("restores past a bad offer and a bad chunk, and the source keeps the blocks that follow it", async () => {
    const source = await startApplication({ snapshots: { interval: 2, keep: 1, chunkBytes: 500 }, blocksToKeep: 1 });
    const alice = sender();
    await source.block();
    const { appHash } = await source.block(alice.transfer("bob", 3));
    await source.chain.snapshots.idle();
    const tx = alice.sign("con_game", "roll", { sides: 6 });
    const next = await source.block(tx);
    expect(next.retainHeight).toBe(2);
    const [snapshot] = (await source.call("listSnapshots", {})).snapshots;
    expect(snapshot.chunks).toBeGreaterThan(1);

    const { call, block } = await openApplication();
    const offer = async (changes, hash = appHash) =>
      (await call("offerSnapshot", { snapshot: { ...snapshot, ...changes }, appHash: hash })).result;
    expect(await offer({ format: 9 })).toBe(4);
    expect(await offer({ height: 7 })).toBe(3);
    expect(await offer({ metadata: Buffer.from("{") })).toBe(3);
    expect(await offer({}, Buffer.alloc(32))).toBe(3);
    expect(await offer({})).toBe(1);
    expect(await call("applySnapshotChunk", { index: 0, chunk: Buffer.from("bad"), sender: "peer" })).toEqual({
      result: 3,
      refetchChunks: [0],
      rejectSenders: ["peer"],
    });
    for (let index = 0; index < snapshot.chunks; index++) {
      const { chunk } = await source.call("loadSnapshotChunk", { ...snapshot, index });
      expect(await call("applySnapshotChunk", { index, chunk, sender: "other" })).toEqual({ result: 1 });
    }
    expect(await call("info", {})).toMatchObject({ height: 2, appHash });
    expect(await block(tx)).toEqual({ ...next, retainHeight: 0 });
  });
});

describe("a snapshot", () => {
  let good: { manifest: object; chunks: Buffer[]; entries: [string, string][] };

  beforeAll(async () => {
    const source = await openApplication({ snapshots: { interval: 1, keep: 1 } });
    await source.call("initChain", genesis({ rules: 1, genesis: [{ key: "a.b", value: 1 }] }));
    await source.block();
    await source.chain.snapshots.idle();
    const [{ metadata }] = (await source.call("listSnapshots", {})).snapshots;
    const entries = [...source.chain.state.entries()];
    good = { manifest: decodeManifest(metadata), chunks: [source.chain.snapshots.chunk(1, 0)], entries };
  });

  /** Offers a snapshot and applies its chunks as CometBFT would, and gives the last verdict. */
  async function sync({ call }, changes = {}, chunks = good.chunks, between = () => {}) {
    const hashes = chunks.map((chunk) => createHash("sha256").update(chunk).digest("hex"));
    const manifest = { ...good.manifest, chunks: hashes, ...changes };
    const summary = { height: manifest.height, format: 1, chunks: chunks.length, hash: manifestHash(manifest) };
    const snapshot = { ...summary, metadata: encodeManifest(manifest) };
    let verdict = await call("offerSnapshot", { snapshot, appHash: Buffer.from(manifest.root, "hex") });
    if (verdict.result !== Offer.accept) return { offer: verdict.result };
    for (const [index, chunk] of chunks.entries()) {
      if (index > 0) between();
      verdict = await call("applySnapshotChunk", { index, chunk, sender: "peer" });
      if (verdict.result !== Chunk.accept) break;
    }
    return verdict;
  }

  test("that a peer has forged in any field is rejected, and a good one is restored afterwards", async () => {
    const node = await startApplication({ maxSnapshotBytes: 4 << 20 });
    const manifests = [
      ...["0", "ab", "A".repeat(1000), "\ud800"].map((blockHash) => ({ blockHash })),
      ...["0000-01-01T00:00:00Z", "2026-02-30T00:00:00Z", "+010000-01-01T00:00:00Z", 5].map((time) => ({ time })),
      ...[0, -1, 1.5, 2 ** 53].map((height) => ({ height })),
      ...[{ format: 2 }, { chunks: [] }, { chunks: ["x"] }, { chainId: null }],
    ];
    for (const changes of manifests)
      expect([changes, await sync(node, changes)]).toEqual([changes, { offer: Offer.reject }]);

    const rejection = { result: Chunk.rejectSnapshot, rejectSenders: ["peer"] };
    expect(await sync(node, { chainId: "other" })).toEqual(rejection);
    const keys = [
      "",
      "\0",
      "\x01",
      "\xff\xfe",
      "\xed\xa0\x80",
      "\0".repeat(5000),
      "k".repeat(1 << 20),
      "k".repeat(3 << 20),
    ];
    const forgeries = [
      ...keys.map((key) => [...good.chunks, pack([key, "1"])]),
      ...["", "\xfe", "\xff".repeat(81)].map((value) => [...good.chunks, pack(["a.c", value])]),
      ...["{", "null", '{"engine":{"gas_schedule":"x"}}'].map((value) => [pack(["__chain__", value])]),
      ...[[Buffer.alloc(0)], [Buffer.from("ffffffff", "hex")], [pack(["odd"])], [...good.chunks, ...good.chunks]],
    ];
    for (const chunks of forgeries) expect(await sync(node, {}, chunks)).toEqual(rejection);
    expect(await sync(node, {}, Array(9).fill(Buffer.alloc(1 << 20)))).toEqual({ result: Chunk.rejectSnapshot });
    expect(node.heard.warnings.at(-1)).toContain("snapshot_max_bytes");
    expect([node.application.isSyncing(), node.heard.faults]).toEqual([true, []]);

    expect(await sync(node)).toEqual({ result: Chunk.accept });
    expect([node.application.isSyncing(), node.chain.rules, (await node.call("info", {})).height]).toEqual([
      false,
      1,
      1,
    ]);
    expect(readdirSync(node.chain.snapshots.directory)).toEqual([]);
  });

  async function expectOwnFault(node, verdict, cause) {
    expect(await verdict).toEqual({ result: Chunk.abort });
    expect([node.heard.warnings, node.heard.faults.map(({ message }) => message)]).toEqual([
      [],
      [expect.stringMatching(cause)],
    ]);
    expect(node.chain.head).toBeUndefined();
  }

  test("is not blamed for a disk that cannot keep it", async () => {
    const unwritable = await openApplication();
    writeFileSync(unwritable.chain.snapshots.directory, "");
    await expectOwnFault(unwritable, sync(unwritable), /cannot keep chunk 0/);

    const node = await openApplication();
    const { directory } = node.chain.snapshots;
    const damage = () => writeFileSync(join(directory, readdirSync(directory)[0], "0"), "rot");
    await expectOwnFault(node, sync(node, {}, [...encodeChunks(good.entries, 1)], damage), /cannot read chunk 0 back/);
  });

  test("is not blamed for this node's schedule, nor for rules that this build lacks", async () => {
    const misled = await openApplication({ upgrades: [{ height: 1, rules: 2 }] });
    await expectOwnFault(misled, sync(misled), /upgrade to rules 2 is set for height 1/);

    const entries = good.entries.map(([key, text]) => [key, text.replace(/(kiln-(?:bc|gas))-1/g, "$1-9")]);
    const { root } = await importState(scratch(), entries);
    const node = await openApplication();
    const verdict = sync(node, { root: Buffer.from(root).toString("hex") }, [...encodeChunks(entries, 1 << 20)]);
    await expectOwnFault(node, verdict, /kiln-bc-9.*install a release/);
  });
});

test("a peer that asks for what cannot be served gets nothing, and the node goes on", async () => {
  const { call, chain, block, heard } = await startApplication({ snapshots: { interval: 1, keep: 1 } });
  await block();
  await chain.snapshots.idle();
  const load = async (changes) =>
    (await call("loadSnapshotChunk", { height: 1, format: 1, index: 0, ...changes })).chunk;
  expect(await load({})).toBeDefined();
  for (const changes of [{ height: 2 ** 64 }, { index: 2 ** 32 - 1 }, { format: 0 }])
    expect(await load(changes)).toBeUndefined();
  const file = join(chain.snapshots.directory, "1", "0");
  writeFileSync(file, Buffer.alloc(16_000_000));
  expect(await load({})).toBeUndefined();
  rmSync(file);
  mkdirSync(file);
  expect(await load({})).toBeUndefined();
  expect(heard).toEqual({
    warnings: [expect.stringContaining("too large for state sync"), expect.stringContaining("Cannot serve")],
    faults: [],
  });
});

test("a snapshot that nothing will replace holds no block back from pruning", async () => {
  const { chain, block } = await startApplication({ snapshots: { interval: 0, keep: 2 }, blocksToKeep: 1 });
  await block();
  await chain.snapshots.take();
  expect((await block()).retainHeight).toBe(2);
});
