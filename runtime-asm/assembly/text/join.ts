import {
  asList,
  asText,
  charge,
  Fault,
  fail,
  is,
  isListOrTuple,
  Kind,
  kindOf,
  Price,
  small,
  textValue,
  Value,
} from "../core";
import { toList } from "../protocol/iteration";
import { textArgument } from "./arguments";
import { locate, needleFor, occurrences } from "./scan";
import { limitArgument } from "./split";
import { copyText, copyUnits, isBinary, paidText, settled, unchanged } from "./units";

export function textJoin(receiver: Value, iterable: Value): Value {
  const separator = asText(receiver);
  const items = isListOrTuple(iterable) ? asList(iterable) : toList(iterable);
  charge(Price.textJoinItem, items.length);
  let length = <i64>separator.length * max(items.length - 1, 0);
  let shift = length ? separator.shift : 0;
  for (let index = 0; index < items.length; index++) {
    const item = items.at(index);
    if (is(receiver, Kind.Str) ? !is(item, Kind.Str) : !isBinary(item)) {
      return fail(Fault.TypeError, "sequence item {s}: expected {t} instance, {t} found", small(index), receiver, item);
    }
    length += asText(item).length;
    shift |= asText(item).shift;
  }
  const joined = paidText(length, shift);
  for (let index = 0, at = 0; index < items.length; index++) {
    if (index && separator.length) at = copyText(joined, at, separator);
    at = copyText(joined, at, asText(items.at(index)));
  }
  return textValue(kindOf(receiver), joined);
}

export function textReplace(receiver: Value, old: Value, replacement: Value, limit: Value): Value {
  const text = asText(receiver);
  const needle = needleFor(text, textArgument(receiver, old));
  const inserted = textArgument(receiver, replacement);
  const count = occurrences(text, needle, 0, text.length, limitArgument(limit));
  if (count == 0) return unchanged(receiver);
  const result = paidText(<i64>count * (inserted.length - needle.length) + text.length, text.shift | inserted.shift);
  charge(Price.textJoinItem, count);
  let start = 0;
  let at = 0;
  for (let index = 0; index < count; index++) {
    const found = needle.length ? locate(text, needle, start, text.length) : index;
    at = copyUnits(result, at, text, start, found - start);
    at = copyText(result, at, inserted);
    start = found + needle.length;
  }
  copyUnits(result, at, text, start, text.length - start);
  return inserted.shift ? textValue(Kind.Str, result) : settled(kindOf(receiver), result);
}
