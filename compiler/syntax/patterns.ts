import type { Expression, Pattern, Position } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseNumber } from "./literals.js";
import { parseAtom, parseAttribute } from "./primaries.js";

// Patterns nest only inside brackets, so the tokenizer's limit on those bounds this recursion.

export function parseCasePattern(cursor: Cursor): Pattern {
  const start = cursor.token.position;
  const isStarred = cursor.at("*");
  const patterns = [parseSequenceItem(cursor)];
  if (!isStarred && !cursor.at(",")) return patterns[0];
  cursor.expect(",");
  while (!cursor.at(":") && !cursor.at("if")) {
    patterns.push(parseSequenceItem(cursor));
    if (!cursor.accept(",")) break;
  }
  return pattern(start, { patterns });
}

function pattern(start: Position, fields: Partial<Pattern>): Pattern {
  return { kind: "Pattern", values: [], patterns: [], name: undefined, ...fields, ...start };
}

function parseSequenceItem(cursor: Cursor): Pattern {
  const start = cursor.token.position;
  return cursor.accept("*") ? pattern(start, { name: cursor.name() }) : parsePattern(cursor);
}

function parsePattern(cursor: Cursor): Pattern {
  const start = cursor.token.position;
  const patterns = cursor.separated("|", parseClosedPattern);
  if (cursor.accept("as")) return pattern(start, { patterns, name: parseCapture(cursor) });
  return patterns.length > 1 ? pattern(start, { patterns }) : patterns[0];
}

function parseCapture(cursor: Cursor): string {
  if (cursor.atWord("_")) cursor.expected("a name other than '_'");
  return cursor.name();
}

function parseClosedPattern(cursor: Cursor): Pattern {
  const start = cursor.token.position;
  if (cursor.accept("[")) return pattern(start, { patterns: cursor.until("]", parseSequenceItem) });
  if (cursor.accept("(")) {
    if (cursor.at("*") && cursor.peek(2).kind === ")") cursor.fail("A starred pattern needs a comma after it");
    return pattern(start, { patterns: cursor.until(")", parseSequenceItem) });
  }
  if (cursor.accept("{")) return parseMapping(cursor, start);
  if (!cursor.at("NAME")) return pattern(start, { values: parseLiteral(cursor) });
  const isWildcard = cursor.atWord("_");
  const next = cursor.peek().kind;
  if (isWildcard || (next !== "." && next !== "(")) return pattern(start, { name: cursor.name() });
  const values = [parseDottedValue(cursor)];
  return pattern(start, { values, patterns: cursor.accept("(") ? parseClassArguments(cursor) : [] });
}

function parseClassArguments(cursor: Cursor): Pattern[] {
  let hasKeywords = false;
  return cursor.until(")", () => {
    hasKeywords ||= cursor.peek().kind === "=";
    if (hasKeywords) {
      cursor.expect("NAME");
      cursor.expect("=");
    }
    return parsePattern(cursor);
  });
}

function parseMapping(cursor: Cursor, start: Position): Pattern {
  const mapping = pattern(start, {});
  cursor.until("}", () => {
    if (mapping.name !== undefined) cursor.expected("'}'");
    if (cursor.accept("**")) {
      mapping.name = parseCapture(cursor);
      return;
    }
    const isDotted = cursor.at("NAME") && cursor.peek().kind === ".";
    mapping.values.push(...(isDotted ? [parseDottedValue(cursor)] : parseLiteral(cursor)));
    cursor.expect(":");
    mapping.patterns.push(parsePattern(cursor));
  });
  return mapping;
}

function parseDottedValue(cursor: Cursor): Expression {
  const start = cursor.token.position;
  let value = parseAtom(cursor);
  while (cursor.accept(".")) value = parseAttribute(cursor, value, start);
  return value;
}

/** The constants that a literal pattern is made of: one, or two for a complex number. */
function parseLiteral(cursor: Cursor): Expression[] {
  if (["STRING", "FSTRING_START", "None", "True", "False"].includes(cursor.token.kind)) return [parseAtom(cursor)];
  const number = () => (cursor.at("NUMBER") ? parseNumber(cursor) : cursor.expected("a pattern"));
  cursor.accept("-");
  const real = number();
  if (!cursor.accept("+") && !cursor.accept("-")) return [real];
  const imaginary = number();
  if (real.kind === "Imaginary" || imaginary.kind !== "Imaginary") {
    cursor.fail("A sum in a pattern must be a real number and then an imaginary one", real);
  }
  return [real, imaginary];
}
