// Making texts out of the units of others. A bytearray never shares its data; a str or bytes does wherever it can.
import {
  Address,
  asText,
  charge,
  copyBytes,
  is,
  Kind,
  kindOf,
  newText,
  Price,
  SINGLE_SHIFT,
  strValue,
  Text,
  textValue,
  Value,
  viewText,
} from "../core";

/** More than a transaction can allocate, and small enough that no size computed from it overflows. */
const TOO_LONG: i64 = 0x1_0000_0000;

// @inline
export function isBinary(value: Value): bool {
  return is(value, Kind.Bytes) || is(value, Kind.ByteArray);
}

// @inline
export function unitAddress(text: Text, index: i32): usize {
  return text.data + ((<usize>index) << text.shift);
}

// @inline
export function setUnit(text: Text, index: i32, unit: i32): void {
  assert(<u32>index < <u32>text.length);
  if (text.shift) store<i32>(text.data + (index << 2), unit);
  else store<u8>(text.data + index, unit);
}

/** An uninitialized text of any non-negative length, with its filling paid for. */
// @inline
export function paidText(length: i64, shift: i32 = 0): Text {
  const text = newText(min(length, TOO_LONG), shift);
  charge(Price.copy, text.size);
  return text;
}

/** An immutable narrow text of one unit. */
// @inline
export function singleUnit(unit: i32): Text {
  return changetype<Text>(Address.singles + (unit << SINGLE_SHIFT));
}

export function fillSingles(): void {
  for (let unit = 0; unit < 256; unit++) {
    const text = singleUnit(unit);
    text.length = 1;
    text.data = changetype<usize>(text) + offsetof<Text>();
    store<u8>(text.data, unit);
  }
}

export function character(code: i32): Value {
  if (code < 128) return strValue(singleUnit(code));
  charge(Price.textPiece);
  const text = newText(1, 2);
  store<i32>(text.data, code);
  return strValue(text);
}

function widenUnits(target: usize, source: usize, count: i32): void {
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    const halves = i16x8.extend_low_i8x16_u(v128.load32_zero(source + index));
    v128.store(target + (index << 2), i32x4.extend_low_i16x8_u(halves));
  }
  for (; index < count; index++) store<u32>(target + (index << 2), load<u8>(source + index));
}

/** Copies into a text that is at least as wide, and gives the index after the copy. */
// @inline
export function copyUnits(target: Text, at: i32, source: Text, start: i32, count: i32): i32 {
  assert(count >= 0 && at + count <= target.length && start + count <= source.length && target.shift >= source.shift);
  const to = unitAddress(target, at);
  if (target.shift == source.shift) copyBytes(to, unitAddress(source, start), (<usize>count) << source.shift);
  else widenUnits(to, source.data + start, count);
  return at + count;
}

// @inline
export function copyText(target: Text, at: i32, source: Text): i32 {
  return copyUnits(target, at, source, 0, source.length);
}

export function fillUnits(target: Text, at: i32, unit: i32, count: i32): void {
  assert(count >= 0 && at + count <= target.length);
  const lanes = 16 >> target.shift;
  const pattern = target.shift ? i32x4.splat(unit) : i8x16.splat(<i8>unit);
  const end = at + count;
  for (; at + lanes <= end; at += lanes) v128.store(unitAddress(target, at), pattern);
  for (; at < end; at++) setUnit(target, at, unit);
}

/** The offset of the first byte above 127, or `size`. */
export function asciiPrefix(data: usize, size: i32): i32 {
  for (let at = 0; at < size; at += 16) {
    const high = i8x16.bitmask(v128.load(data + at));
    if (high) return min(at + ctz(high), size);
  }
  return size;
}

/** Code points as a str: a view of them, or a narrow copy if they are all ASCII. */
export function strOfCodes(codes: usize, length: i32): Text {
  let ascii = 0;
  while (ascii < length && load<i32>(codes + (ascii << 2)) < 128) ascii++;
  charge(Price.textUnit, ascii);
  if (ascii < length) return viewText(codes, length, 2);
  const text = newText(length);
  for (let index = 0; index < length; index++) store<u8>(text.data + index, load<i32>(codes + (index << 2)));
  return text;
}

/** A newly built text as a value. A wide one may have been left with only ASCII. */
// @inline
export function settled(kind: Kind, text: Text): Value {
  return textValue(kind, text.shift ? strOfCodes(text.data, text.length) : text);
}

export function copyOfBytes(data: usize, size: i32): Text {
  const copy = paidText(size);
  copyBytes(copy.data, data, size);
  return copy;
}

/** The units from `start` to `end`, as a value of the same kind. */
export function substring(value: Value, start: i32, end: i32): Value {
  const text = asText(value);
  const length = end - start;
  assert(start >= 0 && length >= 0 && end <= text.length);
  if (is(value, Kind.ByteArray)) {
    charge(Price.textPiece, 2);
    return textValue(Kind.ByteArray, copyOfBytes(text.data + start, length));
  }
  if (length == text.length) return value;
  charge(Price.textPiece);
  const data = unitAddress(text, start);
  return textValue(kindOf(value), text.shift ? strOfCodes(data, length) : viewText(data, length));
}

/** The result of a method that had nothing to change: the receiver, or a copy if it is mutable. */
export function unchanged(value: Value): Value {
  return substring(value, 0, asText(value).length);
}
