// A scan of an overlay merges the keys that it has written with the stored keys that it has not. This finds the latter.
//
//     stored     a  b  c  d  e  f  g
//     written       x  x  x     x
//     gaps        (------]   (--]         a scan from `a` steps to `e` at once
//
// A deletion is a write, and so is putting a deleted key back. A key that has been written therefore stays written, and
// gaps only grow and merge. Each written key is stepped over once, however many scans pass it, and its write pays for that.
import type { ISortedMap } from "sorted-btree";
import { loadBTree } from "#libraries";
import { compareKeys } from "../../vm/index.js";
import { hasPrefix } from "../bytes.js";
import type { ReadableState } from "./state.js";

/** A seek in the stored keys. Where it found none, that is known only of keys with the prefix. */
interface Seek {
  prefix: string;
  found: string | undefined;
}

/** Every stored key from its start to `last` has been written. */
interface Gap {
  last: string;
  /** What follows `last`. It is kept because a seek costs by the length of `last`, which a scan does not pay for. */
  exit?: Seek;
}

export class UnwrittenKeys {
  /** By their starts. No two overlap. */
  private readonly gaps: ISortedMap<string, Gap> = new (loadBTree())<string, Gap>(undefined, compareKeys);
  /** The last answer, which a scan asks for again at each written key that comes before it. */
  private recent: (Seek & { from: string }) | undefined;

  constructor(
    private readonly stored: ReadableState,
    private readonly written: { has(key: string): boolean },
  ) {}

  /** As `nextKey`, where `after` is not less than the prefix. */
  next(prefix: string, after: string | undefined): string | undefined {
    const from = after === undefined ? prefix : `${after}\0`;
    const { recent } = this;
    if (recent?.prefix === prefix && compareKeys(recent.from, from) <= 0) {
      const { found } = recent;
      if (found === undefined || (compareKeys(from, found) <= 0 && !this.written.has(found))) return found;
    }
    this.recent = { prefix, from, found: this.search(prefix, after, from) };
    return this.recent.found;
  }

  private search(prefix: string, after: string | undefined, from: string): string | undefined {
    let [start, gap] = this.take(from) ?? [from, undefined];
    let key = gap ? this.leave(gap, prefix) : this.stored.nextKey(prefix, after);
    while (key !== undefined && this.written.has(key)) {
      gap = this.take(key)?.[1] ?? { last: key };
      key = this.leave(gap, prefix);
    }
    if (gap) this.gaps.set(start, gap);
    return key;
  }

  /** Removes the gap that holds a place, if one does, and gives it with its start. */
  private take(place: string): [string, Gap] | undefined {
    const pair = this.gaps.nextLowerPair(`${place}\0`);
    if (!pair || compareKeys(place, pair[1].last) > 0) return undefined;
    this.gaps.delete(pair[0]);
    return pair;
  }

  /** The first stored key with the prefix after a gap. */
  private leave(gap: Gap, prefix: string): string | undefined {
    if (!hasPrefix(gap.last, prefix)) return undefined;
    if (!gap.exit || (gap.exit.found === undefined && !hasPrefix(prefix, gap.exit.prefix))) {
      gap.exit = { prefix, found: this.stored.nextKey(prefix, gap.last) };
    }
    return gap.exit.found !== undefined && hasPrefix(gap.exit.found, prefix) ? gap.exit.found : undefined;
  }
}
