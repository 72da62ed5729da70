// A stable merge sort of 16-byte records: the prefix of a key, then the key's address.
import {
  allocate,
  asList,
  charge,
  copyBytes,
  Fault,
  fail,
  isAbsent,
  List,
  listValue,
  MISSING,
  NONE,
  newList,
  Price,
  shrink,
  Value,
  valueAt,
} from "../core";
import { callBackWith } from "../execution/call";
import { compare, isTrue } from "../protocol/compare";
import { toList } from "../protocol/iteration";
import { compareMembers } from "./members";
import { writePrefixes } from "./prefix";

export const enum Order {
  /** Python's `<`. */
  natural,
  memberValue,
  memberType,
}

const RECORD: usize = 16;
/**
 * Fewer records than this are sorted with the comparisons that CPython makes, so even keys with no total order
 * (NaNs, sets) end where they do there.
 */
const SHORT: usize = 64 * RECORD;
/** The parts of a longer sort are merged from this size up. */
const LEAF: usize = 8 * RECORD;

function keyPrecedes(first: usize, second: usize, order: Order): bool {
  charge(Price.sortTie);
  const key = load<Value>(load<usize>(first, 8));
  const other = load<Value>(load<usize>(second, 8));
  return (
    (order == Order.natural ? compare(key, other, "<") : compareMembers(key, other, order == Order.memberType)) < 0
  );
}

// @inline
function precedes(first: usize, second: usize, order: Order): bool {
  const prefix = load<i64>(first);
  const other = load<i64>(second);
  return prefix == other ? keyPrecedes(first, second, order) : prefix < other;
}

function reverseRecords(start: usize, end: usize): void {
  for (let last = end - RECORD; start < last; start += RECORD, last -= RECORD) {
    const record = v128.load(start);
    v128.store(start, v128.load(last));
    v128.store(last, record);
  }
}

function skipAscending(at: usize, end: usize, order: Order): usize {
  while (at < end && !precedes(at, at - RECORD, order)) at += RECORD;
  return at;
}

/** The end of the leading run, which is turned round if it descends. */
function takeRun(start: usize, end: usize, order: Order): usize {
  let at = skipAscending(start + RECORD, end, order);
  if (at == end || (at > start + RECORD && precedes(start, at - RECORD, order))) return at;
  // Each stretch of equal keys is reversed twice, which keeps its order.
  reverseRecords(start, at);
  let equals = at;
  for (at += RECORD; at < end; at += RECORD) {
    if (precedes(at, at - RECORD, order)) {
      reverseRecords(equals, at);
      equals = at;
    } else if (precedes(at - RECORD, at, order)) break;
  }
  reverseRecords(equals, at);
  reverseRecords(start, at);
  return skipAscending(at, end, order);
}

function sortByInsertion(start: usize, end: usize, order: Order): void {
  for (let at = takeRun(start, end, order); at < end; at += RECORD) {
    charge(Price.sortSearch, 32 - clz(<i32>((at - start) / RECORD)));
    let low = start;
    let high = at;
    while (low < high) {
      const middle = low + (((high - low) >> 1) & ~(RECORD - 1));
      const isBefore = precedes(at, middle, order);
      high = select(middle, high, isBefore);
      low = select(low, middle + RECORD, isBefore);
    }
    const record = v128.load(at);
    for (let gap = at; gap > low; gap -= RECORD) v128.store(gap, v128.load(gap - RECORD));
    v128.store(low, record);
  }
}

/** `spare` has room for half of the records. */
function sortRecords(start: usize, end: usize, spare: usize, order: Order): void {
  if (end - start <= LEAF) {
    sortByInsertion(start, end, order);
    return;
  }
  const half = ((end - start) >> 1) & ~(RECORD - 1);
  let right = start + half;
  sortRecords(start, right, spare, order);
  sortRecords(right, end, spare, order);
  if (!precedes(right, right - RECORD, order)) return;
  charge(Price.sortMerge, (end - start) / RECORD);
  copyBytes(spare, start, half);
  let left = spare;
  let target = start;
  for (; target < right && right < end; target += RECORD) {
    const takesRight = precedes(right, left, order);
    v128.store(target, v128.load(select(right, left, takesRight)));
    right += <usize>takesRight * RECORD;
    left += <usize>!takesRight * RECORD;
  }
  copyBytes(target, left, right - target);
}

/** Sorts `count` items by the keys at the same indices. */
export function sortItems(items: usize, keys: usize, count: i32, order: Order, descending: bool = false): void {
  if (count < 2) return;
  charge(Price.sortItem, count);
  const bytes = <u64>count * (RECORD + RECORD / 2);
  const start = allocate(bytes);
  const end = start + <usize>count * RECORD;
  writePrefixes(start, RECORD, keys, count);
  for (let at = start, key = keys; at < end; at += RECORD, key += 8) store<usize>(at, key, 8);
  if (descending) reverseRecords(start, end);
  if (end - start < SHORT) sortByInsertion(start, end, order);
  else sortRecords(start, end, end, order);
  if (descending) reverseRecords(start, end);
  for (let at = start; at < end; at += RECORD) store<Value>(at, load<Value>(load<usize>(at, 8) - keys + items));
  for (let at = start; at < end; at += RECORD, items += 8) store<Value>(items, load<Value>(at));
  shrink(start, <usize>bytes, 0);
}

export function sortList(list: List): void {
  sortItems(list.items, list.items, list.length, Order.natural);
}

/** As in Python, the list looks empty to the key function. */
function keysOf(list: List, key: Value): List {
  const items = list.items;
  const capacity = list.capacity;
  const keys = newList(list.length);
  list.items = 0;
  list.length = 0;
  list.capacity = 0;
  for (let index = 0; index < keys.length; index++) {
    charge(Price.callBack);
    keys.put(index, callBackWith(key, valueAt(items, index)));
  }
  // A change is reported after the sort, whose own errors come first.
  if (list.items) {
    sortList(keys);
    fail(Fault.ValueError, "list modified during sort");
  }
  list.items = items;
  list.length = keys.length;
  list.capacity = capacity;
  return keys;
}

export function listSort(receiver: Value, key: Value, reverse: Value): Value {
  const list = asList(receiver);
  const descending = reverse != MISSING && isTrue(reverse);
  const keys = isAbsent(key) ? list : keysOf(list, key);
  sortItems(list.items, keys.items, list.length, Order.natural, descending);
  return NONE;
}

export function builtinSorted(iterable: Value, key: Value, reverse: Value): Value {
  const list = listValue(toList(iterable));
  listSort(list, key, reverse);
  return list;
}
