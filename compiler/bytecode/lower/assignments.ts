import type { OperationName } from "../../../gas/index.js";
import type * as ast from "../../syntax/index.js";
import { immediate, str } from "../constants.js";
import type { Operand, Register } from "../types.js";
import type { Builder } from "./builder.js";
import { lowerSpreadArguments } from "./calls.js";
import { foldStore, storeDeclaration } from "./declarations.js";
import { apply, attribute, BINARY, isHash, lowerAll, lowerExpression, lowerInto } from "./expressions.js";
import { storeName } from "./variables.js";

const IN_PLACE: Readonly<Partial<Record<ast.BinaryOperator, OperationName>>> = {
  "+": "addInPlace",
  "|": "bitOrInPlace",
};

const isSequence = (expression: ast.Expression): expression is ast.Tuple | ast.List =>
  expression.kind === "Tuple" || expression.kind === "List";

const localOf = (builder: Builder, target: ast.Expression): Register | undefined =>
  target.kind === "Name" ? builder.locals.get(target.name) : undefined;

function setItem(builder: Builder, at: ast.Position, [container, index]: readonly Operand[], source: Operand): void {
  builder.line = at.line;
  builder.effect(isHash(container) ? "hashSet" : "setItem", [container, index, source]);
}

function unpack(builder: Builder, { elements }: ast.Tuple | ast.List, source: Operand): void {
  const items = builder.value("unpack", [source, immediate(elements.length)]);
  const take = (index: number, target?: Register): Register =>
    builder.value("itemAt", [items, immediate(index)], target);
  if (elements.every(({ kind }) => kind === "Name")) {
    for (const [index, element] of elements.entries()) {
      builder.releasing(() => assign(builder, element, take(index, localOf(builder, element))));
    }
    return;
  }
  // Assigning to one target could change the list that the others come from.
  const taken = elements.map((_, index) => take(index));
  for (const [index, element] of elements.entries()) assign(builder, element, taken[index]);
}

export function assign(builder: Builder, target: ast.Expression, source: Operand): void {
  builder.releasing(() => {
    if (target.kind === "Name") storeName(builder, target.name, source);
    else if (isSequence(target)) unpack(builder, target, source);
    else if (target.kind === "Subscript")
      setItem(builder, target, lowerAll(builder, [target.value, target.index]), source);
    else if (target.kind === "Attribute") {
      builder.effect("setAttribute", [lowerExpression(builder, target.value), str(target.name), source]);
    } else throw new Error(`Line ${target.line}: the linter let an assignment to a ${target.kind} through`);
  });
}

/** The right side of an assignment, where a store's constructor learns its name. */
export function lowerAssigned(builder: Builder, statement: ast.Assign, target?: Register): Operand {
  const store = storeDeclaration(statement, builder.fold);
  if (!store) return lowerExpression(builder, statement.value, target);
  const args = (): Operand[] => [
    { kind: "type", of: store.of },
    str(store.name),
    ...lowerSpreadArguments(builder, store.call),
  ];
  return foldStore(store, builder.fold) ?? apply(builder, statement, "declareStore", args, target);
}

export function lowerAssign(builder: Builder, statement: ast.Assign): void {
  const { targets, value } = statement;
  const [first] = targets;
  if (targets.length > 1) {
    const held = builder.temporary();
    builder.move(held, lowerAssigned(builder, statement, held));
    for (const target of targets) assign(builder, target, held);
  } else if (isSequence(first) && isSequence(value) && first.elements.length === value.elements.length) {
    const held = value.elements.map(() => builder.temporary());
    for (const [index, element] of value.elements.entries()) lowerInto(builder, element, held[index]);
    for (const [index, element] of first.elements.entries()) assign(builder, element, held[index]);
  } else {
    assign(builder, first, lowerAssigned(builder, statement, localOf(builder, first)));
  }
}

export function lowerAugAssign(builder: Builder, statement: ast.AugAssign): void {
  const { target, operator, value } = statement;
  const update = (current: Operand, into?: Register): Register =>
    apply(
      builder,
      statement,
      IN_PLACE[operator] ?? BINARY[operator]!,
      () => [current, lowerExpression(builder, value)],
      into,
    );
  if (target.kind === "Subscript") {
    const place = lowerAll(builder, [target.value, target.index]);
    const current = builder.value(isHash(place[0]) ? "hashGet" : "getItem", place);
    setItem(builder, target, place, update(current, current));
  } else if (target.kind === "Attribute") {
    const owner = lowerExpression(builder, target.value);
    const current = builder.value("getAttribute", [owner, ...attribute(target.name)]);
    builder.effect("setAttribute", [owner, str(target.name), update(current, current)]);
  } else {
    assign(builder, target, update(lowerExpression(builder, target), localOf(builder, target)));
  }
}
