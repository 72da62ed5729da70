// The keys of a Hash: its name, then `str()` of each part after a colon.
import {
  asList,
  asText,
  charge,
  copyBytes,
  Fault,
  fail,
  is,
  Kind,
  newText,
  Price,
  small,
  Text,
  Value,
  valueAt,
} from "../core";
import { toStr } from "../format/repr";
import { encodeUtf8 } from "../text/utf8";

const MAX_PARTS = 16;
const MAX_CHARACTERS = 1024;
const DELIMITER = 0x3a;
const SEPARATOR = 0x2e;

/** Scratch space for the parts of one key. */
const PARTS = memory.data(MAX_PARTS * 4, 4);

/** Bit 0 is set if the text has a delimiter, and bit 1 if it has a separator. */
export function reservedCharacters(text: Text): i32 {
  const delimiter = text.shift ? i32x4.splat(DELIMITER) : i8x16.splat(<i8>DELIMITER);
  const separator = text.shift ? i32x4.splat(SEPARATOR) : i8x16.splat(<i8>SEPARATOR);
  const size = text.size;
  let delimiters = 0;
  let separators = 0;
  for (let at: usize = 0; at < size; at += 16) {
    const block = v128.load(text.data + at);
    const inside = (1 << (<i32>min<usize>(size - at, 16))) - 1;
    delimiters |= i8x16.bitmask(text.shift ? i32x4.eq(block, delimiter) : i8x16.eq(block, delimiter)) & inside;
    separators |= i8x16.bitmask(text.shift ? i32x4.eq(block, separator) : i8x16.eq(block, separator)) & inside;
  }
  return <i32>(delimiters != 0) | ((<i32>(separators != 0)) << 1);
}

function checkedPart(part: Value): Text {
  const text = asText(is(part, Kind.Str) ? part : toStr(part));
  charge(Price.storeKeyPart);
  charge(Price.storeKeyByte, text.size);
  const reserved = reservedCharacters(text);
  if (reserved) fail(Fault.AssertionError, reserved & 1 ? "Illegal delimiter in key." : "Illegal separator in key.");
  return text;
}

function failTooLong(characters: i64): void {
  fail(Fault.AssertionError, "Key is too long ({s}). Max is {s}.", small(characters), small(MAX_CHARACTERS));
}

// @inline
function startKey(name: Text, partsSize: i32): Text {
  const key = newText(<i64>name.length + 1 + partsSize);
  charge(Price.storeKeyByte, name.length);
  copyBytes(key.data, name.data, name.length);
  store<u8>(key.data + name.length, DELIMITER);
  return key;
}

export function subscriptKey(name: Text, subscript: Value): Text {
  if (is(subscript, Kind.Tuple)) return joinKey(name, asList(subscript).items, asList(subscript).length, false);
  let part = checkedPart(subscript);
  if (part.length > MAX_CHARACTERS) failTooLong(part.length);
  if (part.shift) part = encodeUtf8(part);
  const key = startKey(name, part.length);
  copyBytes(key.data + name.length + 1, part.data, part.length);
  return key;
}

/** What the keys under a tuple of parts begin with. */
export function hashPrefix(name: Text, parts: Value): Text {
  return joinKey(name, asList(parts).items, asList(parts).length, true);
}

function joinKey(name: Text, parts: usize, count: i32, isPrefix: bool): Text {
  if (count > MAX_PARTS) {
    fail(Fault.AssertionError, "Too many dimensions ({s}) for hash. Max is {s}", small(count), small(MAX_PARTS));
  }
  const delimiters = max(count - 1, 0);
  let characters = <i64>delimiters;
  for (let index = 0; index < count; index++) {
    if (is(valueAt(parts, index), Kind.Slice)) fail(Fault.AssertionError, "Slices prohibited in hashes.");
    const part = checkedPart(valueAt(parts, index));
    characters += part.length;
    store<Text>(PARTS + (index << 2), part);
  }
  if (characters > MAX_CHARACTERS) failTooLong(characters);

  let size = delimiters;
  for (let index = 0; index < count; index++) {
    const part = encodeUtf8(load<Text>(PARTS + (index << 2)));
    size += part.length;
    store<Text>(PARTS + (index << 2), part);
  }
  const key = startKey(name, isPrefix && size ? size + 1 : size);
  const end = key.data + key.length;
  let at = key.data + name.length + 1;
  for (let index = 0; index < count; index++) {
    const part = load<Text>(PARTS + (index << 2));
    copyBytes(at, part.data, part.length);
    at += part.length;
    if (at < end) store<u8>(at++, DELIMITER);
  }
  return key;
}
