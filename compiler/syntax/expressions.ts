import type { BinaryOperator, CompareOperator, Expression, Link } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseParameters } from "./parameters.js";
import { parsePrimary } from "./primaries.js";
import type { TokenKind } from "./tokens.js";

const OR = 1;
const AND = 2;
const NOT = 3;
const COMPARISON = 4;
const BITWISE_OR = 5;
const SIGN = 11;

/** From the loosest to the tightest. `**` binds to the right, and is read with its left operand. */
const INFIX_LEVELS: [number, TokenKind[]][] = [
  [OR, ["or"]],
  [AND, ["and"]],
  [COMPARISON, ["==", "!=", "<", "<=", ">", ">=", "is", "in", "not"]],
  [BITWISE_OR, ["|"]],
  [6, ["^"]],
  [7, ["&"]],
  [8, ["<<", ">>"]],
  [9, ["+", "-"]],
  [10, ["*", "/", "//", "%", "@"]],
];
const PRECEDENCE = new Map(INFIX_LEVELS.flatMap(([level, kinds]) => kinds.map((kind) => [kind, level] as const)));

// biome-ignore format: a word list
const FIRST_TOKENS = new Set<TokenKind>([
  "NAME", "NUMBER", "STRING", "FSTRING_START", "True", "False", "None", "...",
  "(", "[", "{", "+", "-", "~", "*", "not", "lambda", "await",
]);

export function startsExpression(cursor: Cursor): boolean {
  return FIRST_TOKENS.has(cursor.token.kind);
}

/** What may follow `=`: a `yield`, or one or more expressions. */
export function parseValue(cursor: Cursor): Expression {
  if (!cursor.at("yield")) return parseExpressions(cursor);
  const start = cursor.advance().position;
  if (cursor.accept("from")) return { kind: "YieldFrom", value: parseExpression(cursor), ...start };
  return { kind: "Yield", value: startsExpression(cursor) ? parseExpressions(cursor) : undefined, ...start };
}

export function parseExpressions(cursor: Cursor): Expression {
  return parseBareTuple(cursor, parseStarExpression);
}

/** One item, or a tuple without parentheses if a comma follows it. */
export function parseBareTuple(cursor: Cursor, item: (cursor: Cursor) => Expression): Expression {
  const start = cursor.token.position;
  const first = item(cursor);
  if (!cursor.at(",")) return first;
  const elements = [first];
  while (cursor.accept(",") && startsExpression(cursor)) elements.push(item(cursor));
  return { kind: "Tuple", elements, ...start };
}

export function parseStarExpression(cursor: Cursor): Expression {
  return cursor.at("*") ? parseStarred(cursor, parseBitwiseOr) : parseExpression(cursor);
}

/** An element of a list, set or parenthesised tuple. */
export function parseElement(cursor: Cursor): Expression {
  return cursor.at("*") ? parseStarred(cursor, parseBitwiseOr) : parseNamedExpression(cursor);
}

export function parseStarred(cursor: Cursor, operand: (cursor: Cursor) => Expression): Expression {
  const start = cursor.expect("*").position;
  return { kind: "Starred", value: operand(cursor), ...start };
}

export function parseNamedExpression(cursor: Cursor): Expression {
  if (!cursor.at("NAME") || cursor.peek().kind !== ":=") return parseExpression(cursor);
  const start = cursor.token.position;
  const target = { kind: "Name", name: cursor.name(), ...start } as const;
  cursor.advance();
  return { kind: "NamedExpr", target, value: parseExpression(cursor), ...start };
}

export function parseExpression(cursor: Cursor): Expression {
  const first = cursor.token;
  const start = first.position;
  if (cursor.accept("lambda")) {
    cursor.enter();
    const parameters = parseParameters(cursor, ":");
    return cursor.leave({ kind: "Lambda", parameters, body: parseExpression(cursor), ...start });
  }
  const body = parseDisjunction(cursor);
  if (cursor.accept("if")) {
    cursor.enter();
    const test = parseDisjunction(cursor);
    if (cursor.at(":")) cursor.expected("'else'");
    if (!cursor.accept("else")) cursor.fail("This conditional expression needs an 'else' part", body);
    return cursor.leave({ kind: "IfExp", test, body, orelse: parseExpression(cursor), ...start });
  }
  if (first.depth > 0 && startsExpression(cursor)) {
    const isPrefixedString = body.kind === "Name" && cursor.at("STRING");
    if (!isPrefixedString)
      cursor.fail("Another expression follows this one; put a comma or an operator between them", body);
  }
  return body;
}

export function parseDisjunction(cursor: Cursor): Expression {
  return parseOperation(cursor, OR);
}

/** The loosest expression that stops before `in`, as a loop's target must. */
export function parseBitwiseOr(cursor: Cursor): Expression {
  return parseOperation(cursor, BITWISE_OR);
}

/** Precedence climbing, where each run of operators of one level becomes one flat node. */
function parseOperation(cursor: Cursor, loosest: number): Expression {
  cursor.enter();
  const start = cursor.token.position;
  let first = parseOperand(cursor, loosest);
  for (let level = infixLevel(cursor); level >= loosest; level = infixLevel(cursor)) {
    if (level === OR || level === AND) {
      const operator = level === OR ? "or" : "and";
      const operands = [first];
      while (cursor.accept(operator)) operands.push(parseOperation(cursor, level + 1));
      first = { kind: "BoolOp", operator, operands, ...start };
    } else if (level === COMPARISON) {
      first = { kind: "Compare", first, rest: parseLinks(cursor, level, readComparison), ...start };
    } else {
      first = { kind: "Binary", first, rest: parseLinks(cursor, level, readBinary), ...start };
    }
  }
  return cursor.leave(first);
}

function infixLevel(cursor: Cursor): number {
  if (cursor.at("not") && cursor.peek().kind !== "in") return 0;
  return PRECEDENCE.get(cursor.token.kind) ?? 0;
}

function parseLinks<Operator>(cursor: Cursor, level: number, read: (cursor: Cursor) => Operator): Link<Operator>[] {
  const links: Link<Operator>[] = [];
  while (infixLevel(cursor) === level) {
    const { position } = cursor.token;
    links.push({ operator: read(cursor), operand: parseOperation(cursor, level + 1), position });
  }
  return links;
}

function readBinary(cursor: Cursor): BinaryOperator {
  return cursor.advance().kind as BinaryOperator;
}

function readComparison(cursor: Cursor): CompareOperator {
  const { kind } = cursor.advance();
  if (kind === "not" && cursor.accept("in")) return "not in";
  return kind === "is" && cursor.accept("not") ? "is not" : (kind as CompareOperator);
}

function parseOperand(cursor: Cursor, loosest: number): Expression {
  const { kind, position: start } = cursor.token;
  if (kind === "+" || kind === "-" || kind === "~" || (kind === "not" && loosest <= NOT)) {
    cursor.advance();
    return { kind: "Unary", operator: kind, operand: parseOperation(cursor, kind === "not" ? NOT : SIGN), ...start };
  }
  const first: Expression = cursor.accept("await")
    ? { kind: "Await", value: parsePrimary(cursor), ...start }
    : parsePrimary(cursor);
  if (!cursor.at("**")) return first;
  const { position } = cursor.advance();
  return {
    kind: "Binary",
    first,
    rest: [{ operator: "**", operand: parseOperation(cursor, SIGN), position }],
    ...start,
  };
}
