// The operators of str, bytes and bytearray.
import {
  asText,
  charge,
  copyBytes,
  Fault,
  fail,
  is,
  isInteger,
  Kind,
  kindOf,
  Limit,
  mismatch,
  Price,
  small,
  Text,
  textValue,
  Value,
} from "../core";
import { clampIndex, toSize } from "../number/integer";
import { locate } from "./scan";
import { needleArgument } from "./search";
import { character, paidText, settled, setUnit, substring } from "./units";
import { encodedSize } from "./utf8";

export { byteArrayExtendInPlace, byteArrayOf, byteArraySetItem, byteArraySetSlice } from "./bytearray";
export { textConcat } from "./concat";

/** The limit on a repeated str counts its bytes in UTF-8. */
function checkRepetition(value: Value, times: i64): void {
  if (min<i64>(times, Limit.sequenceItems + 1) * encodedSize(asText(value)) <= <i64>Limit.sequenceItems) return;
  const template = is(value, Kind.Str)
    ? "string repetition exceeds the maximum allowed allocation size of {s}"
    : "binary repetition exceeds the maximum allowed allocation size of {s}";
  fail(Fault.AssertionError, template, small(Limit.sequenceItems));
}

export function textRepeat(value: Value, count: Value): Value {
  if (!isInteger(count)) return fail(Fault.TypeError, "can't multiply sequence by non-int of type '{t}'", count);
  const text = asText(value);
  if (clampIndex(count) > 0) checkRepetition(value, clampIndex(count));
  const times = toSize(count);
  charge(Price.textRepeat);
  if (times <= 0 || text.length == 0) return substring(value, 0, 0);
  const result = paidText(times * text.length, text.shift);
  copyBytes(result.data, text.data, text.size);
  for (let filled = text.size; filled < result.size; filled <<= 1) {
    charge(Price.textPiece);
    copyBytes(result.data + filled, result.data, min(filled, result.size - filled));
  }
  return textValue(kindOf(value), result);
}

export function textContains(container: Value, item: Value): bool {
  if (is(container, Kind.Str) && !is(item, Kind.Str)) {
    fail(Fault.TypeError, "'in <string>' requires string as left operand, not {t}", item);
  }
  const text = asText(container);
  return locate(text, needleArgument(container, item), 0, text.length) >= 0;
}

export function textItem(value: Value, index: i32): Value {
  const unit = asText(value).at(index);
  return is(value, Kind.Str) ? character(unit) : small(unit);
}

export function textSlice(value: Value, start: i32, step: i32, count: i32): Value {
  if (count == 0) return substring(value, 0, 0);
  if (step == 1) return substring(value, start, start + count);
  const text = asText(value);
  const result = paidText(count, text.shift);
  charge(Price.textPiece, 2);
  // Units that lie far apart each come from a cache line of their own.
  charge(abs(step) < 16 ? Price.textUnit : Price.textStride, count);
  for (let index = 0; index < count; index++) setUnit(result, index, text.at(start + index * step));
  return settled(kindOf(value), result);
}

/** -1, 0 or 1, by code point. */
export function textCompare(first: Text, second: Text): i32 {
  const shared = min(first.length, second.length);
  let index = 0;
  if (first.shift == second.shift) {
    const same = mismatch(first.data, second.data, (<usize>shared) << first.shift);
    charge(Price.textScan, same + 32);
    index = <i32>(same >> first.shift);
  } else {
    while (index < shared && first.at(index) == second.at(index)) index++;
    charge(Price.textUnit, index + 4);
  }
  const difference = index < shared ? first.at(index) - second.at(index) : first.length - second.length;
  return <i32>(difference > 0) - <i32>(difference < 0);
}
