import type * as ast from "../../syntax/index.js";
import { MISSING, str } from "../constants.js";
import type { Operand, Register } from "../types.js";
import type { Builder } from "./builder.js";
import { lowerBranch } from "./conditions.js";
import { apply, lowerAll, lowerExpression } from "./expressions.js";
import { foldTuple } from "./fold.js";
import { lowerLoop, prepareIteration } from "./loops.js";
import { targetNames } from "./names.js";

/** Longer displays are built an item at a time, so that their length does not enlarge the frame. */
const LONGEST_VECTOR = 16;

export function lowerSequence(
  builder: Builder,
  at: ast.Position,
  kind: "List" | "Tuple",
  elements: readonly ast.Expression[],
): Operand {
  const constant = elements.length > 0 ? foldTuple(elements, builder.fold) : undefined;
  if (constant) return kind === "List" ? builder.value("listFromTuple", [constant]) : constant;
  if (elements.length <= LONGEST_VECTOR) return apply(builder, at, `build${kind}`, () => lowerAll(builder, elements));
  const list = builder.value("buildList", []);
  for (const element of elements) {
    builder.releasing(() => builder.effect("listAppend", [list, lowerExpression(builder, element)]));
  }
  return kind === "List" ? list : builder.value("tupleFromList", [list], list);
}

/** CPython evaluates up to this many entries before it hashes a key. */
const MOST_HELD_ENTRIES = 15;

export function lowerDict(builder: Builder, { entries }: ast.Dict): Register {
  const dict = builder.value("buildDict", []);
  const mayBeUnhashable = entries.some(({ key }) => key && !["str", "int"].includes(builder.fold(key)?.kind ?? ""));
  const holds = mayBeUnhashable && entries.length <= MOST_HELD_ENTRIES;
  for (let start = 0, end = 1; start < entries.length; start = end++) {
    while (holds && entries[start].key && entries[end]?.key) end++;
    const parts = entries.slice(start, end).flatMap(({ key, value }) => (key ? [key, value] : [value]));
    const args = builder.releasing(() => lowerAll(builder, parts));
    if (!entries[start].key) builder.effect("dictMerge", [dict, ...args]);
    else for (let at = 0; at < args.length; at += 2) builder.effect("setItem", [dict, args[at], args[at + 1]]);
  }
  return dict;
}

/** Whether evaluating a part can neither fail nor change a value that an earlier part has yet to print. */
function isInert(builder: Builder, part: ast.Str | ast.FormattedValue): boolean {
  if (part.kind === "Str") return true;
  const local = part.value.kind === "Name" ? builder.locals.get(part.value.name) : undefined;
  return !part.conversion && !part.spec && local !== undefined && builder.bound.has(local);
}

export function lowerFString(builder: Builder, expression: ast.FString): Operand {
  const { parts } = expression;
  if (parts.length <= 1) return parts.length ? lowerExpression(builder, parts[0]) : str("");
  const lastActive = parts.findLastIndex((part) => !isInert(builder, part));
  const piece = (part: ast.Str | ast.FormattedValue, index: number): Operand => {
    const deferred = part.kind === "FormattedValue" && !part.conversion && !part.spec && index >= lastActive;
    return lowerExpression(builder, deferred ? part.value : part);
  };
  return apply(builder, expression, "joinPieces", () => parts.map(piece));
}

export function lowerComprehension(builder: Builder, expression: ast.ListComp | ast.DictComp): Register {
  const { clauses } = expression;
  const result = builder.value(expression.kind === "ListComp" ? "buildList" : "buildDict", []);
  const shadowed = new Map<string, Register | undefined>();
  const declare = (name: string): void => {
    if (shadowed.has(name)) return;
    shadowed.set(name, builder.locals.get(name));
    builder.locals.set(name, builder.move(builder.temporary(), MISSING));
  };

  const lowerClause = (index: number): void => {
    if (index === clauses.length) {
      if (expression.kind === "ListComp")
        builder.effect("listAppend", [result, lowerExpression(builder, expression.element)]);
      else builder.effect("setItem", [result, ...lowerAll(builder, [expression.key, expression.value])]);
      return;
    }
    const { target, iterable, conditions } = clauses[index];
    const iteration = prepareIteration(builder, iterable);
    // Only the first iterable belongs to the enclosing scope.
    if (index === 0) for (const clause of clauses) targetNames(clause.target, declare);
    lowerLoop(builder, iteration, target, (next) => {
      for (const condition of conditions) lowerBranch(builder, condition, false, next);
      lowerClause(index + 1);
    });
  };
  builder.releasing(() => lowerClause(0));

  for (const [name, register] of shadowed) {
    if (register === undefined) builder.locals.delete(name);
    else builder.locals.set(name, register);
  }
  return result;
}
