import type { Expression } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseBareTuple, parseBitwiseOr, parseStarred } from "./expressions.js";

export function isSingleTarget(target: Expression): boolean {
  return target.kind === "Name" || target.kind === "Attribute" || target.kind === "Subscript";
}

/** Targets are read as expressions, and refused afterwards if they name no place. */
export function checkTarget(cursor: Cursor, target: Expression, action: "assign to" | "delete"): Expression {
  if (target.kind === "Tuple" || target.kind === "List") {
    for (const element of target.elements) checkTarget(cursor, element, action);
  } else if (target.kind === "Starred" && action === "assign to") {
    checkTarget(cursor, target.value, action);
  } else if (!isSingleTarget(target)) {
    cursor.fail(`Cannot ${action} this expression; use a name, an attribute or a subscript`, target);
  }
  return target;
}

export function parseTarget(cursor: Cursor): Expression {
  const target = cursor.at("*") ? parseStarred(cursor, parseBitwiseOr) : parseBitwiseOr(cursor);
  return checkTarget(cursor, target, "assign to");
}

/** Reads what stands between `for` and `in`, and the `in`. */
export function parseLoopTarget(cursor: Cursor): Expression {
  const target = parseBareTuple(cursor, parseTarget);
  cursor.expect("in");
  return target;
}
