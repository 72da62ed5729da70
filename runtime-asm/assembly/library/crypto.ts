import { asText, boolean, charge, FALSE, Fault, fail, is, Kind, kindOf, MISSING, Price, small, Value } from "../core";
import { verify } from "../host/crypto";
import { parseInteger } from "../number/text";
import { length } from "../protocol/items";
import { parseHex } from "../text/hex";
import { encodeUtf8 } from "../text/utf8";

const KEY_BYTES = 32;
const SIGNATURE_BYTES = 64;

export function cryptoVerify(keyHex: Value, text: Value, signatureHex: Value): Value {
  const key = parseHex(keyHex);
  if (!is(text, Kind.Str)) return fail(Fault.AttributeError, "'{t}' object has no attribute 'encode'", text);
  const message = encodeUtf8(asText(text));
  const signature = parseHex(signatureHex);
  if (key.length != KEY_BYTES) return fail(Fault.ValueError, "The key must be exactly 32 bytes long");
  if (signature.length != SIGNATURE_BYTES) return FALSE;
  charge(Price.signature);
  charge(Price.signedByte, message.length);
  return boolean(verify(key.data, message.data, message.length, signature.data));
}

/** Xian takes any 64 characters that `int(key, 16)` takes, a sign or a prefix among them. */
export function cryptoKeyIsValid(key: Value): Value {
  if (length(key) != small(2 * KEY_BYTES) || kindOf(key) < Kind.Str || kindOf(key) > Kind.ByteArray) return FALSE;
  const text = asText(key);
  if (!is(key, Kind.Str)) for (let index = 0; index < text.length; index++) if (text.at(index) > 127) return FALSE;
  return boolean(parseInteger(text, 16) != MISSING);
}
