// Values as Xian's nodes show them to clients: decimals, times and bytes become text, and keys are sorted. This goes
// into the results hash, so it depends on nothing but the encoded text. Each part of a value is visited once.
import {
  compareKeys,
  type Json,
  JsonNumber,
  readValue,
  type Tagged,
  taggedOf,
  withPoint,
  writeJson,
} from "../../vm/index.js";

/** Python's encoder writes these floats as words that are not JSON. */
const NOT_FINITE = new Map(Object.entries({ NaN: "nan", Infinity: "inf", "-Infinity": "-inf" }));

/** A text with no object, escape, white space or such word in it is shown as it is. Most results and writes are. */
const NEEDS_SHOWING = /[^!-~]|[{\\]|NaN|Infinity/;

/** A decimal that is written as clients see it, as most balances are. */
const PLAIN_DECIMAL = /^\{"__fixed__":"[1-9]\d*(?:\.\d*[1-9])?"\}$/;
const DECIMAL_START = '{"__fixed__":'.length;

function plainTagged({ tag, body }: Tagged): Json {
  switch (tag) {
    case "__big_int__":
      return new JsonNumber(body);
    case "__fixed__":
      return decimalText(body);
    case "__bytes__":
    case "__bytearray__":
      return bytesText(body);
    case "__time__":
      return timeText(body);
    case "__delta__":
      return deltaText(body);
    default:
      return body.map(plain);
  }
}

export function plain(value: Json): Json {
  if (value instanceof JsonNumber) return NOT_FINITE.get(value.text) ?? value;
  if (Array.isArray(value)) return value.map(plain);
  if (!(value instanceof Map)) return value;
  const tagged = taggedOf(value);
  if (tagged) return plainTagged(tagged);
  const shown = new Map<string, Json>();
  for (const key of value.size < 2 ? value.keys() : [...value.keys()].sort(compareKeys))
    shown.set(key, plain(value.get(key)!));
  return shown;
}

/** JSON text of an encoded value, as it appears in results and simulations. */
export function plainJson(encoded: string | null): string {
  if (encoded === null) return "null";
  if (PLAIN_DECIMAL.test(encoded)) return encoded.slice(DECIMAL_START, -1);
  return NEEDS_SHOWING.test(encoded) ? writeJson(plain(readValue(encoded))) : encoded;
}

/** Text without quotes for a scalar that `plain` has given, and JSON for a container. */
export function textOf(shown: Json): string {
  if (typeof shown === "string") return shown;
  if (shown === null) return "None";
  if (typeof shown === "boolean") return shown ? "True" : "False";
  return writeJson(shown);
}

/** The answer to `/get`: the value's text, and the type by which an SDK reads it. */
export function typedText(encoded: string): { type: string; text: string } {
  const value = readValue(encoded);
  const tagged = taggedOf(value);
  const python = tagged && pythonForm(tagged);
  if (python !== undefined) return { type: "str", text: python };
  const shown = plain(value);
  return { type: tagged?.tag === "__fixed__" ? "decimal" : typeOf(shown), text: textOf(shown) };
}

function typeOf(shown: Json): string {
  if (shown instanceof JsonNumber) return /^-?\d+$/.test(shown.text) ? "int" : "decimal";
  if (shown instanceof Map) return "dict";
  if (Array.isArray(shown)) return "list";
  return typeof shown === "boolean" ? "bool" : "str";
}

/** Xian answers with Python's `str` for bytes and sets. */
function pythonForm({ tag, body }: Tagged): string | undefined {
  if (tag === "__bytes__" || tag === "__bytearray__") {
    const bytes = `b${quote(Buffer.from(body, "hex").toString("latin1"), /[^ -~]/g)}`;
    return tag === "__bytes__" ? bytes : `bytearray(${bytes})`;
  }
  if (tag !== "__set__" && tag !== "__frozenset__") return undefined;
  const members = body.length > 0 ? `{${body.map(memberText).join(", ")}}` : "";
  return tag === "__set__" ? members || "set()" : `frozenset(${members})`;
}

function memberText(value: Json): string {
  if (typeof value === "string") return quote(value);
  const tagged = taggedOf(value);
  return (tagged && pythonForm(tagged)) ?? textOf(plain(value));
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Python's `repr` of a string, except that nothing above Latin-1 is escaped: that would need Unicode tables. */
export function quote(text: string, unprintable = /[^ -~\xa1-\uffff]/g): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text
    .replaceAll("\\", "\\\\")
    .replaceAll(mark, `\\${mark}`)
    .replace(unprintable, (found) => ESCAPES[found] ?? `\\x${found.charCodeAt(0).toString(16).padStart(2, "0")}`);
  return mark + escaped + mark;
}

/** Without an exponent, a sign on zero, or a needless zero at either end. */
function decimalText(body: string): string {
  const [, sign, whole, fraction = "", exponent = "0"] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(body)!;
  const all = whole + fraction;
  let [start, end] = [0, all.length];
  while (start < end && all[start] === "0") start++;
  while (start < end && all[end - 1] === "0") end--;
  if (start === end) return "0";
  return sign + withPoint(all.slice(start, end), whole.length - start + Number(exponent));
}

function padded(value: number, width = 2): string {
  return String(value).padStart(width, "0");
}

function timeText(fields: number[]): string {
  const [year, month, day, hour = 0, minute = 0, second = 0, microsecond = 0] = fields;
  const fraction = microsecond ? `.${padded(microsecond, 6)}` : "";
  const clock = [hour, minute, second].map((field) => padded(field)).join(":");
  return `${padded(year, 4)}-${padded(month)}-${padded(day)} ${clock}${fraction}`;
}

function deltaText(fields: number[]): string {
  const carried = Math.floor(fields[1] / 86_400);
  const days = fields[0] + carried;
  const seconds = fields[1] - carried * 86_400;
  const clock = `${Math.floor(seconds / 3600)}:${padded(Math.floor(seconds / 60) % 60)}:${padded(seconds % 60)}`;
  return days === 0 ? clock : `${days} ${Math.abs(days) === 1 ? "day" : "days"}, ${clock}`;
}

/** The text that the bytes spell in UTF-8, or their hexadecimal if they spell none. */
function bytesText(body: string): string {
  const bytes = Buffer.from(body, "hex");
  const text = bytes.toString();
  return Buffer.from(text).equals(bytes) ? text : body;
}
