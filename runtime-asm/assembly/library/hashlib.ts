import { asText, charge, Fault, fail, is, Kind, newText, Price, Text, Value } from "../core";
import { Char } from "../format/characters";
import { encodeUtf8 } from "../text/utf8";
import { digestHex } from "./digest";
import { keccak, Padding } from "./sha3";
import { sha256 } from "./sha256";

/** Negative unless the character is a hex digit. It does not branch, since digests are unpredictable. */
// @inline
function nibble(code: i32): i32 {
  const digit = code - Char.Zero;
  const letter = (code | 0x20) - 0x61;
  return select<i32>(digit, select<i32>(letter + 10, -1, <u32>letter < 6), <u32>digit < 10);
}

/** The bytes that a text spells in hex, or null. `bytes.fromhex` allows white space between them. */
export function decodeHex(text: Text, allowsSpace: bool): Text | null {
  if (text.shift) return null;
  charge(Price.hashedHexDigit, text.length);
  const bytes = newText(text.length >> 1);
  let count = 0;
  for (let index = 0; index < text.length; index++) {
    const code = <i32>load<u8>(text.data + index);
    if (allowsSpace && (code == Char.Space || <u32>(code - 9) < 5)) continue;
    if (++index == text.length) return null;
    const byte = (nibble(code) << 4) | nibble(load<u8>(text.data + index));
    if (byte < 0) return null;
    store<u8>(bytes.data + count++, byte);
  }
  bytes.length = count;
  return bytes;
}

// @inline
function textInput(value: Value): Text {
  if (!is(value, Kind.Str)) fail(Fault.AssertionError, "hash text input must be a string");
  return encodeUtf8(asText(value));
}

function hexInput(value: Value): Text {
  if (!is(value, Kind.Str)) fail(Fault.AssertionError, "hash hex input must be a string");
  if (asText(value).length & 1) fail(Fault.AssertionError, "hash hex input must contain whole bytes");
  const bytes = decodeHex(asText(value), false);
  if (!bytes) fail(Fault.AssertionError, "hash hex input must be unprefixed hexadecimal");
  return changetype<Text>(bytes);
}

/** Earlier releases of Xian decode whatever is hex, and hash any other text as it is. */
function guessedInput(value: Value): Text {
  if (!is(value, Kind.Str)) fail(Fault.TypeError, "fromhex() argument must be str, not {t}", value);
  const bytes = decodeHex(asText(value), true);
  return bytes ? bytes : encodeUtf8(asText(value));
}

function sha256Of(bytes: Text): Value {
  return digestHex(sha256(bytes.data, bytes.length));
}

function keccakOf(bytes: Text, padding: Padding): Value {
  return digestHex(keccak(bytes.data, bytes.length, padding));
}

export function hashlibSha256Text(value: Value): Value {
  return sha256Of(textInput(value));
}

export function hashlibSha256Hex(value: Value): Value {
  return sha256Of(hexInput(value));
}

export function hashlibSha256(value: Value): Value {
  return sha256Of(guessedInput(value));
}

export function hashlibSha3Text(value: Value): Value {
  return keccakOf(textInput(value), Padding.Sha3);
}

export function hashlibSha3Hex(value: Value): Value {
  return keccakOf(hexInput(value), Padding.Sha3);
}

export function hashlibSha3(value: Value): Value {
  return keccakOf(guessedInput(value), Padding.Sha3);
}

export function hashlibKeccakText(value: Value): Value {
  return keccakOf(textInput(value), Padding.Keccak);
}

export function hashlibKeccakHex(value: Value): Value {
  return keccakOf(hexInput(value), Padding.Keccak);
}
