// Views of a dict's keys, values and items. Those of keys and items compare and combine as sets do.
import { asList, boolean, is, Kind, MISSING, payloadOf, tagged, Value } from "../core";
import { sameOrEqual, UNORDERED } from "../protocol/compare";
import { advance, iterate } from "../protocol/iteration";
import { asDict, dictGet } from "./dict";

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

export function viewIsDisjoint(view: Value, other: Value): Value {
  return boolean(holdsForAll(view, other, false));
}
