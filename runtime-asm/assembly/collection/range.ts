import {
  charge,
  create,
  Fault,
  fail,
  is,
  isInteger,
  isSmall,
  Kind,
  Limit,
  List,
  MISSING,
  NONE,
  newList,
  Price,
  payloadOf,
  small,
  smallOf,
  tagged,
  Value,
} from "../core";
import { integerIsNegative, toIndex, toSize } from "../number/integer";
import { add, floorDivide, modulo, multiply, subtract } from "../protocol/arithmetic";
import { equal, less, sameOrEqual } from "../protocol/compare";
import { resolveSlice, sliceParts } from "./slice";

@unmanaged
export class Range {
  start!: Value;
  stop!: Value;
  step!: Value;
  length!: i32;
}

// @inline
export function asRange(value: Value): Range {
  assert(is(value, Kind.Range));
  return changetype<Range>(payloadOf(value));
}

function newRange(start: Value, stop: Value, step: Value, length: i32): Value {
  const range = create<Range>();
  range.start = start;
  range.stop = stop;
  range.step = step;
  range.length = length;
  return tagged(Kind.Range, changetype<usize>(range));
}

function countLarge(start: Value, stop: Value, step: Value): i64 {
  if (integerIsNegative(step) ? !less(stop, start) : !less(start, stop)) return 0;
  return toSize(subtract(small(0), floorDivide(subtract(start, stop), step)));
}

export function rangeCount(start: Value, stop: Value, step: Value): Value {
  if (!isSmall(start | stop | step)) {
    start = toIndex(start);
    stop = toIndex(stop);
    step = toIndex(step);
  }
  if (step == small(0)) return fail(Fault.ValueError, "range() arg 3 must not be zero");
  let count: i64;
  if (isSmall(start | stop | step)) {
    const distance = step < 0 ? smallOf(start) - smallOf(stop) : smallOf(stop) - smallOf(start);
    const stride = abs(smallOf(step));
    count = distance <= 0 ? 0 : stride == 1 ? distance : (distance - 1) / stride + 1;
  } else count = countLarge(start, stop, step);
  if (count <= Limit.sequenceItems) return small(count);
  const template = "range() exceeds the maximum allowed allocation size of {s}";
  return fail(Fault.AssertionError, template, small(Limit.sequenceItems));
}

export function rangeNew(first: Value, second: Value, third: Value): Value {
  const start = second == MISSING ? small(0) : toIndex(first);
  const stop = toIndex(second == MISSING ? first : second);
  const step = third == MISSING ? small(1) : toIndex(third);
  return newRange(start, stop, step, <i32>smallOf(rangeCount(start, stop, step)));
}

function valueAtOffset(range: Range, index: i32): Value {
  return add(range.start, multiply(small(index), range.step));
}

/** The index is in range. */
// @inline
export function rangeItem(range: Range, index: i32): Value {
  if (isSmall(range.start | range.stop | range.step)) return range.start + range.step * index;
  return valueAtOffset(range, index);
}

export function rangeItems(range: Range): List {
  charge(Price.newSequence);
  charge(Price.strideItem, range.length);
  const items = newList(range.length);
  for (let index = 0; index < range.length; index++) items.put(index, rangeItem(range, index));
  return items;
}

export function rangeSlice(range: Range, slice: Value): Value {
  charge(Price.rangeArithmetic);
  const span = resolveSlice(slice, range.length);
  const stride = sliceParts(slice).at(2);
  const step = stride == NONE ? range.step : multiply(range.step, toIndex(stride));
  return newRange(valueAtOffset(range, span.start), valueAtOffset(range, span.stop), step, span.count);
}

/** The index of the item that equals this one, or -1. */
export function findInRange(range: Range, item: Value): i32 {
  if (isInteger(item)) {
    charge(Price.rangeArithmetic);
    const offset = subtract(toIndex(item), range.start);
    const index = floorDivide(offset, range.step);
    const isWithin = isSmall(index) && <u64>smallOf(index) < <u64>range.length;
    return isWithin && modulo(offset, range.step) == small(0) ? <i32>smallOf(index) : -1;
  }
  for (let index = 0; index < range.length; index++) {
    charge(Price.iterateItem);
    if (sameOrEqual(rangeItem(range, index), item)) return index;
  }
  return -1;
}

export function rangesEqual(first: Range, second: Range): bool {
  if (first.length != second.length) return false;
  if (first.length > 0 && !equal(first.start, second.start)) return false;
  return first.length < 2 || equal(first.step, second.step);
}

export function rangeIndex(range: Value, item: Value): Value {
  const index = findInRange(asRange(range), item);
  return index < 0 ? fail(Fault.ValueError, "range.index(x): x not in range") : small(index);
}

export function rangeOccurrences(range: Value, item: Value): Value {
  return small(findInRange(asRange(range), item) < 0 ? 0 : 1);
}

export function rangeStart(range: Value): Value {
  return asRange(range).start;
}

export function rangeStop(range: Value): Value {
  return asRange(range).stop;
}

export function rangeStep(range: Value): Value {
  return asRange(range).step;
}
