// What the expressions of a contract are certain to be, for the warnings and for an editor's hover.
//
//     bids = Hash(default_value=0)      bids             the Hash 'bids'
//     who = ctx.caller                  who              a str, since nothing else is assigned to it
//     bids[who]                         bids[who]        stored data, and never None
//
// One pass in the order of evaluation finds them. A name has a meaning only if its scope binds it exactly once, so
// no branch or loop can give it another, and no fixed point is needed.
import { BUILTINS } from "../../bytecode/lower/builtins.js";
import type { StoreKind } from "../../bytecode/types.js";
import {
  type Assign,
  allParameters,
  type Expression,
  type FunctionDef,
  forEachChild,
  type Module,
  type Name,
  type Node,
  walk,
} from "../../syntax/index.js";
import { STORES } from "../names.js";
import { countBindings, targetNames } from "../scopes.js";
import { argumentOf, calleeOf, functionsOf, nameOf, privateNames } from "../shapes.js";
import { annotatedKinds } from "./annotations.js";
import { type Context, ofExpression } from "./expressions.js";
import { BLOCK_VALUES } from "./library.js";
import { type FindContract, surfaceFinder } from "./surface.js";
import { isOutside, type Meaning, valueOfKind } from "./types.js";

export { annotatedKinds } from "./annotations.js";
export { fieldKinds, ofOperation, ownersOf } from "./expressions.js";
export * from "./library.js";
export { type FindContract, readSurface } from "./surface.js";
export * from "./types.js";

/** A node, and where it stands. */
export interface Site {
  readonly node: Node;
  readonly parent: Node | undefined;
  /** Undefined at the top level. */
  readonly within: FunctionDef | undefined;
  /** The outermost loop around it. */
  readonly loop: Node | undefined;
  /** Whether it is assigned to. The target of an augmented assignment is read as well. */
  readonly isTarget: boolean;
}

export interface Meanings extends Context {
  readonly module: Module;
  /** Every node but annotations and decorators, each after its parts, and a function's in the order of evaluation. */
  readonly sites: readonly Site[];
  /** Where a name is bound, unless it is a builtin's or undefined. */
  scopeOf(name: Name): "module" | "function" | "comprehension" | undefined;
  /** What a name means at the top level. */
  readonly globals: ReadonlyMap<string, Meaning | undefined>;
}

interface Scope {
  readonly of: "module" | "function" | "comprehension";
  readonly bindings: ReadonlyMap<string, number>;
  readonly meanings: Map<string, Meaning | undefined>;
}

/** Under later rules a call of these reaches the builtin, whatever the contract binds to them. */
const NEVER_CERTAIN = new Set(["int", "pow"]);

function builtinNamed(name: string): Meaning | undefined {
  const constant = BUILTINS.get(name);
  if (constant?.kind === "native" || constant?.kind === "type" || constant?.kind === "library") return constant;
  return BLOCK_VALUES.has(name) ? valueOfKind(BLOCK_VALUES.get(name)!) : undefined;
}

/** A parameter has the kinds of its annotation, unless the function asks what it is. */
function parametersOf(definition: FunctionDef, hidden: ReadonlySet<string>): Scope {
  const bindings = countBindings(definition.body);
  const meanings: Scope["meanings"] = new Map();
  const doubted = new Set<string | undefined>();
  walk(
    definition,
    (node) => node.kind === "Call" && calleeOf(node) === "isinstance" && doubted.add(nameOf(node.args[0])),
  );
  const { restPositional, restKeywords } = definition.parameters;
  for (const parameter of allParameters(definition.parameters)) {
    const { name, annotation } = parameter;
    // A hidden parameter is not reached, and W007 says so. Counting it twice leaves its name without a meaning.
    bindings.set(name, (bindings.get(name) ?? 0) + (hidden.has(name) ? 2 : 1));
    const kinds = parameter === restPositional || parameter === restKeywords ? undefined : annotatedKinds(annotation);
    if (kinds && bindings.get(name) === 1 && !doubted.has(name)) {
      meanings.set(name, { kind: "value", kinds, isDeclared: true });
    }
  }
  return { of: "function", bindings, meanings };
}

export function findMeanings(module: Module, findContract?: FindContract): Meanings {
  const found = new Map<Node | undefined, Meaning | undefined>();
  const bound = new Map<Name, Scope["of"]>();
  const sites: Site[] = [];
  const surfaceOf = surfaceFinder(findContract);
  const silent = new Map<FunctionDef, boolean>();
  const top: Scope = { of: "module", bindings: countBindings(module.body), meanings: new Map() };
  const scopes = [top];
  let within: FunctionDef | undefined;
  let loop: Node | undefined;

  const context: Context = {
    meaningOf: (expression) => found.get(expression),
    contractNamed: (name) => ({ kind: "contract", name, surface: surfaceOf(name) }),
    returnsNothing(definition) {
      if (!silent.has(definition)) {
        silent.set(definition, true);
        walk(definition, (node) => node.kind === "Return" && node.value && silent.set(definition, false));
      }
      return silent.get(definition)!;
    },
  };

  function bind(name: string, meaning: Meaning | undefined): void {
    const { bindings, meanings } = scopes.at(-1)!;
    if (bindings.get(name) === 1 && !NEVER_CERTAIN.has(name)) meanings.set(name, meaning);
  }

  function lookUp(node: Name): Meaning | undefined {
    const scope = scopes.findLast(({ bindings }) => bindings.has(node.name));
    if (!scope) return builtinNamed(node.name);
    bound.set(node, scope.of);
    return scope.meanings.get(node.name);
  }

  function assigned({ value }: Assign, name: string): Meaning | undefined {
    const callee = value.kind === "Call" ? found.get(value.callee) : undefined;
    if (value.kind !== "Call" || callee?.kind !== "type" || !STORES.has(callee.of)) return found.get(value);
    const hasDefault = isOutside(found.get(argumentOf(value, undefined, "default_value")), ["None"]);
    return { kind: "store", of: callee.of as StoreKind, name, hasDefault, declaration: value };
  }

  function visitParts(node: Node, isTarget: boolean): void {
    const read = (child: Node): void => visit(child, node, false);
    const write = (child: Expression): void => visit(child, node, true);
    const outerLoop = loop;
    switch (node.kind) {
      case "FunctionDef":
        for (const parameter of allParameters(node.parameters)) if (parameter.default) read(parameter.default);
        bind(node.name, { kind: "function", definition: node });
        break;
      case "Import":
        for (const { name, alias } of node.names) bind(alias ?? name, context.contractNamed(name));
        break;
      case "Assign":
        read(node.value);
        node.targets.forEach(write);
        for (const target of node.targets) if (target.kind === "Name") bind(target.name, assigned(node, target.name));
        break;
      case "AugAssign":
        read(node.value);
        write(node.target);
        break;
      case "For":
        read(node.iterable);
        loop ??= node;
        write(node.target);
        node.body.concat(node.orelse).forEach(read);
        break;
      case "While":
        loop ??= node;
        forEachChild(node, read);
        break;
      case "ListComp":
      case "DictComp": {
        // The first iterable is evaluated outside the comprehension's scope.
        const { iterable } = node.clauses[0];
        read(iterable);
        const names = node.clauses.flatMap(({ target }) => targetNames(target));
        scopes.push({ of: "comprehension", bindings: new Map(names.map((name) => [name, 1])), meanings: new Map() });
        forEachChild(node, (child) => child === iterable || read(child));
        scopes.pop();
        break;
      }
      case "Tuple":
      case "List":
        node.elements.forEach(isTarget ? write : read);
        break;
      default:
        forEachChild(node, read);
    }
    loop = outerLoop;
  }

  function visit(node: Node, parent: Node | undefined, isTarget: boolean): void {
    visitParts(node, isTarget);
    const meaning = node.kind === "Name" ? lookUp(node) : ofExpression(node as Expression, context);
    if (meaning && !isTarget) found.set(node, meaning);
    sites.push({ node, parent, within, loop, isTarget });
  }

  for (const statement of module.body) visit(statement, undefined, false);
  const hidden = privateNames(module);
  for (within of functionsOf(module)) {
    scopes.push(parametersOf(within, hidden));
    for (const statement of within.body) visit(statement, within, false);
    scopes.pop();
  }
  const globals = new Map(Array.from(top.bindings.keys(), (name) => [name, top.meanings.get(name)]));
  return { ...context, module, sites, globals, scopeOf: (name) => bound.get(name) };
}
