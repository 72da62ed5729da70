import { charge, Fault, fail, is, Kind, MISSING, NONE, Price, pair, small, Value } from "../core";
import { advance, isIterable, itemsOf, iterate } from "../protocol/iteration";
import {
  asDict,
  claimEntry,
  copyEntries,
  Dict,
  dictGet,
  dictSet,
  dictValue,
  emptyDict,
  findEntry,
  newDict,
  removeEntry,
} from "./dict";

// @inline
function orNone(value: Value): Value {
  return value == MISSING ? NONE : value;
}

export function failKey(key: Value): Value {
  return fail(Fault.KeyError, "{r}", key);
}

/** Adds the entries of a dict, or of an iterable of pairs. */
export function addEntries(dict: Dict, source: Value): void {
  if (is(source, Kind.Dict)) {
    copyEntries(dict, asDict(source));
    return;
  }
  const iterator = iterate(source);
  let count = 0;
  for (let item = advance(iterator); item != MISSING; item = advance(iterator)) {
    if (!isIterable(item))
      fail(Fault.TypeError, "dictionary update sequence element #{s} is not iterable", small(count));
    const parts = itemsOf(item);
    if (parts.length != 2) {
      const template = "dictionary update sequence element #{s} has length {s}; 2 is required";
      fail(Fault.ValueError, template, small(count), small(parts.length));
    }
    dictSet(dict, parts.at(0), parts.at(1));
    count++;
  }
}

export function buildDict(): Value {
  return dictValue(newDict());
}

export function dictMerge(dict: Value, other: Value): void {
  if (!is(other, Kind.Dict)) fail(Fault.TypeError, "'{t}' object is not a mapping", other);
  copyEntries(asDict(dict), asDict(other));
}

export function dictNew(source: Value, keywords: Value): Value {
  const dict = buildDict();
  dictUpdate(dict, source, keywords);
  return dict;
}

export function dictUpdate(dict: Value, source: Value, keywords: Value): Value {
  if (source != MISSING) addEntries(asDict(dict), source);
  copyEntries(asDict(dict), asDict(keywords));
  return NONE;
}

export function dictCopy(dict: Value): Value {
  const copy = newDict();
  copyEntries(copy, asDict(dict));
  return dictValue(copy);
}

export function dictFromKeys(keys: Value, value: Value): Value {
  const dict = newDict();
  const iterator = iterate(keys);
  for (let key = advance(iterator); key != MISSING; key = advance(iterator)) dictSet(dict, key, orNone(value));
  return dictValue(dict);
}

export function dictGetOr(dict: Value, key: Value, fallback: Value): Value {
  const value = dictGet(asDict(dict), key);
  return value == MISSING ? orNone(fallback) : value;
}

export function dictSetDefault(dict: Value, key: Value, fallback: Value): Value {
  const entry = claimEntry(asDict(dict), key);
  if (entry.value == MISSING) entry.value = orNone(fallback);
  return entry.value;
}

export function dictPop(receiver: Value, key: Value, fallback: Value): Value {
  const dict = asDict(receiver);
  // Python does not hash the key when the dict is empty.
  const entry = dict.length ? findEntry(dict, key) : null;
  if (!entry) return fallback == MISSING ? failKey(key) : fallback;
  const value = entry.value;
  removeEntry(dict, entry);
  return value;
}

export function dictPopItem(receiver: Value): Value {
  const dict = asDict(receiver);
  if (!dict.length) return fail(Fault.KeyError, "'popitem(): dictionary is empty'");
  for (; dict.keyAt(dict.used - 1) == MISSING; dict.used--) charge(Price.skipEntry);
  const entry = dict.entryAt(dict.used - 1);
  const item = pair(entry.key, entry.value);
  removeEntry(dict, entry);
  return item;
}

export function dictClear(dict: Value): Value {
  emptyDict(asDict(dict));
  return NONE;
}
