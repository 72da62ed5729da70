/** A finding about a contract's source. Lines and columns count from 1, and a column counts code points. */
export interface Diagnostic {
  /** `E001` and so on for an error, `W001` and so on for a warning. */
  code: string;
  line: number;
  column: number;
  message: string;
}

export interface FormatOptions {
  /** Adds terminal colours. */
  color?: boolean;
}

/** How much of a long line is shown on either side of the column. */
const CONTEXT = { before: 80, after: 40 };
const TAB = "    ";
const STYLES = { error: "1;31", warning: "1;33", place: "1", gutter: "2" };

// The ranges are fixed, not the host's Unicode properties, so that the text is the same on every machine.
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to keep away from a terminal
const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\xad\u061c\u200b-\u200f\u2028-\u202e\u2060-\u2069\ufeff\ud800-\udfff]/gu;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{1faff}\u{20000}-\u{3fffd}]/u;
const COMBINING = /[\u0300-\u036f\u20d0-\u20ff\ufe00-\ufe0f]/u;

/** Gives `file:line:column: error CODE: message`, then the source line and a caret, with no final line feed. */
export function formatDiagnostic(
  diagnostic: Diagnostic,
  source: string,
  fileName: string,
  options: FormatOptions = {},
): string {
  const { code, line, column, message } = diagnostic;
  const paint = (style: keyof typeof STYLES, text: string) =>
    options.color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  const severity = code.startsWith("W") ? "warning" : "error";
  const place = paint("place", `${printable(fileName)}:${line}:${column}:`);
  const heading = `${place} ${paint(severity, `${severity} ${code}:`)} ${printable(message)}`;
  const characters = charactersOf(source, line);
  if (!characters) return heading;

  const caret = Math.min(Math.max(column - 1, 0), characters.length);
  const first = Math.max(caret - CONTEXT.before, 0);
  const last = Math.max(caret, CONTEXT.before) + CONTEXT.after;
  const before = (first > 0 ? "..." : "") + printable(characters.slice(first, caret).join(""));
  const after = printable(characters.slice(caret, last).join("")) + (last < characters.length ? "..." : "");
  const margin = " ".repeat(String(line).length);
  return [
    heading,
    `${paint("gutter", ` ${line} |`)} ${before}${after}`,
    `${paint("gutter", ` ${margin} |`)} ${" ".repeat(widthOf(before))}${paint(severity, "^")}`,
  ].join("\n");
}

function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    if (character === "\t") return TAB;
    const digits = character.charCodeAt(0).toString(16);
    return digits.length <= 2 ? `\\x${digits.padStart(2, "0")}` : `\\u${digits.padStart(4, "0")}`;
  });
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character < "\u0300") width += 1;
    else if (!COMBINING.test(character)) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
}

/** The last source is kept split, so that formatting all of its diagnostics is linear. */
let recent = { source: "", lines: [""], characters: new Map<number, string[]>() };

function charactersOf(source: string, line: number): string[] | undefined {
  if (recent.source !== source) {
    recent = { source, lines: source.replace(/^\ufeff/, "").split(/\r\n?|\n/), characters: new Map() };
  }
  const text = recent.lines[line - 1];
  if (text !== undefined && !recent.characters.has(line)) recent.characters.set(line, Array.from(text));
  return recent.characters.get(line);
}
