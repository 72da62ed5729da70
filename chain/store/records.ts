import { open, type RootDatabase } from "lmdb";
import { asBuffer, type ByteString, hasPrefix } from "../bytes.js";
import { messageOf } from "../errors.js";
import { damaged } from "./data-file.js";

const NOTHING = Buffer.alloc(0);
/** MDB_PAGE_NOTFOUND and MDB_CORRUPTED. */
const DAMAGE_CODES: unknown[] = [-30797, -30796];

/**
 * LMDB splits a page of 32 or more records by their count when the new record is under a sixteenth of the page, and
 * fails with MDB_PAGE_FULL if the half that it moves out is smaller than that record. With keys padded to this length,
 * no half can be. So keys that differ only in trailing zeros are one key.
 */
const LEAST_KEY_BYTES = 60;
/** Above this, a call into Node copies a key sooner than a loop does. */
const LONG_KEY_BYTES = 128;

const keyEncoder = {
  writeKey(key: ByteString, target: Uint8Array, start: number): number {
    let end = start;
    if (key.length > LONG_KEY_BYTES) end += asBuffer(target).write(key, start, "latin1");
    else for (let index = 0; index < key.length; index++) target[end++] = key.charCodeAt(index);
    while (end < start + LEAST_KEY_BYTES) target[end++] = 0;
    return end;
  },
  readKey(source: Buffer, start: number, end: number): ByteString {
    let last = end - 1;
    while (last > start && source[last] === 0) last--;
    return source.toString("latin1", start, last + 1);
  },
};

/** An LMDB environment as an ordered map from bytes to bytes. */
export class Records {
  private readonly lmdb: RootDatabase<Uint8Array, ByteString>;

  constructor(
    private readonly directory: string,
    readOnly: boolean,
  ) {
    this.lmdb = open({
      path: directory,
      noSubdir: false,
      readOnly,
      encoding: "binary",
      keyEncoder,
      // A commit returns only when it is on disk.
      overlappingSync: false,
      // A commit costs by the page far more than by the byte: these take a third of the time that 4 KiB pages do.
      pageSize: 16384,
      // Address space only. Growing the map later would have to be agreed with every reader.
      mapSize: 2 ** 38,
      maxReaders: 512,
    });
  }

  /** The bytes are good until the next read, and only as far as their `length`: the buffer behind them is longer. */
  peek(key: ByteString): Buffer | undefined {
    try {
      const bytes: Uint8Array | undefined = this.lmdb.getBinaryFast(key);
      // The lmdb package gives a value above 16 MiB as a plain Uint8Array, whose `toString` lists numbers.
      return bytes && asBuffer(bytes);
    } catch (error) {
      throw this.explained(error);
    }
  }

  get(key: ByteString): ByteString | undefined {
    const value = this.peek(key);
    return value?.toString("latin1", 0, value.length);
  }

  /** The first keys that begin with `prefix + stem` and are not less than `prefix + from`, without the prefix. */
  keys(prefix: ByteString, from: ByteString, limit: number, stem: ByteString = ""): ByteString[] {
    const keys: ByteString[] = [];
    const wanted = prefix + stem;
    try {
      for (const key of this.lmdb.getKeys({ start: prefix + from, limit })) {
        if (!hasPrefix(key, wanted)) break;
        keys.push(key.slice(prefix.length));
      }
    } catch (error) {
      throw this.explained(error);
    }
    return keys;
  }

  /** Moves this thread's reads on to the latest commit. They stay there until control returns to the event loop. */
  refresh(): void {
    this.lmdb.resetReadTxn();
  }

  /** Makes all the writes of `action`, durably, or throws and makes none. */
  transact(action: () => void): void {
    // A reader that was killed would otherwise keep every later page from being used again.
    this.lmdb.readerCheck();
    try {
      this.lmdb.transactionSync(action);
    } catch (error) {
      throw this.explained(error);
    }
  }

  put(key: ByteString, value: Uint8Array = NOTHING): void {
    this.lmdb.putSync(key, value);
  }

  remove(key: ByteString): void {
    this.lmdb.removeSync(key);
  }

  clear(): void {
    this.lmdb.clearSync();
  }

  close(): Promise<void> {
    return this.lmdb.close();
  }

  /** The error for a record that another refers to, and that is not there. */
  missing(what: string): Error {
    return damaged(this.directory, `${what} is missing`);
  }

  /** LMDB may come upon damage that was not in the sample read at opening. */
  private explained(error: unknown): unknown {
    return DAMAGE_CODES.includes((error as { code?: unknown }).code)
      ? damaged(this.directory, messageOf(error))
      : error;
  }
}
