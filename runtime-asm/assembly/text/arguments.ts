import { asText, Fault, fail, is, isAbsent, isInteger, isSmall, Kind, smallOf, Text, Value } from "../core";
import { clampIndex } from "../number/integer";
import { isBinary } from "./units";

// @inline
export function strArgument(value: Value): Text {
  if (!is(value, Kind.Str)) fail(Fault.TypeError, "must be str, not {t}", value);
  return asText(value);
}

// @inline
export function binaryArgument(value: Value): Text {
  if (!isBinary(value)) fail(Fault.TypeError, "a bytes-like object is required, not '{t}'", value);
  return asText(value);
}

/** A str for a str's method, and bytes or a bytearray for the others'. */
export function textArgument(receiver: Value, value: Value): Text {
  return is(receiver, Kind.Str) ? strArgument(value) : binaryArgument(value);
}

export function byteArgument(value: Value): i32 {
  const byte = isSmall(value) ? smallOf(value) : clampIndex(value);
  if (<u64>byte > 255) fail(Fault.ValueError, "byte must be in range(0, 256)");
  return <i32>byte;
}

/** An argument that Python takes as a C int. */
export function shortArgument(value: Value): i32 {
  const integer = clampIndex(value);
  if (integer != <i64>(<i32>integer)) fail(Fault.OverflowError, "Python int too large to convert to C int");
  return <i32>integer;
}

function position(value: Value, length: i32): i64 {
  if (!isInteger(value)) fail(Fault.TypeError, "slice indices must be integers or None or have an __index__ method");
  const index = clampIndex(value);
  return index < 0 ? max<i64>(index + length, 0) : index;
}

/** A start beyond the end stays beyond it, since not even an empty text is found there. */
// @inline
export function startArgument(value: Value, length: i32): i32 {
  return isAbsent(value) ? 0 : <i32>min<i64>(position(value, length), length + 1);
}

// @inline
export function endArgument(value: Value, length: i32): i32 {
  return isAbsent(value) ? length : <i32>min<i64>(position(value, length), length);
}
