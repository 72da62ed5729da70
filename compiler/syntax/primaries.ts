import type { Comprehension, DictEntry, Expression, Keyword, Position } from "./ast.js";
import type { Cursor } from "./cursor.js";
import {
  parseBitwiseOr,
  parseDisjunction,
  parseElement,
  parseExpression,
  parseNamedExpression,
  parseStarred,
  parseValue,
  startsExpression,
} from "./expressions.js";
import { parseNumber, parseStrings } from "./literals.js";
import { parseLoopTarget } from "./targets.js";
import type { TokenKind } from "./tokens.js";

/** The name after a dot. */
export function parseAttribute(cursor: Cursor, value: Expression, { line, column }: Position): Expression {
  const namePosition = cursor.token.position;
  return { kind: "Attribute", value, name: cursor.name(), namePosition, line, column };
}

/** An atom with the attributes, calls and subscripts that follow it. */
export function parsePrimary(cursor: Cursor): Expression {
  const { line, column } = cursor.token.position;
  let value = parseAtom(cursor);
  for (;;) {
    if (cursor.accept(".")) value = parseAttribute(cursor, value, { line, column });
    else if (cursor.at("(")) value = { kind: "Call", callee: value, line, column, ...parseArguments(cursor) };
    else if (cursor.accept("[")) value = { kind: "Subscript", value, index: parseIndex(cursor), line, column };
    else return value;
  }
}

export function parseAtom(cursor: Cursor): Expression {
  const { kind, position: start } = cursor.token;
  switch (kind) {
    case "NAME":
      return { kind: "Name", name: cursor.name(), line: start.line, column: start.column };
    case "NUMBER":
      return parseNumber(cursor);
    case "STRING":
    case "FSTRING_START":
      return parseStrings(cursor);
    case "True":
    case "False":
      cursor.advance();
      return { kind: "Bool", value: kind === "True", ...start };
    case "None":
    case "...":
      cursor.advance();
      return { kind: kind === "None" ? "None" : "Ellipsis", ...start };
    case "(":
      return parseParenthesised(cursor);
    case "[":
      return parseList(cursor);
    case "{":
      return parseDictOrSet(cursor);
    default:
      return cursor.expected("an expression");
  }
}

function parseParenthesised(cursor: Cursor): Expression {
  const start = cursor.advance().position;
  if (cursor.accept(")")) return { kind: "Tuple", elements: [], ...start };
  if (cursor.at("yield")) return closedBy(cursor, ")", parseValue(cursor));
  const element = parseElement(cursor);
  if (atClause(cursor)) return { kind: "GeneratorExp", element, clauses: parseClauses(cursor, element, ")"), ...start };
  if (!cursor.accept(")")) return { kind: "Tuple", elements: parseRest(cursor, element, ")", parseElement), ...start };
  if (element.kind === "Starred") cursor.fail("A starred expression cannot stand alone; add a comma after it", element);
  return element;
}

function parseList(cursor: Cursor): Expression {
  const start = cursor.advance().position;
  if (cursor.accept("]")) return { kind: "List", elements: [], ...start };
  const element = parseElement(cursor);
  if (atClause(cursor)) return { kind: "ListComp", element, clauses: parseClauses(cursor, element, "]"), ...start };
  return { kind: "List", elements: parseRest(cursor, element, "]", parseElement), ...start };
}

function parseDictOrSet(cursor: Cursor): Expression {
  const start = cursor.advance().position;
  if (cursor.at("}") || cursor.at("**")) return { kind: "Dict", entries: cursor.until("}", parseEntry), ...start };
  const canBeKey = !cursor.at("*") && cursor.peek().kind !== ":=";
  const key = parseElement(cursor);
  if (canBeKey && cursor.accept(":")) {
    const value = parseExpression(cursor);
    if (atClause(cursor)) return { kind: "DictComp", key, value, clauses: parseClauses(cursor, key, "}"), ...start };
    return { kind: "Dict", entries: parseRest<DictEntry>(cursor, { key, value }, "}", parseEntry), ...start };
  }
  if (atClause(cursor)) return { kind: "SetComp", element: key, clauses: parseClauses(cursor, key, "}"), ...start };
  return { kind: "Set", elements: parseRest(cursor, key, "}", parseElement), ...start };
}

function parseEntry(cursor: Cursor): DictEntry {
  if (cursor.accept("**")) return { key: undefined, value: parseBitwiseOr(cursor) };
  const key = parseExpression(cursor);
  if (!cursor.accept(":")) cursor.fail("Expected ':' and a value after this key", key);
  return { key, value: parseExpression(cursor) };
}

/** Finishes a bracketed list whose first item is already read. */
function parseRest<Item>(cursor: Cursor, first: Item, closer: TokenKind, item: (cursor: Cursor) => Item): Item[] {
  if (!cursor.at(closer) && !cursor.accept(",")) cursor.expected(`',' or '${closer}'`);
  return [first].concat(cursor.until(closer, item));
}

function closedBy<Result>(cursor: Cursor, closer: TokenKind, result: Result): Result {
  cursor.expect(closer);
  return result;
}

function atClause(cursor: Cursor): boolean {
  return cursor.at("for") || (cursor.at("async") && cursor.peek().kind === "for");
}

function parseClauses(cursor: Cursor, element: Expression, closer: TokenKind): Comprehension[] {
  if (element.kind === "Starred") cursor.fail("A comprehension cannot unpack with '*'; add a second 'for'", element);
  const clauses: Comprehension[] = [];
  while (atClause(cursor)) {
    const start = cursor.token.position;
    const isAsync = cursor.accept("async");
    cursor.expect("for");
    const target = parseLoopTarget(cursor);
    const iterable = parseDisjunction(cursor);
    const conditions: Expression[] = [];
    while (cursor.accept("if")) conditions.push(parseDisjunction(cursor));
    clauses.push({ target, iterable, conditions, isAsync, ...start });
  }
  return closedBy(cursor, closer, clauses);
}

export function parseArguments(cursor: Cursor): { args: Expression[]; keywords: Keyword[] } {
  const opening = cursor.expect("(").position;
  const args: Expression[] = [];
  const keywords: Keyword[] = [];
  let hasUnpackedKeywords = false;
  let isMisordered = false;
  while (!cursor.at(")")) {
    const start = cursor.token.position;
    if (cursor.accept("**")) {
      keywords.push({ name: undefined, value: parseExpression(cursor), ...start });
      hasUnpackedKeywords = true;
    } else if (cursor.at("NAME") && cursor.peek().kind === "=") {
      keywords.push(parseKeyword(cursor, start));
    } else if (cursor.at("*")) {
      if (hasUnpackedKeywords) cursor.fail("A '*' argument cannot follow a '**' argument; move it before");
      args.push(parseStarred(cursor, parseExpression));
    } else {
      const element = parseNamedExpression(cursor);
      if (cursor.at("=")) cursor.fail("Only a plain name can be a keyword argument; to compare, write '=='", element);
      if (atClause(cursor)) {
        if (args.length + keywords.length > 0) cursor.fail("Put this generator expression in parentheses", element);
        const clauses = parseClauses(cursor, element, ")");
        return { args: [{ kind: "GeneratorExp", element, clauses, ...opening }], keywords };
      }
      isMisordered ||= keywords.length > 0;
      args.push(element);
    }
    if (!cursor.accept(",")) break;
  }
  // CPython reports this where the arguments end.
  if (isMisordered) cursor.fail("A positional argument follows a keyword argument; move it before, or name it");
  if (!cursor.accept(")")) cursor.expected("',' or ')'");
  return { args, keywords };
}

function parseKeyword(cursor: Cursor, start: Position): Keyword {
  const name = cursor.name();
  cursor.expect("=");
  return { name, value: parseExpression(cursor), ...start };
}

function parseIndex(cursor: Cursor): Expression {
  const start = cursor.token.position;
  const first = parseSlice(cursor);
  if (first.kind !== "Starred" && cursor.accept("]")) return first;
  return { kind: "Tuple", elements: parseRest(cursor, first, "]", parseSlice), ...start };
}

function parseSlice(cursor: Cursor): Expression {
  const start = cursor.token.position;
  if (cursor.at("*")) return parseStarred(cursor, parseExpression);
  if (cursor.peek().kind === ":=") return parseNamedExpression(cursor);
  const lower = cursor.at(":") ? undefined : parseExpression(cursor);
  if (lower && !cursor.at(":")) return lower;
  cursor.expect(":");
  const upper = startsExpression(cursor) ? parseExpression(cursor) : undefined;
  const step = cursor.accept(":") && startsExpression(cursor) ? parseExpression(cursor) : undefined;
  return { kind: "Slice", lower, upper, step, ...start };
}
