import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync } from "node:fs";
import { ChainError, messageOf } from "../errors.js";
import { readBytes, writeWhole } from "../files/index.js";
import { decodeManifest, encodeManifest, FILE_MAGIC, type Manifest } from "./format.js";

/** Gives the SHA-256 of the file. */
export function writeSnapshotFile(file: string, manifest: Manifest, chunk: (index: number) => Uint8Array): string {
  const hash = createHash("sha256").update(FILE_MAGIC);
  function* pieces(): Generator<Uint8Array | string> {
    yield FILE_MAGIC;
    for (let index = -1; index < manifest.chunks.length; index++) {
      const part = index < 0 ? encodeManifest(manifest) : chunk(index);
      const length = Buffer.alloc(4);
      length.writeUInt32BE(part.length);
      hash.update(length).update(part);
      yield length;
      yield part;
    }
  }
  writeWhole(file, pieces());
  return hash.digest("hex");
}

/** Reads a snapshot file once, from start to end, so that what is hashed is what was used. */
export class SnapshotFile {
  readonly manifest: Manifest;
  private readonly hash = createHash("sha256");
  private readonly descriptor: number;
  private remaining: number;

  constructor(private readonly file: string) {
    try {
      this.descriptor = openSync(file, "r");
    } catch (error) {
      throw new ChainError("snapshot", `cannot read ${file}: ${messageOf(error)}`);
    }
    try {
      const status = fstatSync(this.descriptor);
      this.remaining = status.isFile() ? status.size : 0;
      if (this.remaining < FILE_MAGIC.length || this.read(FILE_MAGIC.length).toString("latin1") !== FILE_MAGIC) {
        throw new ChainError("snapshot", `${file} is not a Kiln snapshot`);
      }
      this.manifest = decodeManifest(this.part());
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The chunks in order. After the last, it checks the hash of the whole file if one is given. */
  *chunks(sha256: string | undefined): Generator<Buffer> {
    for (const _ of this.manifest.chunks) yield this.part();
    if (this.remaining > 0) throw new ChainError("snapshot", `${this.file} goes on after its last chunk`);
    const found = this.hash.digest("hex");
    if (sha256 !== undefined && found !== sha256.trim().toLowerCase()) {
      throw new ChainError("snapshot", `the SHA-256 of ${this.file} is ${found}, not ${sha256}`);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private part(): Buffer {
    return this.read(this.read(4).readUInt32BE());
  }

  private read(size: number): Buffer {
    const bytes = readBytes(this.descriptor, Math.min(size, this.remaining));
    if (bytes.length < size) throw new ChainError("snapshot", `${this.file} is cut short`);
    this.remaining -= size;
    this.hash.update(bytes);
    return bytes;
  }
}

export function readSnapshotManifest(file: string): Manifest {
  const snapshot = new SnapshotFile(file);
  snapshot.close();
  return snapshot.manifest;
}
