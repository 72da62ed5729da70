// What lists and tuples share.
import {
  asList,
  asText,
  charge,
  chargeEach,
  copyBytes,
  Fault,
  fail,
  is,
  isInteger,
  isSmall,
  Kind,
  kindOf,
  Limit,
  List,
  listOf,
  listValue,
  MISSING,
  newList,
  Price,
  small,
  tagged,
  tupleValue,
  Value,
} from "../core";
import { clampIndex, toSize } from "../number/integer";
import { sameOrEqual, textsEqual } from "../protocol/compare";
import { toList } from "../protocol/iteration";
import { chargeStrides, clampBound, resolveSlice } from "./slice";

// @inline
function like(sequence: Value, items: List): Value {
  return tagged(kindOf(sequence), changetype<usize>(items));
}

export function buildList(values: usize, count: i32): Value {
  return listValue(listOf(values, count));
}

export function buildTuple(values: usize, count: i32): Value {
  return tupleValue(listOf(values, count));
}

/** Also a copy of a list. */
export function listFromTuple(tuple: Value): Value {
  return buildList(asList(tuple).items, asList(tuple).length);
}

export function tupleFromList(list: Value): Value {
  return buildTuple(asList(list).items, asList(list).length);
}

export function listNew(iterable: Value): Value {
  return listValue(iterable == MISSING ? newList() : toList(iterable));
}

export function tupleNew(iterable: Value): Value {
  return is(iterable, Kind.Tuple) ? iterable : tupleValue(iterable == MISSING ? newList() : toList(iterable));
}

export function sequenceConcat(first: Value, second: Value): Value {
  if (kindOf(first) != kindOf(second)) {
    return fail(Fault.TypeError, 'can only concatenate {t} (not "{t}") to {t}', first, second, first);
  }
  const head = asList(first);
  const tail = asList(second);
  charge(Price.newSequence);
  if (is(first, Kind.Tuple) && !(head.length && tail.length)) return head.length ? first : second;
  const length = <i64>head.length + tail.length;
  charge(Price.copy, length << 3);
  const joined = newList(length);
  const headBytes = (<usize>head.length) << 3;
  copyBytes(joined.items, head.items, headBytes);
  copyBytes(joined.items + headBytes, tail.items, (<usize>tail.length) << 3);
  return like(first, joined);
}

/** Fills a list with copies of a shorter one. */
function fillWith(list: List, pattern: List): void {
  const size = (<usize>list.length) << 3;
  if (pattern.length == 1) {
    const both = i64x2.splat(pattern.at(0));
    const end = list.items + size;
    let at = list.items;
    for (; at + 64 <= end; at += 64) {
      v128.store(at, both);
      v128.store(at, both, 16);
      v128.store(at, both, 32);
      v128.store(at, both, 48);
    }
    for (; at < end; at += 8) store<Value>(at, pattern.at(0));
    return;
  }
  let filled = (<usize>pattern.length) << 3;
  copyBytes(list.items, pattern.items, filled);
  for (; filled < size; filled <<= 1) copyBytes(list.items + filled, list.items, min(filled, size - filled));
}

export function sequenceRepeat(sequence: Value, times: Value): Value {
  if (!isInteger(times)) return fail(Fault.TypeError, "can't multiply sequence by non-int of type '{t}'", times);
  const pattern = asList(sequence);
  const length = min<i64>(max<i64>(clampIndex(times), 0), Limit.sequenceItems + 1) * pattern.length;
  if (length > Limit.sequenceItems) {
    const template = "sequence repetition exceeds the maximum allowed allocation size of {s}";
    return fail(Fault.AssertionError, template, small(Limit.sequenceItems));
  }
  charge(Price.newSequence);
  if (toSize(times) == 1 && is(sequence, Kind.Tuple)) return sequence;
  charge(Price.copy, length << 3);
  const repeated = newList(length);
  if (length) fillWith(repeated, pattern);
  return like(sequence, repeated);
}

export function sequenceSlice(sequence: Value, slice: Value): Value {
  const list = asList(sequence);
  const span = resolveSlice(slice, list.length);
  if (span.step == 1) {
    if (span.count == list.length && is(sequence, Kind.Tuple)) return sequence;
    return like(sequence, listOf(list.items + ((<usize>span.start) << 3), span.count));
  }
  chargeStrides(span);
  const picked = newList(span.count);
  for (let index = 0; index < span.count; index++) picked.put(index, list.at(span.start + index * span.step));
  return like(sequence, picked);
}

// @inline
function matches(item: Value, other: Value): bool {
  return isSmall(item | other) ? item == other : sameOrEqual(item, other);
}

/** The first index in `[start, stop)` whose item equals this one, or -1. */
export function findItem(list: List, item: Value, start: i32, stop: i32): i32 {
  let index = start;
  if (isSmall(item)) {
    while (index < stop && isSmall(list.at(index)) && list.at(index) != item) index++;
    chargeEach(Price.compareItem, index - start);
  }
  if (is(item, Kind.Str)) {
    for (; index < stop && is(list.at(index), Kind.Str); index++) {
      charge(Price.compareItem);
      charge(Price.compareObject);
      if (textsEqual(asText(list.at(index)), asText(item))) return index;
    }
  }
  for (; index < stop; index++) {
    charge(Price.compareItem);
    if (matches(list.at(index), item)) return index;
  }
  return -1;
}

export function sequenceIndex(sequence: Value, item: Value, start: Value, stop: Value): Value {
  const list = asList(sequence);
  const first = start == MISSING ? 0 : clampBound(start, list.length);
  const index = findItem(list, item, first, stop == MISSING ? list.length : clampBound(stop, list.length));
  return index < 0 ? fail(Fault.ValueError, "{t}.index(x): x not in {t}", sequence, sequence) : small(index);
}

export function sequenceCount(sequence: Value, item: Value): Value {
  const list = asList(sequence);
  charge(Price.compareItem, list.length);
  let count = 0;
  for (let index = 0; index < list.length; index++) count += <i32>matches(list.at(index), item);
  return small(count);
}
