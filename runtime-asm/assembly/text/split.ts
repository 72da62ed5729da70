import {
  asText,
  charge,
  Fault,
  fail,
  is,
  isAbsent,
  isMissing,
  Kind,
  List,
  listValue,
  newList,
  Price,
  Text,
  tupleValue,
  Value,
} from "../core";
import { toSize } from "../number/integer";
import { isTrue } from "../protocol/compare";
import { textArgument } from "./arguments";
import { byteArrayOf } from "./bytearray";
import { hasUnit, locate, needleFor } from "./scan";
import { runEnd, runStart } from "./unicode";
import { CharacterClass } from "./unicode.generated";
import { substring, unchanged } from "./units";

// @inline
export function spaceClass(receiver: Value): i32 {
  return is(receiver, Kind.Str) ? CharacterClass.space : CharacterClass.byteSpace;
}

/** A limit on splits or replacements. A negative one is none. */
export function limitArgument(value: Value): i32 {
  return isMissing(value) ? i32.MAX_VALUE : <i32>min(<u64>toSize(value), <u64>i32.MAX_VALUE);
}

function separatorArgument(receiver: Value, value: Value): Text {
  const separator = textArgument(receiver, value);
  if (separator.length == 0) fail(Fault.ValueError, "empty separator");
  return needleFor(asText(receiver), separator);
}

function newParts(): List {
  const parts = newList(4);
  parts.length = 0;
  return parts;
}

function addPart(parts: List, receiver: Value, start: i32, end: i32): void {
  charge(Price.textPart);
  parts.push(substring(receiver, start, end));
}

export function textSplit(receiver: Value, separator: Value, limit: Value): Value {
  const text = asText(receiver);
  const parts = newParts();
  const most = limitArgument(limit);
  if (isAbsent(separator)) {
    const space = spaceClass(receiver);
    for (let start = runEnd(text, 0, space, true); start < text.length; ) {
      const end = parts.length < most ? runEnd(text, start, space, false) : text.length;
      addPart(parts, receiver, start, end);
      start = runEnd(text, end, space, true);
    }
    return listValue(parts);
  }
  const needle = separatorArgument(receiver, separator);
  let start = 0;
  while (parts.length < most) {
    const found = locate(text, needle, start, text.length);
    if (found < 0) break;
    addPart(parts, receiver, start, found);
    start = found + needle.length;
  }
  addPart(parts, receiver, start, text.length);
  return listValue(parts);
}

function reversedParts(parts: List): Value {
  for (let low = 0, high = parts.length - 1; low < high; low++, high--) {
    const part = parts.at(low);
    parts.put(low, parts.at(high));
    parts.put(high, part);
  }
  return listValue(parts);
}

export function textSplitFromEnd(receiver: Value, separator: Value, limit: Value): Value {
  const text = asText(receiver);
  const parts = newParts();
  const most = limitArgument(limit);
  if (isAbsent(separator)) {
    const space = spaceClass(receiver);
    for (let end = runStart(text, 0, text.length, space, true); end > 0; ) {
      const start = parts.length < most ? runStart(text, 0, end, space, false) : 0;
      addPart(parts, receiver, start, end);
      end = runStart(text, 0, start, space, true);
    }
    return reversedParts(parts);
  }
  const needle = separatorArgument(receiver, separator);
  let end = text.length;
  while (parts.length < most) {
    const found = locate(text, needle, 0, end, true);
    if (found < 0) break;
    addPart(parts, receiver, found + needle.length, end);
    end = found;
  }
  addPart(parts, receiver, 0, end);
  return reversedParts(parts);
}

export function textSplitLines(receiver: Value, keepEnds: Value): Value {
  const text = asText(receiver);
  const keep = !isMissing(keepEnds) && isTrue(keepEnds);
  const lineBreak = is(receiver, Kind.Str) ? CharacterClass.lineBreak : CharacterClass.byteLineBreak;
  const parts = newParts();
  for (let start = 0; start < text.length; ) {
    const end = runEnd(text, start, lineBreak, false);
    let next = min(end + 1, text.length);
    if (next < text.length && text.at(end) == 0x0d && text.at(next) == 0x0a) next++;
    addPart(parts, receiver, start, keep ? next : end);
    start = next;
  }
  return listValue(parts);
}

function partition(receiver: Value, separator: Value, backward: bool): Value {
  const text = asText(receiver);
  const needle = separatorArgument(receiver, separator);
  const found = locate(text, needle, 0, text.length, backward);
  const parts = newList(3);
  if (found < 0) {
    parts.put(backward ? 2 : 0, unchanged(receiver));
    parts.put(1, substring(receiver, 0, 0));
    parts.put(backward ? 0 : 2, substring(receiver, 0, 0));
  } else {
    parts.put(0, substring(receiver, 0, found));
    parts.put(1, is(receiver, Kind.ByteArray) ? byteArrayOf(needle) : separator);
    parts.put(2, substring(receiver, found + needle.length, text.length));
  }
  return tupleValue(parts);
}

export function textPartition(receiver: Value, separator: Value): Value {
  return partition(receiver, separator, false);
}

export function textPartitionFromEnd(receiver: Value, separator: Value): Value {
  return partition(receiver, separator, true);
}

function strip(receiver: Value, characters: Value, left: bool, right: bool): Value {
  const text = asText(receiver);
  let start = 0;
  let end = text.length;
  if (isAbsent(characters)) {
    if (left) start = runEnd(text, 0, spaceClass(receiver), true);
    if (right) end = runStart(text, start, end, spaceClass(receiver), true);
  } else {
    const unwanted = textArgument(receiver, characters);
    while (left && start < end && hasUnit(unwanted, text.at(start))) start++;
    while (right && start < end && hasUnit(unwanted, text.at(end - 1))) end--;
  }
  return substring(receiver, start, end);
}

export function textStrip(receiver: Value, characters: Value): Value {
  return strip(receiver, characters, true, true);
}

export function textStripStart(receiver: Value, characters: Value): Value {
  return strip(receiver, characters, true, false);
}

export function textStripEnd(receiver: Value, characters: Value): Value {
  return strip(receiver, characters, false, true);
}
