import { open, type RootDatabase } from "lmdb";
import type { ByteString } from "../bytes.js";

const NOTHING = Buffer.alloc(0);

/**
 * LMDB splits a page of 32 or more records by their count when the new record is under a sixteenth of the page, and
 * fails with MDB_PAGE_FULL if the half that it moves out is smaller than that record. With keys padded to this length,
 * no half can be. So keys that differ only in trailing zeros are one key.
 */
const LEAST_KEY_BYTES = 60;

const keyEncoder = {
  writeKey(key: ByteString, target: Uint8Array, start: number): number {
    let end = start;
    for (let index = 0; index < key.length; index++) target[end++] = key.charCodeAt(index);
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

  constructor(directory: string, readOnly: boolean) {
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
    return this.lmdb.getBinaryFast(key);
  }

  get(key: ByteString): ByteString | undefined {
    const value = this.peek(key);
    return value?.toString("latin1", 0, value.length);
  }

  /** The first keys that begin with `prefix` and are not less than `prefix + from`, without the prefix. */
  keys(prefix: ByteString, from: ByteString, limit: number): ByteString[] {
    const keys: ByteString[] = [];
    for (const key of this.lmdb.getKeys({ start: prefix + from, limit })) {
      if (!key.startsWith(prefix)) break;
      keys.push(key.slice(prefix.length));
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
    this.lmdb.transactionSync(action);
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
}
