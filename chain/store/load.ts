// Fills an empty state from entries in any order, in bounded memory. Putting each batch straight into its tables would
// rewrite all of them every time, so the entries are first staged, and each table is then built from left to right.
import { type ByteString, decodeText, digestBytes, encodeText, HASH_BYTES, pack, unpack } from "../bytes.js";
import { ChainError, quote } from "../errors.js";
import { fieldOf } from "../merkle/node.js";
import { updateTree } from "../merkle/update.js";
import type { Database } from "./database.js";
import { type Entry, type StoredState, TABLE, type ValueChange } from "./state.js";

/** What is held in memory between commits, counting a fixed overhead for each entry. */
const BATCH_BYTES = 16 << 20;
const ENTRY_OVERHEAD = 200;
/** What is held of each batch's sorted keys while they are merged. */
const PIECE_BYTES = 64 << 10;
const PARTS = 256;

const weightOf = (text: string): number => ENTRY_OVERHEAD + text.length;
const numbered = (number: number): string => String(number).padStart(10, "0");

/** A load passes over its keys three times. Their `total` is known from the second. */
export interface LoadProgress {
  readonly stage: "read" | "ordered" | "hashed";
  readonly keys: number;
  readonly total?: number;
}

/** Is told after each batch, from the second on: a state that fits in one loads at once. */
export type LoadObserver = (progress: LoadProgress) => void;

export function load(database: Database, state: StoredState, entries: Iterable<Entry>): void {
  const { records, index } = state;
  const [stagedKeys, stagedValues] = ["k", "v"].map((kind) => state.slot + TABLE.staging + kind);
  const spent: ByteString[] = [];

  /** The fields of the records under a prefix, in order. The next commit removes the records that have been read. */
  function* staged(prefix: ByteString): Generator<ByteString> {
    for (let [name] = records.keys(prefix, "", 1); name; [name] = records.keys(prefix, `${name}\x01`, 1)) {
      spent.push(prefix + name);
      yield* unpack(Buffer.from(records.get(prefix + name)!, "latin1"))!;
    }
  }
  const commit = (action: () => void): void =>
    database.transact(() => {
      for (const name of spent.splice(0)) records.remove(name);
      action();
    });

  const runs: ByteString[] = [];
  const done = { read: 0, ordered: 0, hashed: 0 };
  const advance = (stage: LoadProgress["stage"], count: number): void => {
    done[stage] += count;
    if (runs.length > 1) database.onLoad?.({ stage, keys: done[stage], ...(stage !== "read" && { total: done.read }) });
  };

  // Each batch leaves its keys as a sorted run, and its values dealt by the first byte of their paths.
  for (const batch of batches(entries, BATCH_BYTES, ([key, text]) => weightOf(key) + text.length)) {
    const serial = numbered(runs.length);
    runs.push(stagedKeys + serial);
    const parts = Array.from({ length: PARTS }, (): ByteString[] => []);
    const keys = batch.map(([key, text]) => {
      const bytes = encodeText(key);
      const path = digestBytes(bytes);
      parts[path.charCodeAt(0)].push(path + encodeText(text));
      return bytes;
    });
    commit(() => {
      for (const [number, piece] of [...batches(keys.sort(), PIECE_BYTES, weightOf)].entries()) {
        records.put(stagedKeys + serial + numbered(number), pack(piece));
      }
      for (const [part, fields] of parts.entries()) {
        if (fields.length > 0) records.put(stagedValues + String.fromCharCode(part) + serial, pack(fields));
      }
    });
    advance("read", batch.length);
  }

  let last: ByteString | undefined;
  for (const keys of batches(merged(runs.map(staged)), BATCH_BYTES, weightOf)) {
    commit(() => {
      for (const key of keys) {
        if (key === last) throw new ChainError("input", `the key ${quote(decodeText(key))} is given twice`);
        index.add(decodeText(key));
        last = key;
      }
    });
    advance("ordered", keys.length);
  }

  for (const fields of batches(staged(stagedValues), BATCH_BYTES, weightOf)) {
    const changes = fields.map((field): ValueChange => {
      const value = field.slice(HASH_BYTES);
      return { path: field.slice(0, HASH_BYTES), field: fieldOf(value), previous: "nothing", value };
    });
    commit(() => state.storeTree(updateTree(state.tree.reader(), changes), changes));
    advance("hashed", fields.length);
  }
}

function* batches<T>(items: Iterable<T>, limit: number, sizeOf: (item: T) => number): Generator<T[]> {
  let batch: T[] = [];
  let size = 0;
  for (const item of items) {
    batch.push(item);
    size += sizeOf(item);
    if (size < limit) continue;
    yield batch;
    batch = [];
    size = 0;
  }
  if (batch.length > 0) yield batch;
}

/** One sorted sequence from several. */
function* merged(runs: readonly Generator<ByteString>[]): Generator<ByteString> {
  if (runs.length < 2) return yield* runs[0] ?? [];
  const [left, right] = [merged(runs.slice(0, runs.length >> 1)), merged(runs.slice(runs.length >> 1))];
  let waiting = right.next();
  for (const item of left) {
    for (; !waiting.done && waiting.value < item; waiting = right.next()) yield waiting.value;
    yield item;
  }
  for (; !waiting.done; waiting = right.next()) yield waiting.value;
}
