// Subscripts, `len` and `in`.

import { asDict, dictGet, dictSet, isDictView } from "../collection/dict";
import { failKey } from "../collection/dict-methods";
import { assignSlice } from "../collection/list";
import { asRange, findInRange, rangeItem, rangeSlice } from "../collection/range";
import { findItem, sequenceSlice } from "../collection/sequence";
import { asSet, findMember, isSet } from "../collection/set";
import { resolveSlice } from "../collection/slice";
import { isSetView, viewContains } from "../collection/views";
import {
  asList,
  asText,
  charge,
  Fault,
  fail,
  is,
  isInteger,
  isListOrTuple,
  isSmall,
  Kind,
  MISSING,
  Price,
  payloadOf,
  small,
  smallOf,
  Value,
} from "../core";
import { clampIndex } from "../number/integer";
import { storeContains, storeGetItem, storeLength, storeSetItem } from "../state/stores";
import { byteArgument } from "../text/arguments";
import { byteArraySetItem, byteArraySetSlice, textContains, textItem, textSlice } from "../text/sequence";
import { sameOrEqual } from "./compare";
import { advance, isIterable, iterate } from "./iteration";
import { isStore, isText } from "./types";

function checkedIndex(sequence: Value, key: Value, count: i32): i32 {
  if (!isInteger(key)) fail(Fault.TypeError, "{t} indices must be integers or slices, not {t}", sequence, key);
  let index = isSmall(key) ? smallOf(key) : clampIndex(key);
  if (index < 0) index += count;
  if (<u64>index >= <u64>count) fail(Fault.IndexError, "{t} index out of range", sequence);
  return <i32>index;
}

function getSlice(sequence: Value, slice: Value): Value {
  charge(Price.slice);
  if (isListOrTuple(sequence)) return sequenceSlice(sequence, slice);
  if (is(sequence, Kind.Range)) return rangeSlice(asRange(sequence), slice);
  const span = resolveSlice(slice, asText(sequence).length);
  return textSlice(sequence, span.start, span.step, span.count);
}

/** Type arguments, as in `list[int]`, mean nothing when a contract runs. */
function isGeneric(value: Value): bool {
  return is(value, Kind.Type) && <Kind>payloadOf(value) >= Kind.List && <Kind>payloadOf(value) <= Kind.FrozenSet;
}

export function getItem(container: Value, key: Value): Value {
  if (is(container, Kind.Dict)) {
    const value = dictGet(asDict(container), key);
    return value == MISSING ? failKey(key) : value;
  }
  if (isListOrTuple(container)) {
    if (is(key, Kind.Slice)) return getSlice(container, key);
    return asList(container).at(checkedIndex(container, key, asList(container).length));
  }
  charge(Price.dispatch);
  if (isText(container) || is(container, Kind.Range)) {
    if (is(key, Kind.Slice)) return getSlice(container, key);
    if (isText(container)) return textItem(container, checkedIndex(container, key, asText(container).length));
    return rangeItem(asRange(container), checkedIndex(container, key, asRange(container).length));
  }
  if (isStore(container)) return storeGetItem(container, key);
  return isGeneric(container) ? container : fail(Fault.TypeError, "'{t}' object is not subscriptable", container);
}

function setInByteArray(array: Value, key: Value, value: Value): void {
  if (is(key, Kind.Slice)) {
    charge(Price.slice);
    const span = resolveSlice(key, asText(array).length);
    byteArraySetSlice(array, span.start, span.stop, span.step, span.count, value);
  } else {
    charge(Price.dispatch);
    // Python checks the byte before the index.
    byteArgument(value);
    byteArraySetItem(array, checkedIndex(array, key, asText(array).length), value);
  }
}

export function setItem(container: Value, key: Value, value: Value): void {
  if (is(container, Kind.Dict)) dictSet(asDict(container), key, value);
  else if (is(container, Kind.List)) {
    if (is(key, Kind.Slice)) {
      charge(Price.slice);
      assignSlice(container, key, value);
    } else asList(container).put(checkedIndex(container, key, asList(container).length), value);
  } else if (is(container, Kind.ByteArray)) setInByteArray(container, key, value);
  else if (isStore(container)) storeSetItem(container, key, value);
  else fail(Fault.TypeError, "'{t}' object does not support item assignment", container);
}

export function length(value: Value): Value {
  if (isListOrTuple(value)) return small(asList(value).length);
  if (isText(value)) return small(asText(value).length);
  if (is(value, Kind.Dict) || isDictView(value)) return small(asDict(value).length);
  if (isSet(value)) return small(asSet(value).members.length);
  if (is(value, Kind.Range)) return small(asRange(value).length);
  return isStore(value) ? storeLength(value) : fail(Fault.TypeError, "object of type '{t}' has no len()", value);
}

export function isIn(item: Value, container: Value): bool {
  if (is(container, Kind.Dict)) return dictGet(asDict(container), item) != MISSING;
  if (isListOrTuple(container)) return findItem(asList(container), item, 0, asList(container).length) >= 0;
  if (isText(container)) return textContains(container, item);
  if (isSet(container)) return findMember(asSet(container), item) >= 0;
  if (isSetView(container)) return viewContains(container, item);
  if (is(container, Kind.Range)) return findInRange(asRange(container), item) >= 0;
  if (isStore(container)) return storeContains(container, item);
  if (!isIterable(container)) fail(Fault.TypeError, "argument of type '{t}' is not a container or iterable", container);
  const iterator = iterate(container);
  for (let other = advance(iterator); other != MISSING; other = advance(iterator)) {
    if (sameOrEqual(other, item)) return true;
  }
  return false;
}
