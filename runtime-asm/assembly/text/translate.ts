import { asDict, dictGet, dictSet, dictValue, newDict } from "../collection/dict";
import {
  asText,
  Builder,
  charge,
  Fault,
  fail,
  is,
  isInteger,
  isMissing,
  Kind,
  kindOf,
  MISSING,
  NONE,
  Price,
  small,
  smallOf,
  Text,
  textValue,
  Value,
} from "../core";
import { clampIndex } from "../number/integer";
import { getItem, length } from "../protocol/items";
import { binaryArgument, strArgument } from "./arguments";
import { CODE_POINTS } from "./unicode";
import { isBinary, paidText } from "./units";

const BYTE_VALUES = 256;
/** Scratch space: 1 for each byte that a translation keeps, and 0 for each that it deletes. */
const KEPT: usize = memory.data(BYTE_VALUES);

function isSequence(value: Value): bool {
  return (
    is(value, Kind.Str) || isBinary(value) || is(value, Kind.List) || is(value, Kind.Tuple) || is(value, Kind.Range)
  );
}

/** What a table has for a code point, or the missing value. */
function lookUp(table: Value, code: i32): Value {
  if (is(table, Kind.Dict)) return dictGet(asDict(table), small(code));
  if (isSequence(table) && <i64>code >= smallOf(length(table))) return MISSING;
  return getItem(table, small(code));
}

export function strTranslate(receiver: Value, table: Value): Value {
  const text = asText(receiver);
  charge(Price.textLookUp, text.length);
  const out = Builder.begin(text.length);
  for (let index = 0; index < text.length; index++) {
    const mapped = lookUp(table, text.at(index));
    if (isMissing(mapped)) out.point(text.at(index));
    else if (is(mapped, Kind.Str)) out.text(asText(mapped));
    else if (isInteger(mapped)) {
      const code = clampIndex(mapped);
      if (<u64>code >= <u64>CODE_POINTS) return fail(Fault.ValueError, "character mapping must be in range(0x110000)");
      out.point(<i32>code);
    } else if (mapped != NONE) return fail(Fault.TypeError, "character mapping must return integer, None or str");
  }
  return out.finish();
}

function tableFromDict(source: Value): Value {
  if (!is(source, Kind.Dict))
    return fail(Fault.TypeError, "if you give only one argument to maketrans it must be a dict");
  const given = asDict(source);
  const table = newDict();
  charge(Price.textLookUp, given.used);
  for (let index = 0; index < given.used; index++) {
    let key = given.keyAt(index);
    if (isMissing(key)) continue;
    if (is(key, Kind.Str)) {
      if (asText(key).length != 1) return fail(Fault.ValueError, "string keys in translate table must be of length 1");
      key = small(asText(key).at(0));
    } else if (!isInteger(key)) return fail(Fault.TypeError, "keys in translate table must be strings or integers");
    dictSet(table, key, given.valueAt(index));
  }
  return dictValue(table);
}

export function strMakeTranslation(first: Value, second: Value, third: Value): Value {
  if (isMissing(second)) return tableFromDict(first);
  const from = strArgument(first);
  const to = strArgument(second);
  const deletedCount = isMissing(third) ? 0 : strArgument(third).length;
  if (from.length != to.length)
    return fail(Fault.ValueError, "the first two maketrans arguments must have equal length");
  charge(Price.textLookUp, <i64>from.length + deletedCount);
  const table = newDict();
  for (let index = 0; index < from.length; index++) dictSet(table, small(from.at(index)), small(to.at(index)));
  for (let index = 0; index < deletedCount; index++) dictSet(table, small(asText(third).at(index)), NONE);
  return dictValue(table);
}

function identityTable(): Text {
  const table = paidText(BYTE_VALUES);
  let bytes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let at = 0; at < BYTE_VALUES; at += 16) {
    v128.store(table.data + at, bytes);
    bytes = i8x16.add(bytes, i8x16.splat(16));
  }
  return table;
}

export function bytesTranslate(receiver: Value, table: Value, deleted: Value): Value {
  const text = asText(receiver);
  const mapping = table == NONE ? identityTable() : binaryArgument(table);
  if (mapping.length != BYTE_VALUES) return fail(Fault.ValueError, "translation table must be 256 characters long");
  const deletedCount = isMissing(deleted) ? 0 : binaryArgument(deleted).length;
  charge(Price.textUnit, <i64>text.length + deletedCount);
  memory.fill(KEPT, 1, BYTE_VALUES);
  for (let index = 0; index < deletedCount; index++) store<u8>(KEPT + asText(deleted).at(index), 0);
  const result = paidText(text.length);
  let kept = 0;
  for (let index = 0; index < text.length; index++) {
    const byte = <usize>load<u8>(text.data + index);
    store<u8>(result.data + kept, load<u8>(mapping.data + byte));
    kept += <i32>load<u8>(KEPT + byte);
  }
  result.length = kept;
  return textValue(kindOf(receiver), result);
}

export function bytesMakeTranslation(_receiver: Value, first: Value, second: Value): Value {
  const from = binaryArgument(first);
  const to = binaryArgument(second);
  if (from.length != to.length) return fail(Fault.ValueError, "maketrans arguments must have same length");
  charge(Price.textUnit, from.length);
  const table = identityTable();
  for (let index = 0; index < from.length; index++) store<u8>(table.data + from.at(index), to.at(index));
  return textValue(Kind.Bytes, table);
}
