// Shifts and bitwise operators, which see a negative int in endless two's complement. Operands are never bools.
import { isSmall, small, smallOf, Value } from "../core";
import { Big, beginBig, finishBig, viewFirst, viewSecond } from "./big";
import { chargeLimbs } from "./integer-arithmetic";
import { limbAddress, limbAt, setLimb } from "./limbs";

const enum Bitwise {
  And,
  Or,
  Xor,
}

export function integerShiftLeft(value: Value, count: i32): Value {
  if (!value || (isSmall(value) && count < 64 && (value << count) >> count == value)) return value << count;
  const big = viewFirst(value);
  const zeros = count >> 5;
  const length = zeros + big.length;
  chargeLimbs(length);
  const result = beginBig(length + 1);
  for (let index = 0; index < zeros; index++) setLimb(result.limbs, index, 0);
  let carry: u64 = 0;
  for (let index = zeros; index < length; index++) {
    carry |= limbAt(big.limbs, index - zeros) << (count & 31);
    setLimb(result.limbs, index, carry);
    carry >>= 32;
  }
  setLimb(result.limbs, length, carry);
  return finishBig(result, length + 1, big.negative);
}

export function integerShiftRight(value: Value, count: i32): Value {
  if (isSmall(value)) return small(smallOf(value) >> min(count, 63));
  const big = viewFirst(value);
  chargeLimbs(big.length);
  const dropped = count >> 5;
  const length = max(big.length - dropped, 0);
  const result = beginBig(length + 1);
  let carry = <u64>(big.negative && big.anyBitBelow(count));
  for (let index = 0; index < length; index++) {
    const both = limbAt(big.limbs, dropped + index) | (big.at(dropped + index + 1) << 32);
    carry += <u32>(both >> (count & 31));
    setLimb(result.limbs, index, carry);
    carry >>= 32;
  }
  setLimb(result.limbs, length, carry);
  return finishBig(result, length + 1, big.negative);
}

// @inline
function combine(operator: Bitwise, left: i64, right: i64): i64 {
  return operator == Bitwise.And ? left & right : operator == Bitwise.Or ? left | right : left ^ right;
}

/** Two limbs from an even index, with 0 for any beyond the length. */
// @inline
function pairAt(big: Big, index: i32): u64 {
  const left = big.length - index;
  return left > 1 ? load<u64>(limbAddress(big.limbs, index)) : left == 1 ? limbAt(big.limbs, index) : 0;
}

/** The capacity is a limb more than the longer has, so the last pair fits. */
// @inline
function combineNaturals(operator: Bitwise, left: Big, right: Big, capacity: i32): Value {
  const result = beginBig(capacity);
  const length = operator == Bitwise.And ? min(left.length, right.length) : capacity - 1;
  for (let index = 0; index < length; index += 2) {
    store<u64>(limbAddress(result.limbs, index), combine(operator, pairAt(left, index), pairAt(right, index)));
  }
  return finishBig(result, length, false);
}

function combineSigned(operator: Bitwise, left: Big, right: Big, length: i32): Value {
  const leftSign: i64 = left.negative ? -1 : 1;
  const rightSign: i64 = right.negative ? -1 : 1;
  const sign = combine(operator, leftSign, rightSign) | 1;
  const result = beginBig(length);
  // Multiplying by the sign, with a borrow, turns a magnitude into two's complement and back.
  let leftLimb: i64 = 0;
  let rightLimb: i64 = 0;
  let limb: i64 = 0;
  for (let index = 0; index < length; index++) {
    leftLimb = (leftLimb >> 32) + leftSign * <i64>left.at(index);
    rightLimb = (rightLimb >> 32) + rightSign * <i64>right.at(index);
    limb = (limb >> 32) + sign * (combine(operator, leftLimb, rightLimb) & 0xffff_ffff);
    setLimb(result.limbs, index, limb);
  }
  return finishBig(result, length, sign < 0);
}

// @inline
function bitwise(operator: Bitwise, first: Value, second: Value): Value {
  if (isSmall(first | second)) return combine(operator, first, second);
  const left = viewFirst(first);
  const right = viewSecond(second);
  const capacity = max(left.length, right.length) + 1;
  chargeLimbs(<i64>capacity * 2);
  if (left.negative || right.negative) return combineSigned(operator, left, right, capacity);
  return combineNaturals(operator, left, right, capacity);
}

export function integerAnd(first: Value, second: Value): Value {
  return bitwise(Bitwise.And, first, second);
}

export function integerOr(first: Value, second: Value): Value {
  return bitwise(Bitwise.Or, first, second);
}

export function integerXor(first: Value, second: Value): Value {
  return bitwise(Bitwise.Xor, first, second);
}

/** The number of ones in the magnitude. */
export function countOnes(value: Value): i32 {
  const big = viewFirst(value);
  chargeLimbs(big.length);
  let count = 0;
  for (let index = 0; index < big.length; index++) count += <i32>popcnt(limbAt(big.limbs, index));
  return count;
}
