import { type ByteString, decodeText, digestBytes, encodeText } from "../bytes.js";
import type { Records } from "./records.js";

/** Well within LMDB's limit on a key. */
const SEGMENT_BYTES = 1024;

/** The keys of a state, in the order of their UTF-8 bytes. */
export class KeyIndex {
  private readonly top: Level;

  constructor(records: Records, prefix: ByteString, overflowPrefix: ByteString) {
    this.top = new Level(records, overflowPrefix, prefix);
  }

  add(key: string): void {
    this.top.add(encodeKey(key));
  }

  remove(key: string): void {
    this.top.remove(encodeKey(key));
  }

  page(prefix: string, after: string | undefined, limit: number): string[] {
    const start = encodeKey(prefix);
    const least = after === undefined || encodeKey(after) < start ? start : `${encodeKey(after)}\x01`;
    return this.top
      .from(least, limit)
      .filter((key) => key.startsWith(start))
      .map(decodeKey);
  }
}

/** Keeps order and prefixes, and leaves no zero byte, which a record's key cannot end in. */
function encodeKey(key: string): ByteString {
  return encodeText(key).replaceAll("\x01", "\x01\x02").replaceAll("\0", "\x01\x01");
}

function decodeKey(bytes: ByteString): string {
  return decodeText(bytes.replaceAll("\x01\x01", "\0").replaceAll("\x01\x02", "\x01"));
}

/**
 * An ordered set of byte strings. One longer than a segment is recorded as its first segment and a further byte, which
 * sorts where it does; the rest goes into a level of its own, named by a hash of everything before it. So each
 * step of a scan is one seek for each segment, however many keys begin alike.
 */
class Level {
  constructor(
    private readonly records: Records,
    private readonly overflowPrefix: ByteString,
    private readonly prefix: ByteString,
  ) {}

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

  private below(key: ByteString): Level {
    const name = digestBytes(this.prefix + key.slice(0, SEGMENT_BYTES));
    return new Level(this.records, this.overflowPrefix, this.overflowPrefix + name);
  }
}

function isLong(key: ByteString): boolean {
  return key.length > SEGMENT_BYTES;
}

function headOf(key: ByteString): ByteString {
  return isLong(key) ? `${key.slice(0, SEGMENT_BYTES)}\x01` : key;
}
