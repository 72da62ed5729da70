import { type ByteString, digestText, encodeText, pack, unpack } from "../bytes.js";
import { ChainError, quote } from "../errors.js";
import { fieldOf } from "../merkle/node.js";
import { updateTree } from "../merkle/update.js";
import type { Database } from "./database.js";
import { type Entry, type StoredState, TABLE, type ValueChange } from "./state.js";

/** What is held in memory between commits, counting a fixed overhead for each entry. */
const BATCH_BYTES = 16 << 20;
const ENTRY_OVERHEAD = 200;
const PARTS = 256;

/**
 * Fills an empty state from entries in any order, in bounded memory. Paths are scattered, so putting each batch
 * straight into the tree would rewrite all of it every time. The entries are first dealt into staging records by the
 * first byte of their paths, and the tree is then built from left to right.
 */
export function load(database: Database, state: StoredState, entries: Iterable<Entry>): void {
  const { records } = state;
  const staging = state.slot + TABLE.staging;

  let serial = 0;
  for (const batch of batches(entries, ([key, text]) => ENTRY_OVERHEAD + key.length + text.length)) {
    const suffix = String(serial++).padStart(10, "0");
    const parts = Array.from({ length: PARTS }, (): ByteString[] => []);
    database.transact(() => {
      for (const [key, text] of batch) {
        if (state.index.has(key)) throw new ChainError("input", `the key ${quote(key)} is given twice`);
        state.index.add(key);
        const path = digestText(key);
        parts[path.charCodeAt(0)]!.push(path, encodeText(text));
      }
      for (const [part, fields] of parts.entries()) {
        if (fields.length > 0) records.put(staging + String.fromCharCode(part) + suffix, pack(fields));
      }
    });
  }

  for (let done = false; !done; ) {
    database.transact(() => {
      const changes: ValueChange[] = [];
      for (let size = 0; size < BATCH_BYTES; ) {
        const [name] = records.keys(staging, "", 1);
        done = name === undefined;
        if (done) break;
        const fields = unpack(Buffer.from(records.get(staging + name)!, "latin1"))!;
        records.remove(staging + name);
        for (let index = 0; index < fields.length; index += 2) {
          const value = fields[index + 1]!;
          changes.push({ path: fields[index]!, field: fieldOf(value), previous: "nothing", value });
          size += ENTRY_OVERHEAD + value.length;
        }
      }
      if (changes.length > 0) state.storeTree(updateTree(state.tree.reader(), changes), changes);
    });
  }
}

function* batches<T>(items: Iterable<T>, sizeOf: (item: T) => number): Generator<T[]> {
  let batch: T[] = [];
  let size = 0;
  for (const item of items) {
    batch.push(item);
    size += sizeOf(item);
    if (size < BATCH_BYTES) continue;
    yield batch;
    batch = [];
    size = 0;
  }
  if (batch.length > 0) yield batch;
}
