// Python's operators on numbers. Beside a decimal the other operand may be anything, and Xian converts it to one.
import {
  boolean,
  charge,
  Fault,
  fail,
  is,
  isInteger,
  isSmall,
  Kind,
  Limit,
  literal,
  Price,
  payloadOf,
  small,
  Value,
} from "../core";
import { asBig } from "./big";
import { asDecimal, copyDecimal } from "./decimal";
import { decimalOperand } from "./decimal-convert";
import { decimalPower } from "./decimal-power";
import { decimalDivide, decimalFloorDivide, decimalModulo, decimalMultiply } from "./decimal-product";
import { decimalAdd, decimalSubtract } from "./decimal-sum";
import { floatOf, floatValue, toFloat64 } from "./float";
import { floatDivide, floatFloorDivide, floatModulo, floatPower, integerTrueDivide } from "./float-arithmetic";
import { clampIndex, failTooManyBits, integerBitLength, integerIsNegative } from "./integer";
import {
  integerAdd,
  integerFloorDivide,
  integerModulo,
  integerMultiply,
  integerNegate,
  integerSubtract,
} from "./integer-arithmetic";
import { integerAnd, integerOr, integerShiftLeft, integerShiftRight, integerXor } from "./integer-bits";
import { integerPower } from "./integer-power";

export { numberCompare, numberHash, numberIsZero, numberKeysEqual, numberSize } from "./compare";

// @inline
function eitherIs(kind: Kind, first: Value, second: Value): bool {
  return is(first, kind) || is(second, kind);
}

/** An int as it is, and a bool as an int. */
// @inline
function plain(integer: Value): Value {
  return is(integer, Kind.Bool) ? small(payloadOf(integer)) : integer;
}

function floatResult(float: f64): Value {
  charge(Price.floatOperation);
  return floatValue(float);
}

export function numberAdd(first: Value, second: Value): Value {
  if (eitherIs(Kind.Decimal, first, second)) return decimalAdd(decimalOperand(first), decimalOperand(second));
  if (eitherIs(Kind.Float, first, second)) return floatResult(toFloat64(first) + toFloat64(second));
  return integerAdd(plain(first), plain(second));
}

export function numberSubtract(first: Value, second: Value): Value {
  if (eitherIs(Kind.Decimal, first, second)) return decimalSubtract(decimalOperand(first), decimalOperand(second));
  if (eitherIs(Kind.Float, first, second)) return floatResult(toFloat64(first) - toFloat64(second));
  return integerSubtract(plain(first), plain(second));
}

function limitProduct(bits: i32): void {
  if (bits > Limit.integerBits) failTooManyBits(literal("integer multiplication"));
}

export function numberMultiply(first: Value, second: Value): Value {
  if (eitherIs(Kind.Decimal, first, second)) return decimalMultiply(decimalOperand(first), decimalOperand(second));
  if (eitherIs(Kind.Float, first, second)) return floatResult(toFloat64(first) * toFloat64(second));
  return limitedMultiply(plain(first), plain(second));
}

/** The product of two ints that are not bools, within Xian's limit. */
// @inline
export function limitedMultiply(left: Value, right: Value): Value {
  const limbs = (isSmall(left) ? 2 : asBig(left).length) + (isSmall(right) ? 2 : asBig(right).length);
  return 32 * limbs <= Limit.integerBits ? integerMultiply(left, right) : multiplyNearLimit(left, right);
}

function multiplyNearLimit(left: Value, right: Value): Value {
  const mostBits = isSmall(left | right) || !left || !right ? 0 : integerBitLength(left) + integerBitLength(right);
  limitProduct(mostBits - 1);
  const product = integerMultiply(left, right);
  if (mostBits > Limit.integerBits) limitProduct(integerBitLength(product));
  return product;
}

export function numberDivide(first: Value, second: Value): Value {
  if (eitherIs(Kind.Decimal, first, second)) return decimalDivide(decimalOperand(first), decimalOperand(second));
  if (eitherIs(Kind.Float, first, second)) return floatResult(floatDivide(toFloat64(first), toFloat64(second)));
  return floatResult(integerTrueDivide(plain(first), plain(second)));
}

export function numberFloorDivide(first: Value, second: Value): Value {
  if (eitherIs(Kind.Decimal, first, second)) return decimalFloorDivide(decimalOperand(first), decimalOperand(second));
  if (eitherIs(Kind.Float, first, second)) return floatResult(floatFloorDivide(toFloat64(first), toFloat64(second)));
  return integerFloorDivide(plain(first), plain(second));
}

export function numberModulo(first: Value, second: Value): Value {
  if (eitherIs(Kind.Decimal, first, second)) return decimalModulo(decimalOperand(first), decimalOperand(second));
  if (eitherIs(Kind.Float, first, second)) return floatResult(floatModulo(toFloat64(first), toFloat64(second)));
  return integerModulo(plain(first), plain(second));
}

export function numberPower(first: Value, second: Value): Value {
  if (eitherIs(Kind.Decimal, first, second)) return decimalPower(decimalOperand(first), decimalOperand(second));
  if (eitherIs(Kind.Float, first, second) || integerIsNegative(second)) {
    return floatResult(floatPower(toFloat64(first), toFloat64(second)));
  }
  return integerPower(plain(first), plain(second));
}

export function failOperands(operator: string, first: Value, second: Value): Value {
  return fail(
    Fault.TypeError,
    "unsupported operand type(s) for {s}: '{t}' and '{t}'",
    literal(operator),
    first,
    second,
  );
}

function shiftCount(operator: string, first: Value, second: Value): i64 {
  if (!isInteger(second)) failOperands(operator, first, second);
  const count = clampIndex(second);
  if (count < 0) fail(Fault.ValueError, "negative shift count");
  return count;
}

export function numberShiftLeft(first: Value, second: Value): Value {
  if (!isInteger(first)) failOperands("<<", first, second);
  const count = shiftCount("<<", first, second);
  if (!plain(first)) return 0;
  if (count + integerBitLength(first) > Limit.integerBits) failTooManyBits(literal("left shift"));
  return integerShiftLeft(plain(first), <i32>count);
}

/** Of any values. Xian checks the count before the type of what is shifted. */
export function numberShiftRight(first: Value, second: Value): Value {
  const count = shiftCount(">>", first, second);
  if (count > Limit.integerBits) failTooManyBits(literal("right shift count"));
  if (!isInteger(first)) failOperands(">>", first, second);
  return integerShiftRight(plain(first), <i32>count);
}

function requireIntegers(operator: string, first: Value, second: Value): void {
  if (!isInteger(first) || !isInteger(second)) failOperands(operator, first, second);
}

/** Two bools give a bool. */
function bitwiseResult(first: Value, second: Value, result: Value): Value {
  return is(first, Kind.Bool) && is(second, Kind.Bool) ? boolean(result != 0) : result;
}

export function numberAnd(first: Value, second: Value): Value {
  requireIntegers("&", first, second);
  return bitwiseResult(first, second, integerAnd(plain(first), plain(second)));
}

export function numberOr(first: Value, second: Value): Value {
  requireIntegers("|", first, second);
  return bitwiseResult(first, second, integerOr(plain(first), plain(second)));
}

export function numberXor(first: Value, second: Value): Value {
  requireIntegers("^", first, second);
  return bitwiseResult(first, second, integerXor(plain(first), plain(second)));
}

export function numberNegate(number: Value): Value {
  if (is(number, Kind.Float)) return floatResult(-floatOf(number));
  if (!is(number, Kind.Decimal)) return integerNegate(plain(number));
  charge(Price.decimalSum);
  return copyDecimal(asDecimal(number), !asDecimal(number).negative);
}

export function numberPositive(number: Value): Value {
  return plain(number);
}

export function numberInvert(number: Value): Value {
  if (!isInteger(number)) fail(Fault.TypeError, "bad operand type for unary ~: '{t}'", number);
  return integerSubtract(small(-1), plain(number));
}
