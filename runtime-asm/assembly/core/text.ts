import { Kind } from "../generated/tables";
import { allocate, create } from "./arena";
import { sameBytes } from "./copy";
import { kindOf, payloadOf, tagged, Value } from "./value";

/**
 * A str, bytes or bytearray: `length` units of `1 << shift` bytes. A str is narrow (shift 0) exactly when it is all
 * ASCII, and otherwise holds 32-bit code points, so equal strs have equal bytes. Immutable texts may share data.
 */
@unmanaged
export class Text {
  length!: i32;
  shift!: i32;
  data!: usize;
  /** A str or bytes caches its hash here (0 until then); a bytearray keeps its capacity. */
  extra!: u32;

  @inline get size(): usize {
    return (<usize>this.length) << this.shift;
  }

  @inline at(index: i32): i32 {
    assert(<u32>index < <u32>this.length);
    return this.shift ? load<i32>(this.data + ((<usize>index) << 2)) : <i32>load<u8>(this.data + index);
  }
}

// @inline
export function asText(value: Value): Text {
  assert(kindOf(value) >= Kind.Str && kindOf(value) <= Kind.ByteArray);
  return changetype<Text>(payloadOf(value));
}

// @inline
export function textValue(kind: Kind, text: Text): Value {
  return tagged(kind, changetype<usize>(text));
}

// @inline
export function strValue(text: Text): Value {
  return textValue(Kind.Str, text);
}

/** A text over existing data. */
// @inline
export function viewText(data: usize, length: i32, shift: i32 = 0): Text {
  const text = create<Text>();
  text.length = length;
  text.shift = shift;
  text.data = data;
  text.extra = 0;
  return text;
}

/** A text with uninitialized data. The length is any non-negative number below 2^61. */
export function newText(length: i64, shift: i32 = 0): Text {
  const text = changetype<Text>(allocate(offsetof<Text>() + ((<u64>length) << shift)));
  text.length = <i32>length;
  text.shift = shift;
  text.data = changetype<usize>(text) + offsetof<Text>();
  text.extra = 0;
  return text;
}

/** A str from one of the runtime's ASCII literals. */
export function literal(ascii: string): Value {
  const text = newText(ascii.length);
  for (let index = 0; index < ascii.length; index++) store<u8>(text.data + index, ascii.charCodeAt(index));
  return strValue(text);
}

/** Free of charge: the caller pays for the length. */
// @inline
export function sameText(first: Text, second: Text): bool {
  return first.length == second.length && first.shift == second.shift && sameBytes(first.data, second.data, first.size);
}

export function matchesLiteral(text: Text, ascii: string): bool {
  if (text.length != ascii.length || text.shift) return false;
  for (let index = 0; index < text.length; index++) {
    if (<u16>load<u8>(text.data + index) != load<u16>(changetype<usize>(ascii) + (index << 1))) return false;
  }
  return true;
}
