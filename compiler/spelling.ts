import { distance } from "fastest-levenshtein";
import { quote } from "./syntax/index.js";

/** Beyond these sizes nothing is suggested, so that the work for each unknown name is bounded. */
const MOST_CANDIDATES = 128;
const MOST_LETTERS = 64;
const MOST_LISTED = 8;

export type Names = ReadonlySet<string> | ReadonlyMap<string, unknown>;

/** The name that `word` was probably meant to be. A longer word may be further from it. */
export function nearest(word: string, names: Names): string | undefined {
  if (word.length > MOST_LETTERS || names.size > MOST_CANDIDATES) return undefined;
  let best: string | undefined;
  let least = word.length < 3 ? 1 : word.length < 5 ? 2 : 3;
  for (const name of names.keys()) {
    if (Math.abs(name.length - word.length) >= least) continue;
    const edits = distance(word.toLowerCase(), name.toLowerCase());
    if (edits < least) [best, least] = [name, edits];
  }
  return best;
}

/** What to do about a word that is none of the names: take the nearest, or choose among a few. */
export function remedyFor(word: string, names: Names, ifNone = "remove it"): string {
  const meant = nearest(word, names);
  if (meant !== undefined) return `write ${quote(meant)}`;
  if (names.size === 0) return ifNone;
  if (names.size > MOST_LISTED) return "check its spelling";
  return `use ${names.size > 1 ? "one of " : ""}${Array.from(names.keys(), quote).join(", ")}`;
}
