import type * as ast from "../../syntax/index.js";

/** Calls `bind` for each name that assigning to a target binds. */
export function targetNames(target: ast.Expression, bind: (name: string) => void): void {
  if (target.kind === "Name") bind(target.name);
  if (target.kind === "Tuple" || target.kind === "List")
    for (const element of target.elements) targetNames(element, bind);
}

/** Calls `bind` for each binding that the statements make in their own scope. */
export function boundNames(statements: readonly ast.Statement[], bind: (name: string) => void): void {
  for (const statement of statements) {
    switch (statement.kind) {
      case "Assign":
        for (const target of statement.targets) targetNames(target, bind);
        break;
      case "AugAssign":
        targetNames(statement.target, bind);
        break;
      case "If":
        for (const { body } of statement.branches) boundNames(body, bind);
        boundNames(statement.orelse, bind);
        break;
      case "For":
      case "While":
        if (statement.kind === "For") targetNames(statement.target, bind);
        boundNames(statement.body, bind);
        boundNames(statement.orelse, bind);
        break;
      case "Import":
        for (const { name, alias } of statement.names) bind(alias ?? name);
        break;
      case "FunctionDef":
        if (roleOf(statement) !== "constructor") bind(statement.name);
        break;
    }
  }
}

export function roleOf({ decorators: [decorator] }: ast.FunctionDef): "private" | "export" | "constructor" {
  const name = decorator?.kind === "Call" ? decorator.callee : decorator;
  if (name?.kind !== "Name") return "private";
  return name.name === "export" ? "export" : "constructor";
}

export function isTypechecked({ decorators: [decorator] }: ast.FunctionDef): boolean {
  return decorator?.kind === "Call" && decorator.keywords.some(({ value }) => value.kind === "Bool" && value.value);
}

export function parametersOf({ parameters }: ast.FunctionDef): ast.Parameter[] {
  const { positional, keywordOnly, restPositional, restKeywords } = parameters;
  return [...positional, ...keywordOnly, restPositional, restKeywords].filter((parameter) => parameter !== undefined);
}
