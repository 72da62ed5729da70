// Inline paths for lists and tuples.
import { Offset } from "../../runtime-asm/abi/index.js";
import type { Immediate, Operand } from "../bytecode/index.js";
import { immediateValue } from "../bytecode/index.js";
import { type Path, Shape, smallValue } from "./path.js";
import type { Shortcut, Shortcuts } from "./shortcuts.js";
import type { Code } from "./unit.js";

const lengthOf = ({ i32 }: Path, list: Code): Code => i32.load(Offset.listLength, 4, list);

const addressOf = ({ i32 }: Path, list: Code, index: Code): Code =>
  i32.add(i32.load(Offset.listItems, 4, list), i32.shl(index, i32.const(3)));

/** An index that is negative but no constant is large when unsigned, and so takes the slow path. */
function itemAddress(path: Path, shape: Shape, container: Operand, index: Operand): Code {
  const { i32, i64 } = path;
  path.require(shape, container);
  path.require(Shape.small, index);
  const list = path.hold(path.payload(container), "i32");
  const length = (): Code => i64.shl(i64.load32_u(Offset.listLength, 4, list()), i64.const(1n));
  const position =
    (smallValue(index) ?? 0n) < 0n ? path.hold(i64.add(length(), path.get(index))) : () => path.get(index);
  path.bailIf(i64.ge_u(position(), length()));
  return i32.add(i32.load(Offset.listItems, 4, list()), i32.shl(i32.wrap(position()), i32.const(2)));
}

const next: Shortcut = (path, iterator) => {
  const { i32, i64 } = path;
  path.require(Shape.listIterator, iterator);
  const list = path.hold(i32.load(Offset.iteratorList, 4, path.payload(iterator)), "i32");
  const index = path.hold(i64.load32_u(Offset.iteratorIndex, 4, path.payload(iterator)));
  path.bailIf(i32.ge_u(i32.wrap(index()), lengthOf(path, list())));
  const written = path.writing(path.payload(iterator));
  path.steps.push(i64.store32(Offset.iteratorIndex, 4, written, i64.add(index(), i64.const(1n))));
  return i64.load(0, 8, addressOf(path, list(), i32.wrap(index())));
};

/** The item goes past the end, where nothing needs its old contents. */
const listAppend: Shortcut = (path, container, item) => {
  const { i32, i64 } = path;
  path.require(Shape.list, container);
  const list = path.hold(path.payload(container), "i32");
  path.bailIf(i32.eq(lengthOf(path, list()), i32.load(Offset.listCapacity, 4, list())));
  path.steps.push(i64.store(0, 8, addressOf(path, list(), lengthOf(path, list())), path.get(item)));
  return i32.store(Offset.listLength, 4, path.writing(list()), i32.add(lengthOf(path, list()), i32.const(1)));
};

export const SEQUENCES: Shortcuts = {
  next,
  listAppend,
  getItem: (path, container, index) => path.i64.load(0, 8, itemAddress(path, Shape.sequence, container, index)),
  setItem: (path, container, index, value) =>
    path.i64.store(0, 8, path.writing(itemAddress(path, Shape.list, container, index)), path.get(value)),
  length: (path, container) => {
    path.require(Shape.sized, container);
    return path.i64.shl(path.i64.load32_u(Offset.listLength, 4, path.payload(container)), path.i64.const(1n));
  },
  unpack: (path, container, count) => {
    const { i32 } = path;
    path.require(Shape.sequence, container);
    path.bailIf(
      i32.ne(lengthOf(path, path.payload(container)), i32.const(immediateValue(count as unknown as Immediate))),
    );
    return path.get(container);
  },
};
