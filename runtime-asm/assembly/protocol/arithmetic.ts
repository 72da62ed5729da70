// The dispatch of each operator. Small ints with a small result neither charge nor allocate, so that compiled code
// may handle any of those cases inline.

import { asDict, copyEntries } from "../collection/dict";
import { addEntries, dictCopy } from "../collection/dict-methods";
import { listExtend } from "../collection/list";
import { sequenceConcat, sequenceRepeat } from "../collection/sequence";
import { asSet, Combination, combineSets, isSet, setValue } from "../collection/set";
import { combineViews, isSetView } from "../collection/views";
import {
  charge,
  Fault,
  fail,
  fitsSmall,
  is,
  isListOrTuple,
  isNumber,
  isSmall,
  Kind,
  kindOf,
  Limit,
  literal,
  NONE,
  Price,
  small,
  smallOf,
  Value,
} from "../core";
import { percentFormat } from "../format/percent";
import { timeAdd, timeMultiply, timeSubtract } from "../library/time";
import {
  limitedMultiply,
  numberAdd,
  numberAnd,
  numberDivide,
  numberFloorDivide,
  numberInvert,
  numberModulo,
  numberMultiply,
  numberNegate,
  numberOr,
  numberPositive,
  numberPower,
  numberShiftLeft,
  numberShiftRight,
  numberSubtract,
  numberXor,
} from "../number/arithmetic";
import { asBig } from "../number/big";
import { decimalAdd, decimalDivide, decimalMultiply, decimalSubtract } from "../number/decimal";
import { integerAdd, integerFloorDivide, integerModulo, integerSubtract } from "../number/integer-arithmetic";
import { integerAnd, integerOr, integerShiftLeft, integerShiftRight, integerXor } from "../number/integer-bits";
import { byteArrayExtendInPlace, textConcat, textRepeat } from "../text/sequence";
import { isText, isTime, isTypeForm, uniteTypes } from "./types";

/** A product whose estimate is below this is exact in 64 bits. */
const EXACT_PRODUCT: f64 = 9.0e18;

// @inline
function areDecimals(first: Value, second: Value): bool {
  return is(first, Kind.Decimal) && is(second, Kind.Decimal);
}

/** Ints of any size, and neither a bool. */
// @inline
function areInts(first: Value, second: Value): bool {
  return (isSmall(first) || is(first, Kind.BigInt)) && (isSmall(second) || is(second, Kind.BigInt));
}

/** Whether these are operands for numbers' arithmetic. Pays for converting a bool. A decimal tries to convert whatever it meets. */
// @inline
function takeAsNumbers(first: Value, second: Value): bool {
  if (is(first, Kind.Bool) || is(second, Kind.Bool)) charge(Price.boolOperand);
  return (isNumber(first) && isNumber(second)) || is(first, Kind.Decimal) || is(second, Kind.Decimal);
}

function failOperands(operator: string, first: Value, second: Value): Value {
  return fail(
    Fault.TypeError,
    "unsupported operand type(s) for {s}: '{t}' and '{t}'",
    literal(operator),
    first,
    second,
  );
}

function failOperand(operator: string, operand: Value): Value {
  return fail(Fault.TypeError, "bad operand type for unary {s}: '{t}'", literal(operator), operand);
}

/** Two sets give the first one's kind. A view of a dict combines with any iterable, and gives a set. */
function combine(operator: string, first: Value, second: Value, combination: Combination): Value {
  if (isSet(first) && isSet(second)) {
    return setValue(kindOf(first), combineSets(asSet(first), asSet(second), combination));
  }
  if (isSetView(first) || isSetView(second)) return setValue(Kind.Set, combineViews(first, second, combination));
  return failOperands(operator, first, second);
}

export function add(first: Value, second: Value): Value {
  if (isSmall(first | second) && fitsSmall(smallOf(first) + smallOf(second))) return first + second;
  if (areDecimals(first, second)) return decimalAdd(first, second);
  if (areInts(first, second)) return integerAdd(first, second);
  if (is(first, Kind.Str) && is(second, Kind.Str)) return textConcat(first, second);
  if (takeAsNumbers(first, second)) return numberAdd(first, second);
  if (isText(first)) return textConcat(first, second);
  if (isListOrTuple(first)) return sequenceConcat(first, second);
  return isTime(first) || isTime(second) ? timeAdd(first, second) : failOperands("+", first, second);
}

export function addInPlace(first: Value, second: Value): Value {
  if (!(is(first, Kind.List) || is(first, Kind.ByteArray)) || is(second, Kind.Decimal)) return add(first, second);
  charge(Price.newSequence);
  if (is(first, Kind.List)) listExtend(first, second);
  else byteArrayExtendInPlace(first, second);
  return first;
}

export function subtract(first: Value, second: Value): Value {
  if (isSmall(first | second) && fitsSmall(smallOf(first) - smallOf(second))) return first - second;
  if (areDecimals(first, second)) return decimalSubtract(first, second);
  if (areInts(first, second)) return integerSubtract(first, second);
  if (takeAsNumbers(first, second)) return numberSubtract(first, second);
  if (isTime(first) || isTime(second)) return timeSubtract(first, second);
  return combine("-", first, second, Combination.difference);
}

export function multiply(first: Value, second: Value): Value {
  if (isSmall(first | second)) {
    const product = smallOf(first) * smallOf(second);
    if (abs(<f64>smallOf(first) * <f64>smallOf(second)) < EXACT_PRODUCT && fitsSmall(product)) return small(product);
  }
  if (areDecimals(first, second)) return decimalMultiply(first, second);
  if (areInts(first, second)) return limitedMultiply(first, second);
  if (takeAsNumbers(first, second)) return numberMultiply(first, second);
  if (isListOrTuple(first)) return sequenceRepeat(first, second);
  if (isText(first)) return textRepeat(first, second);
  if (isListOrTuple(second)) return sequenceRepeat(second, first);
  if (isText(second)) return textRepeat(second, first);
  return isTime(first) || isTime(second) ? timeMultiply(first, second) : failOperands("*", first, second);
}

export function divide(first: Value, second: Value): Value {
  if (areDecimals(first, second)) return decimalDivide(first, second);
  return takeAsNumbers(first, second) ? numberDivide(first, second) : failOperands("/", first, second);
}

export function floorDivide(first: Value, second: Value): Value {
  if (isSmall(first | second) && second != small(0)) {
    const truncated = first / second;
    const quotient = truncated - <i64>((first ^ second) < 0 && truncated * second != first);
    if (fitsSmall(quotient)) return small(quotient);
  }
  if (areInts(first, second)) return integerFloorDivide(first, second);
  return takeAsNumbers(first, second) ? numberFloorDivide(first, second) : failOperands("//", first, second);
}

export function modulo(first: Value, second: Value): Value {
  if (isSmall(first | second) && second != small(0)) {
    const remainder = first % second;
    return remainder != 0 && (remainder ^ second) < 0 ? remainder + second : remainder;
  }
  if (areInts(first, second)) return integerModulo(first, second);
  if (isText(first)) return percentFormat(first, second);
  return takeAsNumbers(first, second) ? numberModulo(first, second) : failOperands("%", first, second);
}

export function power(first: Value, second: Value): Value {
  return takeAsNumbers(first, second) ? numberPower(first, second) : failOperands("** or pow()", first, second);
}

/** A large int and a count that are both too small to come near the limit on bits. */
// @inline
function isShortShift(value: Value, count: Value): bool {
  const half = Limit.integerBits / 2;
  return is(value, Kind.BigInt) && isSmall(count) && <u64>smallOf(count) < <u64>half && asBig(value).length < half / 32;
}

export function shiftLeft(first: Value, second: Value): Value {
  if (isSmall(first | second) && <u64>smallOf(second) < 64) {
    const shifted = first << smallOf(second);
    if (shifted >> smallOf(second) == first) return shifted;
  }
  if (isShortShift(first, second)) return integerShiftLeft(first, <i32>smallOf(second));
  return takeAsNumbers(first, second) ? numberShiftLeft(first, second) : failOperands("<<", first, second);
}

export function shiftRight(first: Value, second: Value): Value {
  if (isSmall(first | second) && <u64>smallOf(second) <= <u64>Limit.integerBits) {
    return small(smallOf(first) >> min<i64>(smallOf(second), 63));
  }
  if (isShortShift(first, second)) return integerShiftRight(first, <i32>smallOf(second));
  // Xian checks the count before the type of what is shifted.
  charge(Price.boolOperand, <i64>(is(first, Kind.Bool) || is(second, Kind.Bool)));
  return numberShiftRight(first, second);
}

export function bitAnd(first: Value, second: Value): Value {
  if (isSmall(first | second)) return first & second;
  if (areInts(first, second)) return integerAnd(first, second);
  return takeAsNumbers(first, second)
    ? numberAnd(first, second)
    : combine("&", first, second, Combination.intersection);
}

export function bitXor(first: Value, second: Value): Value {
  if (isSmall(first | second)) return first ^ second;
  if (areInts(first, second)) return integerXor(first, second);
  if (takeAsNumbers(first, second)) return numberXor(first, second);
  return combine("^", first, second, Combination.symmetricDifference);
}

export function bitOr(first: Value, second: Value): Value {
  if (isSmall(first | second)) return first | second;
  if (areInts(first, second)) return integerOr(first, second);
  if (takeAsNumbers(first, second)) return numberOr(first, second);
  if (is(first, Kind.Dict) && is(second, Kind.Dict)) {
    charge(Price.newSequence, 2);
    const merged = dictCopy(first);
    copyEntries(asDict(merged), asDict(second));
    return merged;
  }
  const formsUnion = isTypeForm(first) ? isTypeForm(second) || second == NONE : first == NONE && isTypeForm(second);
  return formsUnion ? uniteTypes(first, second) : combine("|", first, second, Combination.union);
}

/** Only a dict changes in place: Xian's sets do not. */
export function bitOrInPlace(first: Value, second: Value): Value {
  if (!is(first, Kind.Dict)) return bitOr(first, second);
  charge(Price.newSequence);
  addEntries(asDict(first), second);
  return first;
}

export function negate(operand: Value): Value {
  if (isSmall(operand) && fitsSmall(-smallOf(operand))) return -operand;
  return isNumber(operand) ? numberNegate(operand) : failOperand("-", operand);
}

export function positive(operand: Value): Value {
  if (isSmall(operand)) return operand;
  return isNumber(operand) ? numberPositive(operand) : failOperand("+", operand);
}

export function invert(operand: Value): Value {
  if (isSmall(operand)) return small(~smallOf(operand));
  return isNumber(operand) ? numberInvert(operand) : failOperand("~", operand);
}
