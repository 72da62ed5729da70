import { mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { hexDigest } from "../bytes.js";
import { syncDirectory, writeWhole } from "../files/index.js";
import { Database } from "../store/database.js";
import { readParameters } from "../store/layout.js";
import { encodeChunks, encodeManifest, type Manifest, SNAPSHOT_FORMAT } from "./format.js";
import { MANIFEST_FILE, type SnapshotJob } from "./snapshots.js";

const { directory, partial, target, chunkBytes } = workerData as SnapshotJob;
const database = Database.openReader(directory);
try {
  // Nothing below awaits, so every read is of this commit, however many follow it.
  const { state, tip } = database.latest();
  parentPort!.postMessage("reading");
  mkdirSync(partial, { recursive: true });
  const manifest: Manifest = {
    format: SNAPSHOT_FORMAT,
    chainId: readParameters(state)!.chainId,
    height: tip!.height,
    time: new Date(tip!.time).toISOString(),
    blockHash: tip!.blockHash,
    root: Buffer.from(state.root(), "latin1").toString("hex"),
    chunks: [],
  };
  for (const chunk of encodeChunks(state.entries(), chunkBytes)) {
    writeWhole(join(partial, String(manifest.chunks.length)), [chunk]);
    manifest.chunks.push(hexDigest(chunk));
  }
  writeWhole(join(partial, MANIFEST_FILE), [encodeManifest(manifest)]);
  rmSync(target, { recursive: true, force: true });
  renameSync(partial, target);
  syncDirectory(dirname(target));
  parentPort!.postMessage(manifest);
} finally {
  rmSync(partial, { recursive: true, force: true });
  await database.close();
}
