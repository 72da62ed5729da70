// Ints as the rest of the runtime sees them. Each function here takes a bool as well.
import {
  asText,
  charge,
  Fault,
  fail,
  is,
  isSmall,
  Kind,
  kindOf,
  Limit,
  MISSING,
  Price,
  payloadOf,
  small,
  smallOf,
  Value,
} from "../core";
import { asBig, beginBig, finishBig, lasting } from "./big";
import { asDecimal } from "./decimal";
import { wholePart } from "./decimal-convert";
import { floatOf, integerFromFloat } from "./float";
import { parseInteger } from "./integer-text";
import { setLimb } from "./limbs";

export { integerFromI64 } from "./big";

const SATURATED: i64 = (<i64>1) << 62;

export function toIndex(value: Value): Value {
  if (isSmall(value) || is(value, Kind.BigInt)) return value;
  if (is(value, Kind.Bool)) return small(payloadOf(value));
  return fail(Fault.TypeError, "'{t}' object cannot be interpreted as an integer", value);
}

/** Saturates at 2^62 either way. */
export function clampIndex(value: Value): i64 {
  if (isSmall(value)) return smallOf(value);
  const index = toIndex(value);
  if (isSmall(index)) return smallOf(index);
  return asBig(index).negative ? -SATURATED : SATURATED;
}

/** As `clampIndex`, but fails where CPython's `ssize_t` overflows. */
export function toSize(value: Value, fault: Fault = Fault.OverflowError): i64 {
  if (isSmall(value)) return smallOf(value);
  if (!integerFitsI64(toIndex(value))) fail(fault, "cannot fit 'int' into an index-sized integer");
  return clampIndex(value);
}

export function integerFitsI64(value: Value): bool {
  if (!is(value, Kind.BigInt)) return true;
  const big = asBig(value);
  return big.length == 2 && load<u64>(big.limbs) < ((<u64>1) << 63) + <u64>big.negative;
}

/** The lowest 64 bits, in two's complement. */
export function integerToI64(value: Value): i64 {
  if (!is(value, Kind.BigInt)) return clampIndex(value);
  const magnitude = load<i64>(asBig(value).limbs);
  return asBig(value).negative ? -magnitude : magnitude;
}

export function integerIsNegative(value: Value): bool {
  return isSmall(value) ? value < 0 : is(value, Kind.BigInt) && asBig(value).negative;
}

export function integerBitLength(value: Value): i32 {
  return is(value, Kind.BigInt) ? asBig(value).bitLength : 64 - <i32>clz(abs(clampIndex(value)));
}

/** The bytes are the magnitude. */
export function integerFromBytes(data: usize, size: i32, bigEndian: bool, negative: bool): Value {
  charge(Price.integerByte, size);
  const length = (size >> 2) + 1;
  const result = beginBig(length);
  setLimb(result.limbs, length - 1, 0);
  for (let index = 0; index < size; index++) {
    store<u8>(result.limbs + index, load<u8>(data + (bigEndian ? size - 1 - index : index)));
  }
  return finishBig(result, length, negative);
}

export function failTooManyBits(operation: Value): Value {
  const template = "{s} exceeds the maximum allowed integer size of {s} bits";
  return fail(Fault.AssertionError, template, operation, small(Limit.integerBits));
}

export function limitIntegerInput(value: Value): void {
  if (asText(value).length <= Limit.integerDigits) return;
  const template = "int() input exceeds the maximum allowed integer input length of {s} characters";
  fail(Fault.AssertionError, template, small(Limit.integerDigits));
}

/** `int(value, base)` of a str, bytes or bytearray. */
export function integerFromText(value: Value, base: i32): Value {
  limitIntegerInput(value);
  const result = parseInteger(asText(value), base);
  if (result == MISSING) fail(Fault.ValueError, "invalid literal for int() with base {s}: {r}", small(base), value);
  return result;
}

/** `int(value)`. */
export function toInteger(value: Value): Value {
  switch (kindOf(value)) {
    case Kind.Int:
    case Kind.BigInt:
    case Kind.Bool:
      return toIndex(value);
    case Kind.Decimal:
      charge(Price.decimalConversion);
      return lasting(wholePart(asDecimal(value)));
    case Kind.Float:
      return integerFromFloat(floatOf(value));
    case Kind.Str:
    case Kind.Bytes:
    case Kind.ByteArray:
      return integerFromText(value, 10);
    default:
      return fail(
        Fault.TypeError,
        "int() argument must be a string, a bytes-like object or a real number, not '{t}'",
        value,
      );
  }
}
