import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { ChainError, messageOf } from "../errors.js";
import { startWorker } from "../parallel/pool.js";
import type { Database } from "../store/database.js";
import { writeSnapshotFile } from "./file.js";
import { DEFAULT_CHUNK_BYTES, decodeManifest, MAX_CHUNK_BYTES, type Manifest } from "./format.js";

export interface SnapshotOptions {
  /** A snapshot is taken at each height that this divides; 0 for none. */
  interval: number;
  keep: number;
  /** By default `snapshots` in the state directory. */
  directory?: string;
  chunkBytes?: number;
  /** Hears of a snapshot at the interval that failed. By default that is a process warning. */
  onError?(error: Error): void;
}

export interface SnapshotJob {
  directory: string;
  partial: string;
  target: string;
  chunkBytes: number;
}

export const MANIFEST_FILE = "manifest.json";
const UNFINISHED = /^(\d+\.partial|partial-restore-\w{6})$/;

/** The snapshots that a node keeps: a folder for each height, holding the manifest and a file for each chunk. */
export class Snapshots {
  readonly directory: string;
  private readonly chunkBytes: number;
  private readonly writing = new Map<number, Promise<Manifest>>();
  private readonly starting = new Set<Promise<unknown>>();

  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly options: SnapshotOptions = { interval: 0, keep: 2 },
  ) {
    const { interval, keep, chunkBytes = DEFAULT_CHUNK_BYTES } = options;
    const within = (name: string, value: number, least: number, most = Number.MAX_SAFE_INTEGER): void => {
      if (Number.isInteger(value) && value >= least && value <= most) return;
      throw new ChainError("input", `snapshots: ${name} must be a whole number from ${least} to ${most}`);
    };
    within("interval", interval, 0);
    within("keep", keep, 1);
    within("chunkBytes", chunkBytes, 1, MAX_CHUNK_BYTES);
    this.chunkBytes = chunkBytes;
    this.directory = resolve(options.directory ?? join(database.directory, "snapshots"));
    for (const name of this.names()) if (UNFINISHED.test(name)) this.remove(name);
  }

  /** Newest first. */
  list(): Manifest[] {
    return this.heights().flatMap((height) => this.manifest(height) ?? []);
  }

  /**
   * @internal The heights of the snapshots that the interval will replace in their turn. With no interval, or once
   * new snapshots fail, an old one stays for ever, and must not keep blocks from being pruned.
   */
  recentHeights(latest: number): number[] {
    const { interval, keep } = this.options;
    const heights = new Set([...this.writing.keys(), ...this.heights()]);
    return [...heights].filter((height) => latest - height < interval * (keep + 1));
  }

  chunk(height: number, index: number): Uint8Array | undefined {
    return Number.isInteger(height) && Number.isInteger(index) ? this.read(height, String(index)) : undefined;
  }

  /** Takes a snapshot of the last commit on a thread of its own, while blocks go on. */
  async take(): Promise<Manifest> {
    const { tip } = this.database.latest();
    if (!tip) throw new ChainError("snapshot", "there is no chain to take a snapshot of");
    if (!this.writing.has(tip.height)) {
      this.writing.set(
        tip.height,
        this.write(tip.height).finally(() => this.writing.delete(tip.height)),
      );
    }
    return this.writing.get(tip.height)!;
  }

  /** Resolves when no snapshot is being written. */
  async idle(): Promise<void> {
    while (this.writing.size > 0) await Promise.allSettled(this.writing.values());
  }

  /** Writes a snapshot as one file, and gives the file's SHA-256. */
  async save(height: number, file: string): Promise<string> {
    await this.writing.get(height);
    const missing = (): never => {
      throw new ChainError("snapshot", `there is no whole snapshot at height ${height}`);
    };
    return writeSnapshotFile(
      file,
      this.manifest(height) ?? missing(),
      (index) => this.chunk(height, index) ?? missing(),
    );
  }

  /** @internal */
  afterCommit(height: number): void {
    const { interval, onError = (error) => process.emitWarning(error) } = this.options;
    if (interval === 0 || height % interval !== 0) return;
    if (this.writing.size < 2) this.take().catch(onError);
    else onError(new ChainError("snapshot", `no snapshot at height ${height}: two earlier ones are being written`));
  }

  /** @internal */
  removeAbove(height: number): void {
    for (const later of this.heights()) if (later > height) this.remove(String(later));
  }

  /** @internal Resolves when every snapshot under way has hold of its commit, so that the next may follow. */
  async beforeCommit(): Promise<void> {
    while (this.starting.size > 0) await Promise.all(this.starting);
  }

  private async write(height: number): Promise<Manifest> {
    const target = join(this.directory, String(height));
    const { directory } = this.database;
    const job: SnapshotJob = { directory, partial: `${target}.partial`, target, chunkBytes: this.chunkBytes };
    const worker = startWorker("snapshots/worker.js", job);
    const started = new Promise((resolve) => worker.once("message", resolve).once("exit", resolve));
    this.starting.add(started);
    void started.then(() => this.starting.delete(started));
    let last: unknown;
    let failure: unknown;
    worker.on("message", (message) => (last = message)).on("error", (error) => (failure = error));
    await new Promise((resolve) => worker.once("exit", resolve));
    if (failure) throw new ChainError("snapshot", `the snapshot at height ${height} failed: ${messageOf(failure)}`);
    for (const old of this.heights().slice(this.options.keep)) this.remove(String(old));
    return last as Manifest;
  }

  private manifest(height: number): Manifest | undefined {
    const bytes = this.read(height, MANIFEST_FILE);
    try {
      return bytes && decodeManifest(bytes);
    } catch {
      return undefined;
    }
  }

  private read(height: number, name: string): Buffer | undefined {
    const file = join(this.directory, String(height), name);
    return existsSync(file) ? readFileSync(file) : undefined;
  }

  /** Only folders with a manifest count, so that nothing else in the directory is ever pruned. */
  private heights(): number[] {
    const isSnapshot = (name: string): boolean =>
      /^\d+$/.test(name) && existsSync(join(this.directory, name, MANIFEST_FILE));
    return this.names()
      .filter(isSnapshot)
      .map(Number)
      .sort((first, second) => second - first);
  }

  private names(): string[] {
    return existsSync(this.directory) && statSync(this.directory).isDirectory() ? readdirSync(this.directory) : [];
  }

  private remove(name: string): void {
    rmSync(join(this.directory, name), { recursive: true, force: true });
  }
}
