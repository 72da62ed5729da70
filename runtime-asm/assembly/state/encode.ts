// Xian's encoding: compact ASCII JSON, with a tagged object for each type that JSON lacks.
import { asDict, Dict } from "../collection/dict";
import { setItems } from "../collection/set";
import {
  asList,
  asText,
  Builder,
  charge,
  enterNested,
  Fault,
  Feature,
  fail,
  is,
  isSmall,
  Kind,
  kindOf,
  List,
  leaveNested,
  MISSING,
  NONE,
  Price,
  smallOf,
  Text,
  TRUE,
  Value,
} from "../core";
import { writeDatetimeFields, writeTimedeltaFields } from "../library/time";
import { floatOf } from "../number/float";
import { integerFitsI64, integerToI64 } from "../number/integer";
import { writeDecimal, writeFloat, writeInteger } from "../number/text";
import { writeHex } from "../text/hex";
import { writeJsonString } from "./escape";
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, COMMA, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from "./syntax";
import { Tag, tagNamed } from "./tags";

export { writeJsonBytes, writeJsonString } from "./escape";

/** Xian tags a big int only as a whole value, or when reached through dicts and the lists directly inside them. */
const enum Place {
  Untagged,
  /** A whole value, or an item of a list that is a `Member`. */
  Item,
  /** A value of a dict that is not itself `Untagged`. */
  Member,
}

/** The length of output at which encoding gives up. */
let stopLength: i64 = 0;

/**
 * Gives false, with the output unfinished, as soon as the value proves to take more than `limit` bytes. So a structure
 * that shares its parts costs no more than the limit, however large it would be in full.
 */
export function writeJson(out: Builder, value: Value, limit: i32 = i32.MAX_VALUE): bool {
  assert(!out.shift);
  stopLength = <i64>out.length + limit;
  return writeValue(out, value, Place.Item, 1, MISSING);
}

/** A cycle shows as a return to the `anchor`: the enclosing container whose depth is the latest power of two. */
function writeValue(out: Builder, value: Value, place: Place, depth: i32, anchor: Value): bool {
  charge(Price.encodeValue);
  const kind = kindOf(value);
  if (kind == Kind.Str) return writeString(out, asText(value));
  if (kind <= Kind.None) writeScalar(out, value, place != Place.Untagged);
  else if (kind == Kind.Bytes || kind == Kind.ByteArray) return writeBinary(out, value);
  else if (kind == Kind.Datetime || kind == Kind.Timedelta) writeTimeFields(out, value);
  else {
    if (value == anchor) fail(Fault.ValueError, "Circular reference detected");
    enterNested();
    if (!writeContainer(out, value, place, depth + 1, depth & (depth - 1) ? anchor : value)) {
      leaveNested();
      return false;
    }
    leaveNested();
  }
  return out.length <= stopLength;
}

/** A tag's brackets count as nesting, so that whatever is encoded can be decoded. */
// @inline
function checkRoomToNest(): void {
  enterNested();
  leaveNested();
}

function writeScalar(out: Builder, value: Value, tagsBigInt: bool): void {
  if (isSmall(value)) {
    const start = out.length;
    out.integer(smallOf(value));
    charge(Price.encodeDigit, out.length - start);
  } else if (is(value, Kind.Decimal)) {
    charge(Price.encodeTag);
    checkRoomToNest();
    out.literal('{"__fixed__":"');
    writeDecimal(out, value, false);
    out.literal('"}');
  } else if (is(value, Kind.BigInt)) {
    if (tagsBigInt && isBeyondPlainRange(value)) {
      checkRoomToNest();
      out.literal('{"__big_int__":"');
      writeInteger(out, value);
      out.literal('"}');
    } else writeInteger(out, value);
  } else if (is(value, Kind.Float)) {
    const float = floatOf(value);
    if (isFinite(float)) writeFloat(out, float);
    else out.literal(isNaN(float) ? "NaN" : float > 0 ? "Infinity" : "-Infinity");
  } else out.literal(value == NONE ? "null" : value == TRUE ? "true" : "false");
}

function isBeyondPlainRange(integer: Value): bool {
  if (!integerFitsI64(integer)) return true;
  const word = integerToI64(integer);
  return word == i64.MAX_VALUE || word == i64.MIN_VALUE;
}

export function writePaidString(out: Builder, text: Text): void {
  const unescapedEnd = <i64>out.length + text.length + 2;
  charge(text.shift ? Price.encodeWideCharacter : Price.encodeCharacter, text.length);
  writeJsonString(out, text);
  charge(Price.encodeEscape, out.length - unescapedEnd);
}

// @inline
function writeString(out: Builder, text: Text): bool {
  if (<i64>out.length + text.length + 2 > stopLength) return false;
  writePaidString(out, text);
  return out.length <= stopLength;
}

function writeBinary(out: Builder, value: Value): bool {
  const text = asText(value);
  if (<i64>text.length * 2 + out.length > stopLength) return false;
  checkRoomToNest();
  out.literal(is(value, Kind.Bytes) ? '{"__bytes__":"' : '{"__bytearray__":"');
  charge(Price.encodeCharacter, <i64>text.length * 2);
  writeHex(out, text.data, text.length);
  out.literal('"}');
  return out.length <= stopLength;
}

function writeTimeFields(out: Builder, value: Value): void {
  charge(Price.encodeTag);
  enterNested();
  checkRoomToNest();
  leaveNested();
  if (is(value, Kind.Datetime)) {
    out.literal('{"__time__":[');
    writeDatetimeFields(out, value);
  } else {
    out.literal('{"__delta__":[');
    writeTimedeltaFields(out, value);
  }
  out.literal("]}");
}

function writeContainer(out: Builder, value: Value, place: Place, depth: i32, anchor: Value): bool {
  if (is(value, Kind.Dict)) {
    return writeMembers(out, asDict(value), place == Place.Untagged ? place : Place.Member, depth, anchor);
  }
  if (is(value, Kind.List)) {
    return writeItems(out, asList(value), place == Place.Member ? Place.Item : Place.Untagged, depth, anchor);
  }
  if (is(value, Kind.Tuple)) return writeItems(out, asList(value), Place.Untagged, depth, anchor);
  if (!is(value, Kind.Set) && !is(value, Kind.FrozenSet)) {
    fail(Fault.TypeError, "Object of type {t} is not JSON serializable", value);
  }
  charge(Price.encodeTag);
  out.literal(is(value, Kind.Set) ? '{"__set__":' : '{"__frozenset__":');
  const items = setItems(value);
  enterNested();
  const fits = writeItems(out, items, Place.Untagged, depth, anchor);
  leaveNested();
  out.byte(CLOSE_OBJECT);
  return fits;
}

function writeItems(out: Builder, items: List, place: Place, depth: i32, anchor: Value): bool {
  out.byte(OPEN_ARRAY);
  for (let index = 0; index < items.length; index++) {
    if (index) out.byte(COMMA);
    if (!writeValue(out, items.at(index), place, depth, anchor)) return false;
  }
  out.byte(CLOSE_ARRAY);
  return true;
}

function writeMembers(out: Builder, dict: Dict, place: Place, depth: i32, anchor: Value): bool {
  out.byte(OPEN_OBJECT);
  const start = out.length;
  for (let index = 0; index < dict.used; index++) {
    const key = dict.keyAt(index);
    if (key == MISSING) continue;
    if (out.length != start) out.byte(COMMA);
    if (!writeName(out, key)) return false;
    out.byte(COLON);
    if (!writeValue(out, dict.valueAt(index), place, depth, anchor)) return false;
  }
  out.byte(CLOSE_OBJECT);
  return true;
}

/** Writes a str as the name of an object's member. */
export function writeKeyName(out: Builder, key: Value): void {
  stopLength = <i64>out.length + i32.MAX_VALUE;
  writeName(out, key);
}

/**
 * A key that is a tag's name has its first underscore escaped, as in `"\u005f_fixed__"`. Any JSON reader gives the same
 * key for that, and ours also learn that the object is a dict.
 */
function writeEscapedTag(out: Builder, name: Text): bool {
  charge(Price.encodeTag);
  out.literal('"\\u005f');
  out.bytes(name.data + 1, name.length - 1);
  out.byte(QUOTE);
  return out.length <= stopLength;
}

function writeName(out: Builder, key: Value): bool {
  charge(Price.encodeValue);
  if (is(key, Kind.Str)) {
    const name = asText(key);
    return Feature.escapedTags && tagNamed(name) != Tag.None ? writeEscapedTag(out, name) : writeString(out, name);
  }
  if (kindOf(key) > Kind.None || is(key, Kind.Decimal)) {
    fail(Fault.TypeError, "keys must be str, int, float, bool or None, not {t}", key);
  }
  out.byte(QUOTE);
  writeScalar(out, key, false);
  out.byte(QUOTE);
  return true;
}
