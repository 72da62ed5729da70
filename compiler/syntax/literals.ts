import type { Expression, FormattedValue, FString, Position, Str } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { quote } from "./error.js";
import { parseValue } from "./expressions.js";
import type { Token } from "./tokens.js";
import { codePointNamed } from "./unicode.js";

/** Xian's limit, which keeps the conversion from being quadratic in the source. */
export const MAX_INTEGER_DIGITS = 8192;

// biome-ignore format: a table
const SIMPLE_ESCAPES = new Map([
  ["\\", 92], ["'", 39], ['"', 34], ["a", 7], ["b", 8], ["f", 12], ["n", 10], ["r", 13], ["t", 9], ["v", 11],
]);
// biome-ignore format: a table
const HEX_ESCAPE_DIGITS = new Map([["x", 2], ["u", 4], ["U", 8]]);
const BACKSLASH = 92;

type Part = Str | FormattedValue;

/** The letters before a string's opening quote, in lower case. */
type Prefix = string;

export function parseNumber(cursor: Cursor): Expression {
  const { text: written, position: start } = cursor.advance();
  const { line, column } = start;
  const text = /\D/.test(written) ? written.replaceAll("_", "").toLowerCase() : written;
  if (text.endsWith("j")) return { kind: "Imaginary", text, line, column };
  if (!/^0[box]/.test(text)) {
    if (/[.e]/.test(text)) return { kind: "Float", text, line, column };
    if (text.length > MAX_INTEGER_DIGITS && text[0] !== "0") {
      cursor.fail(`An integer literal can have at most ${MAX_INTEGER_DIGITS} digits; compute a larger one`, start);
    }
  }
  return { kind: "Int", value: BigInt(text), line, column };
}

/** Reads adjacent string literals as one. */
export function parseStrings(cursor: Cursor): Expression {
  const start = cursor.token.position;
  const family = familyOf(prefixOf(cursor.token));
  const parts: Part[] = [];
  let hasFields = false;
  while (cursor.at("STRING") || cursor.at("FSTRING_START")) {
    const token = cursor.advance();
    const prefix = prefixOf(token);
    if (familyOf(prefix) !== family) {
      cursor.fail(
        `A ${family} literal and a ${familyOf(prefix)} literal cannot be joined; use one kind`,
        token.position,
      );
    }
    if (token.kind === "STRING") {
      const quotes = token.text.startsWith(token.text[prefix.length].repeat(3), prefix.length) ? 3 : 1;
      appendText(cursor, parts, token.text.slice(prefix.length + quotes, -quotes), prefix, token.position);
    } else {
      hasFields = true;
      parseParts(cursor, parts, prefix);
      cursor.expect("FSTRING_END");
    }
  }
  if (hasFields) return { kind: family === "template" ? "TemplateString" : "FString", parts, ...start };
  const codePoints = (parts[0] as Str | undefined)?.codePoints ?? [];
  if (family === "bytes") return { kind: "Bytes", value: Uint8Array.from(codePoints), ...start };
  return { kind: "Str", codePoints, ...start };
}

function prefixOf({ text }: Token): Prefix {
  return text.slice(0, text.search(/['"]/)).toLowerCase();
}

function familyOf(prefix: Prefix): "bytes" | "template" | "text" {
  if (prefix.includes("b")) return "bytes";
  return prefix.includes("t") ? "template" : "text";
}

function parseParts(cursor: Cursor, parts: Part[], prefix: Prefix): Part[] {
  for (;;) {
    const { text, position } = cursor.token;
    if (cursor.accept("FSTRING_TEXT")) appendText(cursor, parts, text, prefix, position);
    else if (cursor.at("{")) parseField(cursor, parts, prefix);
    else return parts;
  }
}

function parseField(cursor: Cursor, parts: Part[], prefix: Prefix): void {
  const opening = cursor.index;
  const start = cursor.advance().position;
  const value = parseValue(cursor);
  const isEchoed = cursor.accept("=");
  if (isEchoed) appendText(cursor, parts, textBetween(cursor, opening, cursor.index), "r", start);
  let conversion = cursor.at("!") ? parseConversion(cursor) : undefined;
  let spec: FString | undefined;
  if (cursor.at(":")) {
    const { position } = cursor.advance();
    spec = { kind: "FString", parts: parseParts(cursor, [], prefix), ...position };
  }
  cursor.expect("}");
  if (isEchoed && !spec) conversion ??= "r";
  parts.push({ kind: "FormattedValue", value, conversion, spec, line: start.line, column: start.column });
}

function parseConversion(cursor: Cursor): FormattedValue["conversion"] {
  const mark = cursor.advance();
  const { text, offset } = cursor.token;
  if (offset !== mark.offset + 1 || (text !== "s" && text !== "r" && text !== "a")) {
    cursor.expected("'s', 'r' or 'a' right after '!'");
  }
  cursor.advance();
  return text;
}

/** The source between two tokens, without its comments. */
function textBetween(cursor: Cursor, first: number, last: number): string {
  const { source, tokens } = cursor.input;
  let text = "";
  for (let index = first; index < last; index++) {
    const token = tokens[index];
    if (index > first) text += token.text;
    text += source.slice(token.offset + token.text.length, tokens[index + 1].offset).replace(/#[^\n]*/g, "");
  }
  return text;
}

/** Decodes `text` onto the end of `parts`, so that no Str is empty and no two are adjacent. */
function appendText(cursor: Cursor, parts: Part[], text: string, prefix: Prefix, start: Position): void {
  const last = parts.at(-1);
  const codePoints = last?.kind === "Str" ? last.codePoints : [];
  const isRaw = prefix.includes("r");
  const isBytes = prefix.includes("b");
  const fail = (message: string) => cursor.fail(message, start);
  for (let index = 0; index < text.length; ) {
    const codePoint = text.codePointAt(index)!;
    index += codePoint > 0xffff ? 2 : 1;
    if (isBytes && codePoint > 0x7f) fail("A bytes literal can hold only ASCII characters; write \\x escapes");
    if (codePoint === BACKSLASH && !isRaw) index += appendEscape(codePoints, text, index, isBytes, fail);
    else codePoints.push(codePoint);
  }
  if (last?.kind !== "Str" && codePoints.length > 0) parts.push({ kind: "Str", codePoints, ...start });
}

/** Decodes the escape whose backslash is just before `index`, and gives the number of further characters read. */
function appendEscape(
  codePoints: number[],
  text: string,
  index: number,
  isBytes: boolean,
  fail: (message: string) => never,
): number {
  const letter = text[index];
  if (letter === "\n") return 1;
  const simple = SIMPLE_ESCAPES.get(letter);
  if (simple !== undefined) {
    codePoints.push(simple);
    return 1;
  }
  const octal = /^[0-7]+/.exec(text.slice(index, index + 3))?.[0];
  if (octal) {
    codePoints.push(Number.parseInt(octal, 8));
    return octal.length;
  }
  const count = isBytes && letter !== "x" ? undefined : HEX_ESCAPE_DIGITS.get(letter);
  if (count) {
    const digits = text.slice(index + 1, index + 1 + count);
    if (digits.length < count || /[^\da-f]/i.test(digits)) {
      fail(`The escape \\${letter} needs ${count} hexadecimal digits; for a backslash, write \\\\`);
    }
    const codePoint = Number.parseInt(digits, 16);
    if (codePoint > 0x10ffff) fail(`The escape \\U${digits} is beyond the last code point, \\U0010ffff`);
    codePoints.push(codePoint);
    return 1 + count;
  }
  if (letter === "N" && !isBytes) {
    const end = text.indexOf("}", index);
    if (text[index + 1] !== "{" || end < 0) fail("The escape \\N needs a name in braces; for a backslash, write \\\\");
    const name = text.slice(index + 2, end);
    codePoints.push(
      codePointNamed(name) ?? fail(`Kiln knows no character named ${quote(name)}; write a \\u or \\U escape`),
    );
    return end + 1 - index;
  }
  codePoints.push(BACKSLASH);
  return 0;
}
