// Xian's encoding gives each type that JSON lacks an object of one member, whose name is a tag. A contract can make a
// dict that looks like one, so an object is of a tag's type only if its body has the form that an encoder writes.
import { EscapedObject, type Json, JsonNumber, parseJson } from "./json.js";

export type Tagged =
  | { readonly tag: "__big_int__" | "__fixed__" | "__bytes__" | "__bytearray__"; readonly body: string }
  | { readonly tag: "__time__" | "__delta__"; readonly body: number[] }
  | { readonly tag: "__set__" | "__frozenset__"; readonly body: Json[] };

const matching =
  (pattern: RegExp) =>
  (body: Json): string | undefined =>
    typeof body === "string" && pattern.test(body) ? body : undefined;

const hexadecimal = (body: Json): string | undefined =>
  typeof body === "string" && body.length % 2 === 0 && /^[0-9a-f]*$/i.test(body) ? body : undefined;

const integers =
  (least: number, most: number) =>
  (body: Json): number[] | undefined => {
    if (!Array.isArray(body) || body.length < least || body.length > most) return undefined;
    const numbers = body.map((item) => (item instanceof JsonNumber ? Number(item.text) : Number.NaN));
    return numbers.every(Number.isSafeInteger) ? numbers : undefined;
  };

const items = (body: Json): Json[] | undefined => (Array.isArray(body) ? body : undefined);

/** These decide how a block's results read, which CometBFT hashes: no form may be added or dropped. */
const BODIES = new Map<string, (body: Json) => Tagged["body"] | undefined>(
  Object.entries({
    __big_int__: matching(/^-?(0|[1-9]\d*)$/),
    __fixed__: matching(/^-?\d+(\.\d+)?(e[+-]?\d{1,2})?$/i),
    __bytes__: hexadecimal,
    __bytearray__: hexadecimal,
    __time__: integers(3, Number.POSITIVE_INFINITY),
    __delta__: integers(2, 2),
    __set__: items,
    __frozenset__: items,
  } satisfies Record<Tagged["tag"], unknown>),
);

/** A dict's key as the runtime writes it: a tag's name has its first underscore escaped. */
export const dictKey = (key: string): string => (BODIES.has(key) ? `"\\u005f${key.slice(1)}"` : JSON.stringify(key));

export function taggedOf(value: Json): Tagged | undefined {
  if (!(value instanceof Map) || value.size !== 1 || value instanceof EscapedObject) return undefined;
  const tag = value.keys().next().value!;
  const body = BODIES.get(tag)?.(value.get(tag)!);
  return body === undefined ? undefined : ({ tag, body } as Tagged);
}

/** An encoded value as a tree, with its tags still in it. */
export const readValue = (encoded: string): Json => parseJson(encoded, { stored: true });
