import {
  charge,
  Fault,
  fail,
  isInteger,
  isSmall,
  Kind,
  List,
  NONE,
  newList,
  Price,
  payloadOf,
  smallOf,
  tagged,
  Value,
} from "../core";
import { clampIndex } from "../number/integer";

/** The indices that a slice picks from a sequence: `count` of them, from `start`. */
@unmanaged
export class Span {
  start!: i32;
  stop!: i32;
  /** A step longer than the sequence is shortened, but never to 1. */
  step!: i32;
  count!: i32;
}

const SPAN: usize = memory.data(16);

export function buildSlice(start: Value, stop: Value, step: Value): Value {
  const parts = newList(3);
  parts.put(0, start);
  parts.put(1, stop);
  parts.put(2, step);
  return tagged(Kind.Slice, changetype<usize>(parts));
}

// @inline
export function sliceParts(slice: Value): List {
  return changetype<List>(payloadOf(slice));
}

// @inline
function slicePart(part: Value): i64 {
  if (isSmall(part)) return smallOf(part);
  if (!isInteger(part)) fail(Fault.TypeError, "slice indices must be integers or None, not {t}", part);
  return clampIndex(part);
}

/** An index counted from the end if it is negative, and brought within `lowest` to `lowest + length`. */
export function clampBound(bound: Value, length: i32, lowest: i32 = 0): i32 {
  const index = slicePart(bound);
  return <i32>min<i64>(max<i64>(index < 0 ? index + length : index, lowest), lowest + length);
}

/** Items that lie far apart each miss the processor's caches. */
export function chargeStrides(span: Span): void {
  charge(Price.strideItem + Price.strideGap * min(abs(span.step) - 1, 64), span.count);
}

/** The result is valid until the next call. */
export function resolveSlice(slice: Value, length: i32): Span {
  const parts = sliceParts(slice);
  const longest = <i64>length + 2;
  const step = parts.at(2) == NONE ? 1 : <i32>min(max(slicePart(parts.at(2)), -longest), longest);
  if (!step) fail(Fault.ValueError, "slice step cannot be zero");
  const lowest = step < 0 ? -1 : 0;
  const span = changetype<Span>(SPAN);
  span.start = parts.at(0) != NONE ? clampBound(parts.at(0), length, lowest) : step < 0 ? length - 1 : 0;
  span.stop = parts.at(1) != NONE ? clampBound(parts.at(1), length, lowest) : step < 0 ? -1 : length;
  span.step = step;
  const distance = step < 0 ? span.start - span.stop : span.stop - span.start;
  span.count = distance <= 0 ? 0 : step == 1 ? distance : (distance - 1) / abs(step) + 1;
  return span;
}
