// Arithmetic on ints of any size, without Xian's limits. Operands are never bools. Where operands and result are all
// small nothing is charged or allocated, since compiled code may do the same work inline.
import { charge, Fault, fail, fitsSmall, isSmall, Price, releaseTo, small, smallOf, Value } from "../core";
import { Big, beginBig, copyBig, copyLimbs, finishBig, integerFromI64, viewFirst, viewSecond } from "./big";
import { foldRemainder } from "./folding";
import {
  addLimbs,
  anyLimbSet,
  compareLimbs,
  divideLimbs,
  limbAddress,
  limbAt,
  multiplyLimbs,
  scaleLimbs,
  setLimb,
  subtractLimbs,
} from "./limbs";

/** Pays for an operation that passes over this many limbs. */
// @inline
export function chargeLimbs(length: i64): void {
  charge(Price.integerOperation + Price.integerLimb * length);
}

/** Free of charge. */
export function integerCompare(first: Value, second: Value): i32 {
  if (isSmall(first | second)) return <i32>(first > second) - <i32>(first < second);
  const left = viewFirst(first);
  const right = viewSecond(second);
  if (left.negative != right.negative) return left.negative ? -1 : 1;
  const order = compareLimbs(left.limbs, left.length, right.limbs, right.length);
  return left.negative ? -order : order;
}

// @inline
function addSigned(left: Big, right: Big, rightNegative: bool): Value {
  const length = max(left.length, right.length);
  chargeLimbs(length);
  const isSum = left.negative == rightNegative;
  const swapped = isSum
    ? left.length < right.length
    : compareLimbs(left.limbs, left.length, right.limbs, right.length) < 0;
  const greater = swapped ? right : left;
  const less = swapped ? left : right;
  const result = beginBig(length + 1);
  let carry: u64 = 0;
  if (isSum) carry = addLimbs(result.limbs, greater.limbs, length, less.limbs, less.length);
  else subtractLimbs(result.limbs, greater.limbs, length, less.limbs, less.length);
  setLimb(result.limbs, length, carry);
  return finishBig(result, length + 1, swapped ? rightNegative : left.negative);
}

export function integerAdd(first: Value, second: Value): Value {
  if (isSmall(first | second) && fitsSmall(smallOf(first) + smallOf(second))) return first + second;
  const right = viewSecond(second);
  return addSigned(viewFirst(first), right, right.negative);
}

export function integerSubtract(first: Value, second: Value): Value {
  if (isSmall(first | second) && fitsSmall(smallOf(first) - smallOf(second))) return first - second;
  const right = viewSecond(second);
  return addSigned(viewFirst(first), right, !right.negative);
}

export function integerNegate(value: Value): Value {
  if (isSmall(value)) return integerFromI64(-smallOf(value));
  const big = viewFirst(value);
  chargeLimbs(big.length);
  return copyBig(big, !big.negative);
}

export function integerMagnitude(value: Value): Value {
  return viewFirst(value).negative ? integerNegate(value) : value;
}

export function integerMultiply(first: Value, second: Value): Value {
  // Between 2^62 and 2^63: a product that is estimated to be below it does not wrap.
  if (isSmall(first | second) && abs(<f64>smallOf(first) * <f64>smallOf(second)) < 6e18) {
    const product = smallOf(first) * smallOf(second);
    if (fitsSmall(product)) return small(product);
  }
  if (!first || !second) return 0;
  const left = viewFirst(first);
  const right = viewSecond(second);
  const length = left.length + right.length;
  charge(Price.integerOperation + Price.integerLimb * length + Price.limbProduct * left.length * right.length);
  const long = left.length < right.length ? right : left;
  const short = left.length < right.length ? left : right;
  const result = beginBig(length);
  multiplyLimbs(result.limbs, long.limbs, long.length, short.limbs, short.length);
  return finishBig(result, length, left.negative != right.negative);
}

/** Pays for a division, and gives a block with room for the remainder of the magnitudes, their quotient and one more limb. */
// @inline
function beginDivision(dividend: Big, divisor: Big): Big {
  if (!divisor.length) fail(Fault.ZeroDivisionError, "division by zero");
  const length = max(dividend.length, divisor.length);
  const stepPrice = Price.quotientLimb + Price.limbProduct * divisor.length;
  charge(Price.integerOperation + Price.integerLimb * length + stepPrice * (length - divisor.length + 1));
  const work = beginBig(length + 2);
  work.length = length + 1;
  return work;
}

/** Fills such a block with the remainder and then the quotient. */
// @inline
function divideInto(work: Big, dividend: Big, divisor: Big): Big {
  const length = work.length - 1;
  copyLimbs(work.limbs, dividend.limbs, dividend.length);
  for (let index = dividend.length; index < length; index++) setLimb(work.limbs, index, 0);
  divideLimbs(work.limbs, length, divisor.limbs, divisor.length);
  return work;
}

export function integerFloorDivide(first: Value, second: Value): Value {
  if (isSmall(first | second) && second) {
    const quotient = first / second;
    return integerFromI64(quotient - <i64>((first ^ second) < 0 && quotient * second != first));
  }
  const dividend = viewFirst(first);
  const divisor = viewSecond(second);
  const work = divideInto(beginDivision(dividend, divisor), dividend, divisor);
  const negative = dividend.negative != divisor.negative;
  const roundsAway = negative && anyLimbSet(work.limbs, divisor.length);
  const length = work.length - divisor.length;
  const quotient = limbAddress(work.limbs, divisor.length);
  if (roundsAway) setLimb(work.limbs, length, scaleLimbs(work.limbs, quotient, length, 1, 1));
  else for (let index = 0; index < length; index++) setLimb(work.limbs, index, limbAt(quotient, index));
  return finishBig(work, length + <i32>roundsAway, negative);
}

export function integerModulo(first: Value, second: Value): Value {
  if (isSmall(first | second) && second) {
    const remainder = first % second;
    return remainder && (remainder ^ second) < 0 ? remainder + second : remainder;
  }
  const dividend = viewFirst(first);
  const divisor = viewSecond(second);
  const work = beginDivision(dividend, divisor);
  if (!foldRemainder(work.limbs, dividend, divisor)) divideInto(work, dividend, divisor);
  if (dividend.negative != divisor.negative && anyLimbSet(work.limbs, divisor.length)) {
    subtractLimbs(work.limbs, divisor.limbs, divisor.length, work.limbs, divisor.length);
  }
  return finishBig(work, divisor.length, divisor.negative);
}

/** Pays for `integerModulo` of a big int by a small one, in gas and in memory, for a caller that knows the result. */
export function chargeModulo(first: Value, second: Value): void {
  releaseTo(changetype<usize>(beginDivision(viewFirst(first), viewSecond(second))));
}

/**
 * The quotient of the magnitudes, which must fit, with its lowest bit set if anything remains. Rounding that to fewer
 * bits is the same as rounding the exact quotient. The caller frees the arena.
 */
export function divideToOdd(dividend: Value, divisor: Value): u64 {
  const right = viewSecond(divisor);
  const left = viewFirst(dividend);
  const work = divideInto(beginDivision(left, right), left, right);
  const quotient = limbAt(work.limbs, right.length) | (work.at(right.length + 1) << 32);
  return quotient | <u64>anyLimbSet(work.limbs, right.length);
}
