// A record's key is too short for a long key of the state, so those are kept in levels. A key longer than a segment is
// recorded as its head: its first segment and a further byte, which sorts where the key does. The rest goes into a level
// of its own, named by a hash of everything before it. So a step of a scan is one seek for each segment, however many
// keys begin alike, and no seek at all for the segments of keys that the scan does not give.
import { type ByteString, decodeText, digestBytes, encodeText, hasPrefix } from "../bytes.js";
import type { Records } from "./records.js";

/** Well within LMDB's limit on a key. */
const SEGMENT_BYTES = 1024;

/** The prefix of a level's records. */
type Level = ByteString;

/** A level that a scan has entered. */
interface Frame {
  readonly level: Level;
  /** The segments that lead to it. */
  readonly stem: ByteString;
  /** What is left here of the scan's prefix, and of the least key that it wants. */
  readonly prefix: ByteString;
  readonly least: ByteString;
  /** Heads that have been read and not yet followed, last first. */
  heads?: ByteString[];
}

/** The keys of a state, in the order of their UTF-8 bytes. */
export class KeyIndex {
  /** The last key that a page gave, which the next page is likely to start after. */
  private last = { key: "", bytes: "" };

  constructor(
    private readonly records: Records,
    private readonly top: Level,
    private readonly overflowPrefix: ByteString,
  ) {}

  add(key: string): void {
    for (const [level, head] of this.pathOf(key)) this.records.put(level + head);
  }

  remove(key: string): void {
    for (const [level, head] of this.pathOf(key).reverse()) {
      this.records.remove(level + head);
      if (level === this.top || this.records.keys(level, "", 1).length > 0) return;
    }
  }

  page(prefix: string, after: string | undefined, limit: number): string[] {
    const start = encodeKey(prefix);
    const passed = after === undefined ? undefined : after === this.last.key ? this.last.bytes : encodeKey(after);
    const least = passed === undefined || passed < start ? start : `${passed}\x01`;
    if (!hasPrefix(least, start)) return [];
    const keys: string[] = [];
    const frames: Frame[] = [{ level: this.top, stem: "", prefix: start, least }];
    while (frames.length > 0 && keys.length < limit) {
      const frame = frames.at(-1)!;
      frame.heads ??= this.headsOf(frame, limit - keys.length).reverse();
      const head = frame.heads.pop();
      if (head === undefined) frames.pop();
      else if (isLong(head)) frames.push(this.enter(frame, head));
      else {
        const bytes = frame.stem + head;
        this.last = { key: decodeKey(bytes), bytes };
        keys.push(this.last.key);
      }
    }
    return keys;
  }

  /** Enough of a level's heads for a number of keys. */
  private headsOf({ level, prefix, least }: Frame, count: number): ByteString[] {
    const wanted = headOf(prefix);
    // The head of a long `least` may stand only for lesser keys, so it does not count.
    const limit = isLong(prefix) ? 1 : count + Number(isLong(least));
    return this.records.keys(level, headOf(least), limit, wanted);
  }

  private enter({ level, stem, prefix, least }: Frame, head: ByteString): Frame {
    return {
      level: this.below(level, head),
      stem: stem + head.slice(0, SEGMENT_BYTES),
      prefix: prefix.slice(SEGMENT_BYTES),
      least: head === headOf(least) ? least.slice(SEGMENT_BYTES) : "",
    };
  }

  /** The record that a key has in each level, from the top. */
  private pathOf(key: string): [Level, head: ByteString][] {
    let rest = encodeKey(key);
    const path: [Level, ByteString][] = [[this.top, headOf(rest)]];
    while (isLong(rest)) {
      rest = rest.slice(SEGMENT_BYTES);
      path.push([this.below(...path.at(-1)!), headOf(rest)]);
    }
    return path;
  }

  private below(level: Level, head: ByteString): Level {
    return this.overflowPrefix + digestBytes(level + head.slice(0, SEGMENT_BYTES));
  }
}

/** Keeps order and prefixes, and leaves no zero byte, which a record's key cannot end in: 0 is 1 1, and 1 is 1 2. */
function encodeKey(key: string): ByteString {
  const bytes = encodeText(key);
  if (!bytes.includes("\0") && !bytes.includes("\x01")) return bytes;
  const escaped = Buffer.allocUnsafe(2 * bytes.length);
  let size = 0;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes.charCodeAt(index);
    if (byte <= 1) escaped[size++] = 1;
    escaped[size++] = byte <= 1 ? byte + 1 : byte;
  }
  return escaped.toString("latin1", 0, size);
}

function decodeKey(escaped: ByteString): string {
  if (!escaped.includes("\x01")) return decodeText(escaped);
  const bytes = Buffer.from(escaped, "latin1");
  let size = 0;
  for (let index = 0; index < bytes.length; index++)
    bytes[size++] = bytes[index] === 1 ? bytes[++index] - 1 : bytes[index];
  return decodeText(bytes.toString("latin1", 0, size));
}

function isLong(key: ByteString): boolean {
  return key.length > SEGMENT_BYTES;
}

function headOf(key: ByteString): ByteString {
  return isLong(key) ? `${key.slice(0, SEGMENT_BYTES)}\x01` : key;
}
