import { Decimal } from "decimal.js";
import { type Json, JsonNumber, parseJson, writeJson } from "../../chain/index.js";
import { compareKeys } from "../../vm/index.js";

/**
 * Values as Xian's nodes show them to clients: decimals, times and bytes become text, and keys are sorted. This goes
 * into the results hash, so it depends on nothing but the encoded text. Contracts can forge a tag with any body, and
 * a body of the wrong shape is shown as the dictionary that it is.
 */

const TAGS: Record<string, (body: Json) => Json | undefined> = {
  __big_int__: (body) => (matches(body, /^-?(0|[1-9]\d*)$/) ? new JsonNumber(body) : undefined),
  __fixed__: (body) => (matches(body, /^-?\d+(\.\d+)?(e[+-]?\d{1,2})?$/i) ? new Decimal(body).toFixed() : undefined),
  __time__: (body) => timeText(integers(body)),
  __delta__: (body) => deltaText(integers(body)),
  __bytes__: bytesText,
  __bytearray__: bytesText,
  __set__: (body) => (Array.isArray(body) ? body.map(plain) : undefined),
  __frozenset__: (body) => (Array.isArray(body) ? body.map(plain) : undefined),
};

/** Python's encoder writes these floats as words that are not JSON. */
const NOT_FINITE: Record<string, string | undefined> = { NaN: "nan", Infinity: "inf", "-Infinity": "-inf" };

export function readValue(encoded: string): Json {
  return parseJson(encoded, { stored: true });
}

export function plain(value: Json): Json {
  if (value instanceof JsonNumber) return NOT_FINITE[value.text] ?? value;
  if (Array.isArray(value)) return value.map(plain);
  if (!(value instanceof Map)) return value;
  const tag = tagOf(value);
  const shown = tag && TAGS[tag](value.get(tag)!);
  if (shown !== undefined) return shown;
  return new Map([...value].sort(([a], [b]) => compareKeys(a, b)).map(([key, item]) => [key, plain(item)]));
}

/** JSON text of an encoded value, as it appears in results and simulations. */
export function plainJson(encoded: string | null): string {
  return encoded === null ? "null" : writeJson(plain(readValue(encoded)));
}

/** Text without quotes for a scalar, and JSON for a container. */
export function plainText(value: Json): string {
  const shown = plain(value);
  if (typeof shown === "string") return shown;
  if (shown === null) return "None";
  if (typeof shown === "boolean") return shown ? "True" : "False";
  return writeJson(shown);
}

/** The answer to `/get`: the value's text, and the type by which an SDK reads it. */
export function typedText(encoded: string): { type: string; text: string } {
  const value = readValue(encoded);
  const shown = plain(value);
  const tag = shown instanceof Map ? undefined : tagOf(value);
  if (tag && Object.hasOwn(PYTHON_FORMS, tag)) return { type: "str", text: pythonText(value) };
  return { type: tag === "__fixed__" ? "decimal" : typeOf(shown), text: plainText(shown) };
}

function typeOf(shown: Json): string {
  if (shown instanceof JsonNumber) return /^-?\d+$/.test(shown.text) ? "int" : "decimal";
  if (shown instanceof Map) return "dict";
  if (Array.isArray(shown)) return "list";
  return typeof shown === "boolean" ? "bool" : "str";
}

/** Whole values that Xian answers with Python's `str`. */
const PYTHON_FORMS: Record<string, (body: Json) => string> = {
  __bytes__: (body) => `b${quote(Buffer.from(body as string, "hex").toString("latin1"), /[^ -~]/g)}`,
  __bytearray__: (body) => `bytearray(${PYTHON_FORMS.__bytes__(body)})`,
  __set__: (body) => (members(body) ? `{${members(body)}}` : "set()"),
  __frozenset__: (body) => (members(body) ? `frozenset({${members(body)}})` : "frozenset()"),
};

function members(body: Json): string {
  return (body as Json[]).map(pythonText).join(", ");
}

function pythonText(value: Json): string {
  if (typeof value === "string") return quote(value);
  const tag = tagOf(value);
  if (!tag || !Object.hasOwn(PYTHON_FORMS, tag) || plain(value) instanceof Map) return plainText(value);
  return PYTHON_FORMS[tag]((value as Map<string, Json>).get(tag)!);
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

function tagOf(value: Json): string | undefined {
  if (!(value instanceof Map) || value.size !== 1) return undefined;
  const [key] = value.keys();
  return Object.hasOwn(TAGS, key) ? key : undefined;
}

function matches(value: Json, pattern: RegExp): value is string {
  return typeof value === "string" && pattern.test(value);
}

function integers(body: Json): number[] {
  if (!Array.isArray(body)) return [];
  const numbers = body.map((item) => (item instanceof JsonNumber ? Number(item.text) : Number.NaN));
  return numbers.every(Number.isSafeInteger) ? numbers : [];
}

function padded(value: number, width = 2): string {
  return String(value).padStart(width, "0");
}

function timeText(fields: number[]): string | undefined {
  if (fields.length < 3) return undefined;
  const [year, month, day, hour = 0, minute = 0, second = 0, microsecond = 0] = fields;
  const fraction = microsecond ? `.${padded(microsecond, 6)}` : "";
  const clock = [hour, minute, second].map((field) => padded(field)).join(":");
  return `${padded(year, 4)}-${padded(month)}-${padded(day)} ${clock}${fraction}`;
}

function deltaText(fields: number[]): string | undefined {
  if (fields.length !== 2) return undefined;
  const carried = Math.floor(fields[1] / 86_400);
  const days = fields[0] + carried;
  const seconds = fields[1] - carried * 86_400;
  const clock = `${Math.floor(seconds / 3600)}:${padded(Math.floor(seconds / 60) % 60)}:${padded(seconds % 60)}`;
  return days === 0 ? clock : `${days} ${Math.abs(days) === 1 ? "day" : "days"}, ${clock}`;
}

/** The text that the bytes spell in UTF-8, or their hexadecimal if they spell none. */
function bytesText(body: Json): string | undefined {
  if (!matches(body, /^[0-9a-f]*$/i) || body.length % 2 === 1) return undefined;
  const bytes = Buffer.from(body, "hex");
  const text = bytes.toString();
  return Buffer.from(text).equals(bytes) ? text : body;
}
