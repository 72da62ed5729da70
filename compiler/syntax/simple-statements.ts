import type { Alias, BinaryOperator, Expression, Position, Statement } from "./ast.js";
import type { Cursor } from "./cursor.js";
import {
  parseBareTuple,
  parseBitwiseOr,
  parseExpression,
  parseExpressions,
  parseValue,
  startsExpression,
} from "./expressions.js";
import { parseTypeParameters } from "./parameters.js";
import { checkTarget, isSingleTarget } from "./targets.js";

const AUGMENTED = /^(?:[-+*/%&|^@]|\/\/|\*\*|<<|>>)=$/;
const BARE_STATEMENTS = { pass: "Pass", break: "Break", continue: "Continue" } as const;

/** Reads one line of statements that have no block, and adds them to `body`. */
export function parseSimpleLine(cursor: Cursor, body: Statement[]): void {
  do {
    body.push(parseSimpleStatement(cursor));
    if (!cursor.at(";")) break;
    cursor.semicolons.push(cursor.advance().position);
  } while (!cursor.at("NEWLINE"));
  cursor.expect("NEWLINE");
}

function parseSimpleStatement(cursor: Cursor): Statement {
  const { kind, position: start } = cursor.token;
  const after = (keyword: "," | "from") => (cursor.accept(keyword) ? parseExpression(cursor) : undefined);
  switch (kind) {
    case "pass":
    case "break":
    case "continue":
      cursor.advance();
      return { kind: BARE_STATEMENTS[kind], ...start };
    case "return":
      cursor.advance();
      return { kind: "Return", value: startsExpression(cursor) ? parseExpressions(cursor) : undefined, ...start };
    case "assert":
      cursor.advance();
      return { kind: "Assert", test: parseExpression(cursor), message: after(","), ...start };
    case "raise": {
      cursor.advance();
      const exception = startsExpression(cursor) ? parseExpression(cursor) : undefined;
      return { kind: "Raise", exception, cause: exception && after("from"), ...start };
    }
    case "global":
    case "nonlocal":
      cursor.advance();
      return { kind: kind === "global" ? "Global" : "Nonlocal", names: cursor.separated(",", parseName), ...start };
    case "del": {
      cursor.advance();
      const target = checkTarget(cursor, parseBareTuple(cursor, parseBitwiseOr), "delete");
      return { kind: "Delete", targets: target.kind === "Tuple" ? target.elements : [target], ...start };
    }
    case "import":
      cursor.advance();
      return { kind: "Import", names: cursor.separated(",", () => parseAlias(cursor, parseDottedName)), ...start };
    case "from":
      return parseImportFrom(cursor);
    default:
      return cursor.atWord("type") && cursor.peek().kind === "NAME" ? parseTypeAlias(cursor) : parseAssignment(cursor);
  }
}

/** An assignment of any form or, if none follows the first expression, that expression as a statement. */
function parseAssignment(cursor: Cursor): Statement {
  const start = cursor.token.position;
  if (!startsExpression(cursor) && !cursor.at("yield")) cursor.expected("a statement");
  let value = parseValue(cursor);
  if (cursor.at("=")) {
    const targets: Expression[] = [];
    while (cursor.accept("=")) {
      targets.push(checkTarget(cursor, value, "assign to"));
      value = parseValue(cursor);
    }
    return { kind: "Assign", targets, value, ...start };
  }
  if (!cursor.at(":") && !AUGMENTED.test(cursor.token.kind)) return { kind: "Expr", value, ...start };
  return parseSingleAssignment(cursor, value, start);
}

function parseSingleAssignment(cursor: Cursor, target: Expression, start: Position): Statement {
  const { kind } = cursor.advance();
  if (!isSingleTarget(target)) cursor.fail(`Only one name, attribute or subscript can stand before '${kind}'`, target);
  if (kind !== ":") {
    const operator = kind.slice(0, -1) as BinaryOperator;
    return { kind: "AugAssign", target, operator, value: parseValue(cursor), ...start };
  }
  const annotation = parseExpression(cursor);
  return {
    kind: "AnnAssign",
    target,
    annotation,
    value: cursor.accept("=") ? parseValue(cursor) : undefined,
    ...start,
  };
}

function parseTypeAlias(cursor: Cursor): Statement {
  const start = cursor.advance().position;
  const name = { kind: "Name", ...cursor.token.position, name: cursor.name() } as const;
  const typeParameters = parseTypeParameters(cursor);
  cursor.expect("=");
  return { kind: "TypeAlias", name, typeParameters, value: parseExpression(cursor), ...start };
}

function parseImportFrom(cursor: Cursor): Statement {
  const start = cursor.advance().position;
  let module = "";
  while (cursor.at(".") || cursor.at("...")) module += cursor.advance().text;
  if (module === "" || !cursor.at("import")) module += parseDottedName(cursor);
  cursor.expect("import");
  const { position } = cursor.token;
  const alias = () => parseAlias(cursor, parseName);
  let names: Alias[];
  if (cursor.accept("*")) names = [{ name: "*", alias: undefined, ...position }];
  else if (cursor.peek().kind !== ")" && cursor.accept("(")) names = cursor.until(")", alias);
  else names = cursor.separated(",", alias);
  return { kind: "ImportFrom", module, names, ...start };
}

function parseAlias(cursor: Cursor, name: (cursor: Cursor) => string): Alias {
  const start = cursor.token.position;
  return { name: name(cursor), alias: cursor.accept("as") ? cursor.name() : undefined, ...start };
}

function parseName(cursor: Cursor): string {
  return cursor.name();
}

function parseDottedName(cursor: Cursor): string {
  return cursor.separated(".", parseName).join(".");
}
