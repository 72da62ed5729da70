import { charge, hashBytes, hashWord, is, isSmall, Kind, kindOf, Price, payloadOf, small, Value } from "../core";
import { asBig } from "./big";
import { asDecimal, DECIMAL_BYTES } from "./decimal";
import { decimalOperand, wholePart } from "./decimal-convert";
import { decimalCompare } from "./decimal-sum";
import { floatOf, truncatedFloat } from "./float";
import { integerCompare } from "./integer-arithmetic";

const UNORDERED = 2;

// @inline
function withoutBool(number: Value): Value {
  return is(number, Kind.Bool) ? small(payloadOf(number)) : number;
}

// @inline
function compareFloats(left: f64, right: f64): i32 {
  return left < right ? -1 : left > right ? 1 : left == right ? 0 : UNORDERED;
}

/** Exact: the int is not rounded to a float. */
function compareWithFloat(integer: Value, float: f64): i32 {
  if (!isFinite(float)) return compareFloats(0, float);
  const order = integerCompare(integer, truncatedFloat(float));
  return order ? order : compareFloats(trunc(float), float);
}

/** Of ints and floats. Free of charge. */
function compareBinary(left: Value, right: Value): i32 {
  if (is(right, Kind.Float)) {
    return is(left, Kind.Float) ? compareFloats(floatOf(left), floatOf(right)) : compareWithFloat(left, floatOf(right));
  }
  if (!is(left, Kind.Float)) return integerCompare(left, right);
  const order = compareWithFloat(right, floatOf(left));
  return order == UNORDERED ? order : -order;
}

/** -1, 0 or 1, or 2 if either is NaN. Beside a decimal the other number becomes one, which can fail. */
export function numberCompare(first: Value, second: Value): i32 {
  const left = withoutBool(first);
  const right = withoutBool(second);
  if (isSmall(left | right)) return integerCompare(left, right);
  if (is(left, Kind.Decimal) || is(right, Kind.Decimal)) {
    charge(Price.numberComparison);
    if (!right) return asDecimal(left).negative ? -1 : <i32>(asDecimal(left).length > 0);
    return decimalCompare(asDecimal(decimalOperand(left)), asDecimal(decimalOperand(right)));
  }
  charge(Price.numberComparison + Price.integerLimb * (min(numberSize(left), numberSize(right)) >> 2));
  return compareBinary(left, right);
}

export function numberIsZero(number: Value): bool {
  if (is(number, Kind.Decimal)) return !asDecimal(number).length;
  return is(number, Kind.Float) ? floatOf(number) == 0 : !withoutBool(number);
}

/** In bytes, for charging. A whole float counts as the int that it is compared and hashed as. */
export function numberSize(number: Value): i32 {
  switch (kindOf(number)) {
    case Kind.BigInt:
      return asBig(number).length << 2;
    case Kind.Decimal:
      return DECIMAL_BYTES;
    case Kind.Float:
      return abs(floatOf(number)) > 1e18 ? 128 : 8;
    default:
      return 8;
  }
}

/** A whole number as a transient int, and any other as it is. */
function asKey(number: Value): Value {
  if (is(number, Kind.Decimal)) return asDecimal(number).isWhole ? wholePart(asDecimal(number)) : number;
  if (!is(number, Kind.Float)) return withoutBool(number);
  const float = floatOf(number);
  return isFinite(float) && trunc(float) == float ? truncatedFloat(float) : number;
}

/** Free of charge. Numbers that are equal as keys hash alike. */
export function numberHash(number: Value): u32 {
  if (isSmall(number)) return hashWord(number);
  const key = asKey(number);
  switch (kindOf(key)) {
    case Kind.BigInt:
      return hashBytes(asBig(key).limbs, (<usize>asBig(key).length) << 2) ^ <u32>asBig(key).negative;
    case Kind.Decimal:
      return hashBytes(asDecimal(key).limbs, DECIMAL_BYTES);
    case Kind.Float:
      return hashWord(isNaN(floatOf(key)) ? key : reinterpret<i64>(floatOf(key)));
    default:
      return hashWord(key);
  }
}

/** Free of charge, and never fails. As a key a NaN equals only itself, and a decimal never equals a float. */
export function numberKeysEqual(first: Value, second: Value): bool {
  if (first == second) return true;
  if (!is(first, Kind.Decimal) && !is(second, Kind.Decimal)) {
    return compareBinary(withoutBool(first), withoutBool(second)) == 0;
  }
  if (kindOf(first) == kindOf(second)) return decimalCompare(asDecimal(first), asDecimal(second)) == 0;
  const decimal = is(first, Kind.Decimal) ? first : second;
  const other = is(first, Kind.Decimal) ? second : first;
  if (is(other, Kind.Float) || !asDecimal(decimal).isWhole) return false;
  return integerCompare(asKey(decimal), withoutBool(other)) == 0;
}
