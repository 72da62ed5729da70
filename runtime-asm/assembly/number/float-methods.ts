import {
  asText,
  Builder,
  boolean,
  charge,
  Fault,
  fail,
  is,
  isNumber,
  Kind,
  Price,
  pair,
  small,
  Text,
  Value,
} from "../core";
import { Character, digitCharacter, digitValue, hasWord, isSign, lowerCase, peek, plainNumeral } from "./characters";
import { MALFORMED, scanExponent, writeExponent } from "./digits";
import {
  composeFloat,
  exponentOf,
  floatOf,
  floatValue,
  hasMinusSign,
  integerFromFloat,
  mantissaOf,
  requireFinite,
  toFloat64,
} from "./float";
import { namedFloat, writeFloat } from "./float-text";
import { integerShiftLeft } from "./integer-bits";

export function floatItself(value: Value): Value {
  return value;
}

export function floatImaginaryPart(_value: Value): Value {
  return floatValue(0);
}

export function floatIsInteger(value: Value): Value {
  const float = floatOf(value);
  return boolean(isFinite(float) && floor(float) == float);
}

export function floatAsIntegerRatio(value: Value): Value {
  const float = floatOf(value);
  requireFinite(float);
  if (floor(float) == float) return pair(integerFromFloat(float), small(1));
  const zeros = ctz(mantissaOf(float));
  const numerator = small(mantissaOf(float) >> zeros);
  return pair(float < 0 ? -numerator : numerator, integerShiftLeft(small(1), -exponentOf(float) - <i32>zeros));
}

export function floatFromNumber(number: Value): Value {
  if (!isNumber(number)) fail(Fault.TypeError, "must be real number, not {t}", number);
  return floatValue(toFloat64(number));
}

export function floatHex(value: Value): Value {
  const float = floatOf(value);
  const out = Builder.begin();
  if (!isFinite(float)) {
    writeFloat(out, float);
    return out.finish();
  }
  out.literal(hasMinusSign(float) ? "-0x" : "0x");
  if (float == 0) {
    out.literal("0.0p+0");
    return out.finish();
  }
  for (let shift = 52; shift >= 0; shift -= 4) {
    out.byte(digitCharacter(<i32>(mantissaOf(float) >> shift) & 15));
    if (shift == 52) out.byte(Character.Point);
  }
  writeExponent(out, Character.P, exponentOf(float) + 52);
  return out.finish();
}

/** NaN if the text is invalid. */
function scanHexMagnitude(text: Text): f64 {
  let index = <i32>isSign(peek(text, 0));
  if (peek(text, index) == Character.Zero && hasWord(text, index + 1, "x")) index += 2;
  let mantissa: u64 = 0;
  let exponent: i64 = 0;
  let anyDigit = false;
  let inFraction = false;
  for (; index < text.length; index++) {
    if (peek(text, index) == Character.Point && !inFraction) {
      inFraction = true;
      continue;
    }
    const digit = digitValue(peek(text, index));
    if (digit >= 16) break;
    anyDigit = true;
    if (inFraction) exponent -= 4;
    if (mantissa >> 59) {
      mantissa |= <u64>(digit != 0);
      exponent += 4;
    } else mantissa = (mantissa << 4) | digit;
  }
  let scale: i64 = 0;
  if (index < text.length)
    scale = lowerCase(peek(text, index)) == Character.P ? scanExponent(text, index + 1) : MALFORMED;
  return anyDigit && scale != MALFORMED ? composeFloat(mantissa, exponent + scale) : NaN;
}

export function floatFromHex(value: Value): Value {
  if (!is(value, Kind.Str)) fail(Fault.TypeError, "fromhex() argument must be str, not {t}", value);
  charge(Price.numeralCharacter, asText(value).length);
  const text = plainNumeral(asText(value));
  let float = namedFloat(text);
  if (float == 0) {
    float = scanHexMagnitude(text);
    if (float == Infinity) fail(Fault.OverflowError, "hexadecimal value too large to represent as a float");
    if (peek(text, 0) == Character.Minus) float = -float;
    if (isNaN(float)) failInvalidHex();
  }
  if (asText(value).shift) failInvalidHex();
  return floatValue(float);
}

function failInvalidHex(): void {
  fail(Fault.ValueError, "invalid hexadecimal floating-point string");
}
