// Products and quotients of decimals, which pass over only the limbs between the lowest and highest that are set.
import { charge, Fault, fail, Price, Value } from "../core";
import { GROUP } from "./characters";
import {
  asDecimal,
  BASE,
  DECIMAL_BYTES,
  DECIMAL_LIMBS,
  Decimal,
  FRACTION_LIMBS,
  failOutOfRange,
  newDecimal,
} from "./decimal";
import { ESTIMATE_BIAS, limbAddress, limbAsFloat, limbAt, setLimb, trimmedLength } from "./limbs";

export function decimalMultiply(first: Value, second: Value): Value {
  const left = asDecimal(first);
  const right = asDecimal(second);
  const leftTop = left.length - 1;
  const rightTop = right.length - 1;
  if (leftTop < 0 || rightTop < 0) {
    charge(Price.decimalProduct);
    return newDecimal().value;
  }
  const leftLowest = left.lowest;
  const rightLowest = right.lowest;
  charge(Price.decimalProduct + Price.decimalLimbProduct * (left.length - leftLowest) * (right.length - rightLowest));
  const lastColumn = leftTop + rightTop;
  if (lastColumn - FRACTION_LIMBS >= DECIMAL_LIMBS) failOutOfRange();

  // Eleven products of limbs and a carry fit 64 bits, so each column is reduced only once.
  const result = newDecimal();
  let sum: u64 = 0;
  for (let column = leftLowest + rightLowest; column <= lastColumn; column++) {
    const start = max(leftLowest, column - rightTop);
    const last = limbAddress(left.limbs, min(leftTop, column - rightLowest));
    let falling = limbAddress(right.limbs, column - start);
    for (let rising = limbAddress(left.limbs, start); rising <= last; rising += 4, falling -= 4) {
      sum += <u64>load<u32>(rising) * load<u32>(falling);
    }
    const carry = sum / GROUP;
    if (column >= FRACTION_LIMBS) setLimb(result.limbs, column - FRACTION_LIMBS, sum - carry * GROUP);
    sum = carry;
  }
  let length = lastColumn + 1 - FRACTION_LIMBS;
  if (sum && length >= 0) {
    if (length == DECIMAL_LIMBS) failOutOfRange();
    setLimb(result.limbs, length++, sum);
  }
  return result.cut().finish(max(length, 0), left.negative != right.negative).value;
}

/** A dividend that is shifted by the fraction's limbs, with a limb of 0 on either side. */
const WORK = memory.data(96, 16) + 16;

/** Subtracts a multiple of the divisor's limbs from `lowest` up, and gives what is owed by the limb above them. */
// @inline
function subtractMultiple(window: usize, divisor: Decimal, lowest: i32, multiple: u64): i64 {
  let owed: i64 = 0;
  for (let index = lowest, length = divisor.length; index < length; index++) {
    const product = multiple * limbAt(divisor.limbs, index);
    const high = product / GROUP;
    const difference = <i64>(limbAt(window, index) - (product - high * GROUP)) - owed;
    const borrow = <i64>(difference < 0) + <i64>(difference < -BASE);
    setLimb(window, index, difference + borrow * BASE);
    owed = <i64>high + borrow;
  }
  return owed;
}

function addBack(window: usize, divisor: Decimal): void {
  let carry: u64 = 0;
  for (let index = 0; index < divisor.length; index++) {
    const sum = limbAt(window, index) + limbAt(divisor.limbs, index) + carry;
    carry = <u64>(sum >= GROUP);
    setLimb(window, index, sum - carry * GROUP);
  }
}

/**
 * Divides the magnitudes as `divideLimbs` does, after shifting the dividend up by some limbs. The remainder is left in
 * WORK, with the quotient above the divisor's length. Gives the length of the quotient.
 */
function divideMagnitudes(dividend: Decimal, divisor: Decimal, shift: i32): i32 {
  const divisorLength = divisor.length;
  if (!divisorLength) fail(Fault.DivisionByZero, "division by zero");
  const lowest = divisor.lowest;
  const length = dividend.length + shift;
  const steps = max(length - divisorLength + 1, 0);
  const stepPrice = Price.quotientLimb + Price.decimalQuotientProduct * (divisorLength - lowest);
  charge(Price.decimalQuotient + stepPrice * steps);

  v128.store(WORK, i32x4.splat(0));
  for (let at: usize = 0; at < <usize>DECIMAL_BYTES; at += 16) {
    v128.store(limbAddress(WORK, shift) + at, v128.load(dividend.limbs + at));
  }
  setLimb(WORK, DECIMAL_LIMBS + shift, 0);

  let leading = limbAsFloat(divisor.limbs, divisorLength - 1) * 1e9;
  if (divisorLength > 1) leading += limbAsFloat(divisor.limbs, divisorLength - 2);
  if (divisorLength > 2) leading += limbAsFloat(divisor.limbs, divisorLength - 3) * 1e-9;
  const reciprocal = ESTIMATE_BIAS / leading;
  for (let top = length; top >= divisorLength; top--) {
    const upper = <f64>(<i64>(limbAt(WORK, top) * GROUP + limbAt(WORK, top - 1))) * 1e9;
    let quotient = <u64>(<i64>((upper + <f64>(<i64>limbAt(WORK, top - 2) + 1)) * reciprocal));
    const window = limbAddress(WORK, top - divisorLength);
    if (quotient && subtractMultiple(window, divisor, lowest, quotient) > <i64>limbAt(WORK, top)) {
      addBack(window, divisor);
      quotient--;
    }
    setLimb(WORK, top, quotient);
  }
  return steps;
}

/** A decimal with these limbs from an index up. */
function decimalFromLimbs(limbs: usize, count: i32, start: i32, negative: bool): Value {
  const length = trimmedLength(limbs, count);
  if (start + length > DECIMAL_LIMBS) failOutOfRange();
  const result = newDecimal();
  for (let index = 0; index < length; index++) setLimb(result.limbs, start + index, limbAt(limbs, index));
  return result.cut().finish(start + length, negative).value;
}

/** The quotient, with so many limbs of fraction. */
function quotientOf(dividend: Decimal, divisor: Decimal, fractionLimbs: i32): Value {
  const length = divideMagnitudes(dividend, divisor, fractionLimbs);
  const negative = dividend.negative != divisor.negative;
  return decimalFromLimbs(limbAddress(WORK, divisor.length), length, FRACTION_LIMBS - fractionLimbs, negative);
}

export function decimalDivide(first: Value, second: Value): Value {
  return quotientOf(asDecimal(first), asDecimal(second), FRACTION_LIMBS);
}

/** Cuts toward zero, unlike `//` on ints. */
export function decimalFloorDivide(first: Value, second: Value): Value {
  return quotientOf(asDecimal(first), asDecimal(second), 0);
}

/** Has the sign of the dividend. */
export function decimalModulo(first: Value, second: Value): Value {
  divideMagnitudes(asDecimal(first), asDecimal(second), 0);
  return decimalFromLimbs(WORK, asDecimal(second).length, 0, asDecimal(first).negative);
}
