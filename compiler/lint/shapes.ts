import {
  type Assign,
  type Call,
  type Expression,
  type FunctionDef,
  type Module,
  type Node,
  walk,
} from "../syntax/index.js";
import { DECLARATIONS } from "./names.js";

export function nameOf(node: Node | undefined): string | undefined {
  return node?.kind === "Name" ? node.name : undefined;
}

/** The plain name that `node` calls, if it is such a call. */
export function calleeOf(node: Node): string | undefined {
  return node.kind === "Call" ? nameOf(node.callee) : undefined;
}

/** The argument for a parameter, given at its position (if it has one) or by its name. */
export function argumentOf(call: Call, position: number | undefined, name: string): Expression | undefined {
  return call.args[position ?? -1] ?? call.keywords.find((keyword) => keyword.name === name)?.value;
}

/** Whether `node` is `owner.name`. */
export function isMember(node: Node, owner: string, name: string): boolean {
  return node.kind === "Attribute" && node.name === name && nameOf(node.value) === owner;
}

/** The call in an assignment that declares a store or an event. */
export function declarationOf({ value }: Assign): Call | undefined {
  return value.kind === "Call" && DECLARATIONS.has(calleeOf(value) ?? "") ? value : undefined;
}

export function decoratorName(decorator: Expression): string | undefined {
  return nameOf(decorator) ?? calleeOf(decorator);
}

export function isExported({ decorators }: FunctionDef): boolean {
  return decorators.length > 0 && decoratorName(decorators[0]) === "export";
}

export function functionsOf(module: Module): FunctionDef[] {
  return module.body.filter((statement) => statement.kind === "FunctionDef");
}

/**
 * The names of private functions, stores and events. Xian renames these wherever they appear but in a list of
 * parameters, so a parameter with such a name cannot be reached.
 */
export function privateNames(module: Module): Set<string> {
  const names = new Set<string>();
  for (const statement of module.body) {
    walk(statement, (node) => {
      if (node.kind === "FunctionDef" && node.decorators.length === 0) names.add(node.name);
      if (node.kind === "Assign" && declarationOf(node) && node.targets[0].kind === "Name")
        names.add(node.targets[0].name);
    });
  }
  return names;
}
