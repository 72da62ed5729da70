import {
  allParameters,
  type Expression,
  type FunctionDef,
  forEachChild,
  type Module,
  type Name,
  type Node,
  type Statement,
} from "../syntax/index.js";

/** The names that an assignment's or a loop's target binds. */
export function targetNames(target: Expression): string[] {
  if (target.kind === "Tuple" || target.kind === "List") return target.elements.flatMap(targetNames);
  if (target.kind === "Starred") return targetNames(target.value);
  return target.kind === "Name" ? [target.name] : [];
}

/** The names that a module's or a function's statements bind in its own scope, each with how many places bind it. */
export function countBindings(body: Statement[]): Map<string, number> {
  const counts = new Map<string, number>();
  const add = (name: string) => counts.set(name, (counts.get(name) ?? 0) + 1);
  const bind = (target: Expression) => targetNames(target).forEach(add);
  const visit = (statement: Statement) => {
    switch (statement.kind) {
      case "Assign":
        statement.targets.forEach(bind);
        break;
      case "AugAssign":
      case "AnnAssign":
        bind(statement.target);
        break;
      case "Import":
        for (const { name, alias } of statement.names) add(alias ?? name);
        break;
      case "FunctionDef":
        add(statement.name);
        break;
      case "If":
        for (const branch of statement.branches) branch.body.forEach(visit);
        statement.orelse.forEach(visit);
        break;
      case "For":
      case "While":
        if (statement.kind === "For") bind(statement.target);
        statement.body.concat(statement.orelse).forEach(visit);
        break;
    }
  };
  body.forEach(visit);
  return counts;
}

export const boundNames = (body: Statement[]): Set<string> => new Set(countBindings(body).keys());

export function localNames(definition: FunctionDef): Set<string> {
  const names = boundNames(definition.body);
  for (const { name } of allParameters(definition.parameters)) names.add(name);
  return names;
}

/** Every use of a name that the contract binds in no scope around it. Annotations are passed over. */
export function freeNames(module: Module): Name[] {
  const free: Name[] = [];
  const scopes = [boundNames(module.body)];
  const visit = (node: Node) => {
    if (node.kind === "Name") {
      if (!scopes.some((scope) => scope.has(node.name))) free.push(node);
    } else if (node.kind === "FunctionDef") {
      for (const parameter of allParameters(node.parameters)) if (parameter.default) visit(parameter.default);
      scopes.push(localNames(node));
      node.body.forEach(visit);
      scopes.pop();
    } else if ("clauses" in node) {
      // The first iterable is evaluated outside the comprehension's scope.
      const { iterable } = node.clauses[0];
      visit(iterable);
      scopes.push(new Set(node.clauses.flatMap(({ target }) => targetNames(target))));
      forEachChild(node, (child) => child === iterable || visit(child));
      scopes.pop();
    } else {
      forEachChild(node, visit);
    }
  };
  module.body.forEach(visit);
  return free;
}
