// Numbers under a format spec, which `%` also uses.
import { Builder, charge, Fault, fail, Price, Text, Value, viewText } from "../core";
import { decimalIsNegative } from "../number/decimal";
import { clampIndex, integerIsNegative, toIndex } from "../number/integer";
import { writeDecimal, writeDecimalAs, writeFloat, writeFloatAs, writeInteger } from "../number/text";
import { Char, letter, lowerAscii } from "./characters";
import { digitsEnd, layOutNumber } from "./layout";
import { Spec } from "./spec";

const DEFAULT_PRECISION = 6;

function withoutSign(body: Builder): Text {
  const start = load<u8>(body.data) == Char.Minus ? 1 : 0;
  return viewText(body.data + start, body.length - start);
}

function baseOf(type: i32): i32 {
  if (lowerAscii(type) == letter("x")) return 16;
  if (type == letter("o")) return 8;
  return type == letter("b") ? 2 : 10;
}

export function formatInteger(out: Builder, spec: Spec, value: Value, leastDigits: i64 = 0): void {
  const integer = toIndex(value);
  const body = Builder.begin(24);
  writeInteger(body, integer, baseOf(spec.type));
  const digits = withoutSign(body);
  layOutNumber(out, spec, integerIsNegative(integer), digits, digits.length, leastDigits);
}

/** The `c` type. */
export function characterCode(value: Value, bound: i32): i32 {
  const code = clampIndex(value);
  if (code < 0 || code >= bound) {
    fail(Fault.OverflowError, bound == 256 ? "%c arg not in range(256)" : "%c arg not in range(0x110000)");
  }
  return <i32>code;
}

function checkedPrecision(spec: Spec): i32 {
  if (spec.precision > i32.MAX_VALUE) fail(Fault.ValueError, "precision too big");
  return <i32>spec.precision;
}

/** Where the digits and the point end, and any exponent begins. */
function mantissaEnd(body: Builder): i32 {
  charge(Price.formattedCharacter, body.length);
  let end = 0;
  while (end < body.length && <u32>(load<u8>(body.data + end) - Char.Point) < 12) end++;
  return end;
}

function wholeLengthOf(body: Builder): i32 {
  return digitsEnd(viewText(body.data, body.length), 0);
}

/** Replaces the characters from `start` to `end` with room for `count` others. */
function splice(body: Builder, start: i32, end: i32, count: i32): void {
  body.reserve(count);
  memory.copy(body.data + start + count, body.data + end, body.length - end);
  body.length += count - (end - start);
}

function writeShortest(body: Builder, magnitude: f64, alternate: bool): void {
  writeFloat(body, magnitude);
  if (!alternate || mantissaEnd(body) != 1) return;
  splice(body, 1, 1, 1);
  store<u8>(body.data + 1, Char.Point);
}

/** A precision with no type: like `g`, but fixed notation needs room for a digit after the point. */
function writeSignificant(body: Builder, magnitude: f64, precision: i32, alternate: bool): void {
  writeFloatAs(body, magnitude, letter("g"), precision, alternate);
  if (mantissaEnd(body) < body.length) return;
  const wholeLength = wholeLengthOf(body);
  const isFraction = load<u8>(body.data) == Char.Zero && magnitude != 0;
  if (wholeLength < precision || isFraction) {
    if (wholeLength == body.length) body.literal(".0");
    return;
  }
  body.length = 0;
  writeFloatAs(body, magnitude, letter("e"), precision - 1, alternate);
  if (alternate || precision == 1) return;
  const end = mantissaEnd(body);
  let kept = end;
  while (load<u8>(body.data + kept - 1) == Char.Zero) kept--;
  splice(body, kept == 2 ? 1 : kept, end, 0);
}

function showsZero(body: Text): bool {
  let index = 0;
  while (index < body.length && (body.at(index) == Char.Zero || body.at(index) == Char.Point)) index++;
  return index > 0 && digitsEnd(body, index) == index;
}

function layOutReal(out: Builder, spec: Spec, negative: bool, body: Builder): void {
  const text = withoutSign(body);
  layOutNumber(out, spec, negative && !(spec.positiveZero && showsZero(text)), text, digitsEnd(text, 0));
}

export function formatFloat(out: Builder, spec: Spec, value: f64): void {
  const precision = checkedPrecision(spec);
  const isPercentage = spec.type == Char.Percent;
  const magnitude = abs(value) * (isPercentage ? 100 : 1);
  const body = Builder.begin(32);
  if (!isFinite(magnitude)) body.literal(isNaN(magnitude) ? "nan" : "inf");
  else if (spec.type) {
    const style = isPercentage ? letter("f") : spec.type == letter("n") ? letter("g") : lowerAscii(spec.type);
    writeFloatAs(body, magnitude, style, precision < 0 ? DEFAULT_PRECISION : precision, spec.alternate);
  } else if (precision < 0) writeShortest(body, magnitude, spec.alternate);
  else writeSignificant(body, magnitude, max(precision, 1), spec.alternate);
  if (isPercentage) body.byte(Char.Percent);
  layOutReal(out, spec, !isNaN(value) && reinterpret<i64>(value) < 0, body);
}

/** With neither type nor precision a decimal reads as its `str()`, or in full if its digits are to be grouped. */
export function formatDecimal(out: Builder, spec: Spec, value: Value): void {
  const precision = checkedPrecision(spec);
  if (spec.type == letter("n")) spec.type = letter("g");
  else if (!spec.type && precision >= 0) spec.type = letter("G");
  else if (!spec.type && (spec.grouping || spec.fractionGrouping)) spec.type = letter("f");
  const body = Builder.begin(32);
  if (spec.type) writeDecimalAs(body, value, lowerAscii(spec.type), precision);
  else writeDecimal(body, value, true);
  layOutReal(out, spec, decimalIsNegative(value), body);
}
