// Shifts and bitwise operators, which see a negative int in endless two's complement. Operands are never bools.
import { isSmall, small, smallOf, Value } from "../core";
import { beginBig, finishBig, viewFirst, viewSecond } from "./big";
import { chargeLimbs } from "./integer-arithmetic";
import { limbAddress, limbAt, scaleLimbs, setLimb } from "./limbs";

export const enum Bitwise {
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
  const carry = scaleLimbs(limbAddress(result.limbs, zeros), big.limbs, big.length, (<u64>1) << (count & 31), 0);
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

export function integerBitwise(operator: Bitwise, first: Value, second: Value): Value {
  if (isSmall(first | second)) return combine(operator, first, second);
  const left = viewFirst(first);
  const right = viewSecond(second);
  const length = max(left.length, right.length) + 1;
  chargeLimbs(<i64>length * 2);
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

/** The number of ones in the magnitude. */
export function countOnes(value: Value): i32 {
  const big = viewFirst(value);
  chargeLimbs(big.length);
  let count = 0;
  for (let index = 0; index < big.length; index++) count += <i32>popcnt(limbAt(big.limbs, index));
  return count;
}
