import {
  asList,
  asText,
  charge,
  copyBytes,
  Fault,
  fail,
  is,
  isListOrTuple,
  isMissing,
  isNumber,
  Kind,
  NONE,
  Price,
  reallocate,
  small,
  Text,
  textValue,
  Value,
} from "../core";
import { toSize } from "../number/integer";
import { toList } from "../protocol/iteration";
import { byteArgument } from "./arguments";
import { locate } from "./scan";
import { copyOfBytes, fillUnits, isBinary, paidText, singleUnit, unchanged } from "./units";

export function byteArrayOf(text: Text): Value {
  return textValue(Kind.ByteArray, copyOfBytes(text.data, text.length));
}

/** A new text with the bytes of a bytes or bytearray, or with the values of an iterable. */
export function gatherBytes(source: Value): Text {
  if (isBinary(source)) return copyOfBytes(asText(source).data, asText(source).length);
  const items = isListOrTuple(source) ? asList(source) : toList(source);
  const text = paidText(items.length);
  charge(Price.textByteItem, items.length);
  for (let index = 0; index < items.length; index++) store<u8>(text.data + index, byteArgument(items.at(index)));
  return text;
}

/** New bytes are uninitialized. An array's `extra` is 0 until it is first resized. */
function setLength(array: Text, length: i64): void {
  let capacity = max(<i64>array.extra, <i64>array.length);
  if (length > capacity) {
    const enlarged = max(length, max<i64>(capacity * 2, 16));
    array.data = reallocate(array.data, <usize>capacity, enlarged);
    charge(Price.copy, enlarged);
    capacity = enlarged;
  }
  array.extra = <u32>capacity;
  array.length = <i32>length;
}

/** Puts `size` bytes, which lie outside the array, in the place of `count` of its own. */
function splice(array: Text, start: i32, count: i32, data: usize, size: i32): void {
  const tail = size == count ? 0 : array.length - start - count;
  charge(Price.copy, <i64>size + tail);
  setLength(array, <i64>array.length + size - count);
  if (tail) memory.copy(array.data + start + size, array.data + start + count, tail);
  copyBytes(array.data + start, data, size);
}

function bytesToInsert(receiver: Value, items: Value): Text {
  return isBinary(items) && items != receiver ? asText(items) : gatherBytes(items);
}

export function byteArraySetItem(receiver: Value, index: i32, item: Value): void {
  assert(<u32>index < <u32>asText(receiver).length);
  store<u8>(asText(receiver).data + index, byteArgument(item));
}

function deleteEvery(array: Text, first: i32, stride: i32, count: i32): void {
  charge(Price.textUnit, array.length - first);
  let kept = first;
  let doomed = first;
  for (let index = first; index < array.length; index++) {
    if (index != doomed) store<u8>(array.data + kept++, load<u8>(array.data + index));
    else if (--count > 0) doomed += stride;
  }
  setLength(array, kept);
}

export function byteArraySetSlice(receiver: Value, start: i32, _stop: i32, step: i32, count: i32, items: Value): void {
  if (is(items, Kind.Str) || isNumber(items)) {
    fail(Fault.TypeError, "can assign only bytes, buffers, or iterables of ints in range(0, 256)");
  }
  const array = asText(receiver);
  const source = bytesToInsert(receiver, items);
  charge(Price.textPiece, 3);
  if (step == 1) splice(array, start, count, source.data, source.length);
  else if (source.length == count) {
    charge(abs(step) < 16 ? Price.textUnit : Price.textStride, count);
    for (let index = 0; index < count; index++) store<u8>(array.data + start + index * step, source.at(index));
  } else if (source.length == 0) deleteEvery(array, min(start, start + (count - 1) * step), abs(step), count);
  else {
    const template = "attempt to assign bytes of size {s} to extended slice of size {s}";
    fail(Fault.ValueError, template, small(source.length), small(count));
  }
}

export function byteArrayExtend(receiver: Value, items: Value): Value {
  const array = asText(receiver);
  const source = bytesToInsert(receiver, items);
  splice(array, array.length, 0, source.data, source.length);
  return NONE;
}

export function byteArrayExtendInPlace(receiver: Value, other: Value): void {
  if (!isBinary(other)) fail(Fault.TypeError, "can't concat {t} to bytearray", other);
  if (other == receiver && asText(other).length > 0) {
    fail(Fault.BufferError, "Existing exports of data: object cannot be re-sized");
  }
  charge(Price.textPiece, 2);
  byteArrayExtend(receiver, other);
}

export function byteArrayAppend(receiver: Value, item: Value): Value {
  const array = asText(receiver);
  const byte = byteArgument(item);
  setLength(array, array.length + 1);
  store<u8>(array.data + array.length - 1, byte);
  return NONE;
}

export function byteArrayInsert(receiver: Value, index: Value, item: Value): Value {
  const array = asText(receiver);
  const given = toSize(index);
  const at = given < 0 ? max<i64>(given + array.length, 0) : min<i64>(given, array.length);
  splice(array, <i32>at, 0, singleUnit(byteArgument(item)).data, 1);
  return NONE;
}

export function byteArrayPop(receiver: Value, index: Value): Value {
  const array = asText(receiver);
  let at: i64 = isMissing(index) ? -1 : toSize(index);
  if (array.length == 0) return fail(Fault.IndexError, "pop from empty bytearray");
  if (at < 0) at += array.length;
  if (<u64>at >= <u64>array.length) return fail(Fault.IndexError, "pop index out of range");
  const byte = array.at(<i32>at);
  splice(array, <i32>at, 1, 0, 0);
  return small(byte);
}

export function byteArrayRemove(receiver: Value, item: Value): Value {
  const array = asText(receiver);
  const at = locate(array, singleUnit(byteArgument(item)), 0, array.length);
  if (at < 0) return fail(Fault.ValueError, "value not found in bytearray");
  splice(array, at, 1, 0, 0);
  return NONE;
}

export function byteArrayResize(receiver: Value, size: Value): Value {
  const array = asText(receiver);
  const length = toSize(size);
  if (length < 0) return fail(Fault.ValueError, "Can only resize to positive sizes, got {s}", size);
  const before = array.length;
  setLength(array, length);
  if (array.length > before) {
    charge(Price.copy, array.length - before);
    fillUnits(array, before, 0, array.length - before);
  }
  return NONE;
}

export function byteArrayClear(receiver: Value): Value {
  setLength(asText(receiver), 0);
  return NONE;
}

export function byteArrayCopy(receiver: Value): Value {
  return unchanged(receiver);
}

export function byteArrayReverse(receiver: Value): Value {
  const array = asText(receiver);
  charge(Price.textUnit, array.length >> 1);
  for (let low = 0, high = array.length - 1; low < high; low++, high--) {
    const byte = load<u8>(array.data + low);
    store<u8>(array.data + low, load<u8>(array.data + high));
    store<u8>(array.data + high, byte);
  }
  return NONE;
}
