import { compareKeys } from "../state/store.js";
import { type Json, JsonNumber } from "./json.js";

const BEYOND_ASCII = /[\x7f-\uffff]/g;

/** Escapes what Python's `json.dumps` escapes and JavaScript's `JSON.stringify` does not. */
export function toAscii(json: string): string {
  return json.replace(BEYOND_ASCII, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Compact JSON in which the members of objects are sorted by code point, down to the given number of levels. */
export function writeJson(value: Json, sortedLevels = 0): string {
  if (value instanceof JsonNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map((item) => writeJson(item, sortedLevels - 1)).join(",")}]`;
  if (!(value instanceof Map)) return JSON.stringify(value);
  const names = sortedLevels > 0 ? [...value.keys()].sort(compareKeys) : value.keys();
  let members = "";
  for (const name of names) {
    members += `${members && ","}${JSON.stringify(name)}:${writeJson(value.get(name)!, sortedLevels - 1)}`;
  }
  return `{${members}}`;
}

export function canonicalJson(value: Json): string {
  return writeJson(value, Number.POSITIVE_INFINITY);
}
