import {
  allParameters,
  type BinaryOperator,
  type Expression,
  forEachChild,
  type Module,
  type Node,
  type Position,
} from "../../syntax/index.js";
import type { Report } from "../report.js";
import { localNames, targetNames } from "../scopes.js";
import { calleeOf, functionsOf, nameOf } from "../shapes.js";

const INTEGER_FUNCTIONS = new Set<string | undefined>(["int", "len", "ord"]);
const MESSAGE =
  "Dividing an int by an int gives a binary float, which is inexact; use '//', or make one side a decimal";

/** For each variable assigned so far, whether every value that it was given is an int. */
type Integers = Map<string, boolean>;

export function checkIntegerDivision(module: Module, report: Report): void {
  const globals: Integers = new Map([["block_num", true]]);
  const topLevel = module.body.filter((statement) => statement.kind !== "FunctionDef");
  checkBody(topLevel, globals, () => false, report);
  for (const definition of functionsOf(module)) {
    const locals = localNames(definition);
    const parameters = allParameters(definition.parameters);
    const integers = new Map(parameters.map(({ name, annotation }) => [name, nameOf(annotation) === "int"]));
    checkBody(definition.body, integers, (name) => !locals.has(name) && globals.get(name) === true, report);
  }
}

function checkBody(body: Node[], integers: Integers, isOuterInteger: (name: string) => boolean, report: Report): void {
  const bind = (target: Expression, isInteger: boolean) => {
    const isWhole = isInteger && target.kind === "Name";
    for (const name of targetNames(target)) integers.set(name, isWhole && integers.get(name) !== false);
  };
  const bindItem = (target: Expression, iterable: Expression) => bind(target, calleeOf(iterable) === "range");

  const apply = (left: boolean, operator: BinaryOperator, operand: Expression, position: Position): boolean => {
    const bothIntegers = visit(operand) && left;
    if (bothIntegers && operator === "/") report("W004", position, MESSAGE);
    return bothIntegers && operator !== "/" && (operator !== "**" || operand.kind !== "Unary");
  };

  /** Reports the divisions in `node`, and tells whether it is an expression known to be an int. */
  function visit(node: Node): boolean {
    switch (node.kind) {
      case "Int":
        return true;
      case "Name":
        return integers.get(node.name) ?? isOuterInteger(node.name);
      case "Unary":
        return visit(node.operand) && node.operator !== "not";
      case "Binary":
        return node.rest.reduce(
          (left, link) => apply(left, link.operator, link.operand, link.position),
          visit(node.first),
        );
      case "Assign": {
        const isInteger = visit(node.value);
        for (const target of node.targets) {
          visit(target);
          bind(target, isInteger);
        }
        return false;
      }
      case "AugAssign":
        bind(node.target, apply(visit(node.target), node.operator, node.value, node));
        return false;
      case "For":
        bindItem(node.target, node.iterable);
        break;
      case "ListComp":
      case "DictComp":
        for (const { target, iterable } of node.clauses) bindItem(target, iterable);
        break;
    }
    // Whoever writes float(a / b) wants a float.
    if (calleeOf(node) !== "float") forEachChild(node, visit);
    return INTEGER_FUNCTIONS.has(calleeOf(node));
  }

  body.forEach(visit);
}
