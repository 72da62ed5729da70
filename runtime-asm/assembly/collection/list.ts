// What changes a list.
import {
  asList,
  charge,
  copyBytes,
  Fault,
  fail,
  isListOrTuple,
  List,
  MISSING,
  NONE,
  Price,
  setValueAt,
  small,
  Value,
  valueAt,
} from "../core";
import { toSize } from "../number/integer";
import { advance, itemsOf, iterate, toList } from "../protocol/iteration";
import { findItem } from "./sequence";
import { chargeStrides, resolveSlice } from "./slice";

/** A loop moves this many sooner than `memory.copy` does. */
const FEW_ITEMS = 16;

function moveItems(list: List, target: i32, source: i32, count: i32): void {
  if (!count || target == source) return;
  charge(Price.moveItem, count + 16);
  const to = list.items + ((<usize>target) << 3);
  const from = list.items + ((<usize>source) << 3);
  if (count > FEW_ITEMS) memory.copy(to, from, (<usize>count) << 3);
  else if (target < source) for (let index = 0; index < count; index++) setValueAt(to, index, valueAt(from, index));
  else while (count--) setValueAt(to, count, valueAt(from, count));
}

export function insertAt(list: List, index: i32, item: Value): void {
  list.reserve(1);
  moveItems(list, index + 1, index, list.length - index);
  list.length++;
  list.put(index, item);
}

/** Closes the gap from its nearer end, so that a long list used as a queue moves nothing. */
export function removeAt(list: List, index: i32): Value {
  const item = list.at(index);
  const later = --list.length - index;
  if (index < later && later > FEW_ITEMS) {
    moveItems(list, 1, 0, index);
    list.items += 8;
    list.capacity--;
  } else moveItems(list, index, index + 1, later);
  return item;
}

export function reverseItems(list: List): void {
  charge(Price.strideItem, list.length >> 1);
  for (let low = 0, high = list.length - 1; low < high; low++, high--) {
    const item = list.at(low);
    list.put(low, list.at(high));
    list.put(high, item);
  }
}

export function assignSlice(receiver: Value, slice: Value, iterable: Value): void {
  const list = asList(receiver);
  // Python finds a fault in the slice first. Iterating may resolve another slice, so this one is resolved again.
  if (!isListOrTuple(iterable)) resolveSlice(slice, list.length);
  const items = iterable == receiver ? toList(iterable) : itemsOf(iterable);
  const span = resolveSlice(slice, list.length);
  if (span.step == 1) {
    const end = span.start + span.count;
    list.reserve(items.length - span.count);
    moveItems(list, span.start + items.length, end, list.length - end);
    charge(Price.copy, (<i64>items.length) << 3);
    copyBytes(list.items + ((<usize>span.start) << 3), items.items, (<usize>items.length) << 3);
    list.length += items.length - span.count;
    return;
  }
  if (items.length != span.count) {
    const template = "attempt to assign sequence of size {s} to extended slice of size {s}";
    fail(Fault.ValueError, template, small(items.length), small(span.count));
  }
  chargeStrides(span);
  for (let index = 0; index < span.count; index++) list.put(span.start + index * span.step, items.at(index));
}

export function listAppend(list: Value, item: Value): void {
  asList(list).push(item);
}

export function listAppendMethod(list: Value, item: Value): Value {
  asList(list).push(item);
  return NONE;
}

export function listExtend(receiver: Value, iterable: Value): Value {
  const list = asList(receiver);
  if (isListOrTuple(iterable)) {
    const count = asList(iterable).length;
    list.reserve(count);
    charge(Price.copy, (<i64>count) << 3);
    copyBytes(list.items + ((<usize>list.length) << 3), asList(iterable).items, (<usize>count) << 3);
    list.length += count;
    return NONE;
  }
  const iterator = iterate(iterable);
  for (let item = advance(iterator); item != MISSING; item = advance(iterator)) list.push(item);
  return NONE;
}

export function listInsert(receiver: Value, position: Value, item: Value): Value {
  const list = asList(receiver);
  const index = toSize(position);
  insertAt(list, <i32>(index < 0 ? max<i64>(index + list.length, 0) : min<i64>(index, list.length)), item);
  return NONE;
}

export function listPop(receiver: Value, position: Value): Value {
  const list = asList(receiver);
  let index: i64 = position == MISSING ? -1 : toSize(position);
  if (!list.length) return fail(Fault.IndexError, "pop from empty list");
  if (index < 0) index += list.length;
  return <u64>index < <u64>list.length ? removeAt(list, <i32>index) : fail(Fault.IndexError, "pop index out of range");
}

export function listRemove(receiver: Value, item: Value): Value {
  const list = asList(receiver);
  const index = findItem(list, item, 0, list.length);
  if (index < 0) return fail(Fault.ValueError, "list.remove(x): x not in list");
  removeAt(list, index);
  return NONE;
}

export function listClear(list: Value): Value {
  asList(list).length = 0;
  return NONE;
}

export function listReverse(list: Value): Value {
  reverseItems(asList(list));
  return NONE;
}
