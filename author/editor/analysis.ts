// What the language server says of a text. The protocol counts from 0 and in UTF-16 units, and Kiln from 1 and
// in code points.
import type { Diagnostic, Hover, Range } from "vscode-languageserver";
import { type LintOptions, lint, nativesAt, signatureOf, sourceSizeFault } from "../../compiler/index.js";
import type { Native } from "../../runtime-asm/abi/index.js";
import { priceOf, writtenName } from "./names.js";

const MOST_DIAGNOSTICS = 500;
/** Enough of a line to hold any name that is worth marking. */
const MOST_MARKED = 200;
const CONTRACT_MARK = /^(@[ \t]*(export|construct)\b|\w+[ \t]*=[ \t]*((Foreign)?(Hash|Variable)|LogEvent)\()/m;
const PROGRAM_MARK = /^(from [\w.]+ import |import (?!con_|currency\b|submission\b)|class |if __name__)/m;

/** An editor sends every Python file. One that shows signs of being a program, and none of a contract, is left alone. */
export const isContract = (text: string): boolean => CONTRACT_MARK.test(text) || !PROGRAM_MARK.test(text);

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

/** The parser skips a byte-order mark, and the editor may count it. */
const markOf = (line: string, index: number): number => Number(index === 0 && line.startsWith("\ufeff"));

function rangeAt(lines: readonly string[], line: number, column: number): Range {
  const text = lines[line] ?? "";
  let start = markOf(text, line);
  for (let count = 1; count < column && start < text.length; count++)
    start += text.codePointAt(start)! > 0xffff ? 2 : 1;
  const [token = ""] = /^(\p{XIDC}+(\.\p{XIDC}+)*|[-=!<>*/+]+|.)/u.exec(text.slice(start, start + MOST_MARKED)) ?? [];
  return { start: { line, character: start }, end: { line, character: start + token.length } };
}

export function diagnosticsOf(text: string, options: LintOptions): Diagnostic[] {
  const { errors, warnings } = lint(text, options);
  const lines = linesOf(text);
  return [...errors, ...warnings].slice(0, MOST_DIAGNOSTICS).map(({ code, line, column, message }) => ({
    range: rangeAt(lines, line - 1, column),
    severity: code.startsWith("W") ? 2 : 1,
    code,
    source: "kiln",
    message,
  }));
}

function headingOf(native: Native): string {
  const [owner] = native.owners;
  if (native.form === "function") return signatureOf(native);
  if (native.form === "constructor") return signatureOf(native).replace(/^\w+/, writtenName(owner));
  return `${writtenName(owner)}.${native.form === "attribute" ? native.name : signatureOf(native)}`;
}

export function hoverOf(text: string, { line, character }: Range["start"]): Hover | null {
  if (sourceSizeFault(text)) return null;
  const row = linesOf(text)[line] ?? "";
  const word = [...row.matchAll(/\w+/g)].find(
    ({ index, 0: name }) => index <= character && character <= index + name.length,
  );
  if (!word) return null;
  const [start, end] = [word.index, word.index + word[0].length];
  const before = row.slice(markOf(row, line), start);
  let found = nativesAt(text, { line: line + 1, column: [...before].length + 1 });
  if (!found) {
    // A text that is being typed seldom parses, but the dotted name under the pointer does.
    const path = /[\w.]*$/.exec(before.slice(-MOST_MARKED))![0].replace(/^\./, "value.");
    found = nativesAt(path + word[0], { line: 1, column: path.length + 1 });
  }
  if (!found?.length) return null;
  const rows = found.map((native) => `${headingOf(native)}  # ${priceOf(native)}`);
  return {
    contents: { kind: "markdown", value: ["```python", ...rows, "```"].join("\n") },
    range: { start: { line, character: start }, end: { line, character: end } },
  };
}
