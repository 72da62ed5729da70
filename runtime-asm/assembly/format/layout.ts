// Places a finished text or number in its field: sign, prefix, grouping and padding.
import { Builder, charge, Price, Text } from "../core";
import { Char, isAsciiDigit, isOneOf, upperAscii } from "./characters";
import { Spec } from "./spec";

/** Part of a wide str may be all ASCII, and then must not widen the builder. */
export function writeSlice(out: Builder, text: Text, start: i32, end: i32): void {
  if (!text.shift) {
    out.bytes(text.data + start, end - start);
    return;
  }
  charge(Price.formattedCharacter, end - start);
  for (let index = start; index < end; index++) out.point(text.at(index));
}

export function writeRepeated(out: Builder, code: i32, count: i64): void {
  if (count <= 0) return;
  if (code > 127 && !out.shift) out.widen();
  const at = out.reserve(count);
  const size = (<usize>count) << out.shift;
  charge(Price.copy, size);
  const units = out.shift ? i32x4.splat(code) : i8x16.splat(<i8>code);
  let offset: usize = 0;
  for (; offset + 16 <= size; offset += 16) v128.store(at + offset, units);
  out.length += <i32>(offset >> out.shift);
  for (let left = (size - offset) >> out.shift; left; left--) out.byte(code);
}

function paddingBefore(spec: Spec, padding: i64): i64 {
  if (spec.align == Char.Greater) return padding;
  return spec.align == Char.Caret ? padding / 2 : 0;
}

/** The precision cuts the text short. */
export function layOutText(out: Builder, spec: Spec, text: Text): void {
  const length = spec.precision < 0 ? text.length : <i32>min<i64>(spec.precision, text.length);
  const padding = max<i64>(spec.width - length, 0);
  const before = paddingBefore(spec, padding);
  writeRepeated(out, spec.fill, before);
  writeSlice(out, text, 0, length);
  writeRepeated(out, spec.fill, padding - before);
}

/** Where the run of ASCII digits that starts at `start` ends. */
export function digitsEnd(text: Text, start: i32): i32 {
  let end = start;
  while (end < text.length && isAsciiDigit(text.at(end))) end++;
  return end;
}

function separatorCount(digits: i64, separator: i32, group: i32): i64 {
  return separator && digits > 0 ? (digits - 1) / group : 0;
}

/** The first `length` digits, after enough zeros to make `count`, grouped from the right. */
function writeWholePart(out: Builder, body: Text, length: i32, count: i64, separator: i32, group: i32): void {
  if (!separator) {
    writeRepeated(out, Char.Zero, count - length);
    out.bytes(body.data, length);
    return;
  }
  out.reserve(count);
  charge(Price.groupedDigit, count);
  let untilSeparator = ((<i32>count - 1) % group) + 1;
  for (let index = length - <i32>count; index < length; index++, untilSeparator--) {
    if (!untilSeparator) {
      out.byte(separator);
      untilSeparator = group;
    }
    out.byte(index < 0 ? Char.Zero : body.at(index));
  }
}

/**
 * `body` is the magnitude, in lower-case ASCII that this may overwrite. Its whole part is the first `wholeLength`
 * characters, which get leading zeros up to `leastDigits`.
 */
export function layOutNumber(
  out: Builder,
  spec: Spec,
  negative: bool,
  body: Text,
  wholeLength: i32,
  leastDigits: i64 = 0,
): void {
  charge(Price.formatNumber);
  charge(Price.formattedCharacter, body.length);
  if (isOneOf(spec.type, "XEFG")) {
    for (let index = 0; index < body.length; index++) store<u8>(body.data + index, upperAscii(body.at(index)));
  }
  const sign = negative ? Char.Minus : spec.sign == Char.Minus ? 0 : spec.sign;
  const isBinary = isOneOf(spec.type, "xXbo");
  const hasPrefix = isBinary && spec.alternate;
  const group = isBinary ? 4 : 3;
  const groupsFraction = spec.fractionGrouping && wholeLength < body.length && body.at(wholeLength) == Char.Point;
  const fractionLength = groupsFraction ? digitsEnd(body, wholeLength + 1) - wholeLength - 1 : 0;

  const besides = body.length - wholeLength + (sign ? 1 : 0) + (hasPrefix ? 2 : 0);
  const room = spec.width - besides - separatorCount(fractionLength, spec.fractionGrouping, 3);
  let digits = max<i64>(wholeLength, leastDigits);
  // Zeros that pad a grouped number are grouped too, and a separator never comes first.
  if (spec.grouping && wholeLength && spec.fill == Char.Zero && spec.align == Char.Equals && room > 0) {
    digits = max(digits, room - (room - 1) / (group + 1));
  }
  const padding = max<i64>(room - digits - separatorCount(digits, spec.grouping, group), 0);
  const before = paddingBefore(spec, padding);
  const within = spec.align == Char.Equals ? padding : 0;

  writeRepeated(out, spec.fill, before);
  if (sign) out.byte(sign);
  if (hasPrefix) {
    out.byte(Char.Zero);
    out.byte(spec.type);
  }
  writeRepeated(out, spec.fill, within);
  writeWholePart(out, body, wholeLength, digits, spec.grouping, group);
  let written = wholeLength;
  charge(Price.groupedDigit, fractionLength);
  for (let end = wholeLength + 4; end <= wholeLength + fractionLength; end += 3) {
    out.bytes(body.data + written, end - written);
    out.byte(spec.fractionGrouping);
    written = end;
  }
  out.bytes(body.data + written, body.length - written);
  writeRepeated(out, spec.fill, padding - before - within);
}
