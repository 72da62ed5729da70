import {
  asText,
  Builder,
  charge,
  Fault,
  fail,
  is,
  isMissing,
  Kind,
  kindOf,
  Price,
  small,
  smallOf,
  strValue,
  Text,
  textValue,
  Value,
} from "../core";
import { length } from "../protocol/items";
import { shortArgument } from "./arguments";
import { narrowClasses } from "./unicode";
import { CharacterClass } from "./unicode.generated";
import { isBinary, paidText } from "./units";

const DIGITS: usize = memory.data<u8>([48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102]);

// @inline
export function hexDigit(value: i32): i32 {
  return load<u8>(DIGITS + (value & 15));
}

function storeHex(target: usize, data: usize, size: i32): void {
  let at = 0;
  for (; at + 8 <= size; at += 8) {
    const bytes = v128.load8x8_u(data + at);
    const nibbles = v128.and(v128.or(i16x8.shr_u(bytes, 4), i16x8.shl(bytes, 8)), i8x16.splat(15));
    v128.store(target + (at << 1), i8x16.swizzle(v128.load(DIGITS), nibbles));
  }
  for (; at < size; at++) {
    const byte = <i32>load<u8>(data + at);
    store<u16>(target + (at << 1), hexDigit(byte >> 4) | (hexDigit(byte) << 8));
  }
}

export function writeHex(out: Builder, data: usize, size: i32): void {
  const digits = (<i64>size) << 1;
  if (out.shift) {
    const text = paidText(digits);
    storeHex(text.data, data, size);
    out.text(text);
    return;
  }
  charge(Price.textScan, digits);
  storeHex(out.reserve(digits), data, size);
  out.length += size << 1;
}

function separatorArgument(value: Value): i32 {
  if (smallOf(length(value)) != 1) fail(Fault.ValueError, "sep must be length 1.");
  if (!is(value, Kind.Str) && !is(value, Kind.Bytes)) fail(Fault.TypeError, "sep must be str or bytes.");
  const unit = asText(value).at(0);
  if (unit > 127) fail(Fault.ValueError, "sep must be ASCII.");
  return unit;
}

/** Groups are counted from the end, or from the start if their size is negative. */
export function bytesHex(receiver: Value, separator: Value, groupSize: Value): Value {
  const text = asText(receiver);
  const signedGroup = isMissing(groupSize) ? 1 : shortArgument(groupSize);
  const unit = isMissing(separator) ? -1 : separatorArgument(separator);
  const group = unit < 0 ? 0 : <i32>min(abs(<i64>signedGroup), <i64>text.length);
  const separators = group ? (text.length - 1) / group : 0;
  charge(Price.textPiece, separators);
  const result = paidText(((<i64>text.length) << 1) + separators);
  let size = signedGroup > 0 ? text.length - separators * group : group;
  let done = 0;
  for (let index = 0; index < separators; index++) {
    storeHex(result.data + (done << 1) + index, text.data + done, size);
    done += size;
    store<u8>(result.data + (done << 1) + index, unit);
    size = group;
  }
  storeHex(result.data + (done << 1) + separators, text.data + done, text.length - done);
  return strValue(result);
}

/** Without a branch on whether it is a letter, which hashes and keys make unpredictable. */
// @inline
function digitAt(text: Text, index: i32): i32 {
  if (index == text.length) fail(Fault.ValueError, "fromhex() arg must contain an even number of hexadecimal digits");
  const unit = text.at(index);
  if (!(<i32>(<u32>(unit - 0x30) < 10) | <i32>(<u32>((unit | 0x20) - 0x61) < 6))) {
    fail(Fault.ValueError, "non-hexadecimal number found in fromhex() arg at position {s}", small(index));
  }
  return (unit & 15) + 9 * (unit >> 6);
}

/** A new text, as `bytes.fromhex` makes it. */
export function parseHex(value: Value): Text {
  if (!is(value, Kind.Str) && !isBinary(value)) {
    fail(Fault.TypeError, "fromhex() argument must be str or bytes-like, not {t}", value);
  }
  const text = asText(value);
  charge(Price.textHexDigit, text.length);
  const result = paidText(text.length >> 1);
  let size = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.at(index);
    if (unit <= 0x20 && narrowClasses(unit) & CharacterClass.byteSpace) continue;
    const high = digitAt(text, index);
    index++;
    store<u8>(result.data + size, (high << 4) | digitAt(text, index));
    size++;
  }
  result.length = size;
  return result;
}

export function bytesFromHex(receiver: Value, value: Value): Value {
  return textValue(kindOf(receiver), parseHex(value));
}
