/** Encoded text by key; null deletes. */
export type Writes = ReadonlyMap<string, string | null>;

/**
 * Committed state, as an engine sees it. Values are text in Xian's JSON encoding. An engine keeps nothing from its
 * store between transactions, so the embedder may change or replace it then. Whatever a method throws reaches the
 * embedder and never becomes a receipt.
 */
export interface StateStore {
  get(key: string): string | undefined;
  /** The least key that has the prefix and is greater than `after`, in the order of UTF-8 bytes. */
  nextKey(prefix: string, after?: string): string | undefined;
  /** Takes the changes of one transaction that has succeeded. */
  apply(writes: Writes): void;
  /** Removes every key, for a `reset` step. Without it, the engine deletes them through `apply`. */
  clear?(): void;
}

const LEAST_SKIP = 48;

/** Orders keys by their UTF-8 bytes, which is the order of code points and not that of JavaScript's `<`. */
export function compareKeys(first: string, second: string): number {
  const shared = Math.min(first.length, second.length);
  let index = 0;
  // V8 compares whole strings many times faster than this loop does, and keys may begin alike for a long way.
  for (let size = shared >> 1; size >= LEAST_SKIP; size >>= 1) {
    if (first.slice(index, index + size) === second.slice(index, index + size)) index += size;
  }
  for (; index < shared; index++) {
    if (first.charCodeAt(index) !== second.charCodeAt(index)) {
      return first.codePointAt(index)! - second.codePointAt(index)!;
    }
  }
  return first.length - second.length;
}

export function* keysOf(store: StateStore, prefix = ""): Generator<string> {
  for (let key = store.nextKey(prefix); key !== undefined; key = store.nextKey(prefix, key)) yield key;
}
