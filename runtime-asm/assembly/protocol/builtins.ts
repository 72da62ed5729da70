// The builtins that consume an iterable.

import { fillRow, iterateEach } from "../collection/zip";
import {
  asList,
  boolean,
  charge,
  FALSE,
  Fault,
  fail,
  is,
  isAbsent,
  isInteger,
  isSmall,
  Kind,
  listValue,
  literal,
  MISSING,
  NONE,
  newList,
  Price,
  small,
  smallOf,
  TRUE,
  Value,
} from "../core";
import { callBack, callBackWith } from "../execution/call";
import { floatOf, floatValue, toFloat64 } from "../number/float";
import { integerFitsI64, integerFromI64, integerToI64 } from "../number/integer";
import { add } from "./arithmetic";
import { greater, isTrue, less } from "./compare";
import { advance, itemsAhead, iterate, passItems } from "./iteration";
import { isCallable, isText } from "./types";

// @inline
function apply(callable: Value, item: Value): Value {
  if (isAbsent(callable)) return item;
  charge(Price.callBack);
  return callBackWith(callable, item);
}

export function boolNew(value: Value): Value {
  return boolean(value != MISSING && isTrue(value));
}

function hasItemThatIs(iterable: Value, truth: bool): bool {
  const iterator = iterate(iterable);
  const items = itemsAhead(iterator);
  const other = truth ? FALSE : TRUE;
  let passed = 0;
  while (passed < items.length && items.at(passed) == other) passed++;
  passItems(iterator, passed);
  for (let item = advance(iterator); item != MISSING; item = advance(iterator)) {
    if ((isSmall(item) ? item != small(0) : isTrue(item)) == truth) return true;
  }
  return false;
}

export function builtinAny(iterable: Value): Value {
  return boolean(hasItemThatIs(iterable, true));
}

export function builtinAll(iterable: Value): Value {
  return boolean(!hasItemThatIs(iterable, false));
}

function failExtreme(fault: Fault, template: string, greatest: bool): Value {
  return fail(fault, template, literal(greatest ? "max" : "min"));
}

// @inline
function beats(key: Value, other: Value, greatest: bool): bool {
  if (isSmall(key | other)) return greatest ? key > other : key < other;
  return greatest ? greater(key, other) : less(key, other);
}

/** Passes the small ints that a list starts with, and gives the best of them, or the missing value. */
function passSmallInts(iterator: Value, greatest: bool): Value {
  const items = itemsAhead(iterator);
  // Flipping the bits reverses the order.
  const flip: i64 = greatest ? 0 : -1;
  let best = i64.MIN_VALUE;
  let passed = 0;
  for (; passed < items.length && isSmall(items.at(passed)); passed++) best = max(best, items.at(passed) ^ flip);
  passItems(iterator, passed);
  return passed ? best ^ flip : MISSING;
}

function extreme(key: Value, fallback: Value, values: Value, greatest: bool): Value {
  const count = asList(values).length;
  if (!count) return failExtreme(Fault.TypeError, "{s} expected at least 1 argument, got 0", greatest);
  if (count > 1 && fallback != MISSING) {
    return failExtreme(
      Fault.TypeError,
      "Cannot specify a default for {s}() with multiple positional arguments",
      greatest,
    );
  }
  const iterator = iterate(count == 1 ? asList(values).at(0) : values);
  let best = fallback;
  let bestKey = isAbsent(key) ? passSmallInts(iterator, greatest) : MISSING;
  if (bestKey != MISSING) best = bestKey;
  for (let item = advance(iterator); item != MISSING; item = advance(iterator)) {
    const itemKey = apply(key, item);
    if (bestKey != MISSING && !beats(itemKey, bestKey, greatest)) continue;
    best = item;
    bestKey = itemKey;
  }
  return best == MISSING ? failExtreme(Fault.ValueError, "{s}() iterable argument is empty", greatest) : best;
}

export function builtinMin(key: Value, fallback: Value, values: Value): Value {
  return extreme(key, fallback, values, false);
}

export function builtinMax(key: Value, fallback: Value, values: Value): Value {
  return extreme(key, fallback, values, true);
}

function sumAny(iterator: Value, total: Value): Value {
  for (let item = advance(iterator); item != MISSING; item = advance(iterator)) total = add(total, item);
  return total;
}

/** Neumaier's compensated sum, for as long as the items are floats and integers. */
function sumFloats(iterator: Value, start: f64): Value {
  let total = start;
  let lost: f64 = 0;
  let item = advance(iterator);
  for (; is(item, Kind.Float) || isInteger(item); item = advance(iterator)) {
    charge(Price.compareItem);
    const term = toFloat64(item);
    const sum = total + term;
    lost += abs(total) >= abs(term) ? total - sum + term : term - sum + total;
    total = sum;
  }
  const result = floatValue(lost != 0 && isFinite(lost) ? total + lost : total);
  return item == MISSING ? result : sumAny(iterator, add(result, item));
}

// @inline
function overflows(total: i64, term: i64): bool {
  const sum = total + term;
  return ((sum ^ total) & (sum ^ term)) < 0;
}

/** As in CPython, later floats are compensated only if the integers before them never left 64 bits. */
function sumIntegers(iterator: Value, total: i64): Value {
  const items = itemsAhead(iterator);
  let passed = 0;
  for (const count = items.length; passed < count && isSmall(items.at(passed)); passed++) {
    const term = smallOf(items.at(passed));
    if (overflows(total, term)) break;
    total += term;
  }
  passItems(iterator, passed);
  let item = advance(iterator);
  for (; isSmall(item) || (isInteger(item) && integerFitsI64(item)); item = advance(iterator)) {
    const term = isSmall(item) ? smallOf(item) : integerToI64(item);
    if (overflows(total, term)) break;
    total += term;
  }
  if (item == MISSING) return integerFromI64(total);
  const result = add(integerFromI64(total), item);
  return is(result, Kind.Float) ? sumFloats(iterator, floatOf(result)) : sumAny(iterator, result);
}

export function builtinSum(iterable: Value, start: Value): Value {
  const iterator = iterate(iterable);
  if (start == MISSING) start = small(0);
  if (isText(start)) return fail(Fault.TypeError, "sum() can't sum {t} [use join() instead]", start);
  if (isSmall(start) || (is(start, Kind.BigInt) && integerFitsI64(start))) {
    return sumIntegers(iterator, integerToI64(start));
  }
  return is(start, Kind.Float) ? sumFloats(iterator, floatOf(start)) : sumAny(iterator, start);
}

export function builtinMap(callable: Value, iterables: Value): Value {
  if (!isCallable(callable)) return fail(Fault.TypeError, "map() must have a callable first argument");
  const count = asList(iterables).length;
  if (!count) return fail(Fault.TypeError, "map() must have at least two arguments");
  const iterators = iterateEach(asList(iterables));
  const row = newList(count);
  const results = newList();
  while (fillRow(row, iterators) == count) {
    charge(Price.callBack);
    const result = callBack(callable, row.items, count);
    results.push(result);
  }
  return listValue(results);
}

export function builtinFilter(callable: Value, iterable: Value): Value {
  if (callable != NONE && !isCallable(callable)) {
    return fail(Fault.TypeError, "filter() must have a callable first argument or None");
  }
  const iterator = iterate(iterable);
  const kept = newList();
  for (let item = advance(iterator); item != MISSING; item = advance(iterator)) {
    charge(Price.compareItem);
    if (isTrue(apply(callable, item))) kept.push(item);
  }
  return listValue(kept);
}
