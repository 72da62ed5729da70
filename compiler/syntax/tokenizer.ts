import { MAX_NESTING } from "./ast.js";
import { ParseError, TOO_DEEP } from "./error.js";
import { Scanner, unclosed } from "./scanner.js";
import { KEYWORDS, OPERATORS, type Token, type TokenList } from "./tokens.js";
import { isIdentifierPart, isIdentifierStart } from "./unicode.js";

// No pattern repeats a group: the engine's backtracking stack would grow with the length of the token.
const COMMENT = /#[^\n]*/y;
const WORD = /[\w\x80-\uffff]*/y;
const NUMBER = /0[xX][\da-fA-F_]*|0[oO][0-7_]*|0[bB][01_]*|[\d_]*(?:\.[\d_]*)?(?:[eE][+-]?\d[\d_]*)?[jJ]?/y;
const OPERATOR = /\.\.\.|->|(?:\*\*|\/\/|<<|>>|[-+*/%&|^@<>=!:])=?|./y;
const MALFORMED_DECIMAL = /_(?!\d)|\._/;
const MALFORMED_PREFIXED = /^0.$|__|_$/;
/** Python still reads `1if x else 2`. */
const KEYWORD_AFTER_NUMBER = /i[fns]|(?:and|else|for|not|or)(?![\w\x80-\uffff])/y;
const STRING_PREFIX = /^(?:[rubft]|r[bft]|[bft]r)$/i;
const CHARACTER_NAME = /N\{[^{}\n'"]*\}/y;
const NOT_TEXT = /[\0\ud800-\udfff]/u;

const TAB_STOP = 8;
const MAX_SPEC_NESTING = 2;

/** Indentation measured twice, with wide and with narrow tabs. Blocks must nest the same way under both. */
interface Indent {
  wide: number;
  narrow: number;
}

interface FStringForm {
  start: Token;
  quotes: string;
  isRaw: boolean;
}

export function tokenize(text: string): TokenList {
  const source = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const scanner = new Scanner(source);
  const stray = source.search(NOT_TEXT);
  if (stray >= 0) {
    const message = `The source cannot hold ${codePointLabel(source.charCodeAt(stray))}; in a string, write an escape`;
    scanner.fail(message, scanner.positionAt(stray));
  }
  try {
    scanLines(scanner);
    return { source, tokens: scanner.tokens, failure: undefined };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    scanner.emit("ERROR", scanner.offset);
    const isMalformedToken = !scanner.failedOnLayout && scanner.openFStrings === 0;
    const openBracket = scanner.failedOnLayout ? scanner.brackets.at(-1) : undefined;
    return { source, tokens: scanner.tokens, failure: { error, isMalformedToken, openBracket } };
  }
}

function scanLines(scanner: Scanner): void {
  const { source } = scanner;
  const indents: Indent[] = [{ wide: 0, narrow: 0 }];
  for (;;) {
    const indent = measureIndent(scanner);
    scanner.offset = scanner.endOf(COMMENT);
    if (scanner.offset === source.length) break;
    if (source[scanner.offset] === "\n") {
      scanner.offset++;
      continue;
    }
    changeIndent(scanner, indents, indent);
    while (skipSpace(scanner)) scanToken(scanner);
    scanner.emit("NEWLINE", Math.min(scanner.offset + 1, source.length));
  }
  // The end belongs to the last line, not to the empty one after its line feed.
  if (source.endsWith("\n")) scanner.offset--;
  for (let open = indents.length; open > 0; open--) scanner.emit(open > 1 ? "DEDENT" : "END", scanner.offset);
}

function measureIndent(scanner: Scanner): Indent {
  let wide = 0;
  let narrow = 0;
  // The first backslash that has space before it fixes the indentation of the joined line.
  let joined = 0;
  for (;;) {
    const character = scanner.source[scanner.offset];
    if (character === "\\") {
      joined ||= wide;
      joinLines(scanner);
      continue;
    }
    if (character === " " || character === "\t") {
      wide += character === " " ? 1 : TAB_STOP - (wide % TAB_STOP);
      narrow++;
    } else if (character === "\f") {
      wide = narrow = 0;
    } else {
      return { wide: joined || wide, narrow: joined || narrow };
    }
    scanner.offset++;
  }
}

function changeIndent(scanner: Scanner, indents: Indent[], indent: Indent): void {
  const mixed = "Tabs and spaces are mixed in the indentation; use spaces only";
  const current = indents.at(-1)!;
  if (indent.wide > current.wide) {
    if (indent.narrow <= current.narrow) scanner.failOnLayout(mixed);
    if (indents.length === MAX_NESTING) scanner.failOnLayout(TOO_DEEP);
    indents.push(indent);
    scanner.emit("INDENT", scanner.offset);
    return;
  }
  const level = indents.findLastIndex((outer) => outer.wide === indent.wide);
  if (level < 0) scanner.failOnLayout("The indentation matches no outer block; line it up with one");
  if (indents[level].narrow !== indent.narrow) scanner.failOnLayout(mixed);
  for (; indents.length > level + 1; indents.pop()) scanner.emit("DEDENT", scanner.offset);
}

function joinLines(scanner: Scanner): void {
  const { source, offset } = scanner;
  if (offset + 1 < source.length && source[offset + 1] !== "\n") {
    scanner.failOnLayout("A backslash outside a string must be the last character of its line");
  }
  if (offset + 2 >= source.length && scanner.brackets.length === 0) {
    scanner.failOnLayout("The source ends after a backslash; remove it");
  }
  scanner.offset = Math.min(offset + 2, source.length);
}

/** Moves to the next token, and tells whether the logical line has one. */
function skipSpace(scanner: Scanner): boolean {
  for (;;) {
    switch (scanner.source[scanner.offset]) {
      case " ":
      case "\t":
      case "\f":
        scanner.offset++;
        break;
      case "#":
        scanner.offset = scanner.endOf(COMMENT);
        break;
      case "\\":
        joinLines(scanner);
        break;
      case "\n":
        if (scanner.brackets.length === 0) return false;
        scanner.offset++;
        break;
      case undefined:
        if (scanner.brackets.length === 0) return false;
        scanner.failedOnLayout = true;
        throw unclosed(scanner.brackets.at(-1)!);
      default:
        return true;
    }
  }
}

function scanToken(scanner: Scanner): void {
  const { source, offset } = scanner;
  const unit = source.charCodeAt(offset);
  const character = source[offset];
  if (isLetter(unit)) scanWord(scanner);
  else if (isDigit(unit) || (character === "." && isDigit(source.charCodeAt(offset + 1)))) scanNumber(scanner);
  else if (character === "(" || character === "[" || character === "{") scanner.open(character);
  else if (character === ")" || character === "]" || character === "}") scanner.close(character);
  else if (isQuote(character)) scanString(scanner, "");
  else if (unit < 0x20 || unit === 0x7f) failOnCharacter(scanner, offset);
  else scanOperator(scanner);
}

function scanOperator(scanner: Scanner): void {
  const end = scanner.endOf(OPERATOR);
  scanner.emit(OPERATORS.get(scanner.source.slice(scanner.offset, end)) ?? "UNKNOWN", end);
}

function scanWord(scanner: Scanner): void {
  const { source, offset } = scanner;
  const end = scanner.endOf(WORD);
  const word = source.slice(offset, end);
  if (isQuote(source[end]) && STRING_PREFIX.test(word)) {
    scanString(scanner, word);
    return;
  }
  for (let index = offset; index < end; index++) {
    const codePoint = source.codePointAt(index)!;
    if (codePoint < 0x80) continue;
    if (!(index === offset ? isIdentifierStart : isIdentifierPart)(codePoint)) failOnCharacter(scanner, index);
    if (codePoint > 0xffff) index++;
  }
  scanner.emit(KEYWORDS.get(word) ?? "NAME", end);
}

function scanNumber(scanner: Scanner): void {
  const end = scanner.endOf(NUMBER);
  const text = scanner.source.slice(scanner.offset, end);
  const next = scanner.source.charCodeAt(end);
  const runsOn = next < 0x80 && (isLetter(next) || isDigit(next)) && scanner.endOf(KEYWORD_AFTER_NUMBER, end) === end;
  const startsWithZero = text[0] === "0";
  if (runsOn || (startsWithZero && /^0[box]/i.test(text) ? MALFORMED_PREFIXED : MALFORMED_DECIMAL).test(text)) {
    scanner.fail("This number is malformed; check its digits and underscores, and put a space after it");
  }
  if (startsWithZero && !/[^\d_]/.test(text) && /[1-9]/.test(text)) {
    scanner.fail("An integer cannot start with 0; remove the zero, or write 0o for an octal number");
  }
  scanner.emit("NUMBER", end);
}

function scanString(scanner: Scanner, prefix: string): void {
  const { source } = scanner;
  const opening = scanner.offset + prefix.length;
  const triple = source[opening].repeat(3);
  const quotes = source.startsWith(triple, opening) ? triple : source[opening];
  let index = opening + quotes.length;
  if (/[ft]/i.test(prefix)) {
    const form = { start: scanner.emit("FSTRING_START", index), quotes, isRaw: /r/i.test(prefix) };
    scanner.openFStrings++;
    scanFStringText(scanner, form, 0);
    scanner.openFStrings--;
    scanner.emit("FSTRING_END", scanner.offset + quotes.length);
    return;
  }
  while (source[index] !== quotes[0] || !source.startsWith(quotes, index)) {
    if (index >= source.length || (source[index] === "\n" && quotes.length === 1)) {
      scanner.fail(`This string is never closed; end it with ${quotes}`);
    }
    index += source[index] === "\\" ? 2 : 1;
  }
  scanner.emit("STRING", index + quotes.length);
}

/** Reads text and fields up to the closing quotes or, inside a format spec, up to the closing brace. */
function scanFStringText(scanner: Scanner, form: FStringForm, specDepth: number): void {
  const { source } = scanner;
  for (let index = scanner.offset; ; ) {
    const character = source[index];
    if (character === undefined || (character === "\n" && form.quotes.length === 1)) {
      scanner.fail(
        `This f-string is never closed; end it with ${specDepth ? "}" : ""}${form.quotes}`,
        form.start.position,
      );
    }
    if (character === "\\") {
      const next = source[++index];
      if (next === "N" && !form.isRaw) index = scanner.endOf(CHARACTER_NAME, index);
      else if (next !== "{" && next !== "}") index++;
      continue;
    }
    const isBrace = character === "{" || character === "}";
    if (!isBrace && !source.startsWith(form.quotes, index)) {
      index++;
      continue;
    }
    if (isBrace && specDepth === 0 && source[index + 1] === character) {
      scanner.emit("FSTRING_TEXT", index + 1);
      index = ++scanner.offset;
      continue;
    }
    if (index > scanner.offset) scanner.emit("FSTRING_TEXT", index);
    if (character !== "{") {
      if (isBrace && specDepth === 0) scanner.fail("A single '}' cannot stand in an f-string; write '}}'");
      if (!isBrace && specDepth > 0) scanner.fail("Expected '}' before the end of the f-string");
      return;
    }
    scanField(scanner, form, specDepth);
    index = scanner.offset;
  }
}

function scanField(scanner: Scanner, form: FStringForm, specDepth: number): void {
  if (specDepth > MAX_SPEC_NESTING) scanner.fail("Format specs are nested too deeply; build the spec in a variable");
  scanner.open("{");
  const depth = scanner.brackets.length;
  while (scanner.brackets.length >= depth && skipSpace(scanner)) {
    if (scanner.brackets.length === depth && scanner.source[scanner.offset] === ":") {
      scanner.emit(":", scanner.offset + 1);
      scanFStringText(scanner, form, specDepth + 1);
    }
    scanToken(scanner);
  }
}

function failOnCharacter(scanner: Scanner, offset: number): never {
  const label = codePointLabel(scanner.source.codePointAt(offset)!);
  scanner.fail(`The character ${label} can stand only in a string or a comment; remove it`, scanner.positionAt(offset));
}

function codePointLabel(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}`;
}

function isQuote(character: string): boolean {
  return character === '"' || character === "'";
}

function isDigit(unit: number): boolean {
  return unit >= 0x30 && unit <= 0x39;
}

/** A letter or `_`. Anything beyond ASCII counts, and is checked once the whole word is known. */
function isLetter(unit: number): boolean {
  return (unit >= 0x61 && unit <= 0x7a) || (unit >= 0x41 && unit <= 0x5a) || unit === 0x5f || unit >= 0x80;
}
