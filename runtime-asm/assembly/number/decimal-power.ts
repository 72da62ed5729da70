import { arenaTop, charge, Fault, fail, Price, releaseTo, Value } from "../core";
import { viewFirst } from "./big";
import { GROUP } from "./characters";
import { asDecimal, copyDecimal, Decimal, FRACTION_LIMBS, failOutOfRange, newDecimal } from "./decimal";
import { wholePart } from "./decimal-convert";
import { decimalDivide, decimalMultiply } from "./decimal-product";
import { decimalAdd, decimalCompare } from "./decimal-sum";
import { limbAsFloat, setLimb } from "./limbs";

/** A decimal with one limb that is not 0. */
function singleLimb(index: i32, limb: u64): Decimal {
  const decimal = newDecimal();
  setLimb(decimal.limbs, index, limb);
  return decimal.finish(index + 1, false);
}

/** A power of the base times a limb, no less than the root. */
function rootFromAbove(square: Decimal): Decimal {
  const ignored = (square.length - 1) & ~1;
  let leading = limbAsFloat(square.limbs, ignored) + 1;
  if (ignored + 1 < square.length) leading += limbAsFloat(square.limbs, ignored + 1) * 1e9;
  const limb = <u64>sqrt(leading) + 2;
  const index = (ignored + FRACTION_LIMBS) >> 1;
  return limb < GROUP ? singleLimb(index, limb) : singleLimb(index + 1, 1);
}

/** Newton's method, with each step cut, falls to the cut root and no further. */
function squareRoot(square: Decimal, half: Decimal): Value {
  if (!square.length) return square.value;
  let root = rootFromAbove(square).value;
  while (true) {
    const next = decimalMultiply(decimalAdd(root, decimalDivide(square.value, root)), half.value);
    if (decimalCompare(asDecimal(next), asDecimal(root)) >= 0) return root;
    root = next;
  }
}

/** The order of the multiplications is part of the result, as each one is cut. */
function wholePower(base: Decimal, exponent: Decimal): Value {
  if (!base.length && exponent.negative) failOutOfRange();
  const count = viewFirst(wholePart(exponent));
  const one = singleLimb(FRACTION_LIMBS, 1).value;
  let result = one;
  let square = base.value;
  for (let bit = 0, bits = count.bitLength; bit < bits; bit++) {
    if (bit) square = decimalMultiply(square, square);
    if ((count.at(bit >> 5) >> (bit & 31)) & 1) result = decimalMultiply(result, square);
  }
  return exponent.negative ? decimalDivide(one, result) : result;
}

export function decimalPower(first: Value, second: Value): Value {
  charge(Price.decimalConversion, 2);
  const base = asDecimal(first);
  const exponent = asDecimal(second);
  const mark = arenaTop();
  if (!exponent.isWhole) {
    if (decimalCompare(exponent, singleLimb(FRACTION_LIMBS - 1, GROUP / 2))) {
      fail(Fault.InvalidOperation, "the exponent of a decimal must be a whole number or 0.5");
    }
    if (base.negative) fail(Fault.InvalidOperation, "a negative decimal has no square root");
  }
  const result = asDecimal(exponent.isWhole ? wholePower(base, exponent) : squareRoot(base, exponent));
  releaseTo(mark);
  return copyDecimal(result, result.negative);
}
