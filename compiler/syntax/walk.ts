import type { Comprehension, Module, Node, Parameter, Parameters } from "./ast.js";

export type Visit = (node: Node) => void;

/** All parameters, in the order in which they are written. */
export function allParameters(parameters: Parameters): Parameter[] {
  const { positionalOnly, positional, restPositional, keywordOnly, restKeywords } = parameters;
  return positionalOnly.concat(positional, restPositional ?? [], keywordOnly, restKeywords ?? []);
}

/** Visits `root` and all below it, parents first. */
export function walk(root: Node, visit: Visit): void {
  const descend = (node: Node) => {
    visit(node);
    forEachChild(node, descend);
  };
  descend(root);
}

/** Visits the statements, expressions and patterns directly below `node`. */
export function forEachChild(node: Node | Module, visit: Visit): void {
  switch (node.kind) {
    // Half of all nodes are these leaves, and the cases are tried in order.
    case "Name":
    case "Int":
    case "Str":
      break;
    case "Module":
      each(node.body, visit);
      break;
    case "FString":
    case "TemplateString":
      each(node.parts, visit);
      break;
    case "FormattedValue":
      each([node.value, node.spec], visit);
      break;
    case "List":
    case "Tuple":
    case "Set":
      each(node.elements, visit);
      break;
    case "Dict":
      for (const { key, value } of node.entries) each([key, value], visit);
      break;
    case "ListComp":
    case "SetComp":
    case "GeneratorExp":
      visit(node.element);
      eachClause(node.clauses, visit);
      break;
    case "DictComp":
      each([node.key, node.value], visit);
      eachClause(node.clauses, visit);
      break;
    case "Binary":
    case "Compare":
      visit(node.first);
      for (const { operand } of node.rest) visit(operand);
      break;
    case "Unary":
      visit(node.operand);
      break;
    case "BoolOp":
      each(node.operands, visit);
      break;
    case "IfExp":
      each([node.body, node.test, node.orelse], visit);
      break;
    case "Call":
      visit(node.callee);
      each(node.args, visit);
      for (const { value } of node.keywords) visit(value);
      break;
    case "Subscript":
      each([node.value, node.index], visit);
      break;
    case "Slice":
      each([node.lower, node.upper, node.step], visit);
      break;
    case "Lambda":
      eachParameter(allParameters(node.parameters), visit);
      visit(node.body);
      break;
    case "NamedExpr":
    case "AugAssign":
      each([node.target, node.value], visit);
      break;
    case "Attribute":
    case "Starred":
    case "Await":
    case "Yield":
    case "YieldFrom":
    case "Expr":
    case "Return":
      if (node.value) visit(node.value);
      break;
    case "Assign":
      each(node.targets, visit);
      visit(node.value);
      break;
    case "AnnAssign":
      each([node.target, node.annotation, node.value], visit);
      break;
    case "Delete":
      each(node.targets, visit);
      break;
    case "Assert":
      each([node.test, node.message], visit);
      break;
    case "Raise":
      each([node.exception, node.cause], visit);
      break;
    case "If":
      for (const { test, body } of node.branches) each([test, ...body], visit);
      each(node.orelse, visit);
      break;
    case "While":
      each([node.test, ...node.body, ...node.orelse], visit);
      break;
    case "For":
      each([node.target, node.iterable, ...node.body, ...node.orelse], visit);
      break;
    case "With":
      for (const { context, target } of node.items) each([context, target], visit);
      each(node.body, visit);
      break;
    case "Try":
      each(node.body, visit);
      for (const { type, body } of node.handlers) each([type, ...body], visit);
      each([...node.orelse, ...node.finalBody], visit);
      break;
    case "Match":
      visit(node.subject);
      for (const { pattern, guard, body } of node.cases) each([pattern, guard, ...body], visit);
      break;
    case "Pattern":
      each([...node.values, ...node.patterns], visit);
      break;
    case "TypeAlias":
      visit(node.name);
      eachParameter(node.typeParameters, visit);
      visit(node.value);
      break;
    case "FunctionDef":
      each(node.decorators, visit);
      eachParameter(node.typeParameters.concat(allParameters(node.parameters)), visit);
      each([node.returns, ...node.body], visit);
      break;
    case "ClassDef":
      each(node.decorators, visit);
      eachParameter(node.typeParameters, visit);
      each([...node.bases, ...node.keywords.map(({ value }) => value), ...node.body], visit);
      break;
  }
}

function each(nodes: (Node | undefined)[], visit: Visit): void {
  for (const node of nodes) if (node) visit(node);
}

function eachClause(clauses: Comprehension[], visit: Visit): void {
  for (const { target, iterable, conditions } of clauses) each([target, iterable, ...conditions], visit);
}

function eachParameter(parameters: Parameter[], visit: Visit): void {
  for (const parameter of parameters) each([parameter.annotation, parameter.default], visit);
}
