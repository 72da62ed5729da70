// A float is the address of an f64. Conversions to a float round once, half to even.
import {
  allocate,
  arenaTop,
  charge,
  Fault,
  fail,
  is,
  isSmall,
  Kind,
  kindOf,
  Price,
  payloadOf,
  releaseTo,
  small,
  smallOf,
  tagged,
  Value,
} from "../core";
import { asBig, canonical, lasting, transientBig } from "./big";
import { asDecimal } from "./decimal";
import { digitsOfDecimal } from "./decimal-convert";
import { floatFromDigits } from "./float-digits";
import { integerBitLength } from "./integer";
import { chargeLimbs, divideToOdd } from "./integer-arithmetic";
import { integerShiftLeft } from "./integer-bits";
import { setLimb } from "./limbs";

export const HIDDEN_BIT: u64 = (<u64>1) << 52;
export const LOWEST_EXPONENT = -1074;
const HIGHEST_EXPONENT = 971;
/** Floats at least this large are not small ints. */
const SMALL_BOUND: f64 = 4611686018427387904;

export function floatValue(float: f64): Value {
  const address = allocate(8);
  store<f64>(address, float);
  return tagged(Kind.Float, address);
}

// @inline
export function floatOf(value: Value): f64 {
  assert(is(value, Kind.Float));
  return load<f64>(payloadOf(value));
}

/** The magnitude of a finite float is `mantissa * 2 ** exponent`. */
export function mantissaOf(float: f64): u64 {
  const bits = reinterpret<u64>(abs(float));
  return bits < HIDDEN_BIT ? bits : (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
}

export function exponentOf(float: f64): i32 {
  return max(<i32>(reinterpret<u64>(abs(float)) >> 52), 1) + LOWEST_EXPONENT - 1;
}

/** True of -0.0 as well. Not for NaN, whose sign differs between machines. */
// @inline
export function hasMinusSign(float: f64): bool {
  return reinterpret<i64>(float) < 0;
}

/** The float nearest to `mantissa * 2 ** exponent`, or infinity. The mantissa is below 2^63. */
export function composeFloat(mantissa: u64, exponent: i64): f64 {
  const bits = 64 - <i64>clz(mantissa);
  const dropped = max(bits - 53, LOWEST_EXPONENT - exponent);
  if (!mantissa || dropped > bits) return 0;
  if (exponent + dropped > HIGHEST_EXPONENT) return Infinity;
  let kept = mantissa << -dropped;
  if (dropped > 0) {
    const belowHalf = ((<u64>1) << (dropped - 1)) - 1;
    kept = (mantissa + belowHalf + ((mantissa >> dropped) & 1)) >> dropped;
  }
  // The hidden bit, and any carry out of the rounding, add to the exponent's field.
  return reinterpret<f64>(((<u64>(exponent + dropped - LOWEST_EXPONENT)) << 52) + kept);
}

/** `numerator * 2 ** shift / denominator` as `divideToOdd` gives it. The caller frees the arena. */
export function shiftAndDivide(numerator: Value, denominator: Value, shift: i32): u64 {
  if (shift >= 0) return divideToOdd(integerShiftLeft(numerator, shift), denominator);
  return divideToOdd(numerator, integerShiftLeft(denominator, -shift));
}

/** The float nearest to the magnitude of `numerator / denominator * 2 ** exponent`, or infinity. */
export function floatFromRatio(numerator: Value, denominator: Value, exponent: i32 = 0): f64 {
  charge(Price.floatConversion);
  const mark = arenaTop();
  const shift = 60 + integerBitLength(denominator) - integerBitLength(numerator);
  const quotient = shiftAndDivide(numerator, denominator, shift);
  releaseTo(mark);
  return composeFloat(quotient, exponent - shift);
}

function floatFromBig(value: Value): f64 {
  const big = asBig(value);
  chargeLimbs(big.length);
  const dropped = big.bitLength - 62;
  const magnitude = composeFloat(big.bitsFrom(dropped) | <u64>big.anyBitBelow(dropped), dropped);
  if (magnitude == Infinity) fail(Fault.OverflowError, "int too large to convert to float");
  return big.negative ? -magnitude : magnitude;
}

/** Of any number. */
export function toFloat64(number: Value): f64 {
  if (isSmall(number)) return <f64>smallOf(number);
  switch (kindOf(number)) {
    case Kind.Float:
      return floatOf(number);
    case Kind.BigInt:
      return floatFromBig(number);
    case Kind.Bool:
      return <f64>payloadOf(number);
    default:
      charge(Price.decimalConversion);
      return floatFromDigits(digitsOfDecimal(asDecimal(number)));
  }
}

/** The whole part of a finite float, as a transient int. Free of charge. */
export function truncatedFloat(float: f64): Value {
  if (abs(float) < SMALL_BOUND) return small(<i64>float);
  const big = transientBig();
  const mantissa = mantissaOf(float);
  const exponent = exponentOf(float);
  const zeros = exponent >> 5;
  for (let index = 0; index < zeros; index++) setLimb(big.limbs, index, 0);
  const upper = mantissa >> (32 - (exponent & 31));
  setLimb(big.limbs, zeros, mantissa << (exponent & 31));
  setLimb(big.limbs, zeros + 1, upper);
  setLimb(big.limbs, zeros + 2, upper >> 32);
  return canonical(big, zeros + 3, float < 0);
}

export function requireFinite(float: f64): void {
  if (isNaN(float)) fail(Fault.ValueError, "cannot convert float NaN to integer");
  if (!isFinite(float)) fail(Fault.OverflowError, "cannot convert float infinity to integer");
}

export function integerFromFloat(float: f64): Value {
  requireFinite(float);
  if (abs(float) >= SMALL_BOUND) chargeLimbs(exponentOf(float) >> 4);
  return lasting(truncatedFloat(float));
}
