import { MAX_NESTING, type Module, type Node } from "./ast.js";
import { Cursor } from "./cursor.js";
import { ParseError, TOO_DEEP } from "./error.js";
import { parseStatements } from "./statements.js";
import { tokenize } from "./tokenizer.js";
import { forEachChild } from "./walk.js";

/** Reads Python 3.14, as far as CPython's `ast.parse` does. Throws ParseError, and nothing else. */
export function parse(source: string): Module {
  const cursor = new Cursor(tokenize(source));
  const module: Module = { kind: "Module", body: parseStatements(cursor, "END"), semicolons: cursor.semicolons };
  checkNesting(module);
  return module;
}

/** The parser builds `a.b.c` in a loop, so only the finished tree shows its depth. */
function checkNesting(module: Module): void {
  let depth = 0;
  const visit = (node: Node) => {
    // Each `for` of a comprehension is a loop inside the one before.
    const levels = "clauses" in node ? node.clauses.length : 1;
    depth += levels;
    if (depth > MAX_NESTING) throw new ParseError(TOO_DEEP, node);
    forEachChild(node, visit);
    depth -= levels;
  };
  forEachChild(module, visit);
}
