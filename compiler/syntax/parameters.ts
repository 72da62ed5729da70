import type { Expression, Parameter, Parameters } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseExpression, parseStarExpression } from "./expressions.js";

type Reader = (cursor: Cursor) => Expression;

/** Reads the parameters of a `def` and its `)`, or those of a `lambda` and its `:`. */
export function parseParameters(cursor: Cursor, closer: ")" | ":"): Parameters {
  const parameters: Parameters = {
    positionalOnly: [],
    positional: [],
    restPositional: undefined,
    keywordOnly: [],
    restKeywords: undefined,
  };
  const parameter = (annotation: Reader) => parseParameter(cursor, closer === ")" ? annotation : undefined);
  const rest = (annotation: Reader) => {
    const found = parameter(annotation);
    if (found.default) cursor.fail("A '*' or '**' parameter cannot have a default; remove it", found);
    return found;
  };
  let isAfterStar = false;
  let hasDefaults = false;
  cursor.until(closer, () => {
    const start = cursor.token.position;
    if (parameters.restKeywords) cursor.fail("The '**' parameter must be the last");
    if (cursor.accept("/")) {
      if (isAfterStar || parameters.positionalOnly.length > 0 || parameters.positional.length === 0) {
        cursor.fail("A '/' can stand once, after a parameter and before any '*'", start);
      }
      parameters.positionalOnly = parameters.positional.splice(0);
    } else if (cursor.accept("*")) {
      if (isAfterStar) cursor.fail("A function can have only one '*' among its parameters", start);
      isAfterStar = true;
      if (cursor.at("NAME")) parameters.restPositional = rest(parseStarExpression);
      else if (cursor.peek().kind !== "NAME") cursor.fail("A named parameter must follow a bare '*'", start);
    } else if (cursor.accept("**")) {
      parameters.restKeywords = rest(parseExpression);
    } else if (isAfterStar) {
      parameters.keywordOnly.push(parameter(parseExpression));
    } else {
      const found = parameter(parseExpression);
      if (hasDefaults && !found.default)
        cursor.fail("This parameter follows one with a default; give it one too", found);
      hasDefaults ||= found.default !== undefined;
      parameters.positional.push(found);
    }
  });
  return parameters;
}

function parseParameter(cursor: Cursor, annotation: Reader | undefined, value: Reader = parseExpression): Parameter {
  const start = cursor.token.position;
  return {
    name: cursor.name(),
    annotation: annotation && cursor.accept(":") ? annotation(cursor) : undefined,
    default: cursor.accept("=") ? value(cursor) : undefined,
    ...start,
  };
}

export function parseTypeParameters(cursor: Cursor): Parameter[] {
  if (!cursor.accept("[")) return [];
  if (cursor.at("]")) cursor.expected("a type parameter");
  return cursor.until("]", () => {
    if (cursor.accept("*")) return parseParameter(cursor, undefined, parseStarExpression);
    return parseParameter(cursor, cursor.accept("**") ? undefined : parseExpression);
  });
}
