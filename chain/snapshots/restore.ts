import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkSchedule } from "../blocks/upgrades.js";
import { hexDigest, toHex } from "../bytes.js";
import { ChainError, messageOf, quote } from "../errors.js";
import type { Database } from "../store/database.js";
import { readParameters, type Upgrade } from "../store/layout.js";
import type { Entry } from "../store/state.js";
import type { Head } from "../store/view.js";
import { decodeChunk, decodeManifest, encodeManifest, type Manifest } from "./format.js";

/** What the caller knows of a snapshot from a source that it trusts. */
export interface Expectations {
  root?: Uint8Array;
  chainId?: string;
}

export function checkManifest(manifest: Manifest, { root, chainId }: Expectations): void {
  decodeManifest(encodeManifest(manifest));
  if (root && toHex(root) !== manifest.root) {
    throw new ChainError("snapshot", `the snapshot has the root ${manifest.root}, not ${toHex(root)}`);
  }
  if (chainId !== undefined && chainId !== manifest.chainId) {
    throw new ChainError("snapshot", `the snapshot is of chain ${quote(manifest.chainId)}, not ${quote(chainId)}`);
  }
}

function checkChunk(manifest: Manifest, index: number, chunk: Uint8Array): void {
  const expected = manifest.chunks[index];
  if (expected === undefined) throw new ChainError("chunk", `the snapshot has no chunk ${index}`);
  if (hexDigest(chunk) !== expected) throw new ChainError("chunk", `chunk ${index} does not have the manifest's hash`);
}

/**
 * Builds a snapshot's state beside the current one, and changes over only once every chunk and the root are right.
 * An error has the code "snapshot" or "chunk" if the snapshot is at fault, and another if this node is.
 */
export function install(
  database: Database,
  manifest: Manifest,
  chunks: Iterable<Buffer>,
  upgrades: readonly Upgrade[],
): void {
  function* entries(): Generator<Entry> {
    let index = 0;
    for (const chunk of chunks) {
      checkChunk(manifest, index, chunk);
      yield* decodeChunk(chunk, index++);
    }
  }
  let isProven = false;
  try {
    database.replace(entries(), (state) => {
      const root = Buffer.from(state.root(), "latin1").toString("hex");
      if (root !== manifest.root) {
        throw new ChainError("snapshot", `the snapshot's entries have the root ${root}, not ${manifest.root}`);
      }
      const parameters = readParameters(state);
      if (parameters?.chainId !== manifest.chainId) {
        throw new ChainError("snapshot", `the snapshot's state is not that of chain ${quote(manifest.chainId)}`);
      }
      isProven = true;
      checkSchedule(upgrades, parameters, manifest.height);
      const { height, blockHash, time } = manifest;
      database.commit(state, state.prepare(new Map()), { height, blockHash, time: Date.parse(time) });
    });
  } catch (error) {
    // Until the root is proven, entries that a stranger chose may be what has made the loader fail.
    const isLocal = error instanceof ChainError ? error.code !== "input" : isProven || "syscall" in Object(error);
    if (isLocal) throw error;
    throw new ChainError("snapshot", `the snapshot is invalid: ${messageOf(error)}`);
  }
}

/** Gathers the chunks of a snapshot on disk, in any order. The state is not touched before `finish`. */
export class Restore {
  private readonly received = new Set<number>();
  private folder: string | undefined;

  /** @internal */
  constructor(
    readonly manifest: Manifest,
    private readonly parent: string,
    private readonly complete: (chunks: Iterable<Buffer>) => Promise<Head>,
  ) {}

  get missing(): number {
    return this.manifest.chunks.length - this.received.size;
  }

  /** Throws if the chunk is not the manifest's. The restore goes on, and can be given that chunk again. */
  add(index: number, chunk: Uint8Array): void {
    checkChunk(this.manifest, index, chunk);
    if (this.received.has(index)) return;
    try {
      mkdirSync(this.parent, { recursive: true });
      this.folder ??= mkdtempSync(join(this.parent, "partial-restore-"));
      writeFileSync(join(this.folder, String(index)), chunk);
    } catch (error) {
      throw new ChainError("write", `cannot keep chunk ${index}: ${messageOf(error)}`, { cause: error });
    }
    this.received.add(index);
  }

  async finish(): Promise<Head> {
    if (this.missing > 0) throw new ChainError("snapshot", `${this.missing} of the snapshot's chunks are missing`);
    try {
      return await this.complete(this.chunks(this.folder!));
    } finally {
      this.abort();
    }
  }

  abort(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
    this.folder = undefined;
    this.received.clear();
  }

  private *chunks(folder: string): Generator<Buffer> {
    for (const index of this.manifest.chunks.keys()) yield this.kept(folder, index);
  }

  /** The chunk was right when it came, so whatever is wrong with it now has happened on this disk. */
  private kept(folder: string, index: number): Buffer {
    try {
      const chunk = readFileSync(join(folder, String(index)));
      checkChunk(this.manifest, index, chunk);
      return chunk;
    } catch (error) {
      throw new ChainError("write", `cannot read chunk ${index} back from ${folder}: ${messageOf(error)}`, {
        cause: error,
      });
    }
  }
}
