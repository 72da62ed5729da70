import type { ISortedMap } from "sorted-btree";
import { loadBTree } from "#libraries";
import { decoder, encoder } from "../memory.js";
import { ByteTable, newRegion, type Region } from "./byte-table.js";
import { compareKeys, type StateStore, type Writes } from "./store.js";

/** State in memory, up to 2 GiB of it. */
export class MemoryStore implements StateStore {
  #table = new ByteTable();
  /** The keys in order. Most state is never scanned, so this is built by the first scan. */
  #order: ISortedMap<string, undefined> | undefined;
  #scratch = newRegion(4096);

  constructor(entries: Iterable<readonly [key: string, text: string]> = []) {
    for (const [key, text] of entries) this.#put(key, text);
  }

  get size(): number {
    return this.#table.size;
  }

  get(key: string): string | undefined {
    const keySize = this.#stage(key, 0);
    const room = this.#scratch.bytes.length - keySize;
    const size = this.#table.read(this.#scratch, 0, keySize, keySize, room);
    if (size <= room)
      return size < 0 ? undefined : decoder.decode(this.#scratch.bytes.subarray(keySize, keySize + size));
    this.#scratch = newRegion(keySize + size);
    return this.get(key);
  }

  nextKey(prefix: string, after?: string): string | undefined {
    if (!this.#order) {
      this.#order = new (loadBTree())<string, undefined>(undefined, compareKeys);
      for (const key of this.#table.keys()) this.#order.set(decoder.decode(key), undefined);
    }
    const isPast = after !== undefined && compareKeys(after, prefix) >= 0;
    if (!isPast && this.#order.has(prefix)) return prefix;
    const key = this.#order.nextHigherKey(isPast ? after : prefix);
    return key?.startsWith(prefix) ? key : undefined;
  }

  apply(writes: Writes): void {
    for (const [key, text] of writes) this.#put(key, text);
  }

  clear(): void {
    this.#table = new ByteTable();
    this.#order = undefined;
  }

  /** The keys and their texts, in no order. */
  *entries(): Generator<[key: string, text: string]> {
    for (const key of Array.from(this.#table.keys(), (bytes) => decoder.decode(bytes))) yield [key, this.get(key)!];
  }

  /** @internal */
  readBytes(region: Region, key: number, keySize: number, target: number, capacity: number): number {
    return this.#table.read(region, key, keySize, target, capacity);
  }

  /** @internal */
  writeBytes(region: Region, key: number, keySize: number, text: number, size: number): void {
    const before = this.#table.size;
    this.#table.write(region, key, keySize, text, size);
    if (!this.#order || this.#table.size === before) return;
    const name = decoder.decode(region.bytes.subarray(key, key + keySize));
    if (size < 0) this.#order.delete(name);
    else this.#order.set(name, undefined);
  }

  /** Puts a text at the start of the scratch buffer, with room after it for `more` UTF-16 units. */
  #stage(text: string, more: number): number {
    if ((text.length + more) * 3 > this.#scratch.bytes.length) this.#scratch = newRegion((text.length + more) * 3);
    return encoder.encodeInto(text, this.#scratch.bytes).written;
  }

  #put(key: string, text: string | null): void {
    const keySize = this.#stage(key, text?.length ?? 0);
    const size = text === null ? -1 : encoder.encodeInto(text, this.#scratch.bytes.subarray(keySize)).written;
    this.writeBytes(this.#scratch, 0, keySize, keySize, size);
  }
}
