// Encoded values as an author would write them in a contract.
import { Decimal, type Json, JsonNumber, readValue, type Tagged, taggedOf } from "../../../vm/index.js";
import { printableLine } from "../../traceback.js";

const MOST_SHOWN = 4000;

const listed = (items: readonly Json[]): string => items.map(spell).join(", ");
const bytesOf = (hex: string): string => `b"${hex.replace(/../g, "\\x$&")}"`;

function spellTagged({ tag, body }: Tagged): string {
  switch (tag) {
    case "__big_int__":
      return body;
    case "__fixed__":
      return new Decimal(body).toString();
    case "__bytes__":
      return bytesOf(body);
    case "__bytearray__":
      return `bytearray(${bytesOf(body)})`;
    case "__time__":
      return `datetime(${body.join(", ").replace(/(, 0)+$/, "")})`;
    case "__delta__":
      return `timedelta(days=${body[0]}, seconds=${body[1]})`;
    case "__set__":
      return body.length > 0 ? `{${listed(body)}}` : "set()";
    case "__frozenset__":
      return `frozenset([${listed(body)}])`;
  }
}

export function spell(value: Json): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof JsonNumber) return value.text;
  if (Array.isArray(value)) return `[${listed(value)}]`;
  const tagged = taggedOf(value);
  if (tagged) return spellTagged(tagged);
  return `{${Array.from(value, ([key, item]) => `${spell(key)}: ${spell(item)}`).join(", ")}}`;
}

/** A contract chooses its keys and values, so what would reorder or swamp the text around them is taken out. */
export function shown(text: string): string {
  const rest = text.length - MOST_SHOWN;
  return printableLine(rest > 0 ? `${text.slice(0, MOST_SHOWN)}… (${rest} more characters)` : text);
}

export const pythonText = (encoded: string): string => shown(spell(readValue(encoded)));
