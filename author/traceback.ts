import type { Failure, StateStore } from "../vm/index.js";

/** Where a contract's source can be shown from. */
export type SourceOf = (contract: string) => { readonly path: string; readonly source: string } | undefined;

/** A contract's source from the state, under its name in place of a path. */
export function storedSource(store: StateStore, contract: string): ReturnType<SourceOf> {
  const text = store.get(`${contract}.__source__`);
  return text?.startsWith('"') ? { path: contract, source: JSON.parse(text) } : undefined;
}

const MOST_LINE_CHARACTERS = 200;
/** As in Python, a place is shown this many times in a row, and then counted. */
const MOST_REPEATS = 3;

/** A contract chooses its messages and keys, so what would steer a terminal is spelt out. */
export const printable = (text: string): string =>
  text.replace(
    /[^\P{Cc}\n\t]|[\u2028-\u202e\u2066-\u2069]/gu,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** For text that must stay on its line, such as a key. */
export const printableLine = (text: string): string => printable(text).replaceAll("\n", "\\n");

export const lineOf = (source: string | undefined, line: number): string =>
  (source?.split(/\r\n?|\n/)[line - 1] ?? "").trim().slice(0, MOST_LINE_CHARACTERS);

export const summaryOf = ({ error, message }: Failure): string => (message ? `${error}: ${message}` : error);

/** A failure as Python prints one. */
export function formatFailure(failure: Failure, sourceOf: SourceOf): string {
  const places = failure.traceback.map(({ contract, function: name, line }) => {
    const file = sourceOf(contract);
    const text = lineOf(file?.source, line);
    return `  File "${file?.path ?? contract}", line ${line}, in ${name}${text && `\n    ${text}`}`;
  });
  const lines = places.length > 0 ? ["Traceback (most recent call last):"] : [];
  let run = 0;
  places.forEach((place, index) => {
    if (++run <= MOST_REPEATS) lines.push(place);
    if (place === places[index + 1]) return;
    const hidden = run - MOST_REPEATS;
    if (hidden > 0) lines.push(`  [Previous line repeated ${hidden} more time${hidden > 1 ? "s" : ""}]`);
    run = 0;
  });
  return printable([...lines, summaryOf(failure)].join("\n"));
}
