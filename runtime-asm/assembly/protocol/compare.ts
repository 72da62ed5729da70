// Truth, identity, equality and order. No contract code runs during a comparison, so its operands stay as they are.

import { asDict, Dict, dictGet } from "../collection/dict";
import { asRange, rangesEqual } from "../collection/range";
import { asSet, compareSets, isSet, isSubset } from "../collection/set";
import { compareViews, isSetView } from "../collection/views";
import {
  asList,
  asText,
  charge,
  enterNested,
  FALSE,
  Fault,
  fail,
  is,
  isListOrTuple,
  isNumber,
  isSmall,
  Kind,
  kindOf,
  List,
  leaveNested,
  literal,
  MISSING,
  NONE,
  Price,
  payloadOf,
  sameText,
  small,
  Text,
  TRUE,
  Value,
} from "../core";
import { sameCallable } from "../execution/module";
import { timeCompare } from "../library/time";
import { numberCompare, numberIsZero, numberKeysEqual, numberSize } from "../number/arithmetic";
import { floatOf } from "../number/float";
import { textCompare } from "../text/sequence";
import { length } from "./items";
import { isText, isTime, unionMask } from "./types";

/** A comparison gives -1, 0, 1 or this: for a NaN, or sets of which neither includes the other. */
export const UNORDERED = 2;

// @inline
export function signOf(first: i64, second: i64): i32 {
  return <i32>(first > second) - <i32>(first < second);
}

export function isTrue(value: Value): bool {
  if (isSmall(value)) return value != small(0);
  if (value == TRUE) return true;
  if (value == FALSE || value == NONE) return false;
  if (isListOrTuple(value)) return asList(value).length != 0;
  if (is(value, Kind.Str)) return asText(value).length != 0;
  charge(Price.compareItem);
  if (isNumber(value)) return !numberIsZero(value);
  const kind = kindOf(value);
  const hasLength = kind <= Kind.DictItems || kind == Kind.Variable || kind == Kind.ForeignVariable;
  return !hasLength || length(value) != small(0);
}

// @inline
function boolAsSmall(value: Value): Value {
  return is(value, Kind.Bool) ? small(payloadOf(value)) : value;
}

/** Free of charge for small ints and bools. */
// @inline
export function compareNumbers(first: Value, second: Value): i32 {
  const left = boolAsSmall(first);
  const right = boolAsSmall(second);
  return isSmall(left | right) ? signOf(left, right) : numberCompare(first, second);
}

/** Pays the same whether or not the two are one object, since that is not for a contract to see. */
// @inline
export function textsEqual(first: Text, second: Text): bool {
  if (first.length != second.length) return false;
  charge(Price.compareByte, first.size + 32);
  return sameText(first, second);
}

/** Numbers and immutable texts are compared by type and value, and other objects by identity. */
export function identical(first: Value, second: Value): bool {
  const kind = kindOf(first);
  if (kind != kindOf(second)) return false;
  switch (kind) {
    case Kind.Str:
    case Kind.Bytes:
      return textsEqual(asText(first), asText(second));
    case Kind.BigInt:
    case Kind.Decimal:
      charge(Price.keyNumberByte, min(numberSize(first), numberSize(second)));
      return numberKeysEqual(first, second);
    case Kind.Float: {
      const left = floatOf(first);
      const right = floatOf(second);
      return reinterpret<i64>(left) == reinterpret<i64>(right) || (isNaN(left) && isNaN(right));
    }
    case Kind.Tuple:
      return first == second || !(asList(first).length || asList(second).length);
    case Kind.Function:
      return sameCallable(first, second);
    default:
      return first == second;
  }
}

function sameOrEqualObjects(first: Value, second: Value): bool {
  charge(Price.compareObject);
  return (first == second && !isText(first)) || equal(first, second);
}

/** How containers compare their items: an object equals itself, even a NaN or a list that holds itself. */
export function sameOrEqual(first: Value, second: Value): bool {
  return isSmall(first | second) ? first == second : sameOrEqualObjects(first, second);
}

function listsEqual(first: List, second: List): bool {
  if (first.length != second.length) return false;
  charge(Price.dispatch);
  enterNested();
  let index = 0;
  for (; index < first.length; index++) {
    charge(Price.compareItem);
    const left = first.at(index);
    const right = second.at(index);
    if (isSmall(left | right) ? left != right : !sameOrEqualObjects(left, right)) break;
  }
  leaveNested();
  return index == first.length;
}

function dictsEqual(first: Dict, second: Dict): bool {
  if (first.length != second.length) return false;
  enterNested();
  let index = 0;
  for (; index < first.used; index++) {
    charge(Price.iterateItem);
    if (first.keyAt(index) == MISSING) continue;
    const other = dictGet(second, first.keyAt(index));
    if (other == MISSING || !sameOrEqual(first.valueAt(index), other)) break;
  }
  leaveNested();
  return index == first.used;
}

function viewsEqual(first: Value, second: Value): bool {
  return asDict(first).length == asDict(second).length && orderOfViews(first, second) == 0;
}

function orderOfViews(first: Value, second: Value): i32 {
  enterNested();
  const order = compareViews(first, second);
  leaveNested();
  return order;
}

/** Bytes and bytearrays compare with each other, but not with strs. */
// @inline
function areAlikeTexts(first: Value, second: Value): bool {
  return isText(first) && isText(second) && is(first, Kind.Str) == is(second, Kind.Str);
}

function objectsEqual(first: Value, second: Value): bool {
  if (isNumber(first) && isNumber(second)) return numberCompare(first, second) == 0;
  charge(Price.dispatch);
  // Xian's times refuse any other type, but its sets answer before a time is asked.
  if (isSet(first) && !isSet(second)) return false;
  if (isTime(first) || isTime(second)) return timeCompare(first, second) == 0;
  if (areAlikeTexts(first, second)) return textsEqual(asText(first), asText(second));
  if (isSet(first)) return length(first) == length(second) && isSubset(asSet(first), asSet(second));
  if (isSetView(first) && isSetView(second)) return viewsEqual(first, second);
  if (kindOf(first) != kindOf(second)) return false;
  switch (kindOf(first)) {
    case Kind.List:
    case Kind.Tuple:
    case Kind.Slice:
      return listsEqual(changetype<List>(payloadOf(first)), changetype<List>(payloadOf(second)));
    case Kind.Dict:
      return dictsEqual(asDict(first), asDict(second));
    case Kind.Range:
      return rangesEqual(asRange(first), asRange(second));
    case Kind.TypeUnion:
      charge(Price.typeTest, 4);
      return unionMask(first) == unionMask(second);
    case Kind.Function:
    case Kind.BoundMethod:
      return sameCallable(first, second);
    default:
      return first == second;
  }
}

export function equal(first: Value, second: Value): bool {
  if (isSmall(first | second)) return first == second;
  if (is(first, Kind.Str) && is(second, Kind.Str)) return textsEqual(asText(first), asText(second));
  if ((first == NONE || second == NONE) && !isTime(first) && !isTime(second)) return first == second;
  const left = boolAsSmall(first);
  const right = boolAsSmall(second);
  return isSmall(left | right) ? left == right : objectsEqual(first, second);
}

export function notEqual(first: Value, second: Value): bool {
  return !equal(first, second);
}

/** The first items that differ decide, and failing those the lengths. */
function compareLists(first: List, second: List, operator: string): i32 {
  const shared = min(first.length, second.length);
  for (let index = 0; index < shared; index++) {
    charge(Price.compareItem);
    const left = first.at(index);
    const right = second.at(index);
    let order = 0;
    if (isSmall(left | right)) order = signOf(left, right);
    else if (is(left, Kind.Str) && is(right, Kind.Str)) order = textCompare(asText(left), asText(right));
    else {
      enterNested();
      if (!sameOrEqual(left, right)) order = compare(left, right, operator);
      leaveNested();
    }
    if (order) return order;
  }
  return signOf(first.length, second.length);
}

/** The operator is for the message when the two have no order. */
export function compare(first: Value, second: Value, operator: string): i32 {
  charge(Price.dispatch);
  if (isNumber(first) && isNumber(second)) return compareNumbers(first, second);
  if (<i32>first == <i32>second && (is(first, Kind.Tuple) || is(first, Kind.List))) {
    return compareLists(asList(first), asList(second), operator);
  }
  if (areAlikeTexts(first, second)) return textCompare(asText(first), asText(second));
  if (isTime(first) || isTime(second)) return timeCompare(first, second);
  if (isSet(first) && isSet(second)) return compareSets(asSet(first), asSet(second));
  if (isSetView(first) && isSetView(second)) {
    // As in Python, no item is looked up if the lengths already refute the operator.
    const sign = signOf(length(first), length(second));
    const isRefuted = sign ? sign < 0 != (operator.charCodeAt(0) == 0x3c) : operator.length == 1;
    return isRefuted ? UNORDERED : orderOfViews(first, second);
  }
  const template = "'{s}' not supported between instances of '{t}' and '{t}'";
  return <i32>fail(Fault.TypeError, template, literal(operator), first, second);
}

export function less(first: Value, second: Value): bool {
  return isSmall(first | second) ? first < second : compare(first, second, "<") < 0;
}

export function lessEqual(first: Value, second: Value): bool {
  return isSmall(first | second) ? first <= second : compare(first, second, "<=") <= 0;
}

export function greater(first: Value, second: Value): bool {
  return isSmall(first | second) ? first > second : compare(first, second, ">") == 1;
}

export function greaterEqual(first: Value, second: Value): bool {
  return isSmall(first | second) ? first >= second : <u32>compare(first, second, ">=") <= 1;
}

export function minimum(first: Value, second: Value): Value {
  return less(second, first) ? second : first;
}

export function maximum(first: Value, second: Value): Value {
  return greater(second, first) ? second : first;
}
