import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Chain, decodeManifest, encodeManifest, readSnapshotManifest } from "#dist/chain/index.js";
import { addBlock, ann, sign, startChain } from "./support/chains.js";
import { closedAfter, hex, scratch } from "./support/directories.js";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const put = (nonce) => sign(ann, nonce, "con_board.put", { key: `k${nonce}`, value: nonce });

async function snapshotOfSource() {
  const source = await startChain({ snapshots: { interval: 0, keep: 1, chunkBytes: 600 } });
  await addBlock(source, [put(0), put(1)]);
  const manifest = await source.snapshots.take();
  return { source, manifest, chunks: manifest.chunks.map((_, index) => source.snapshots.chunk(1, index)) };
}

const everything = ({ state }) => ({ head: state.head(), entries: state.keys("").map((key) => [key, state.get(key)]) });

describe("snapshots", () => {
  it("are taken at the interval while blocks go on, and only the newest are kept", async () => {
    const chain = await startChain({ snapshots: { interval: 2, keep: 2 } });
    const roots = [];
    for (let height = 1; height <= 7; height++) {
      roots[height] = hex((await addBlock(chain, [put(height - 1)])).root);
      if (height % 2 === 1) await chain.snapshots.idle();
    }
    expect(chain.snapshots.list().map(({ height, root }) => [height, root])).toEqual([
      [6, roots[6]],
      [4, roots[4]],
    ]);
    expect(readdirSync(chain.snapshots.directory).sort()).toEqual(["4", "6"]);
    expect([chain.snapshots.chunk(2, 0), chain.snapshots.chunk(6, 1)]).toEqual([undefined, undefined]);
  });

  it("that fail are reported, and the chain goes on", async () => {
    const directory = join(scratch(), "snapshots");
    const errors = [];
    const chain = await startChain({
      snapshots: { interval: 1, keep: 1, directory, onError: (error) => errors.push(error) },
    });
    writeFileSync(directory, "not a directory");
    await addBlock(chain, []);
    await expect.poll(() => errors[0]?.message, { timeout: 60_000 }).toMatch(/the snapshot at height 1 failed/);
    expect((await addBlock(chain, [put(0)])).height).toBe(2);
  });

  it("replace another state from chunks in any order, refusing a bad one and taking it again", async () => {
    const { source, manifest, chunks } = await snapshotOfSource();
    const target = await startChain({}, { chainId: "old", entries: [["old.key", "1"]], contracts: [] });
    const before = everything(target);
    const restore = target.restore(decodeManifest(encodeManifest(manifest)), { root: source.head.root });
    expect(() => restore.add(1, chunks[0])).toThrow("chunk 1 does not have the manifest's hash");
    for (let index = chunks.length - 1; index > 0; index--) restore.add(index, chunks[index]);
    await expect(restore.finish()).rejects.toThrow("1 of the snapshot's chunks are missing");
    expect(everything(target)).toEqual(before);
    restore.add(0, chunks[0]);
    expect(await restore.finish()).toEqual(source.head);
    expect(everything(target)).toEqual(everything(source));
    expect((await addBlock(target, [put(2)])).root).toEqual((await addBlock(source, [put(2)])).root);
    expect(readdirSync(target.snapshots.directory)).toEqual([]);
  });

  it("whose chunks match the manifest but not the root leave the old state whole", async () => {
    const { manifest, chunks } = await snapshotOfSource();
    const target = await startChain();
    const before = everything(target);
    const richer = chunks.map((chunk) => Buffer.from(chunk.toString("latin1").replace("100000", "900000"), "latin1"));
    const forgeries = [
      [richer, /the snapshot's entries have the root/],
      [chunks.slice(0, -1), /the snapshot's entries have the root/],
      [[...chunks, chunks[0]], /is given twice/],
      [[chunks[0].subarray(0, -1)], /chunk 0 is not a list of entries/],
    ];
    for (const [forged, message] of forgeries) {
      const restore = target.restore({ ...manifest, chunks: forged.map(sha256) });
      for (const [index, chunk] of forged.entries()) restore.add(index, chunk);
      await expect(restore.finish()).rejects.toThrow(message);
      expect(everything(target)).toEqual(before);
    }
    expect(() => target.restore(manifest, { root: target.head.root })).toThrow(/the snapshot has the root/);
    expect(() => target.restore({ ...manifest, format: 2 })).toThrow(/has format 2, and this Kiln reads 1/);
    expect(() => target.restore({ ...manifest, height: -1 })).toThrow(/manifest is invalid: height/);
    expect((await addBlock(target, [put(0)])).outcomes[0].receipt.status).toBe(0);
  });

  it("travel as one file, which is checked to its last byte", async () => {
    const { source, manifest } = await snapshotOfSource();
    const [file, damaged] = [join(scratch(), "good"), join(scratch(), "damaged")];
    const digest = await source.snapshots.save(1, file);
    const bytes = readFileSync(file);
    expect([digest, readSnapshotManifest(file)]).toEqual([sha256(bytes), manifest]);
    const target = closedAfter(await Chain.open(scratch()));
    const damages = [
      [bytes.subarray(0, -1), /is cut short/],
      [Buffer.concat([bytes, Buffer.of(0)]), /goes on after its last chunk/],
      [Buffer.concat([bytes.subarray(0, -1), Buffer.of(0)]), /does not have the manifest's hash/],
      [Buffer.from(bytes.toString("latin1").replace('"height":1', '"height":2'), "latin1"), /the SHA-256 of .* is/],
      ["{}", /is not a Kiln snapshot/],
    ];
    for (const [content, message] of damages) {
      writeFileSync(damaged, content);
      await expect(target.restoreFile(damaged, { sha256: digest })).rejects.toThrow(message);
      expect([target.head, target.state.keys("")]).toEqual([undefined, []]);
    }
    await expect(target.restoreFile(file, { chainId: "other" })).rejects.toThrow(/of chain "test", not "other"/);
    expect(await target.restoreFile(file, { sha256: digest.toUpperCase() })).toEqual(source.head);
  });
});
