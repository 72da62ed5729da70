// Views of a dict's keys, values and items. Those of keys and items compare and combine as sets do.
import {
  asList,
  boolean,
  charge,
  is,
  Kind,
  List,
  listValue,
  MISSING,
  newList,
  Price,
  payloadOf,
  tagged,
  Value,
} from "../core";
import { sameOrEqual, UNORDERED } from "../protocol/compare";
import { advance, iterate, toList } from "../protocol/iteration";
import { asDict, dictGet } from "./dict";
import { hashKey } from "./keys";
import { Combination, combineSets, SortedSet, toSet } from "./set";

export function dictKeys(dict: Value): Value {
  return tagged(Kind.DictKeys, payloadOf(dict));
}

export function dictValues(dict: Value): Value {
  return tagged(Kind.DictValues, payloadOf(dict));
}

export function dictItems(dict: Value): Value {
  return tagged(Kind.DictItems, payloadOf(dict));
}

// @inline
export function isSetView(value: Value): bool {
  return is(value, Kind.DictKeys) || is(value, Kind.DictItems);
}

export function viewContains(view: Value, item: Value): bool {
  charge(Price.dispatch);
  if (is(view, Kind.DictKeys)) return dictGet(asDict(view), item) != MISSING;
  if (!is(item, Kind.Tuple) || asList(item).length != 2) return false;
  const value = dictGet(asDict(view), asList(item).at(0));
  return value != MISSING && sameOrEqual(value, asList(item).at(1));
}

/** Whether the view's answer for every item of the iterable is `contained`. */
function holdsForAll(view: Value, items: Value, contained: bool): bool {
  const iterator = iterate(items);
  for (let item = advance(iterator); item != MISSING; item = advance(iterator)) {
    if (viewContains(view, item) != contained) return false;
  }
  return true;
}

/** By inclusion. */
export function compareViews(first: Value, second: Value): i32 {
  const excess = asDict(first).length - asDict(second).length;
  if (excess > 0) return holdsForAll(first, second, true) ? 1 : UNORDERED;
  if (!holdsForAll(second, first, true)) return UNORDERED;
  return excess ? -1 : 0;
}

/** Of two views, Python walks the shorter and searches the longer. */
// @inline
function isLongerView(other: Value, view: Value): bool {
  return isSetView(other) && asDict(other).length > asDict(view).length;
}

export function viewIsDisjoint(view: Value, other: Value): Value {
  return boolean(isLongerView(other, view) ? holdsForAll(other, view, false) : holdsForAll(view, other, false));
}

/** Appends the items of the iterable for which the view's answer is `contained`. */
function gather(kept: List, view: Value, items: Value, contained: bool): List {
  const iterator = iterate(items);
  for (let item = advance(iterator); item != MISSING; item = advance(iterator)) {
    if (viewContains(view, item) == contained) kept.push(item);
  }
  return kept;
}

/** Views combine as Python's own sets do, whose members must be hashable. */
function hashableSet(items: List): SortedSet {
  for (let index = 0; index < items.length; index++) hashKey(items.at(index));
  return toSet(listValue(items));
}

/** One operand is a view, and the other any iterable. */
export function combineViews(first: Value, second: Value, combination: Combination): SortedSet {
  charge(Price.newSequence, 4);
  if (combination == Combination.intersection) {
    const isSwapped = !isSetView(first) || isLongerView(second, first);
    return hashableSet(gather(newList(), isSwapped ? second : first, isSwapped ? first : second, true));
  }
  if (combination == Combination.symmetricDifference && is(first, Kind.DictItems) && is(second, Kind.DictItems)) {
    return hashableSet(gather(gather(newList(), first, second, false), second, first, false));
  }
  return combineSets(hashableSet(toList(first)), hashableSet(toList(second)), combination);
}
