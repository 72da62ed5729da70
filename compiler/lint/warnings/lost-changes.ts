import { type Expression, type FunctionDef, forEachChild, type Module, type Node } from "../../syntax/index.js";
import { STORES } from "../names.js";
import type { Report } from "../report.js";
import { localNames } from "../scopes.js";
import { calleeOf, functionsOf, nameOf } from "../shapes.js";

// biome-ignore format: a word list
const MUTATORS = new Set([
  "append", "extend", "insert", "remove", "pop", "clear", "sort", "reverse",
  "update", "setdefault", "popitem", "add", "discard",
]);
/** These change only the order, which is often wanted just for the reading that follows. */
const REORDERINGS = new Set(["sort", "reverse"]);
const INSPECTORS = new Set<string | undefined>(["len", "isinstance", "str", "bool", "sum", "any", "all"]);
const MESSAGE = "This changes a copy of a stored value, and the change is lost; assign the value back to the store";

/** A variable that was given a value read from storage. */
interface Copy {
  /** The changes that nothing has used since, each with the outermost loop around it. */
  changes: { node: Node; loop: Node | undefined }[];
  /** The last loop in which the value was passed on; it may see the changes of an earlier round. */
  usedInLoop: Node | undefined;
}

export function checkLostChanges(module: Module, report: Report): void {
  const stores = new Set<string | undefined>();
  for (const statement of module.body) {
    if (statement.kind === "Assign" && STORES.has(calleeOf(statement.value) ?? "")) {
      stores.add(nameOf(statement.targets[0]) ?? "");
    }
  }
  for (const definition of functionsOf(module)) {
    const locals = localNames(definition);
    const isStore = (node: Expression) => stores.has(nameOf(node)) && !locals.has(nameOf(node)!);
    for (const change of findLostChanges(definition, isStore)) report("W002", change, MESSAGE);
  }
}

/** A change counts as kept once the whole value goes anywhere: to a store, a function, a variable or the caller. */
function findLostChanges(definition: FunctionDef, isStore: (node: Expression) => boolean): Node[] {
  const lost: Node[] = [];
  const copies = new Map<string | undefined, Copy>();
  let loop: Node | undefined;

  const isRead = (node: Expression): boolean => {
    if (node.kind === "BoolOp") return isRead(node.operands[0]);
    if (node.kind === "Subscript") return isStore(node.value);
    const method = node.kind === "Call" ? node.callee : undefined;
    return method?.kind === "Attribute" && method.name === "get" && isStore(method.value);
  };

  const noteChange = (container: Expression, node: Node) => {
    if (isRead(container)) lost.push(node);
    else if (container.kind === "Subscript") noteChange(container.value, node);
    else copies.get(nameOf(container))?.changes.push({ node, loop });
  };

  /** Visits an expression that is only looked into, so that a variable there is not passed on. */
  const inspect = (node: Node) => node.kind === "Name" || visit(node);

  function visit(node: Node): void {
    switch (node.kind) {
      case "Name": {
        const copy = copies.get(node.name);
        if (copy) Object.assign(copy, { changes: [], usedInLoop: loop });
        return;
      }
      case "Assign":
      case "AugAssign":
        visit(node.value);
        for (const target of node.kind === "Assign" ? node.targets : [node.target]) {
          inspect(target);
          if (target.kind === "Subscript") noteChange(target.value, node);
          if (target.kind !== "Name") continue;
          if (node.kind === "AugAssign") {
            if (node.value.kind === "List") noteChange(target, node);
          } else if (isRead(node.value) && !copies.has(target.name)) {
            copies.set(target.name, { changes: [], usedInLoop: undefined });
          }
        }
        return;
      case "Call": {
        const { callee } = node;
        const isMutation = callee.kind === "Attribute" && MUTATORS.has(callee.name);
        if (isMutation) inspect(callee.value);
        else visit(callee);
        node.args.forEach(INSPECTORS.has(calleeOf(node)) ? inspect : visit);
        for (const { value } of node.keywords) visit(value);
        if (isMutation && (!REORDERINGS.has(callee.name) || isRead(callee.value))) noteChange(callee.value, node);
        return;
      }
      case "For":
      case "While": {
        const outer = loop;
        loop ??= node;
        forEachChild(node, visit);
        loop = outer;
        return;
      }
      case "Subscript":
      case "Compare":
      case "FormattedValue":
      case "Assert":
      case "If":
        forEachChild(node, inspect);
        return;
      default:
        forEachChild(node, visit);
    }
  }

  definition.body.forEach(visit);
  for (const { changes, usedInLoop } of copies.values()) {
    const change = changes.find((candidate) => !usedInLoop || candidate.loop !== usedInLoop);
    if (change) lost.push(change.node);
  }
  return lost;
}
