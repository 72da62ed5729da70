// Where Python's float operators are not simply IEEE 754's.
import { charge, Fault, fail, isSmall, Price, smallOf, Value } from "../core";
import { exponentOf, floatFromRatio } from "./float";
import { exactDigits, floatFromDigits } from "./float-digits";
import { integerIsNegative } from "./integer";

const EXACT_INTEGERS: i64 = (<i64>1) << 53;

export function floatDivide(dividend: f64, divisor: f64): f64 {
  if (divisor == 0) fail(Fault.ZeroDivisionError, "division by zero");
  return dividend / divisor;
}

/** `first / second` of two ints. */
export function integerTrueDivide(first: Value, second: Value): f64 {
  if (isSmall(first | second) && max(abs(smallOf(first)), abs(smallOf(second))) <= EXACT_INTEGERS) {
    return floatDivide(<f64>smallOf(first), <f64>smallOf(second));
  }
  const magnitude = floatFromRatio(first, second);
  if (magnitude == Infinity) fail(Fault.OverflowError, "integer division result too large for a float");
  return integerIsNegative(first) != integerIsNegative(second) ? -magnitude : magnitude;
}

/** Exact, with the sign of the dividend. */
function truncatedRemainder(dividend: f64, divisor: f64): f64 {
  if (divisor == 0) fail(Fault.ZeroDivisionError, "division by zero");
  if (!isFinite(dividend) || isNaN(divisor)) return NaN;
  if (abs(dividend) < abs(divisor)) return dividend;
  charge(Price.floatRemainderBit, exponentOf(dividend) - exponentOf(divisor) + 16);
  return dividend % divisor;
}

export function floatModulo(dividend: f64, divisor: f64): f64 {
  const remainder = truncatedRemainder(dividend, divisor);
  if (remainder == 0) return copysign<f64>(0, divisor);
  return remainder < 0 != divisor < 0 ? remainder + divisor : remainder;
}

export function floatFloorDivide(dividend: f64, divisor: f64): f64 {
  const remainder = truncatedRemainder(dividend, divisor);
  let quotient = (dividend - remainder) / divisor;
  if (remainder != 0 && remainder < 0 != divisor < 0) quotient -= 1;
  if (quotient == 0) return copysign<f64>(0, dividend / divisor);
  // The quotient is whole but for the rounding of the division.
  const whole = floor(quotient);
  return quotient - whole > 0.5 ? whole + 1 : whole;
}

/**
 * The power is computed in Wasm, so it is the same on every machine. It is within one unit in the last place, and
 * differs by that much from glibc's about once in a thousand inputs.
 */
export function floatPower(base: f64, exponent: f64): f64 {
  charge(Price.floatPower);
  if (base == 1 || (base == -1 && abs(exponent) == Infinity)) return 1;
  const finite = isFinite(base) && isFinite(exponent);
  if (finite && base == 0 && exponent < 0) fail(Fault.ZeroDivisionError, "zero to a negative power");
  const complex = finite && base < 0 && floor(exponent) != exponent;
  const result = NativeMath.pow(complex ? -base : base, exponent);
  if (finite && !isFinite(result)) fail(Fault.OverflowError, "Numerical result out of range");
  if (complex) fail(Fault.ValueError, "a negative number cannot be raised to a fractional power");
  return result;
}

/** Rounds the exact value to so many decimal places, half to even. */
export function roundFloat(float: f64, places: i64): f64 {
  if (!isFinite(float)) return float;
  const digits = exactDigits(float);
  if (digits.point + places >= digits.count) return float;
  const result = floatFromDigits(digits.round(digits.point + places));
  if (!isFinite(result)) fail(Fault.OverflowError, "rounded value too large to represent");
  return result;
}
