import {
  arenaTop,
  asText,
  Builder,
  Fault,
  fail,
  is,
  isAbsent,
  isInteger,
  isMissing,
  isNumber,
  isSmall,
  Kind,
  kindOf,
  Limit,
  literal,
  MISSING,
  pair,
  small,
  smallOf,
  Value,
} from "../core";
import { failOperands, numberFloorDivide, numberModulo, numberNegate, numberPower } from "./arithmetic";
import { keepOnly, lasting } from "./big";
import { asDecimal, decimalIsNegative } from "./decimal";
import { nearestWhole, roundDecimal } from "./decimal-convert";
import { floatOf, floatValue, integerFromFloat, toFloat64 } from "./float";
import { roundFloat } from "./float-arithmetic";
import { parseFloat64 } from "./float-text";
import {
  clampIndex,
  failTooManyBits,
  integerBitLength,
  integerFromText,
  integerIsNegative,
  integerToI64,
  limitIntegerInput,
  toIndex,
  toInteger,
  toSize,
} from "./integer";
import {
  chargeModulo,
  integerAdd,
  integerCompare,
  integerFloorDivide,
  integerMagnitude,
  integerModulo,
  integerMultiply,
} from "./integer-arithmetic";
import { modularPower, raise } from "./integer-power";
import { writeInteger } from "./integer-text";

function hasCharacters(value: Value): bool {
  return kindOf(value) >= Kind.Str && kindOf(value) <= Kind.ByteArray;
}

export function integerNew(value: Value, base: Value): Value {
  if (isMissing(value)) return small(0);
  if (isMissing(base)) {
    const integer = toInteger(value);
    if (integerBitLength(integer) > Limit.integerBits) failTooManyBits(literal("int()"));
    return integer;
  }
  if (hasCharacters(value)) limitIntegerInput(value);
  const radix = clampIndex(base);
  if (radix < 0 || radix == 1 || radix > 36) fail(Fault.ValueError, "int() base must be >= 2 and <= 36, or 0");
  if (!hasCharacters(value)) fail(Fault.TypeError, "int() can't convert non-string with explicit base");
  return integerFromText(value, <i32>radix);
}

export function floatNew(value: Value): Value {
  if (is(value, Kind.Float)) return value;
  if (isMissing(value)) return floatValue(0);
  if (isNumber(value)) return floatValue(toFloat64(value));
  if (!hasCharacters(value))
    fail(Fault.TypeError, "float() argument must be a string or a real number, not '{t}'", value);
  const float = parseFloat64(asText(value));
  return float == MISSING ? fail(Fault.ValueError, "could not convert string to float: {r}", value) : float;
}

export function builtinAbs(number: Value): Value {
  if (isInteger(number)) return integerMagnitude(toIndex(number));
  if (is(number, Kind.Decimal)) return decimalIsNegative(number) ? numberNegate(number) : number;
  if (is(number, Kind.Float)) return floatValue(abs(floatOf(number)));
  return fail(Fault.TypeError, "bad operand type for abs(): '{t}'", number);
}

/** To a multiple of a power of ten, half to even. */
function roundInteger(integer: Value, zeros: i64): Value {
  if (zeros <= 0) return integer;
  if (zeros > integerBitLength(integer) / 3 + 1) return small(0);
  const mark = arenaTop();
  const unit = raise(small(10), <i32>zeros);
  let multiple = integerFloorDivide(integer, unit);
  const remainder = integerModulo(integer, unit);
  const order = integerCompare(integerAdd(remainder, remainder), unit);
  if (order + (<i32>integerToI64(multiple) & 1) > 0) multiple = integerAdd(multiple, small(1));
  return keepOnly(mark, integerMultiply(multiple, unit));
}

export function builtinRound(number: Value, places: Value): Value {
  if (!isNumber(number)) fail(Fault.TypeError, "type {t} doesn't define __round__ method", number);
  if (isInteger(number)) return roundInteger(toIndex(number), isAbsent(places) ? 0 : -clampIndex(places));
  if (is(number, Kind.Decimal)) {
    return isAbsent(places) ? lasting(nearestWhole(asDecimal(number))) : roundDecimal(number, toSize(places));
  }
  const float = floatOf(number);
  return isAbsent(places) ? integerFromFloat(nearest(float)) : floatValue(roundFloat(float, clampIndex(places)));
}

export function builtinPow(base: Value, exponent: Value, modulus: Value): Value {
  if (isAbsent(modulus)) {
    const supported = (isNumber(base) && isNumber(exponent)) || is(base, Kind.Decimal) || is(exponent, Kind.Decimal);
    return supported ? numberPower(base, exponent) : failOperands("** or pow()", base, exponent);
  }
  if (!isInteger(base) || !isInteger(exponent) || !isInteger(modulus)) {
    fail(Fault.TypeError, "pow() 3rd argument not allowed unless all arguments are integers");
  }
  return modularPower(toIndex(base), toIndex(exponent), toIndex(modulus));
}

export function builtinDivmod(first: Value, second: Value): Value {
  if (!isNumber(first) || !isNumber(second) || is(first, Kind.Decimal) || is(second, Kind.Decimal)) {
    failOperands("divmod()", first, second);
  }
  const quotient = numberFloorDivide(first, second);
  if (!is(first, Kind.BigInt) || !isSmall(second)) return pair(quotient, numberModulo(first, second));
  // The remainder is small, so the lowest 64 bits of the others give it without a second division.
  chargeModulo(first, second);
  return pair(quotient, small(integerToI64(first) - integerToI64(quotient) * smallOf(second)));
}

function prefixed(value: Value, prefix: string, base: i32): Value {
  const magnitude = integerMagnitude(toIndex(value));
  const out = Builder.begin(32);
  if (integerIsNegative(value)) out.literal("-");
  out.literal(prefix);
  writeInteger(out, magnitude, base);
  return out.finish();
}

export function builtinBin(value: Value): Value {
  return prefixed(value, "0b", 2);
}

export function builtinOct(value: Value): Value {
  return prefixed(value, "0o", 8);
}

export function builtinHex(value: Value): Value {
  return prefixed(value, "0x", 16);
}
