import { charge, Price, Value } from "../core";
import { asDecimal, BASE, Decimal, newDecimal } from "./decimal";
import { compareLimbs, setLimb } from "./limbs";

/** Free of charge. */
export function decimalCompare(left: Decimal, right: Decimal): i32 {
  if (left.negative != right.negative) return left.negative ? -1 : 1;
  const order = compareLimbs(left.limbs, left.length, right.limbs, right.length);
  return left.negative ? -order : order;
}

// @inline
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
