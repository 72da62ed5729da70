import {
  asList,
  asText,
  boolean,
  charge,
  FALSE,
  Fault,
  fail,
  is,
  isInteger,
  Kind,
  Price,
  sameBytes,
  small,
  Text,
  TRUE,
  Value,
} from "../core";
import { byteArgument, endArgument, startArgument, textArgument } from "./arguments";
import { locate, needleFor, occurrences } from "./scan";
import { singleUnit, substring, unchanged, unitAddress } from "./units";

/** Bytes and bytearrays can also be searched for one byte's value. */
export function needleArgument(receiver: Value, sub: Value): Text {
  if (!is(receiver, Kind.Str) && isInteger(sub)) return singleUnit(byteArgument(sub));
  return needleFor(asText(receiver), textArgument(receiver, sub));
}

function find(receiver: Value, sub: Value, start: Value, end: Value, backward: bool): i32 {
  const text = asText(receiver);
  const from = startArgument(start, text.length);
  const to = endArgument(end, text.length);
  return locate(text, needleArgument(receiver, sub), from, to, backward);
}

function required(index: i32): Value {
  return index < 0 ? fail(Fault.ValueError, "substring not found") : small(index);
}

export function textFind(receiver: Value, sub: Value, start: Value, end: Value): Value {
  return small(find(receiver, sub, start, end, false));
}

export function textFindLast(receiver: Value, sub: Value, start: Value, end: Value): Value {
  return small(find(receiver, sub, start, end, true));
}

export function textIndex(receiver: Value, sub: Value, start: Value, end: Value): Value {
  return required(find(receiver, sub, start, end, false));
}

export function textIndexLast(receiver: Value, sub: Value, start: Value, end: Value): Value {
  return required(find(receiver, sub, start, end, true));
}

export function textCount(receiver: Value, sub: Value, start: Value, end: Value): Value {
  const text = asText(receiver);
  const from = startArgument(start, text.length);
  const to = endArgument(end, text.length);
  return small(occurrences(text, needleArgument(receiver, sub), from, to));
}

function hasAffix(text: Text, affix: Text, start: i32, end: i32, atEnd: bool): bool {
  if (affix.length > end - start || affix.shift > text.shift) return false;
  const at = atEnd ? end - affix.length : start;
  if (affix.shift == text.shift) {
    charge(Price.textScan, affix.size);
    return sameBytes(unitAddress(text, at), affix.data, affix.size);
  }
  charge(Price.textUnit, affix.length);
  for (let index = 0; index < affix.length; index++) {
    if (text.at(at + index) != affix.at(index)) return false;
  }
  return true;
}

function hasAnyAffix(receiver: Value, affixes: Value, start: Value, end: Value, atEnd: bool): Value {
  const text = asText(receiver);
  const from = startArgument(start, text.length);
  const to = endArgument(end, text.length);
  if (!is(affixes, Kind.Tuple)) return boolean(hasAffix(text, textArgument(receiver, affixes), from, to, atEnd));
  const choices = asList(affixes);
  for (let index = 0; index < choices.length; index++) {
    charge(Price.textCandidate);
    if (hasAffix(text, textArgument(receiver, choices.at(index)), from, to, atEnd)) return TRUE;
  }
  return FALSE;
}

export function textStartsWith(receiver: Value, prefix: Value, start: Value, end: Value): Value {
  return hasAnyAffix(receiver, prefix, start, end, false);
}

export function textEndsWith(receiver: Value, suffix: Value, start: Value, end: Value): Value {
  return hasAnyAffix(receiver, suffix, start, end, true);
}

export function textRemovePrefix(receiver: Value, prefix: Value): Value {
  const text = asText(receiver);
  const affix = textArgument(receiver, prefix);
  if (!hasAffix(text, affix, 0, text.length, false)) return unchanged(receiver);
  return substring(receiver, affix.length, text.length);
}

export function textRemoveSuffix(receiver: Value, suffix: Value): Value {
  const text = asText(receiver);
  const affix = textArgument(receiver, suffix);
  if (!hasAffix(text, affix, 0, text.length, true)) return unchanged(receiver);
  return substring(receiver, 0, text.length - affix.length);
}
