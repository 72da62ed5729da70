import {
  type Assign,
  type AugAssign,
  type Call,
  type Expression,
  type FunctionDef,
  forEachChild,
  type Module,
  type Node,
} from "../../syntax/index.js";
import { STORES } from "../names.js";
import type { Report } from "../report.js";
import { localNames } from "../scopes.js";
import { calleeOf, functionsOf, isExported, nameOf } from "../shapes.js";

const RESIZERS = new Set(["append", "extend", "insert", "remove", "pop", "clear", "popitem", "add", "discard"]);
/** These change only the order, which is often wanted just for the reading that follows. */
const REORDERINGS = new Set(["sort", "reverse"]);
export const MUTATORS = new Set([...RESIZERS, ...REORDERINGS, "update", "setdefault"]);
const INSPECTORS = new Set<string | undefined>(["len", "isinstance", "str", "bool", "sum", "any", "all"]);
const MESSAGE = "This changes a copy of a stored value, and the change is lost; assign the value back to the store";

/** A variable that was given a value read from storage. */
interface Copy {
  /** The changes made since the value was last passed on, each with the outermost loop around it. */
  changes: { node: Node; loop: Node | undefined }[];
  /** The last loop in which the value was passed on; it may see the changes of an earlier round. */
  usedInLoop: Node | undefined;
  /** Whether an export returns it. That keeps no change, but explains one that only dresses up the answer. */
  isAnswer: boolean;
}

export function checkLostChanges(module: Module, report: Report): void {
  const stores = new Set<string>();
  for (const statement of module.body) {
    if (statement.kind !== "Assign" || statement.targets[0].kind !== "Name") continue;
    if (STORES.has(calleeOf(statement.value) ?? "")) stores.add(statement.targets[0].name);
  }
  for (const definition of functionsOf(module)) {
    const locals = localNames(definition);
    const isStore = (node: Expression) => node.kind === "Name" && stores.has(node.name) && !locals.has(node.name);
    for (const change of findLostChanges(definition, isStore)) report("W002", change, MESSAGE);
  }
}

/** A change counts as kept once the value goes anywhere: to a store, a function, a variable or a calling function. */
function findLostChanges(definition: FunctionDef, isStore: (node: Expression) => boolean): Node[] {
  const lost: Node[] = [];
  const copies = new Map<string | undefined, Copy>();
  let loop: Node | undefined;

  const callsStore = (node: Expression, method: string) =>
    node.kind === "Call" &&
    node.callee.kind === "Attribute" &&
    node.callee.name === method &&
    isStore(node.callee.value);

  function isRead(node: Expression): boolean {
    if (node.kind === "BoolOp") return isRead(node.operands[0]);
    return node.kind === "Subscript" ? isStore(node.value) : callsStore(node, "get");
  }

  function noteCopy(target: Expression): void {
    if (target.kind !== "Name" || copies.has(target.name)) return;
    copies.set(target.name, { changes: [], usedInLoop: undefined, isAnswer: false });
  }

  function noteChange(container: Expression, node: Node): void {
    if (isRead(container)) lost.push(node);
    else if (container.kind === "Subscript") noteChange(container.value, node);
    else copies.get(nameOf(container))?.changes.push({ node, loop });
  }

  /** Also for a part of the value: whoever stores `copy[key]` has thought of writing back. */
  function noteUse(value: Expression): void {
    if (value.kind === "Subscript") noteUse(value.value);
    const copy = copies.get(nameOf(value));
    if (copy) Object.assign(copy, { changes: [], usedInLoop: loop });
  }

  /** Visits an expression that is only looked into, so that a variable there is not passed on. */
  function inspect(node: Node): void {
    if (node.kind !== "Name") visit(node);
  }

  function visitTarget(target: Expression, assignment: Assign | AugAssign): void {
    const { value } = assignment;
    inspect(target);
    if (target.kind === "Subscript") {
      if (isStore(target.value)) noteUse(value);
      else noteChange(target.value, assignment);
    }
    if (target.kind !== "Name") return;
    if (assignment.kind === "AugAssign") {
      if (value.kind === "List") noteChange(target, assignment);
    } else if (isRead(value)) {
      noteCopy(target);
    } else if (value.kind !== "List" && value.kind !== "Dict") {
      // A literal is usually the stand-in for a missing value, and is meant for the store all the same.
      copies.delete(target.name);
    }
  }

  function visitCall(call: Call): void {
    const { callee, args } = call;
    const isMutation = callee.kind === "Attribute" && MUTATORS.has(callee.name);
    if (isMutation) inspect(callee.value);
    else visit(callee);
    args.forEach(INSPECTORS.has(calleeOf(call)) ? inspect : visit);
    for (const { value } of call.keywords) visit(value);
    if (callsStore(call, "set")) args.forEach(noteUse);
    if (isMutation && (!REORDERINGS.has(callee.name) || isRead(callee.value))) noteChange(callee.value, call);
  }

  function visit(node: Node): void {
    switch (node.kind) {
      case "Name":
        noteUse(node);
        break;
      case "Assign":
      case "AugAssign":
        visit(node.value);
        for (const target of node.kind === "Assign" ? node.targets : [node.target]) visitTarget(target, node);
        break;
      case "Call":
        visitCall(node);
        break;
      case "Return": {
        const answer = isExported(definition) ? copies.get(nameOf(node.value)) : undefined;
        if (answer) answer.isAnswer = true;
        else forEachChild(node, visit);
        break;
      }
      case "For":
      case "While": {
        const outer = loop;
        loop ??= node;
        if (node.kind === "For" && (isRead(node.iterable) || callsStore(node.iterable, "all"))) noteCopy(node.target);
        forEachChild(node, (child) => (node.kind === "For" && child === node.target) || visit(child));
        loop = outer;
        break;
      }
      case "Subscript":
      case "Compare":
      case "FormattedValue":
      case "Assert":
      case "If":
        forEachChild(node, inspect);
        break;
      default:
        forEachChild(node, visit);
    }
  }

  definition.body.forEach(visit);
  for (const { changes, usedInLoop, isAnswer } of copies.values()) {
    const first = changes.find(({ node, loop }) => (!loop || loop !== usedInLoop) && (!isAnswer || resizes(node)));
    if (first) lost.push(first.node);
  }
  return lost;
}

function resizes(change: Node): boolean {
  return change.kind === "Call" && change.callee.kind === "Attribute" && RESIZERS.has(change.callee.name);
}
