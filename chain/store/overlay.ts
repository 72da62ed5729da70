import type SortedBtree from "sorted-btree";
import { loadBTree } from "#libraries";
import { compareKeys, type StateStore, type Writes } from "../../vm/index.js";
import type { ReadableState } from "./state.js";

/** Characters of keys and values remembered from the state below, with an overhead for each entry. */
const CACHE_SIZE = 16 << 20;
const ENTRY_OVERHEAD = 64;

/** Uncommitted writes over a state that does not change meanwhile. */
export class Overlay implements StateStore {
  readonly writes = new Map<string, string | null>();
  private readonly cache = new Map<string, string | null>();
  private cacheSize = 0;
  /** The written keys that have values, in order. Most blocks never scan, so the first scan builds it. */
  private order: InstanceType<typeof SortedBtree.default<string, undefined>> | undefined;

  constructor(private readonly below: ReadableState) {}

  get(key: string): string | undefined {
    let text = this.writes.get(key);
    if (text === undefined) text = this.cache.get(key);
    if (text === undefined) {
      text = this.below.get(key) ?? null;
      this.remember(key, text);
    }
    return text ?? undefined;
  }

  nextKey(prefix: string, after?: string): string | undefined {
    if (!this.order) {
      this.order = new (loadBTree())<string, undefined>(undefined, compareKeys);
      for (const [key, text] of this.writes) if (text !== null) this.order.set(key, undefined);
    }
    const fromStart = after === undefined || compareKeys(after, prefix) < 0;
    const next = fromStart ? this.order.getPairOrNextHigher(prefix)?.[0] : this.order.nextHigherKey(after);
    const written = next?.startsWith(prefix) ? next : undefined;
    let stored = this.below.nextKey(prefix, after);
    for (; stored !== undefined; stored = this.below.nextKey(prefix, stored)) {
      if (written !== undefined && compareKeys(written, stored) <= 0) break;
      if (this.writes.get(stored) !== null) return stored;
    }
    return written;
  }

  set(key: string, text: string | null): void {
    this.writes.set(key, text);
    if (text === null) this.order?.delete(key);
    else this.order?.set(key, undefined);
  }

  apply(writes: Writes): void {
    for (const [key, text] of writes) this.set(key, text);
  }

  private remember(key: string, text: string | null): void {
    if (this.cacheSize > CACHE_SIZE) {
      this.cache.clear();
      this.cacheSize = 0;
    }
    this.cache.set(key, text);
    this.cacheSize += ENTRY_OVERHEAD + key.length + (text?.length ?? 0);
  }
}
