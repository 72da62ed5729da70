// Exact conversions between finite floats and decimal digits. The general cases work in big ints, and pay as they go.
import { arenaTop, charge, Price, releaseTo, small, Value } from "../core";
import { viewFirst } from "./big";
import { GROUP, loadGroup } from "./characters";
import { beginDigits, DIGIT_BUFFER, DIGIT_CAPACITY, Digits } from "./digits";
import {
  exponentOf,
  floatFromRatio,
  HIDDEN_BIT,
  hasMinusSign,
  LOWEST_EXPONENT,
  mantissaOf,
  shiftAndDivide,
} from "./float";
import { integerAdd, integerMultiply } from "./integer-arithmetic";
import { integerShiftLeft } from "./integer-bits";
import { raise } from "./integer-power";
import { storeDigits } from "./integer-text";

/** Every numeral with so few digits is the shortest text of its float, and those digits are exact in a float. */
const SAFE_DIGITS = 15;
const EXACT_POWERS = 22;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

/** Rounds once, as the power is exact. */
function timesPowerOfTen(float: f64, exponent: i32): f64 {
  const power = load<f64>(POWERS_OF_TEN + (abs(exponent) << 3));
  return exponent < 0 ? float / power : float * power;
}

/** `floor(log10(2 ** exponent))`, over the range of floats. */
// @inline
function decimalExponent(exponent: i32): i32 {
  return (exponent * 315_653) >> 20;
}

/** The digits from one index to another as a number, of at most 18 digits. */
function digitsAsNumber(digits: Digits, start: i32, end: i32): i64 {
  let number: i64 = 0;
  for (let index = start; index < end; index++) number = number * 10 + digits.at(index);
  return number;
}

function nearestMagnitude(digits: Digits): f64 {
  if (digits.point > 310) return Infinity;
  if (digits.point < -325) return 0;
  const count = digits.count;
  const exponent = digits.point - count;
  if (count <= SAFE_DIGITS && abs(exponent) <= EXACT_POWERS) {
    return timesPowerOfTen(<f64>digitsAsNumber(digits, 0, count), exponent);
  }
  const mark = arenaTop();
  let coefficient = small(digitsAsNumber(digits, 0, count % 9));
  for (let index = count % 9; index < count; index += 9) {
    coefficient = integerAdd(integerMultiply(coefficient, small(GROUP)), small(loadGroup(digits.start + index)));
  }
  const power = raise(small(5), abs(exponent));
  const magnitude =
    exponent < 0
      ? floatFromRatio(coefficient, power, exponent)
      : floatFromRatio(integerMultiply(coefficient, power), small(1), exponent);
  releaseTo(mark);
  return magnitude;
}

/** The nearest float, or infinity. */
export function floatFromDigits(digits: Digits): f64 {
  charge(Price.floatConversion);
  const magnitude = nearestMagnitude(digits);
  return digits.negative ? -magnitude : magnitude;
}

/** Every digit of the float's exact value. */
export function exactDigits(float: f64): Digits {
  charge(Price.floatConversion);
  const digits = beginDigits(hasMinusSign(float));
  if (float == 0) return digits.assignScaled(0, 0);
  const zeros = ctz(mantissaOf(float));
  const mantissa = small(mantissaOf(float) >> zeros);
  const exponent = exponentOf(float) + <i32>zeros;
  const mark = arenaTop();
  const coefficient =
    exponent < 0 ? integerMultiply(mantissa, raise(small(5), -exponent)) : integerShiftLeft(mantissa, exponent);
  const end = DIGIT_BUFFER + DIGIT_CAPACITY;
  const start = storeDigits(end, viewFirst(coefficient));
  releaseTo(mark);
  return digits.assign(start, end, <i32>(end - start) + min(exponent, 0));
}

/** Twice `quarters * 2 ** exponent / 10 ** scale`, odd unless that quotient is whole. The power is `5 ** abs(scale)`. */
function inUnits(quarters: u64, exponent: i32, scale: i32, power: Value): u64 {
  const shift = exponent + 1 - scale;
  if (scale >= 0) return shiftAndDivide(small(quarters), power, shift);
  return shiftAndDivide(integerMultiply(small(quarters), power), small(1), shift);
}

/** Measures the interval that rounds to the float in a fine decimal unit, then coarsens it while a multiple fits. */
function searchShortest(digits: Digits, float: f64): Digits {
  charge(Price.floatConversion, 3);
  const mantissa = mantissaOf(float);
  const exponent = exponentOf(float) - 2;
  const narrowBelow = mantissa == HIDDEN_BIT && exponentOf(float) > LOWEST_EXPONENT;
  let scale = decimalExponent(exponent) - 1;

  const mark = arenaTop();
  const power = raise(small(5), abs(scale));
  const below = inUnits(4 * mantissa - (narrowBelow ? 1 : 2), exponent, scale, power);
  const middle = inUnits(4 * mantissa, exponent, scale, power);
  const above = inUnits(4 * mantissa + 2, exponent, scale, power);
  releaseTo(mark);

  // A tie rounds to the even mantissa, so only that one owns the ends of its interval.
  const open = mantissa & 1;
  let lowest = (below + open + 1) >> 1;
  let highest = (above - open) >> 1;
  let unit: u64 = 1;
  for (; (lowest + 9) / 10 <= highest / 10; scale++) {
    lowest = (lowest + 9) / 10;
    highest /= 10;
    unit *= 10;
  }
  const down = (middle >> 1) / unit;
  const closest = down + <u64>(middle - 2 * down * unit + (down & 1) > unit);
  return digits.assignScaled(min(max(closest, lowest), highest), scale);
}

/** The fewest digits that read back as this float, and of those the nearest to it. */
export function shortestDigits(float: f64): Digits {
  charge(Price.floatConversion);
  const digits = beginDigits(hasMinusSign(float));
  if (float == 0) return digits.assignScaled(0, 0);
  const magnitude = abs(float);
  const scale = decimalExponent(exponentOf(float) + 53) + 1 - SAFE_DIGITS;
  if (abs(scale) <= EXACT_POWERS) {
    const coefficient = nearest(timesPowerOfTen(magnitude, -scale));
    if (timesPowerOfTen(coefficient, scale) == magnitude) return digits.assignScaled(<u64>coefficient, scale);
  }
  return searchShortest(digits, magnitude);
}
