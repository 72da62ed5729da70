import { hash } from "node:crypto";

/** What a validator votes for: an event outside the chain, of a type that the `resolutions` contract defines. */
export interface Ballot {
  type: string;
  body: Record<string, string | number>;
}

/** As in resolutions.py. */
const MOST_CHARACTERS = 1024;
const IDENTIFIER = /^[A-Za-z_]\w*$/;

/** The id that `resolutions.id_of` gives. A ballot that the contract would refuse is a `TypeError`. */
export function idOf(ballot: Ballot): string {
  const { type, body } = Object(ballot);
  if (typeof type !== "string" || !IDENTIFIER.test(type)) throw new TypeError("a ballot's type must be an identifier");
  if (typeof body !== "object" || !body || Array.isArray(body))
    throw new TypeError("a ballot's body must be an object");
  const lines = Object.keys(body)
    .sort()
    .map((name) => lineOf(name, body[name]));
  const text = [type, ...lines].join("\n");
  if ([...text].length > MOST_CHARACTERS) throw new TypeError(`a body has at most ${MOST_CHARACTERS} characters`);
  return hash("sha256", text);
}

function lineOf(name: string, value: unknown): string {
  // A name with two underscores could pass for one of the encoding's tags.
  if (!IDENTIFIER.test(name) || name.startsWith("__")) {
    throw new TypeError(`the field ${JSON.stringify(name)} must be named by an identifier that does not begin with __`);
  }
  if (Number.isSafeInteger(value)) return `${name}=${value}`;
  if (typeof value === "string" && !/\p{Surrogate}/u.test(value)) return `${name} ${[...value].length} ${value}`;
  throw new TypeError(`the field ${name} must be text or a whole number below 2^53: give any other number as text`);
}
