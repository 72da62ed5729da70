import type SortedBtree from "sorted-btree";
import { loadBTree } from "#libraries";
import { compareKeys, type StateStore, type Writes } from "../../vm/index.js";
import { hasPrefix } from "../bytes.js";
import { KeyMap } from "./key-map.js";
import type { ReadableState } from "./state.js";
import { UnwrittenKeys } from "./unwritten.js";

/** Characters of keys and values remembered from the state below, with an overhead for each entry. */
const CACHE_SIZE = 16 << 20;
const ENTRY_OVERHEAD = 64;
/** Looking a longer key up in the cache would take about as long as reading it again. */
const MOST_CACHED_KEY = 512;

/** Uncommitted writes over a state that does not change meanwhile. */
export class Overlay implements StateStore {
  private readonly changes = new KeyMap<string | null>();
  readonly writes: Writes = this.changes;
  private readonly cache = new Map<string, string | null>();
  private cacheSize = 0;
  /**
   * The written keys that have values, in order. Most blocks never scan, so the first scan builds it. A key enters it
   * once for each write, which costs far more gas than that takes.
   */
  private order: InstanceType<typeof SortedBtree.default<string, undefined>> | undefined;
  private unwritten: UnwrittenKeys | undefined;

  constructor(private readonly below: ReadableState) {}

  get(key: string): string | undefined {
    const text = this.changes.get(key);
    return text === undefined ? this.original(key) : (text ?? undefined);
  }

  /** The value in the state below, whatever has been written over it. */
  original(key: string): string | undefined {
    if (key.length > MOST_CACHED_KEY) return this.below.get(key);
    let text = this.cache.get(key);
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
    const written = next !== undefined && hasPrefix(next, prefix) ? next : undefined;
    this.unwritten ??= new UnwrittenKeys(this.below, this.changes);
    const stored = this.unwritten.next(prefix, fromStart ? undefined : after);
    return stored === undefined || (written !== undefined && compareKeys(written, stored) < 0) ? written : stored;
  }

  set(key: string, text: string | null): void {
    this.changes.set(key, text);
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
