// Inline paths for lists and tuples.
import { Capacity, type KindName, Offset, Size, tagged, tagOf } from "../../../runtime-asm/abi/index.js";
import { type Immediate, immediateValue, NONE, type Operand } from "../../bytecode/index.js";
import { payloadOf, Shape, shapeOfKind, smallValue } from "../shapes.js";
import type { Code } from "../unit.js";
import { type Emit, isLikely, mayBe, type Path, type Shortcut, type Shortcuts } from "./path.js";

/** A longer display is left to the runtime. */
const MOST_ITEMS = 6;

export const lengthOf = ({ i32 }: Path, object: Code): Code => i32.load(Offset.listLength, 4, object);

const addressOf = ({ i32 }: Path, list: Code, index: Code): Code =>
  i32.add(i32.load(Offset.listItems, 4, list), i32.shl(index, i32.const(3)));

/**
 * Gives a list or text, and twice an index within it. An index that is negative but no constant is large when unsigned,
 * and so takes the slow path.
 */
export function checkedIndex(path: Path, shape: Shape, container: Operand, index: Operand): [() => Code, Code] {
  const { i32, i64 } = path;
  path.require(shape, container);
  path.require(Shape.small, index);
  const object = path.hold(path.payload(container), "i32");
  const length = (): Code => i64.shl(i64.load32_u(Offset.listLength, 4, object()), i64.const(1n));
  const position =
    (smallValue(index) ?? 0n) < 0n ? path.hold(i64.add(length(), path.get(index))) : () => path.get(index);
  path.bailIf(i64.ge_u(position(), length()));
  return [object, i32.wrap(position())];
}

function itemAddress(path: Path, shape: Shape, container: Operand, index: Operand): Code {
  const { i32 } = path;
  const [list, doubled] = checkedIndex(path, shape, container, index);
  return i32.add(i32.load(Offset.listItems, 4, list()), i32.shl(doubled, i32.const(2)));
}

/** A new list, tuple or slice. Like the runtime's `newList`, it is free of charge. */
export function newSequence(path: Path, kind: "List" | "Tuple" | "Slice", items: readonly Code[]): Code {
  const { i32, i64 } = path;
  const list = path.allocate(Size.list + 8 * items.length);
  const lengthAndCapacity = BigInt(items.length) * 0x1_0000_0001n;
  path.effects.push(
    i64.store(Offset.listLength, 8, list(), i64.const(lengthAndCapacity)),
    i32.store(Offset.listItems, 4, list(), i32.add(list(), i32.const(Size.list))),
    ...items.map((item, index) => i64.store(Size.list + 8 * index, 8, list(), item)),
  );
  return path.giving(shapeOfKind(kind), path.tagged(tagOf(kind), list()));
}

const display = (kind: "List" | "Tuple"): Shortcut => ({
  name: "new",
  weight: 2,
  suits: (...items) => items.length <= MOST_ITEMS,
  emit(path, ...items) {
    path.charge("copy", 8 * items.length);
    return newSequence(
      path,
      kind,
      items.map((item) => path.get(item)),
    );
  },
});

const iterate: Emit = (path, source) => {
  const { i64 } = path;
  path.require(Shape.sequence, source);
  const iterator = path.allocate(Size.listIterator);
  // The index, which is 0, and the list's address lie as a value's tag and payload do.
  path.effects.push(i64.store(Offset.iteratorIndex, 8, iterator(), i64.and(path.get(source), i64.const(-1n << 32n))));
  return path.giving(Shape.listIterator, path.tagged(tagOf("ListIterator"), iterator()));
};

function iteratorState(path: Path, iterator: Operand): [list: () => Code, index: () => Code] {
  const field = (offset: number): (() => Code) => path.hold(path.i32.load(offset, 4, path.payload(iterator)), "i32");
  path.require(Shape.listIterator, iterator);
  return [field(Offset.iteratorList), field(Offset.iteratorIndex)];
}

const nextItem: Emit = (path, iterator) => {
  const { i32, i64 } = path;
  const [list, index] = iteratorState(path, iterator);
  path.bailIf(i32.ge_u(index(), lengthOf(path, list())));
  path.effects.push(i32.store(Offset.iteratorIndex, 4, path.payload(iterator), i32.add(index(), i32.const(1))));
  return i64.load(0, 8, addressOf(path, list(), index()));
};

const endOfItems: Emit = (path, iterator) => {
  const { i32, i64 } = path;
  const [list, index] = iteratorState(path, iterator);
  path.bailIf(i32.lt_u(index(), lengthOf(path, list())));
  path.effects.push(i32.store(Offset.iteratorIndex, 4, path.payload(iterator), i32.const(2 ** 31 - 1)));
  return i64.const(tagged("Missing"));
};

/** Steps a cursor over a source of this kind. Gives the source's address, and the index, which the caller must check. */
export function stepCursor(
  path: Path,
  iterator: Operand,
  ...kinds: KindName[]
): Record<"cursor" | "source" | "index", () => Code> {
  const { i32, i64 } = path;
  path.require(Shape.cursor, iterator);
  const cursor = path.hold(path.payload(iterator), "i32");
  const field = (offset: number): Code => i32.load(offset, 4, cursor());
  const isNot = (kind: KindName): Code => i32.ne(field(Offset.cursorSource), i32.const(tagOf(kind)));
  path.bailIf(kinds.map(isNot).reduce((all, other) => i32.and(all, other)));
  const source = path.hold(payloadOf(path.frame.unit, i64.load(Offset.cursorSource, 8, cursor())), "i32");
  const index = path.hold(field(Offset.cursorIndex), "i32");
  path.charge("cursorStep");
  path.effects.push(i32.store(Offset.cursorIndex, 4, cursor(), i32.add(index(), field(Offset.cursorStep))));
  return { cursor, source, index };
}

const nextReversed: Emit = (path, iterator) => {
  const { source, index } = stepCursor(path, iterator, "List");
  path.bailIf(path.i32.ge_u(index(), lengthOf(path, source())));
  return path.i64.load(0, 8, addressOf(path, source(), index()));
};

const nextInRange: Emit = (path, iterator) => {
  const { i32, i64 } = path;
  const { cursor, source, index } = stepCursor(path, iterator, "Range");
  const part = (offset: number): Code => i64.load(offset, 8, source());
  const parts = i64.or(i64.or(part(Offset.rangeStart), part(Offset.rangeStop)), part(Offset.rangeStep));
  path.bailIf(i32.ge_u(index(), i32.load(Offset.cursorLength, 4, cursor())));
  path.bailIf(i32.and(i32.wrap(parts), i32.const(1)));
  return path.giving(
    Shape.small,
    i64.add(part(Offset.rangeStart), i64.mul(part(Offset.rangeStep), i64.extend_u(index()))),
  );
};

const append: Emit = (path, container, item) => {
  const { i32, i64 } = path;
  path.require(Shape.list, container);
  const list = path.hold(path.payload(container), "i32");
  const length = path.hold(lengthOf(path, list()), "i32");
  path.bailIf(i32.eq(length(), i32.load(Offset.listCapacity, 4, list())));
  path.effects.push(i64.store(0, 8, addressOf(path, list(), length()), path.get(item)));
  return i32.store(Offset.listLength, 4, list(), i32.add(length(), i32.const(1)));
};

const appendFirst: Emit = (path, container, item) => {
  const { i32, i64 } = path;
  path.require(Shape.list, container);
  const list = path.hold(path.payload(container), "i32");
  path.bailIf(i32.load(Offset.listCapacity, 4, list()));
  path.charge("copy", 8 * Capacity.firstList);
  const items = path.allocate(8 * Capacity.firstList);
  path.effects.push(i32.store(Offset.listItems, 4, list(), items()), i64.store(0, 8, items(), path.get(item)));
  return i64.store(Offset.listLength, 4, list(), i64.const((BigInt(Capacity.firstList) << 32n) | 1n));
};

const appendMethod: Emit = (path, container, item) => {
  path.effects.push(append(path, container, item)!);
  return path.get(NONE);
};

const popLast: Emit = (path, container, position) => {
  const { i32, i64 } = path;
  if (typeof position === "number" || position.kind !== "missing") return undefined;
  path.require(Shape.list, container);
  const list = path.hold(path.payload(container), "i32");
  const last = path.hold(i32.sub(lengthOf(path, list()), i32.const(1)), "i32");
  path.bailIf(i32.lt_s(last(), i32.const(0)));
  path.effects.push(i32.store(Offset.listLength, 4, list(), last()));
  return i64.load(0, 8, addressOf(path, list(), last()));
};

const length: Emit = (path, container) => {
  const { i64 } = path;
  path.require(Shape.sized, container);
  return path.giving(Shape.small, i64.shl(i64.load32_u(Offset.listLength, 4, path.payload(container)), i64.const(1n)));
};

const unpack: Emit = (path, container, count) => {
  const { i32 } = path;
  path.require(Shape.sequence, container);
  path.bailIf(
    i32.ne(lengthOf(path, path.payload(container)), i32.const(immediateValue(count as unknown as Immediate))),
  );
  return path.giving(Shape.sequence, path.get(container));
};

const hasItems: Emit = (path, container) => {
  path.require(Shape.sequence, container);
  return path.i32.ne(lengthOf(path, path.payload(container)), path.i32.const(0));
};

const isSequence = (guess: Shape): boolean => mayBe(guess, Shape.sequence);
const isIndexed = (container: Shape, index: Shape): boolean => isSequence(container) && mayBe(index, Shape.small);
const isWalked = (guess: Shape): boolean => mayBe(guess, Shape.sequence | Shape.set);
const list = (emit: Emit, suits: Shortcut["suits"] = isSequence): Shortcut => ({ name: "list", suits, emit });

export const SEQUENCES: Shortcuts = {
  buildList: [display("List")],
  buildTuple: [display("Tuple")],
  buildSlice: [
    {
      name: "new",
      suits: () => true,
      emit: (path, ...parts) =>
        newSequence(
          path,
          "Slice",
          parts.map((part) => path.get(part)),
        ),
      weight: 2,
    },
  ],
  iterate: [list(iterate)],
  next: [
    list(nextItem, isWalked),
    { name: "end", suits: isWalked, emit: endOfItems, isRare: true },
    { name: "reversed", suits: (guess) => isLikely(guess, Shape.cursor), emit: nextReversed, weight: 2 },
    { name: "range", suits: (guess) => isLikely(guess, Shape.range), emit: nextInRange, weight: 2 },
  ],
  listAppend: [list(append), { name: "first", suits: isSequence, emit: appendFirst, isRare: true }],
  listAppendMethod: [list(appendMethod)],
  listPop: [list(popLast)],
  getItem: [
    list((path, items, index) => path.i64.load(0, 8, itemAddress(path, Shape.sequence, items, index)), isIndexed),
  ],
  setItem: [
    list(
      (path, items, index, value) => path.i64.store(0, 8, itemAddress(path, Shape.list, items, index), path.get(value)),
      isIndexed,
    ),
  ],
  length: [{ name: "sized", suits: (guess) => mayBe(guess, Shape.sized), emit: length }],
  unpack: [list(unpack)],
  isTrue: [list(hasItems, (guess) => isLikely(guess, Shape.sequence))],
};
