import { closeSync, existsSync, mkdirSync, openSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { tryLock } from "fs-native-extensions";
import type { Writes } from "../../vm/index.js";
import { ChainError, messageOf } from "../errors.js";
import { syncDirectory } from "../files/index.js";
import { checkDataFile, DATA_FILE } from "./data-file.js";
import { type LoadObserver, load } from "./load.js";
import { Records } from "./records.js";
import { type Entry, type Slot, type StateUpdate, StoredState } from "./state.js";

export const STATE_FORMAT = 1;

/** The last block of a chain. It is outside the root, so that an empty block leaves the root as it was. */
export interface Tip {
  height: number;
  /** Milliseconds since 1970. */
  time: number;
  blockHash: string;
  /** Whether no block has followed genesis. */
  genesis?: boolean;
}

interface Metadata {
  format: number;
  slot: Slot;
  tip?: Tip;
}

const METADATA_KEY = "meta";
const LOCK_FILE = "writer.lock";
const REMOVALS_PER_COMMIT = 10_000;

/** A state directory: one writer, any number of readers, and changes that are atomic and durable. */
export class Database {
  /** Follows each `replace`. */
  onLoad: LoadObserver | undefined;
  private readonly slots: Record<Slot, StoredState>;
  private closed = false;

  private constructor(
    readonly directory: string,
    private readonly records: Records,
    private readonly lock: number | undefined,
  ) {
    this.slots = { a: new StoredState(records, "a"), b: new StoredState(records, "b") };
  }

  /** Creates the directory if need be. The system holds the lock, so it goes with the process however that ends. */
  static openWriter(directory: string): Database {
    const lock = accessing(directory, () => {
      mkdirSync(directory, { recursive: true });
      return openSync(join(directory, LOCK_FILE), "a");
    });
    let database: Database | undefined;
    try {
      if (!tryLock(lock)) throw new ChainError("locked", `${directory} is in use by another writer`);
      database = new Database(resolve(directory), openRecords(directory, false), lock);
      if (database.isBlank()) database.create();
      database.latest();
      return database;
    } catch (error) {
      if (database) void database.close();
      else closeSync(lock);
      throw error;
    }
  }

  static openReader(directory: string): Database {
    requireState(directory);
    const database = new Database(resolve(directory), openRecords(directory, true), undefined);
    try {
      database.latest();
      return database;
    } catch (error) {
      void database.close();
      throw error;
    }
  }

  /** The last commit. In a reader, `state` keeps to it until the next call or the next turn of the event loop. */
  latest(): { state: StoredState; tip: Tip | undefined } {
    this.records.refresh();
    const text = this.records.get(METADATA_KEY);
    if (text === undefined && this.isBlank()) return { state: this.slots.a, tip: undefined };
    const metadata = parseMetadata(text);
    if (!metadata) throw new ChainError("format", `${this.directory} holds a database that is not Kiln's`);
    if (metadata.format > STATE_FORMAT) {
      const formats = `state format ${metadata.format}, and this Kiln reads format ${STATE_FORMAT}`;
      throw new ChainError("format", `${this.directory} was written by a newer Kiln: it has ${formats}`);
    }
    return { state: this.slots[metadata.slot], tip: metadata.tip };
  }

  /** Stores an update to a state, and makes that the current state. */
  commit(state: StoredState, update: StateUpdate, tip?: Tip): void {
    this.transact(() => this.store(state, update, tip));
  }

  /** As `commit`, inside a transaction that has more to write. */
  store(state: StoredState, update: StateUpdate, tip?: Tip): void {
    state.store(update);
    this.putMetadata(state.slot, tip);
  }

  /** Replaces everything by these writes. */
  reset(writes: Writes): void {
    const state = this.slots.a;
    this.transact(() => {
      this.records.clear();
      state.store(state.prepare(writes));
      this.putMetadata(state.slot, undefined);
    });
  }

  /**
   * Builds a new state beside the current one. `finish` may inspect it, and must `commit` it or throw. Until that
   * commit the current state is whole, and after it the new one is.
   */
  replace(entries: Iterable<Entry>, finish: (state: StoredState) => void): void {
    const spare = this.sweep();
    try {
      load(this, spare, entries);
      finish(spare);
    } finally {
      try {
        this.sweep();
      } catch {
        // What is left in the spare slot only takes up room, and the next replacement sweeps it first.
      }
    }
  }

  transact(action: () => void): void {
    try {
      this.records.transact(action);
    } catch (error) {
      // LMDB's errors, and the system's that it passes on, have numbers for codes.
      if (typeof (error as { code?: unknown }).code !== "number") throw error;
      throw new ChainError("write", `cannot write to ${this.directory}: ${messageOf(error)}`, { cause: error });
    }
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    const closing = this.records.close();
    if (this.lock !== undefined) closeSync(this.lock);
    await closing;
  }

  private isBlank(): boolean {
    return this.records.keys("", "\0", 1).length === 0;
  }

  private create(): void {
    this.transact(() => this.putMetadata("a", undefined));
    syncDirectory(this.directory);
    syncDirectory(join(this.directory, ".."));
  }

  private putMetadata(slot: Slot, tip: Tip | undefined): void {
    const metadata: Metadata = { format: STATE_FORMAT, slot, tip };
    this.records.put(METADATA_KEY, Buffer.from(JSON.stringify(metadata)));
  }

  /** Empties the slot that is not in use, and gives it. */
  private sweep(): StoredState {
    const slot = this.latest().state.slot === "a" ? "b" : "a";
    for (;;) {
      const keys = this.records.keys(slot, "", REMOVALS_PER_COMMIT);
      if (keys.length === 0) return this.slots[slot];
      this.transact(() => {
        for (const key of keys) this.records.remove(slot + key);
      });
    }
  }
}

export function requireState(directory: string): void {
  const file = join(directory, DATA_FILE);
  if (existsSync(file) && statSync(file).size > 0) return;
  checkDataFile(directory);
  throw new ChainError("directory", `there is no state in ${directory}`);
}

function parseMetadata(bytes: string | undefined): Metadata | undefined {
  try {
    const metadata = JSON.parse(Buffer.from(bytes ?? "", "latin1").toString());
    return Number.isInteger(metadata.format) ? metadata : undefined;
  } catch {
    return undefined;
  }
}

function openRecords(directory: string, readOnly: boolean): Records {
  checkDataFile(directory);
  return accessing(directory, () => {
    try {
      return new Records(directory, readOnly);
    } catch (error) {
      // A process has one LMDB environment for a directory, with the rights of whoever opened it first.
      if (readOnly || !messageOf(error).includes("No transaction to renew")) throw error;
      throw new Error("this process opened it for reading first; open the writer before any view");
    }
  });
}

function accessing<T>(directory: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const reason = (error as { code?: unknown }).code === "EEXIST" ? "it is not a directory" : messageOf(error);
    throw new ChainError("directory", `cannot open ${directory}: ${reason}`, { cause: error });
  }
}
