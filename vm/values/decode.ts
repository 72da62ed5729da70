import { hexToBytes } from "@noble/hashes/utils.js";
import { EscapedObject, type Json, JsonError, JsonNumber } from "./json.js";
import { readValue, type Tagged, taggedOf } from "./tags.js";
import { Datetime, Timedelta } from "./time.js";
import { Decimal, type Value } from "./types.js";

function revive({ tag, body }: Tagged): Value {
  switch (tag) {
    case "__big_int__":
      return BigInt(body);
    case "__fixed__":
      return new Decimal(body);
    case "__bytes__":
    case "__bytearray__":
      return hexToBytes(body);
    case "__time__":
      return new Datetime(...(body.slice(0, 7) as [number, number, number]));
    case "__delta__":
      return new Timedelta(body[0], body[1]);
    default:
      return new Set(body.map(convert));
  }
}

/** People write a decimal's or a big int's body as a number too, and the runtime reads that. */
function withNumberAsText(members: Map<string, Json>): Json {
  if (members.size !== 1 || members instanceof EscapedObject) return members;
  const [[name, body]] = members;
  return body instanceof JsonNumber && /^__(fixed|big_int)__$/.test(name) ? new Map([[name, body.text]]) : members;
}

function convert(json: Json): Value {
  if (json instanceof JsonNumber) return /^-?\d+$/.test(json.text) ? BigInt(json.text) : Number(json.text);
  if (Array.isArray(json)) return json.map(convert);
  if (!(json instanceof Map)) return json;
  const tagged = taggedOf(withNumberAsText(json));
  return tagged ? revive(tagged) : Object.fromEntries(Array.from(json, ([key, item]) => [key, convert(item)]));
}

/** Reads Xian's JSON encoding. `JSON.parse` would round its integers and take `1.0` for `1`. */
export function decodeValue(text: string): Value {
  try {
    return convert(readValue(text));
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throw new SyntaxError(`The encoded value is malformed at character ${error.offset + 1}: ${error.reason}`);
  }
}
