// A contract's text may hold what PostgreSQL's cannot, NUL and halves of surrogate pairs, and be longer than an entry
// of an index may be. Ordinary text is stored as it is, so that people can write SQL against it.
import { hash } from "node:crypto";

const UNSTORABLE = /[\\\0\p{Surrogate}]/gu;
/** In UTF-16 units, of up to three bytes each. Two labels must fit in the 2,704 bytes of an entry of a B-tree. */
const LABEL = { most: 256, kept: 180 };

const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Writes NUL, a lone surrogate and the backslash as `\uXXXX`. */
export const escapeText = (text: string): string => text.replace(UNSTORABLE, escapeOf);

export const unescapeText = (stored: string): string =>
  stored.replace(/\\u(....)/g, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)));

/** In JSON a NUL is escaped already, and a lone surrogate can stand only in a string, where an escape means the same. */
export const storableJson = (json: string): string => json.replace(/\p{Surrogate}/gu, escapeOf);

/** The start that the label of any text that begins so has. */
export const stemOf = (escaped: string): string => escaped.slice(0, LABEL.kept).replace(/[\ud800-\udbff]$/, "");

/** What an index holds of a text: its escaped form, or if that is long, the start of it and its SHA-256. */
export function labelOf(text: string): string {
  const escaped = escapeText(text);
  return escaped.length <= LABEL.most ? escaped : `${stemOf(escaped)}\\#${hash("sha256", escaped, "hex")}`;
}

/** The label, and the escaped text if the label is not all of it. */
export function labelAndWhole(text: string): [label: string, whole: string | null] {
  const label = labelOf(text);
  return [label, label.includes("\\#") ? escapeText(text) : null];
}
