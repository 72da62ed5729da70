import type { tokenize } from "../syntax/tokenizer.js";

/**
 * Turns each tab of a source's indentation into four spaces. Gas depends on a source's length, and should not depend on
 * an editor's setting. Strings are left alone, and so is a source that mixes tabs with spaces, for the parser to judge.
 */
export function expandTabs(source: string, tokensOf: typeof tokenize): string {
  if (!/^\t/m.test(source)) return source;
  const { tokens, failure } = tokensOf(source);
  const isMixed = tokens.some(
    ({ kind, offset }) => kind === "INDENT" && source.slice(source.lastIndexOf("\n", offset) + 1, offset).includes(" "),
  );
  if (failure || isMixed) return source;

  const inString = new Uint8Array(source.length);
  const opened: number[] = [];
  for (const { kind, offset, text } of tokens) {
    if (kind === "STRING") inString.fill(1, offset, offset + text.length);
    else if (kind === "FSTRING_START") opened.push(offset);
    else if (kind === "FSTRING_END") inString.fill(1, opened.pop(), offset);
  }
  return source.replace(/(?<![^\n])\t+/g, (tabs, offset) => (inString[offset] ? tabs : "    ".repeat(tabs.length)));
}
