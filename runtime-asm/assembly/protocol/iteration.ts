import { asDict, isDictView } from "../collection/dict";
import { listExtend } from "../collection/list";
import { asRange, rangeItem, rangeItems } from "../collection/range";
import { isSet, setItems } from "../collection/set";
import { zipNext } from "../collection/zip";
import {
  asList,
  asText,
  charge,
  chargeEach,
  create,
  Fault,
  fail,
  is,
  isListOrTuple,
  Kind,
  kindOf,
  List,
  listOf,
  listValue,
  MISSING,
  NO_ITEMS,
  NONE,
  newList,
  Price,
  pair,
  payloadOf,
  small,
  smallOf,
  tagged,
  tupleValue,
  Value,
} from "../core";
import { storeItems } from "../state/stores";
import { textItem } from "../text/sequence";
import { length } from "./items";
import { isStore, isText } from "./types";

/** Compiled code advances this inline. */
@unmanaged
class ListIterator {
  index!: i32;
  list!: List;
}

/** Walks any other sequence or a dict, in either direction. Its kind is `Iterator` or `Reversed`. */
@unmanaged
class Cursor {
  /** None, once it has ended. */
  source!: Value;
  index!: i32;
  step!: i32;
  /** The source's length at the start, and how many of a dict's entries are still to come. */
  length!: i32;
  remaining!: i32;
}

// @inline
function iterateList(list: List): Value {
  const iterator = create<ListIterator>();
  iterator.index = 0;
  iterator.list = list;
  return tagged(Kind.ListIterator, changetype<usize>(iterator));
}

// @inline
function isDictOrView(value: Value): bool {
  return is(value, Kind.Dict) || isDictView(value);
}

// @inline
function isIterator(value: Value): bool {
  return kindOf(value) >= Kind.ListIterator && kindOf(value) <= Kind.Reversed;
}

export function isIterable(value: Value): bool {
  return (kindOf(value) >= Kind.Str && kindOf(value) <= Kind.DictItems) || isIterator(value) || isStore(value);
}

function newCursor(kind: Kind, source: Value, step: i32): Value {
  charge(Price.newSequence);
  const cursor = create<Cursor>();
  cursor.source = source;
  cursor.step = step;
  cursor.length = <i32>smallOf(length(source));
  cursor.remaining = cursor.length;
  cursor.index = step > 0 ? 0 : (isDictOrView(source) ? asDict(source).used : cursor.length) - 1;
  return tagged(kind, changetype<usize>(cursor));
}

export function iterate(value: Value): Value {
  if (isListOrTuple(value)) return iterateList(asList(value));
  if (isIterator(value)) return value;
  // A loop sees a set as it was at the start.
  if (isSet(value)) return iterateList(is(value, Kind.Set) ? toList(value) : setItems(value));
  if (isStore(value)) return iterate(storeItems(value));
  if (!isIterable(value)) return fail(Fault.TypeError, "'{t}' object is not iterable", value);
  return newCursor(Kind.Iterator, value, 1);
}

export function reversedNew(value: Value): Value {
  if (isText(value) || is(value, Kind.Tuple)) return newCursor(Kind.Reversed, value, -1);
  if (isStore(value)) return newCursor(Kind.Reversed, tupleValue(toList(value)), -1);
  // In Python these have iterators of their own, which are not instances of `reversed`.
  if (is(value, Kind.List) || is(value, Kind.Range) || isDictOrView(value)) return newCursor(Kind.Iterator, value, -1);
  return fail(Fault.TypeError, "'{t}' object is not reversible", value);
}

// @inline
function nextEntry(cursor: Cursor): Value {
  const view = cursor.source;
  const dict = asDict(view);
  if (dict.length != cursor.length) return fail(Fault.RuntimeError, "dictionary changed size during iteration");
  for (let index = cursor.index; <u32>index < <u32>dict.used; index += cursor.step) {
    const entry = dict.entryAt(index);
    if (entry.key == MISSING) {
      charge(Price.skipEntry);
      continue;
    }
    if (!cursor.remaining--) return fail(Fault.RuntimeError, "dictionary keys changed during iteration");
    cursor.index = index + cursor.step;
    if (!is(view, Kind.DictItems)) return is(view, Kind.DictValues) ? entry.value : entry.key;
    charge(Price.newSequence);
    return pair(entry.key, entry.value);
  }
  cursor.source = NONE;
  return MISSING;
}

function nextInCursor(cursor: Cursor): Value {
  charge(Price.cursorStep);
  const source = cursor.source;
  if (isDictOrView(source)) return nextEntry(cursor);
  if (source == NONE) return MISSING;
  const index = cursor.index;
  cursor.index += cursor.step;
  if (is(source, Kind.Range)) {
    if (<u32>index < <u32>cursor.length) return rangeItem(asRange(source), index);
  } else if (isText(source)) {
    if (<u32>index < <u32>asText(source).length) return textItem(source, index);
  } else if (<u32>index < <u32>asList(source).length) return asList(source).at(index);
  cursor.source = NONE;
  return MISSING;
}

/** An iterator that has ended stays so, even if its list then grows. */
// @inline
function nextInList(iterator: Value): Value {
  const state = changetype<ListIterator>(payloadOf(iterator));
  if (state.index < state.list.length) return state.list.at(state.index++);
  state.index = i32.MAX_VALUE;
  return MISSING;
}

export function next(iterator: Value): Value {
  if (is(iterator, Kind.ListIterator)) return nextInList(iterator);
  return is(iterator, Kind.Zip) ? zipNext(iterator) : nextInCursor(changetype<Cursor>(payloadOf(iterator)));
}

/** `next` for the runtime's own loops, which have no basic block to pay for it. */
export function advance(iterator: Value): Value {
  charge(Price.iterateItem);
  return is(iterator, Kind.ListIterator) ? nextInList(iterator) : next(iterator);
}

/** The items that a new iterator has yet to give, if they lie in a list. Otherwise there are none. */
// @inline
export function itemsAhead(iterator: Value): List {
  const isNew = is(iterator, Kind.ListIterator) && !changetype<ListIterator>(payloadOf(iterator)).index;
  return isNew ? changetype<ListIterator>(payloadOf(iterator)).list : NO_ITEMS;
}

/** Pays for the first `count` of `itemsAhead` at once, as that many calls of `advance` would, and passes them. */
// @inline
export function passItems(iterator: Value, count: i32): void {
  if (!count) return;
  chargeEach(Price.iterateItem, count);
  changetype<ListIterator>(payloadOf(iterator)).index = count;
}

/** Always a new list. */
export function toList(iterable: Value): List {
  if (isListOrTuple(iterable) || isSet(iterable)) {
    const items = isSet(iterable) ? setItems(iterable) : asList(iterable);
    return listOf(items.items, items.length);
  }
  if (is(iterable, Kind.Range)) return rangeItems(asRange(iterable));
  const list = newList();
  if (isText(iterable) || isDictOrView(iterable)) list.reserve(smallOf(length(iterable)));
  listExtend(listValue(list), iterable);
  return list;
}

/** A list or tuple itself, and otherwise a list of the iterable's items. */
// @inline
export function itemsOf(iterable: Value): List {
  return isListOrTuple(iterable) ? asList(iterable) : toList(iterable);
}

/** Takes at most one item too many. */
function takeForUnpacking(value: Value, count: i32): List {
  if (!isIterable(value)) fail(Fault.TypeError, "cannot unpack non-iterable {t} object", value);
  charge(Price.newSequence);
  const iterator = iterate(value);
  const items = newList();
  while (items.length <= count) {
    const item = advance(iterator);
    if (item == MISSING) break;
    items.push(item);
  }
  return items;
}

export function unpack(value: Value, count: i32): Value {
  const items = isListOrTuple(value) ? value : tupleValue(takeForUnpacking(value, count));
  const found = asList(items).length;
  if (found == count) return items;
  if (found > count) {
    const template =
      items == value || is(value, Kind.Dict)
        ? "too many values to unpack (expected {s}, got {s})"
        : "too many values to unpack (expected {s})";
    return fail(Fault.ValueError, template, small(count), length(is(value, Kind.Dict) ? value : items));
  }
  return fail(Fault.ValueError, "not enough values to unpack (expected {s}, got {s})", small(count), small(found));
}

export function itemAt(sequence: Value, index: i32): Value {
  return asList(sequence).at(index);
}
