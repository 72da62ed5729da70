import type { Branch, Expression, Handler, MatchCase, Position, Statement, WithItem } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { ParseError } from "./error.js";
import {
  parseBareTuple,
  parseElement,
  parseExpression,
  parseExpressions,
  parseNamedExpression,
} from "./expressions.js";
import { parseParameters, parseTypeParameters } from "./parameters.js";
import { parseCasePattern } from "./patterns.js";
import { parseArguments } from "./primaries.js";
import { parseSimpleLine } from "./simple-statements.js";
import { parseLoopTarget, parseTarget } from "./targets.js";

/** Reads statements up to and including the token that ends the block or the source. */
export function parseStatements(cursor: Cursor, end: "DEDENT" | "END"): Statement[] {
  const body: Statement[] = [];
  while (!cursor.accept(end)) {
    if (cursor.at("INDENT")) {
      throw new ParseError("This line is indented, but no block starts here; line it up", cursor.token.position);
    }
    const compound = parseCompound(cursor);
    if (compound) body.push(compound);
    else parseSimpleLine(cursor, body);
  }
  return body;
}

function parseCompound(cursor: Cursor): Statement | undefined {
  const decorators: Expression[] = [];
  while (cursor.accept("@")) {
    decorators.push(parseNamedExpression(cursor));
    cursor.expect("NEWLINE");
  }
  const start = cursor.token.position;
  const isAsync = cursor.accept("async");
  if (cursor.accept("def")) return parseFunction(cursor, decorators, isAsync, start);
  if (!isAsync && cursor.accept("class")) return parseClass(cursor, decorators, start);
  if (decorators.length > 0) cursor.expected("'def' after a decorator");
  if (cursor.accept("for")) {
    const target = parseLoopTarget(cursor);
    const iterable = parseExpressions(cursor);
    return { kind: "For", target, iterable, body: parseBlock(cursor), orelse: parseElse(cursor), isAsync, ...start };
  }
  if (cursor.accept("with"))
    return { kind: "With", items: parseItems(cursor), body: parseBlock(cursor), isAsync, ...start };
  if (isAsync) cursor.expected("'def', 'for' or 'with' after 'async'");
  if (cursor.at("if")) return parseIf(cursor, start);
  if (cursor.accept("while")) {
    return { kind: "While", test: parseTest(cursor), body: parseBlock(cursor), orelse: parseElse(cursor), ...start };
  }
  if (cursor.accept("try")) return parseTry(cursor, start);
  return cursor.atWord("match") && lineEndsInColon(cursor) ? parseMatch(cursor, start) : undefined;
}

function parseBlock(cursor: Cursor): Statement[] {
  cursor.expect(":");
  if (!cursor.accept("NEWLINE")) {
    const body: Statement[] = [];
    parseSimpleLine(cursor, body);
    return body;
  }
  if (!cursor.accept("INDENT")) cursor.expected("an indented block");
  cursor.enter();
  return cursor.leave(parseStatements(cursor, "DEDENT"));
}

function parseElse(cursor: Cursor): Statement[] {
  return cursor.accept("else") ? parseBlock(cursor) : [];
}

function parseTest(cursor: Cursor): Expression {
  const test = parseNamedExpression(cursor);
  if (cursor.at("=")) cursor.fail("A condition cannot assign; to compare, write '=='");
  return test;
}

function parseIf(cursor: Cursor, start: Position): Statement {
  const branches: Branch[] = [];
  do {
    const { position } = cursor.advance();
    branches.push({ test: parseTest(cursor), body: parseBlock(cursor), ...position });
  } while (cursor.at("elif"));
  return { kind: "If", branches, orelse: parseElse(cursor), ...start };
}

function parseFunction(cursor: Cursor, decorators: Expression[], isAsync: boolean, start: Position): Statement {
  const name = cursor.name();
  const typeParameters = parseTypeParameters(cursor);
  cursor.expect("(");
  const parameters = parseParameters(cursor, ")");
  const returns = cursor.accept("->") ? parseExpression(cursor) : undefined;
  const body = parseBlock(cursor);
  return { kind: "FunctionDef", name, decorators, typeParameters, parameters, returns, body, isAsync, ...start };
}

function parseClass(cursor: Cursor, decorators: Expression[], start: Position): Statement {
  const name = cursor.name();
  const typeParameters = parseTypeParameters(cursor);
  const opening = cursor.token.position;
  const { args: bases, keywords } = cursor.at("(") ? parseArguments(cursor) : { args: [], keywords: [] };
  if (bases[0]?.line === opening.line && bases[0].column === opening.column) {
    cursor.fail("A generator expression cannot stand for the bases of a class", opening);
  }
  return { kind: "ClassDef", name, decorators, typeParameters, bases, keywords, body: parseBlock(cursor), ...start };
}

function parseItems(cursor: Cursor): WithItem[] {
  const item = () => ({
    context: parseExpression(cursor),
    target: cursor.accept("as") ? parseTarget(cursor) : undefined,
  });
  return parenthesesHoldAs(cursor) && cursor.accept("(") ? cursor.until(")", item) : cursor.separated(",", item);
}

/** Without an `as`, parentheses after `with` can be read as an ordinary expression. */
function parenthesesHoldAs(cursor: Cursor): boolean {
  if (!cursor.at("(")) return false;
  for (let distance = 1; ; distance++) {
    const { kind, depth } = cursor.peek(distance);
    if (depth === 0 || kind === "ERROR") return false;
    if (kind === "as") return true;
  }
}

function parseTry(cursor: Cursor, start: Position): Statement {
  const body = parseBlock(cursor);
  const isStar = cursor.at("except") && cursor.peek().kind === "*";
  const handlers: Handler[] = [];
  while (cursor.at("except")) {
    const { position } = cursor.advance();
    if (isStar) cursor.expect("*");
    const first = cursor.token.position;
    const type = isStar || !cursor.at(":") ? parseBareTuple(cursor, parseExpression) : undefined;
    const isBareTuple = type?.kind === "Tuple" && type.elements[0]?.column === first.column;
    const name = !isBareTuple && cursor.accept("as") ? cursor.name() : undefined;
    handlers.push({ type, name, body: parseBlock(cursor), ...position });
  }
  if (handlers.length === 0 && !cursor.at("finally")) cursor.expected("'except' or 'finally'");
  const orelse = parseElse(cursor);
  const finalBody = cursor.accept("finally") ? parseBlock(cursor) : [];
  return { kind: "Try", body, handlers, orelse, finalBody, isStar, ...start };
}

/** No simple statement ends in a colon, so this tells the keyword `match` from the name. */
function lineEndsInColon(cursor: Cursor): boolean {
  let distance = 1;
  while (cursor.peek(distance).kind !== "NEWLINE" && cursor.peek(distance).kind !== "ERROR") distance++;
  return cursor.peek(distance - 1).kind === ":";
}

function parseMatch(cursor: Cursor, start: Position): Statement {
  cursor.advance();
  const subject = parseBareTuple(cursor, parseElement);
  if (subject.kind === "Starred") cursor.expected("','");
  cursor.expect(":");
  cursor.expect("NEWLINE");
  if (!cursor.accept("INDENT")) cursor.expected("an indented block");
  const cases: MatchCase[] = [];
  while (!cursor.accept("DEDENT")) {
    if (!cursor.atWord("case")) cursor.expected("'case'");
    cursor.advance();
    const pattern = parseCasePattern(cursor);
    const guard = cursor.accept("if") ? parseNamedExpression(cursor) : undefined;
    cases.push({ pattern, guard, body: parseBlock(cursor) });
  }
  return { kind: "Match", subject, cases, ...start };
}
