import {
  asList,
  asText,
  charge,
  Fault,
  fail,
  is,
  isInteger,
  isListOrTuple,
  isSmall,
  Kind,
  kindOf,
  List,
  matchesLiteral,
  Price,
  smallOf,
  Value,
} from "../core";
import { asBig, canonical, copyLimbs, transientBig } from "./big";
import { Character, EIGHT_ZEROS, GROUP, loadGroup, storeGroup } from "./characters";
import {
  asDecimal,
  DECIMAL_LIMBS,
  Decimal,
  FRACTION_LIMBS,
  failOutOfRange,
  newDecimal,
  PLACES,
  transientDecimal,
  WHOLE_DIGITS,
} from "./decimal";
import { decimalFromText, failInvalidDecimal } from "./decimal-text";
import { beginDigits, DIGIT_BUFFER, DigitSink, Digits } from "./digits";
import { floatOf } from "./float";
import { shortestDigits } from "./float-digits";
import { toSize } from "./integer";
import { divideByLimb, limbAt, scaleLimbs, setLimb, trimmedLength } from "./limbs";

/** Any int with more bits is out of range, and none with so few overruns the limbs. */
const WHOLE_BITS = 203;

/** Free of charge. */
export function digitsOfDecimal(decimal: Decimal): Digits {
  const length = decimal.length;
  let end = DIGIT_BUFFER;
  for (let index = length - 1, lowest = length ? decimal.lowest : 0; index >= lowest; index--, end += 9) {
    storeGroup(end, limbAt(decimal.limbs, index));
  }
  return beginDigits(decimal.negative).assign(DIGIT_BUFFER, end, 9 * (length - FRACTION_LIMBS));
}

/** Fills a cleared decimal, cutting toward zero. Free of charge. */
export function fillFromDigits(target: Decimal, digits: Digits): Decimal {
  if (digits.point > WHOLE_DIGITS) failOutOfRange();
  if (digits.point <= -PLACES) return target;
  store<u64>(digits.start - 8, EIGHT_ZEROS);
  store<u64>(digits.start + digits.count, EIGHT_ZEROS);
  const length = (digits.point + 9 * FRACTION_LIMBS + 8) / 9;
  let at = digits.point - 9 * (length - FRACTION_LIMBS);
  for (let index = length - 1; index >= 0 && at < digits.count; index--, at += 9) {
    setLimb(target.limbs, index, loadGroup(digits.start + at));
  }
  return target.cut().finish(length, digits.negative);
}

/** The whole part, as a transient int. Free of charge. */
export function wholePart(decimal: Decimal): Value {
  const big = transientBig();
  let length = 0;
  for (let index = decimal.length - 1; index >= FRACTION_LIMBS; index--) {
    const carry = scaleLimbs(big.limbs, big.limbs, length, GROUP, limbAt(decimal.limbs, index));
    if (carry) setLimb(big.limbs, length++, carry);
  }
  return canonical(big, length, decimal.negative);
}

// @inline
function fillFromSmall(target: Decimal, integer: i64): Decimal {
  let length = FRACTION_LIMBS;
  for (let rest = <u64>abs(integer); rest; rest /= GROUP) setLimb(target.limbs, length++, rest % GROUP);
  return target.finish(integer ? length : 0, integer < 0);
}

function failUnrepresentable(value: Value): void {
  fail(Fault.DecimalOverflowError, "Value {s} exceeds the supported decimal range.", value);
}

function fillFromBig(target: Decimal, value: Value): Decimal {
  const big = asBig(value);
  if (big.bitLength > WHOLE_BITS) failUnrepresentable(value);
  charge(Price.decimalConversion);
  const work = transientBig().limbs;
  copyLimbs(work, big.limbs, big.length);
  for (let index = FRACTION_LIMBS, length = big.length; length; length = trimmedLength(work, length)) {
    setLimb(target.limbs, index++, divideByLimb(work, work, length, GROUP));
  }
  return target.finish(DECIMAL_LIMBS, big.negative);
}

/** Python's Decimal reads any sequence as a sign, digits and an exponent, so Xian's operators do too. */
function digitsOfSequence(parts: List): Digits {
  if (parts.length != 3) fail(Fault.ValueError, "argument must be a sequence of length 3");
  const sign = isInteger(parts.at(0)) ? toSize(parts.at(0)) : -1;
  if (<u64>sign > 1) fail(Fault.ValueError, "sign must be an integer with the value 0 or 1");

  const exponent = parts.at(2);
  const special = is(exponent, Kind.Str);
  if (special ? !namesSpecial(exponent) : !isInteger(exponent)) fail(Fault.ValueError, "exponent must be an integer");
  const scale = special ? 0 : toSize(exponent);

  if (!isListOrTuple(parts.at(1))) failCoefficient();
  const coefficient = asList(parts.at(1));
  charge(Price.numeral + Price.numeralCharacter * 2 * coefficient.length);
  const sink = DigitSink.begin();
  for (let index = 0; index < coefficient.length; index++) {
    const digit = isInteger(coefficient.at(index)) ? toSize(coefficient.at(index)) : -1;
    if (<u64>digit > 9) failCoefficient();
    sink.push(Character.Zero + <i32>digit);
  }
  if (special) failOutOfRange();
  return sink.finish(sign == 1, scale + coefficient.length);
}

function namesSpecial(exponent: Value): bool {
  const text = asText(exponent);
  return matchesLiteral(text, "F") || matchesLiteral(text, "n") || matchesLiteral(text, "N");
}

function failCoefficient(): void {
  fail(Fault.ValueError, "coefficient must be a tuple of digits");
}

function fillFrom(target: Decimal, value: Value): Decimal {
  if (isSmall(value)) {
    charge(Price.decimalFromSmall);
    return fillFromSmall(target, smallOf(value));
  }
  switch (kindOf(value)) {
    case Kind.BigInt:
      return fillFromBig(target, value);
    case Kind.Float:
      if (!isFinite(floatOf(value))) failUnrepresentable(value);
      charge(Price.decimalConversion);
      return fillFromDigits(target, shortestDigits(floatOf(value)));
    case Kind.Str:
      return decimalFromText(target, asText(value));
    case Kind.List:
    case Kind.Tuple:
      return fillFromDigits(target, digitsOfSequence(asList(value)));
    case Kind.Bool:
      // Xian converts an int by way of its text, which for a bool is a word.
      failInvalidDecimal(value);
      break;
    default:
      fail(Fault.TypeError, "conversion from {t} to Decimal is not supported", value);
  }
  return target;
}

/** `decimal(value)`. */
export function toDecimal(value: Value): Value {
  return is(value, Kind.Decimal) ? value : fillFrom(newDecimal(), value).value;
}

/** As `toDecimal`, for the one operand of an operator that may need it. It lasts until the next call. */
// @inline
export function decimalOperand(value: Value): Value {
  return is(value, Kind.Decimal) ? value : fillFrom(transientDecimal(), value).value;
}

/** Half to even. */
export function roundDecimal(value: Value, places: i64): Value {
  charge(Price.decimalConversion, 2);
  const digits = digitsOfDecimal(asDecimal(value));
  return fillFromDigits(newDecimal(), digits.round(digits.point + places)).value;
}

/** The nearest int, half to even, as a transient. */
export function nearestWhole(decimal: Decimal): Value {
  charge(Price.decimalConversion, 2);
  const big = transientBig();
  const whole = wholePart(decimal);
  const tenths = limbAt(decimal.limbs, FRACTION_LIMBS - 1);
  const odd = (limbAt(decimal.limbs, FRACTION_LIMBS) & 1) != 0;
  const pastHalf = tenths == GROUP / 2 ? odd || decimal.lowest < FRACTION_LIMBS - 1 : tenths > GROUP / 2;
  if (!pastHalf) return whole;
  setLimb(big.limbs, big.length, scaleLimbs(big.limbs, big.limbs, big.length, 1, 1));
  return canonical(big, big.length + 1, decimal.negative);
}
