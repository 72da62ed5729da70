// Reads Xian's encoding. Strings without escapes share the encoded text.
import { dictSet, dictValue, newDict } from "../collection/dict";
import { setFrom } from "../collection/set";
import {
  asList,
  asText,
  Builder,
  charge,
  enterNested,
  FALSE,
  Fault,
  Feature,
  fail,
  is,
  Kind,
  leaveNested,
  listValue,
  MISSING,
  NONE,
  newList,
  Price,
  small,
  strValue,
  Text,
  TRUE,
  textValue,
  tupleValue,
  Value,
  viewText,
} from "../core";
import { datetimeFrom, timedeltaFrom } from "../library/time";
import { toDecimal } from "../number/decimal";
import { toInteger } from "../number/integer";
import { parseDecimal, parseFloat64, parseInteger } from "../number/text";
import { getItem } from "../protocol/items";
import { toList } from "../protocol/iteration";
import { parseHex } from "../text/hex";
import { byteArrayOf } from "../text/sequence";
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  peekByte,
  QUOTE,
  readSpecialCharacter,
  skipJsonNumber,
  skipJsonSpace,
  skipPlainCharacters,
  skipWholePart,
  skipWord,
} from "./syntax";
import { Tag, tagNamed } from "./tags";

export { skipJson } from "./syntax";

/** `{"__fixe` and `xed__":"`: the 14 bytes before a decimal's digits, as two overlapping words. */
const DECIMAL_HEAD: u64 = 0x6578_6966_5f5f_227b;
const DECIMAL_TAIL: u64 = 0x223a_225f_5f64_6578;
const DECIMAL_HEAD_SIZE: usize = 14;
const SMALL_DIGITS: usize = 18;

let start: usize = 0;
let cursor: usize = 0;
let end: usize = 0;

/** Whether a tag counts only as the one name of its object. */
let tagsStandAlone = false;

/** As in Xian, an object with a tag anywhere in it is of that type. */
// @inline
export function decodeJson(data: usize, size: i32): Value {
  return decode(data, size, false);
}

/** No encoder writes a tag beside other names, so such an object is a dict that was stored before tags were escaped. */
// @inline
export function decodeStored(data: usize, size: i32): Value {
  return decode(data, size, Feature.escapedTags);
}

function decode(data: usize, size: i32, isTagAlone: bool): Value {
  tagsStandAlone = isTagAlone;
  charge(Price.decodeByte, size);
  start = data;
  cursor = data;
  end = data + size;
  const value = readValue();
  return nextToken() < 0 ? value : failMalformed();
}

function failMalformed(): Value {
  return fail(Fault.ValueError, "Malformed JSON at byte {s}", small(cursor - start));
}

/** Moves to the next byte that is not white space, and gives it, or -1 at the end. */
// @inline
function nextToken(): i32 {
  const byte = peekByte(cursor, end);
  return <u32>byte > 0x20 ? byte : tokenAfterSpace();
}

function tokenAfterSpace(): i32 {
  const token = skipJsonSpace(cursor, end);
  charge(Price.decodeSpace, token - cursor);
  cursor = token;
  return peekByte(token, end);
}

// @inline
function accept(token: i32): bool {
  const isNext = nextToken() == token;
  if (isNext) cursor++;
  return isNext;
}

// @inline
function expect(token: i32): void {
  if (!accept(token)) failMalformed();
}

function readValue(): Value {
  charge(Price.decodeValue);
  const first = nextToken();
  if (first == QUOTE) return strValue(readString());
  if (first == OPEN_OBJECT || first == OPEN_ARRAY) {
    enterNested();
    const value = first == OPEN_OBJECT ? readObject() : readArray();
    leaveNested();
    return value;
  }
  if (first == 0x6e) return readWord("null", NONE);
  if (first == 0x74) return readWord("true", TRUE);
  if (first == 0x66) return readWord("false", FALSE);
  return readNumber();
}

function readWord(word: string, value: Value): Value {
  const after = skipWord(cursor, end, word);
  if (!after) return failMalformed();
  cursor = after;
  return value;
}

function readNumber(): Value {
  const from = cursor;
  const after = skipJsonNumber(from, end);
  if (!after) return failMalformed();
  cursor = after;
  charge(Price.decodeDigit, after - from);
  if (after != skipWholePart(from, end)) return parseFloat64(viewText(from, <i32>(after - from)));
  if (after - from > SMALL_DIGITS) return parseInteger(viewText(from, <i32>(after - from)), 10);
  const isNegative = <i32>load<u8>(from) == MINUS;
  let magnitude: i64 = 0;
  for (let at = from + <usize>isNegative; at < after; at++) magnitude = magnitude * 10 + (load<u8>(at) & 15);
  return small(isNegative ? -magnitude : magnitude);
}

function readString(): Text {
  let from = cursor + 1;
  cursor = skipPlainCharacters(from, end);
  if (peekByte(cursor, end) == QUOTE) return viewText(from, <i32>(cursor++ - from));
  const out = Builder.begin(32);
  while (true) {
    charge(Price.decodeEscape);
    if (cursor != from) out.bytes(from, <i32>(cursor - from));
    if (peekByte(cursor, end) == QUOTE) break;
    const character = readSpecialCharacter(cursor, end);
    if (!character) failMalformed();
    out.point(character >> 4);
    from = cursor + (character & 15);
    cursor = skipPlainCharacters(from, end);
  }
  cursor++;
  return out.finishText();
}

function readArray(): Value {
  const list = newList();
  cursor++;
  if (accept(CLOSE_ARRAY)) return listValue(list);
  do list.push(readValue());
  while (accept(COMMA));
  expect(CLOSE_ARRAY);
  return listValue(list);
}

function readObject(): Value {
  if (end - cursor > DECIMAL_HEAD_SIZE && load<u64>(cursor) == DECIMAL_HEAD && load<u64>(cursor, 6) == DECIMAL_TAIL) {
    const digits = cursor + DECIMAL_HEAD_SIZE;
    const after = skipPlainCharacters(digits, end);
    if (end - after >= 2 && <i32>load<u16>(after) == (QUOTE | (CLOSE_OBJECT << 8))) {
      cursor = after + 2;
      return parseDecimal(viewText(digits, <i32>(after - digits)));
    }
  }
  charge(Price.decodeObject);
  const dict = newDict();
  cursor++;
  if (accept(CLOSE_OBJECT)) return dictValue(dict);
  let tag = Tag.None;
  let content = MISSING;
  do {
    charge(Price.decodeValue);
    if (nextToken() != QUOTE) failMalformed();
    const isEscaped = Feature.escapedTags && peekByte(cursor + 1, end) == BACKSLASH;
    const name = readString();
    expect(COLON);
    const value = readValue();
    let found = isEscaped ? Tag.None : tagNamed(name);
    if (found < Tag.None && tagsStandAlone && (dict.length || nextToken() == COMMA)) found = Tag.None;
    if (found < Tag.None && found <= tag) {
      tag = found;
      content = value;
    } else if (tag == Tag.None) dictSet(dict, strValue(name), value);
  } while (accept(COMMA));
  expect(CLOSE_OBJECT);
  return tag == Tag.None ? dictValue(dict) : taggedValue(tag, content);
}

/** An array among a set's members was a tuple. This recursion is no deeper than the one that decoded it. */
function asTuples(value: Value): Value {
  if (!is(value, Kind.List)) return value;
  const items = asList(value);
  for (let index = 0; index < items.length; index++) items.put(index, asTuples(items.at(index)));
  return tupleValue(items);
}

function taggedValue(tag: Tag, content: Value): Value {
  charge(Price.decodeTag);
  switch (tag) {
    case Tag.Time:
      return datetimeFrom(toList(content));
    case Tag.Delta:
      return timedeltaFrom(getItem(content, small(0)), getItem(content, small(1)));
    case Tag.Set:
      return setFrom(Kind.Set, asTuples(content));
    case Tag.FrozenSet:
      return setFrom(Kind.FrozenSet, asTuples(content));
    case Tag.Bytes:
      return textValue(Kind.Bytes, parseHex(content));
    case Tag.ByteArray:
      return byteArrayOf(parseHex(content));
    case Tag.Fixed:
      return toDecimal(content);
    default: {
      // int() counts a sign against its limit on characters, and so would refuse the longest ints that can be written.
      const integer = is(content, Kind.Str) ? parseInteger(asText(content), 10) : MISSING;
      return integer == MISSING ? toInteger(content) : integer;
    }
  }
}
