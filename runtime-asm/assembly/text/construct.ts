// The builtins that make texts, and `ord`.
import {
  asText,
  Fault,
  fail,
  is,
  isInteger,
  isMissing,
  KIND_NAMES,
  Kind,
  Limit,
  literal,
  newText,
  small,
  Text,
  textValue,
  Value,
} from "../core";
import { toStr } from "../format/repr";
import { clampIndex, toSize } from "../number/integer";
import { byteArrayOf, gatherBytes } from "./bytearray";
import { checkName } from "./codecs";
import { bytesDecode } from "./decode";
import { strEncode } from "./encode";
import { CODE_POINTS } from "./unicode";
import { character, fillUnits, isBinary, paidText } from "./units";

export function strNew(object: Value, encoding: Value, errors: Value): Value {
  if (isMissing(encoding) && isMissing(errors) && !isMissing(object)) return toStr(object);
  if (isBinary(object)) return bytesDecode(object, encoding, errors);
  checkName(encoding);
  checkName(errors);
  if (isMissing(object)) return literal("");
  return fail(Fault.TypeError, "decoding to str: need a bytes-like object, {t} found", object);
}

function zeros(kind: Kind, count: Value): Text {
  if (clampIndex(count) > <i64>Limit.sequenceItems) {
    const template = "{s}() exceeds the maximum allowed allocation size of {s}";
    fail(Fault.AssertionError, template, literal(KIND_NAMES[kind]), small(Limit.sequenceItems));
  }
  const size = toSize(count);
  if (size < 0) fail(Fault.ValueError, "negative count");
  const text = paidText(size);
  fillUnits(text, 0, 0, text.length);
  return text;
}

function newBinary(kind: Kind, source: Value, encoding: Value, errors: Value): Value {
  if (is(source, Kind.Str)) {
    if (isMissing(encoding)) return fail(Fault.TypeError, "string argument without an encoding");
    const encoded = strEncode(source, encoding, errors);
    return kind == Kind.Bytes ? encoded : byteArrayOf(asText(encoded));
  }
  if (!isMissing(encoding)) {
    checkName(encoding);
    checkName(errors);
    return fail(Fault.TypeError, "encoding without a string argument");
  }
  if (isMissing(source)) return textValue(kind, newText(0));
  if (kind == Kind.Bytes && is(source, Kind.Bytes)) return source;
  return textValue(kind, isInteger(source) ? zeros(kind, source) : gatherBytes(source));
}

export function bytesNew(source: Value, encoding: Value, errors: Value): Value {
  return newBinary(Kind.Bytes, source, encoding, errors);
}

export function byteArrayNew(source: Value, encoding: Value, errors: Value): Value {
  return newBinary(Kind.ByteArray, source, encoding, errors);
}

export function builtinChr(value: Value): Value {
  const code = clampIndex(value);
  if (<u64>code >= <u64>CODE_POINTS) return fail(Fault.ValueError, "chr() arg not in range(0x110000)");
  return character(<i32>code);
}

export function builtinOrd(value: Value): Value {
  if (!is(value, Kind.Str) && !isBinary(value)) {
    return fail(Fault.TypeError, "ord() expected string of length 1, but {t} found", value);
  }
  const text = asText(value);
  if (text.length == 1) return small(text.at(0));
  return fail(Fault.TypeError, "ord() expected a character, but string of length {s} found", small(text.length));
}
