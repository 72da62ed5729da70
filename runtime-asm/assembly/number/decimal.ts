// A decimal is kept in base 10^9, so that text needs no change of base and a product is rescaled by dropping limbs.
import { allocate, charge, Fault, fail, is, Kind, Price, payloadOf, tagged, Value } from "../core";
import { GROUP } from "./characters";
import { compareLimbs, ESTIMATE_BIAS, limbAddress, limbAsFloat, limbAt, setLimb, trimmedLength } from "./limbs";

export { toDecimal } from "./decimal-convert";

export const PLACES = 30;
export const WHOLE_DIGITS = 61;
export const FRACTION_LIMBS = 4;
export const DECIMAL_LIMBS = 11;
export const DECIMAL_BYTES = 48;
/** The lowest limb holds three of the thirty places, and so is a multiple of this. */
const LAST_PLACE: u32 = 1_000_000;
/** The highest limb holds seven of the whole digits. */
const TOP_LIMB_BOUND: u64 = 10_000_000;
const BASE: i32 = 1_000_000_000;

/** Eleven limbs of nine digits, least significant first, then the length and the sign. Zero is not negative. */
@unmanaged
export class Decimal {
  @inline get limbs(): usize {
    return changetype<usize>(this);
  }

  /** The limbs from here up are 0. */
  @inline get length(): i32 {
    return load<u16>(changetype<usize>(this), 44);
  }

  @inline get negative(): bool {
    return load<u16>(changetype<usize>(this), 46) != 0;
  }

  /** The index of the lowest limb that is not 0. Not for zero. */
  @inline get lowest(): i32 {
    let index = 0;
    while (!limbAt(this.limbs, index)) index++;
    return index;
  }

  @inline get isWhole(): bool {
    return !v128.any_true(v128.load(this.limbs));
  }

  @inline get value(): Value {
    return tagged(Kind.Decimal, changetype<usize>(this));
  }

  @inline clear(): Decimal {
    v128.store(this.limbs, i32x4.splat(0));
    v128.store(this.limbs, i32x4.splat(0), 16);
    v128.store(this.limbs, i32x4.splat(0), 32);
    return this;
  }

  /** Drops the digits beyond the last place. */
  @inline cut(): Decimal {
    const lowest = load<u32>(this.limbs);
    store<u32>(this.limbs, lowest - (lowest % LAST_PLACE));
    return this;
  }

  /** Completes a decimal whose limbs are set, none of them at or above `length`. */
  @inline finish(length: i32, negative: bool): Decimal {
    const trimmed = trimmedLength(this.limbs, length);
    if (limbAt(this.limbs, DECIMAL_LIMBS - 1) >= TOP_LIMB_BOUND) failOutOfRange();
    store<u32>(changetype<usize>(this), trimmed | ((<i32>(negative && trimmed > 0)) << 16), 44);
    return this;
  }
}

export function failOutOfRange(): void {
  fail(Fault.DecimalOverflowError, "The value exceeds the supported decimal range.");
}

// @inline
export function asDecimal(value: Value): Decimal {
  assert(is(value, Kind.Decimal));
  return changetype<Decimal>(payloadOf(value));
}

/** Zero, until its limbs are set and it is finished. */
// @inline
export function newDecimal(): Decimal {
  return changetype<Decimal>(allocate(DECIMAL_BYTES)).clear();
}

const TRANSIENT = memory.data(DECIMAL_BYTES, 16);

/** As `newDecimal`, outside the arena. It lasts until the next call, so no contract may see it. */
// @inline
export function transientDecimal(): Decimal {
  return changetype<Decimal>(TRANSIENT).clear();
}

/** The source may lie in memory that was just freed. */
export function copyDecimal(source: Decimal, negative: bool): Value {
  const length = source.length;
  const copy = changetype<Decimal>(allocate(DECIMAL_BYTES));
  for (let at: usize = 0; at < <usize>DECIMAL_BYTES; at += 16)
    v128.store(copy.limbs + at, v128.load(source.limbs + at));
  return copy.finish(length, negative).value;
}

export function decimalIsNegative(value: Value): bool {
  return asDecimal(value).negative;
}

/** Free of charge. */
export function decimalCompare(left: Decimal, right: Decimal): i32 {
  if (left.negative != right.negative) return left.negative ? -1 : 1;
  const order = compareLimbs(left.limbs, left.length, right.limbs, right.length);
  return left.negative ? -order : order;
}

function addSigned(left: Decimal, right: Decimal, rightNegative: bool): Value {
  charge(Price.decimalSum);
  const result = newDecimal();
  const length = max(left.length, right.length);
  let carry = 0;
  if (left.negative == rightNegative) {
    for (let at: usize = 0, end = (<usize>length) << 2; at < end; at += 4) {
      const sum = load<i32>(left.limbs + at) + load<i32>(right.limbs + at) + carry;
      carry = <i32>(sum >= BASE);
      store<i32>(result.limbs + at, sum - (BASE & -carry));
    }
    // The highest limb is too small to carry.
    if (carry) setLimb(result.limbs, length, 1);
    return result.finish(length + carry, rightNegative).value;
  }
  const swapped = compareLimbs(left.limbs, left.length, right.limbs, right.length) < 0;
  const greater = swapped ? right : left;
  const less = swapped ? left : right;
  for (let at: usize = 0, end = (<usize>length) << 2; at < end; at += 4) {
    const difference = load<i32>(greater.limbs + at) - load<i32>(less.limbs + at) + carry;
    carry = difference >> 31;
    store<i32>(result.limbs + at, difference + (BASE & carry));
  }
  return result.finish(length, swapped ? rightNegative : left.negative).value;
}

export function decimalAdd(first: Value, second: Value): Value {
  return addSigned(asDecimal(first), asDecimal(second), asDecimal(second).negative);
}

export function decimalSubtract(first: Value, second: Value): Value {
  return addSigned(asDecimal(first), asDecimal(second), !asDecimal(second).negative);
}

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
const WORK = memory.data(4 * (DECIMAL_LIMBS + FRACTION_LIMBS + 2) + 16, 16) + 16;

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
