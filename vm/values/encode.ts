import { bytesToHex } from "@noble/hashes/utils.js";
import { Limit } from "../../runtime-asm/abi/index.js";
import { Datetime, Timedelta } from "./time.js";
import { Decimal, type ValueInput } from "./types.js";

function encodeNumber(value: number, place: string): string {
  if (Number.isSafeInteger(value) || (Number.isFinite(value) && !Number.isInteger(value))) return String(value);
  throw new TypeError(`${place} is ${value}, which a number cannot hold exactly: use a bigint or a Decimal`);
}

function encodeEntries(entries: Iterable<[unknown, unknown]>, place: string, depth: number): string {
  const members: string[] = [];
  for (const [key, item] of entries) {
    if (typeof key !== "string") throw new TypeError(`${place} has a key that is not a string`);
    if (item !== undefined) members.push(`${JSON.stringify(key)}:${encode(item, `${place}.${key}`, depth + 1)}`);
  }
  return `{${members.join(",")}}`;
}

function encode(value: unknown, place: string, depth: number): string {
  if (value === null || typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "number") return encodeNumber(value, place);
  if (typeof value !== "object") throw new TypeError(`${place} is ${typeof value}, which a contract cannot take`);
  if (depth > Limit.valueNesting)
    throw new TypeError(`A value is nested more than ${Limit.valueNesting} deep, or holds itself`);
  if (Decimal.isDecimal(value)) return `{"__fixed__":"${value.toString()}"}`;
  if (value instanceof Uint8Array) return `{"__bytes__":"${bytesToHex(value)}"}`;
  if (value instanceof Date) return encode(Datetime.fromDate(value), place, depth);
  if (value instanceof Datetime) return `{"__time__":${encode(Object.values(value), place, depth)}}`;
  if (value instanceof Timedelta) return `{"__delta__":${encode([value.days, value.seconds], place, depth)}}`;
  if (value instanceof Set) return `{"__set__":${encode([...value], place, depth)}}`;
  if (Array.isArray(value))
    return `[${Array.from(value, (item, index) => encode(item, `${place}[${index}]`, depth + 1))}]`;
  return encodeEntries(value instanceof Map ? value : Object.entries(value), place, depth);
}

/** A value as text in Xian's JSON encoding. `name` is what an error calls it. */
export const encodeValue = (value: ValueInput, name = "value"): string => encode(value, name, 0);
