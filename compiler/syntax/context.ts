import type { Keyword, Module, Node, Parameter, Position, Statement } from "./ast.js";
import { quote } from "./error.js";
import { allParameters, forEachChild } from "./walk.js";

export type ReportError = (position: Position, message: string) => void;

const DEBUG_NAME = "__debug__";
/** CPython's "too many statically nested blocks". */
const MAX_LOOP_NESTING = 21;

/**
 * Reports what fits the grammar but is refused by CPython's compiler. Errors that only a forbidden construct can
 * cause, such as a misplaced `yield`, are left to the linter, which refuses the construct itself.
 */
export function findContextErrors(module: Module, report: ReportError): void {
  let inFunction = false;
  let loops = 0;

  const visitBody = (body: Statement[], isFunction: boolean, depth: number) => {
    const outer = [inFunction, loops] as const;
    [inFunction, loops] = [isFunction, depth];
    body.forEach(visit);
    [inFunction, loops] = outer;
  };

  const checkBinding = (name: string | undefined, position: Position) => {
    if (name === DEBUG_NAME) report(position, `'${DEBUG_NAME}' cannot be given a value; choose another name`);
  };

  const checkDistinct = (items: (Parameter | Keyword)[], what: string) => {
    const seen = new Set<string>();
    for (const item of items) {
      if (item.name === undefined) continue;
      checkBinding(item.name, item);
      if (seen.has(item.name)) report(item, `The ${what} ${quote(item.name)} is repeated; remove or rename one`);
      seen.add(item.name);
    }
  };

  function visit(node: Node): void {
    switch (node.kind) {
      case "Break":
      case "Continue":
        if (loops === 0) report(node, `'${node.kind.toLowerCase()}' is outside a loop; move it into one, or remove it`);
        break;
      case "Return":
        if (!inFunction) report(node, "'return' is outside a function; move it into one, or remove it");
        break;
      case "Call":
        if (node.keywords.length > 0) checkDistinct(node.keywords, "keyword argument");
        break;
      case "Import":
        for (const alias of node.names) checkBinding(alias.alias ?? alias.name, alias);
        break;
      case "For":
      case "While":
        (node.kind === "For" ? [node.target, node.iterable] : [node.test]).forEach(visit);
        if (loops === MAX_LOOP_NESTING) report(node, "Too many loops are nested; move the inner ones into a function");
        visitBody(node.body, inFunction, loops + 1);
        node.orelse.forEach(visit);
        return;
      case "FunctionDef":
        checkBinding(node.name, node);
        checkDistinct(node.typeParameters, "type parameter");
        checkDistinct(allParameters(node.parameters), "parameter");
        forEachChild({ ...node, body: [] }, visit);
        visitBody(node.body, true, 0);
        return;
    }
    forEachChild(node, visit);
  }

  module.body.forEach(visit);
}
