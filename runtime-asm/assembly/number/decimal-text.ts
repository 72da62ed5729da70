// A decimal's text is that of Python's Decimal with the same value and no trailing zeros.
import { arenaTop, Builder, charge, Fault, fail, Price, releaseTo, strValue, Text, Value } from "../core";
import { Character, hasWord, isDigit, isSign, peek, plainNumeral } from "./characters";
import { asDecimal, Decimal, newDecimal, WHOLE_DIGITS } from "./decimal";
import { digitsOfDecimal, fillFromDigits } from "./decimal-convert";
import { Digits, dropUnderscores, scanDigits, writeExponent } from "./digits";
import { namedFloat } from "./float-text";

/** The exponents that Python's Decimal can hold. */
const LOWEST_EXPONENT: i64 = -1_999_999_999_999_999_997;
const HIGHEST_EXPONENT: i64 = 999_999_999_999_999_999;

function chargedDigits(value: Value): Digits {
  const digits = digitsOfDecimal(asDecimal(value));
  charge(Price.numeral + Price.decimalDigit * digits.count);
  return digits;
}

/** Whether a coefficient of so many digits is written without an exponent. */
// @inline
function isPositional(point: i32, count: i32): bool {
  return point <= max(count, 1) && point > -6;
}

/** `str()` uses engineering notation, and storage scientific. */
export function writeDecimal(out: Builder, value: Value, engineering: bool): void {
  const digits = chargedDigits(value);
  const point = digits.point;
  if (digits.negative) out.byte(Character.Minus);
  // Adding a multiple of three keeps the remainder from being negative.
  const whole = isPositional(point, digits.count) ? point : engineering ? ((point + 35) % 3) + 1 : 1;
  digits.write(out, whole);
  if (whole != point) writeExponent(out, Character.UpperE, point - whole);
}

/** The magnitude in the style `e`, `f`, `g` or `%`, half to even. The precision is -1 if there is none. */
export function writeDecimalAs(out: Builder, value: Value, style: i32, precision: i32): void {
  const digits = chargedDigits(value);
  const places = <i64>max(precision, 0);
  if (style == Character.E) {
    if (precision >= 0) digits.round(places + 1);
    digits.write(out, 1, places);
    writeExponent(out, Character.E, digits.count ? <i64>digits.point - 1 : places);
  } else if (style == Character.G) {
    const count = precision < 0 ? digits.count : min(digits.count, max(precision, 1));
    const point = digits.round(count).point;
    const whole = isPositional(point, count) ? point : 1;
    digits.write(out, whole, count - whole);
    if (whole != point) writeExponent(out, Character.E, point - whole);
  } else {
    if (style == Character.Percent && digits.count) digits.point += 2;
    if (precision >= 0) digits.round(digits.point + places);
    digits.write(out, digits.point, places);
    if (style == Character.Percent) out.byte(Character.Percent);
  }
}

export function failInvalidDecimal(value: Value): void {
  fail(Fault.InvalidOperation, "{r} is not a decimal number", value);
}

function failOutOfRange(text: Text): void {
  fail(Fault.DecimalOverflowError, "Value {s} exceeds the supported decimal range.", strValue(text));
}

/** An infinity, or a quiet or signalling NaN with any digits after it. */
function namesSpecial(text: Text): bool {
  let index = <i32>isSign(peek(text, 0));
  if (hasWord(text, index, "s")) index++;
  if (!hasWord(text, index, "nan")) return namedFloat(text) != 0;
  for (index += 3; isDigit(peek(text, index)); ) index++;
  return index == text.length;
}

/** Allows space around the numeral, underscores anywhere in it, and the digits of any script. */
function scanLoosely(text: Text): Digits {
  charge(Price.numeral + Price.numeralCharacter * text.length);
  const mark = arenaTop();
  const plain = plainNumeral(text, true);
  dropUnderscores(plain, false);
  if (namesSpecial(plain)) failOutOfRange(text);
  const digits = scanDigits(plain, LOWEST_EXPONENT, HIGHEST_EXPONENT);
  releaseTo(mark);
  if (!digits) failInvalidDecimal(strValue(text));
  return changetype<Digits>(digits);
}

/** Fills a cleared decimal. */
export function decimalFromText(target: Decimal, text: Text): Decimal {
  charge(Price.numeral + Price.decimalDigit * text.length);
  const scanned = scanDigits(text, LOWEST_EXPONENT, HIGHEST_EXPONENT);
  const digits = scanned ? scanned : scanLoosely(text);
  if (digits.point > WHOLE_DIGITS) failOutOfRange(text);
  return fillFromDigits(target, digits);
}

/** `decimal(text)`. */
export function parseDecimal(text: Text): Value {
  return decimalFromText(newDecimal(), text).value;
}
