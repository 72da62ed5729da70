// A transaction's reads and writes, which reach the host only if it succeeds. Keys are UTF-8 in a narrow text.
import {
  Access,
  asText,
  Builder,
  charge,
  chargeUnweighted,
  Fault,
  fail,
  is,
  Kind,
  Limit,
  MISSING,
  NONE,
  Price,
  sameBytes,
  shrink,
  Text,
  Value,
  viewText,
} from "../core";
import { commit, write } from "../host/storage";
import { toDecimal } from "../number/decimal";
import { encodeUtf8 } from "../text/utf8";
import { decodeStored } from "./decode";
import { writeJson } from "./encode";
import { ABSENT, Entry, resetEntries, touchEntry } from "./entries";
import { writeJsonBytes } from "./escape";
import { noteAccess } from "./journal";
import { needsSnapshot, snapshot } from "./snapshot";
import { CLOSE_OBJECT, COLON, COMMA, OPEN_OBJECT } from "./syntax";

/** A deletion counts as writing `null`. */
const DELETION_SIZE = 4;

let firstWritten: Entry | null = null;
let lastWritten: Entry | null = null;
/** Every write counts, even of a key written before, and so do events. The total must stay below the limit. */
let writableBytes = 0;

export function resetOverlay(): void {
  resetEntries();
  firstWritten = null;
  lastWritten = null;
  writableBytes = Limit.writtenBytes - 1;
}

/** The head of the list of written entries, in the order first written. */
export function firstWrittenEntry(): Entry | null {
  return firstWritten;
}

export function metadataKey(contract: Value, name: string): Text {
  const owner = encodeUtf8(asText(contract));
  const key = Builder.begin(owner.length + name.length + 17);
  key.text(owner);
  key.byte(0x2e);
  key.literal(name);
  return key.finishText();
}

/** For a key that `newText` has just made. If the entry has an equal one already, its memory is given back. */
export function entryOfNewKey(key: Text): Entry {
  const entry = touchEntry(key);
  if (entry.key != key) shrink(changetype<usize>(key), offsetof<Text>() + key.length, 0);
  return entry;
}

// @inline
function chargeRead(entry: Entry): void {
  charge(Price.byteRead, <i64>entry.key.length + max(entry.size, 0));
}

/** None if the key is absent. */
export function readEntry(entry: Entry): Value {
  chargeRead(entry);
  noteAccess(Access.read, entry.key.data, entry.key.length, entry.data, entry.size);
  if (entry.value != MISSING) return snapshot(entry.value);
  if (entry.size == ABSENT) return NONE;
  const value = decodeStored(entry.data, entry.size);
  if (!needsSnapshot(value)) entry.value = value;
  return value;
}

export function readKey(key: Text): Value {
  return readEntry(touchEntry(key));
}

export function readText(key: Text): Text | null {
  const entry = touchEntry(key);
  chargeRead(entry);
  return entry.size == ABSENT ? null : viewText(entry.data, entry.size);
}

function failOverCapacity(): void {
  fail(Fault.AssertionError, "You have exceeded the maximum write capacity per transaction!");
}

// @inline
function countWritten(size: i32): void {
  if (size > writableBytes) failOverCapacity();
  writableBytes -= size;
}

/** Encodes a value, and counts it against the limit on bytes written with the key or name that it goes under. */
export function writeCounted(out: Builder, nameSize: i32, value: Value): void {
  countWritten(nameSize);
  const start = out.length;
  if (!writeJson(out, value, writableBytes)) failOverCapacity();
  writableBytes -= out.length - start;
}

/** None deletes. */
export function writeEntry(entry: Entry, value: Value): void {
  if (value == NONE) {
    countWritten(entry.key.length + DELETION_SIZE);
    record(entry, NONE, 0, ABSENT);
    return;
  }
  const written = is(value, Kind.Float) ? toDecimal(value) : value;
  const out = Builder.begin(160);
  writeCounted(out, entry.key.length, written);
  shrink(out.data, out.capacity, out.length);
  record(entry, snapshot(written), out.data, out.length);
}

export function writeKey(key: Text, value: Value): void {
  writeEntry(touchEntry(key), value);
}

/** Source has a limit of its own, so it is not counted. */
export function writeSource(key: Text, source: Value): void {
  const out = Builder.begin();
  writeJson(out, source);
  const text = out.finishText();
  record(touchEntry(key), source, text.data, text.length);
}

function record(entry: Entry, value: Value, data: usize, size: i32): void {
  chargeUnweighted(Price.byteWritten, <i64>entry.key.length + (size == ABSENT ? DELETION_SIZE : size));
  noteAccess(Access.write, entry.key.data, entry.key.length, data, size);
  entry.value = value;
  entry.data = data;
  entry.size = size;
  entry.isChanged = size != entry.storedSize || (size != ABSENT && !sameBytes(data, entry.storedData, size));
  if (entry.isWritten) return;
  charge(Price.storageWrite);
  entry.isWritten = true;
  const last = lastWritten;
  if (last) last.nextWritten = entry;
  else firstWritten = entry;
  lastWritten = entry;
}

/** The receipt's `writes`. */
export function writeChanges(out: Builder): void {
  out.byte(OPEN_OBJECT);
  const start = out.length;
  for (let entry = firstWritten; entry; entry = entry!.nextWritten) {
    if (!entry.isChanged) continue;
    if (out.length != start) out.byte(COMMA);
    writeJsonBytes(out, entry.key.data, entry.key.length);
    out.byte(COLON);
    if (entry.size == ABSENT) out.literal("null");
    else writeJsonBytes(out, entry.data, entry.size);
  }
  out.byte(CLOSE_OBJECT);
}

export function commitChanges(): void {
  for (let entry = firstWritten; entry; entry = entry!.nextWritten) {
    if (entry.isChanged) write(entry.key.data, entry.key.length, entry.data, entry.size);
  }
  if (firstWritten) commit();
}
