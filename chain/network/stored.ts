// Reads the values that system contracts store. Whatever a key holds, reading it takes a bounded time and throws nothing
// but a `Malformed`.
import { type Json, JsonError, readValue, writeJson } from "../../vm/index.js";
import { quote } from "../errors.js";
import type { ReadableState } from "../store/state.js";
import { readAmount, UNIT } from "../transactions/fees.js";

export type Lookup = Pick<ReadableState, "get">;

/** A value that the chain cannot act on. The message names the key and says what is wrong. */
export class Malformed extends Error {}

const MOST_CHARACTERS = 64 << 10;
/** A name that a contract could use as one part of a Hash's key. */
const ACCOUNT = /^[^:.]{1,256}$/;

export const isAccount = (value: unknown): value is string => typeof value === "string" && ACCOUNT.test(value);

/** Undefined if the key is absent, or holds nothing that can be read. */
export function valueAt(state: Lookup, key: string): Json | undefined {
  const text = state.get(key);
  try {
    return text === undefined || text.length > MOST_CHARACTERS ? undefined : readValue(text);
  } catch (error) {
    if (error instanceof JsonError) return undefined;
    throw error;
  }
}

export function textAt(state: Lookup, key: string): string | undefined {
  const value = valueAt(state, key);
  return typeof value === "string" ? value : undefined;
}

/** Undefined if the key is absent. `convert` gives undefined for a value that is not what `expected` describes. */
export function demandAt<T>(
  state: Lookup,
  key: string,
  expected: string,
  convert: (value: Json) => T | undefined,
): T | undefined {
  const text = state.get(key);
  if (text === undefined) return undefined;
  const value = valueAt(state, key);
  const converted = value === undefined ? undefined : convert(value);
  if (converted !== undefined) return converted;
  throw new Malformed(`${key} must be ${expected}, but it holds ${quote(text)}`);
}

/** A number that is not negative, scaled as amounts are. */
export const amountOf = (value: Json | undefined): bigint | undefined =>
  value === undefined ? undefined : readAmount(writeJson(value));

/** A whole number that is exact in JavaScript. It may be stored as a decimal. */
export function wholeOf(value: Json | undefined): number | undefined {
  const amount = amountOf(value);
  if (amount === undefined || amount % UNIT !== 0n) return undefined;
  return Number.isSafeInteger(Number(amount / UNIT)) ? Number(amount / UNIT) : undefined;
}

/** A list of at most so many different strings, each of which passes the test. */
export function namesOf(value: Json, most: number, isName: (item: unknown) => item is string): string[] | undefined {
  if (!Array.isArray(value) || value.length > most || !value.every(isName)) return undefined;
  return new Set(value).size === value.length ? value : undefined;
}

/** What `read` gives, or else the fallback, with the reason added to the problems. */
export function orElse<T>(fallback: T, problems: string[], read: () => T, outcome = "The last good setting stands"): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    problems.push(`${error.message}. ${outcome}`);
    return fallback;
  }
}
