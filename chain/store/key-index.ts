import { type ByteString, digestBytes } from "../bytes.js";
import type { Records } from "./records.js";

/** Well within LMDB's limit on a key. */
const SEGMENT_BYTES = 1024;

/**
 * The keys of a state, in order. A key longer than a segment is recorded as its first segment and a zero byte, which
 * sorts where the key does; the rest goes into an index of its own, named by a hash of everything before it. So each
 * step of a scan is one seek for each segment, however many keys begin alike.
 */
export class KeyIndex {
  constructor(
    private readonly records: Records,
    private readonly overflowPrefix: ByteString,
    private readonly prefix: ByteString,
  ) {}

  has(key: ByteString): boolean {
    return isLong(key) ? this.below(key).has(key.slice(SEGMENT_BYTES)) : !!this.records.peek(this.prefix + key);
  }

  add(key: ByteString): void {
    this.records.put(this.prefix + headOf(key));
    if (isLong(key)) this.below(key).add(key.slice(SEGMENT_BYTES));
  }

  remove(key: ByteString): void {
    if (isLong(key)) {
      const below = this.below(key);
      below.remove(key.slice(SEGMENT_BYTES));
      if (below.from("", 1).length > 0) return;
    }
    this.records.remove(this.prefix + headOf(key));
  }

  /** The first keys that are not less than `least`. */
  from(least: ByteString, limit: number): ByteString[] {
    const keys: ByteString[] = [];
    const start = headOf(least);
    // The head of a long `least` may stand only for lesser keys, so it does not count towards the limit.
    for (const head of this.records.keys(this.prefix, start, limit + Number(isLong(least)))) {
      if (keys.length === limit) break;
      if (!isLong(head)) keys.push(head);
      else {
        const rests = this.below(head).from(head === start ? least.slice(SEGMENT_BYTES) : "", limit - keys.length);
        for (const rest of rests) keys.push(head.slice(0, SEGMENT_BYTES) + rest);
      }
    }
    return keys;
  }

  private below(key: ByteString): KeyIndex {
    const name = digestBytes(this.prefix + key.slice(0, SEGMENT_BYTES));
    return new KeyIndex(this.records, this.overflowPrefix, this.overflowPrefix + name);
  }
}

function isLong(key: ByteString): boolean {
  return key.length > SEGMENT_BYTES;
}

function headOf(key: ByteString): ByteString {
  return isLong(key) ? `${key.slice(0, SEGMENT_BYTES)}\0` : key;
}
