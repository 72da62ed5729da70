// Guesses the shapes of each instruction's operands, so that only likely inline paths are emitted. Every path guards
// what it needs, so a wrong guess costs time and can change nothing else.
//
// Each value has a cell, which gathers evidence from where the value is made and from how it is used. Values that flow
// to one place (a list's items, a field, a parameter, a result, a global) come to share a cell. Branches are ignored:
// a register holds what was last assigned to it in the order of the code.
import type { KindName, Native } from "../../runtime-asm/abi/index.js";
import {
  type Argument,
  type BytecodeModule,
  type Constant,
  type Instruction,
  immediateValue,
  isImmediate,
  type Operand,
  routinesOf,
} from "../bytecode/index.js";
import { argumentsOf, nativesNamed } from "./operands.js";
import { asciiValue, Shape, shapeOfConstant, shapeOfKind, smallValue } from "./shapes.js";

const ITEM = "[]";
const LONGEST_FIELD = 64;
/** How far into a constant tuple, or into two cells that are united, evidence is carried. */
const MOST_DEPTH = 3;
const MOST_PARTS = 16;

class Cell {
  #shape: Shape;
  #parent: Cell | undefined;
  #parts: Map<string, Cell> | undefined;

  constructor(shape: Shape = 0) {
    this.#shape = shape;
  }

  get #root(): Cell {
    let cell: Cell = this;
    for (; cell.#parent; cell = cell.#parent) cell.#parent = cell.#parent.#parent ?? cell.#parent;
    return cell;
  }

  /** 0 without evidence. Something unknown whose items are used as characters may well be a str. */
  get shape(): Shape {
    const root = this.#root;
    const item = root.#parts?.get(ITEM);
    return root.#shape || (item && item.#root.#shape & Shape.character ? Shape.str | Shape.sequence : 0);
  }

  add(shape: Shape): this {
    this.#root.#shape |= shape;
    return this;
  }

  part(name: string): Cell {
    const root = this.#root;
    root.#parts ??= new Map();
    const part = root.#parts.get(name) ?? new Cell();
    if (root.#parts.size < MOST_PARTS) root.#parts.set(name, part);
    return part;
  }

  unite(other: Cell, depth = 0): this {
    const [kept, merged] = [this.#root, other.#root];
    if (kept === merged) return this;
    merged.#parent = kept;
    kept.#shape |= merged.#shape;
    if (depth < MOST_DEPTH) for (const [name, part] of merged.#parts ?? []) kept.part(name).unite(part, depth + 1);
    return this;
  }
}

function holding(shape: Shape, item: Cell): Cell {
  const cell = new Cell(shape);
  cell.part(ITEM).unite(item);
  return cell;
}

/** A tuple's items may differ, so each has a part of its own. The first stands for all where the index is unknown. */
function tupleOf(items: readonly Cell[]): Cell {
  const cell = items.length > 0 ? holding(Shape.tuple, items[0]) : new Cell(Shape.tuple);
  for (const [index, item] of items.slice(0, MOST_PARTS).entries()) cell.part(String(index)).unite(item);
  return cell;
}

/** Large ints count as small, since what is computed from them often is. */
function cellOfConstant(constant: Constant, depth = 0): Cell {
  if (constant.kind === "none" || constant.kind === "missing") return new Cell();
  if (constant.kind === "int") return new Cell(Shape.small);
  if (constant.kind !== "tuple" || depth === MOST_DEPTH) return new Cell(shapeOfConstant(constant));
  return tupleOf(constant.items.slice(0, 4).map((item) => cellOfConstant(item, depth + 1)));
}

/** A parameter that is declared a float is given ints and decimals too. */
function cellOfHint(hint: Constant): Cell {
  const type = hint.kind === "tuple" ? hint.items[0] : hint;
  const shape = type.kind === "type" ? shapeOfKind(type.of) : 0;
  return new Cell(shape === Shape.other ? 0 : shape);
}

function itemOf(container: Cell): Cell {
  const { shape } = container;
  const item = container.part(ITEM);
  if (shape & Shape.str) return item.add(Shape.character);
  if (shape & Shape.binary) return item.add(Shape.small);
  return shape === Shape.dict ? container.part("key") : item;
}

function subscript(container: Cell, key: Cell, constant: Operand): Cell {
  if (key.shape === Shape.slice) return container.shape & Shape.str ? new Cell(Shape.str) : container;
  const field = asciiValue(constant, LONGEST_FIELD);
  if (field) return container.add(container.shape ? 0 : Shape.dict).part(`.${String.fromCharCode(...field)}`);
  if (container.shape === Shape.tuple && smallValue(constant) !== undefined) {
    return container.part(String(smallValue(constant)));
  }
  if (container.shape !== Shape.dict) return itemOf(container);
  container.part("key").unite(key);
  return container.part(ITEM);
}

function arithmetic(left: Cell, right = left): Cell {
  if ((left.shape | right.shape) & Shape.decimal) return new Cell(Shape.decimal);
  const other = [left, right].find(({ shape }) => shape && !(shape & (Shape.small | Shape.bool)));
  if (other) return other.shape & Shape.str ? new Cell(Shape.str) : other;
  return new Cell((left.shape | right.shape) & Shape.small);
}

function compared(left: Cell, right: Cell): Cell {
  const shared = (left.shape | right.shape) & (Shape.small | Shape.str);
  for (const side of [left, right]) if (!side.shape) side.add(shared);
  return new Cell(Shape.bool);
}

type Rule = (cells: readonly Cell[], args: readonly Argument[]) => Cell;

const gives =
  (shape: Shape): Rule =>
  () =>
    new Cell(shape);
const each = (names: string, rule: Rule): Record<string, Rule> =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, rule]));
const takesStr =
  (result: Shape): Rule =>
  ([text]) => {
    if (!text.shape) text.add(Shape.str);
    return new Cell(result);
  };

/** By the name of an operation, or of the runtime's function for a native. */
const RULES: Readonly<Record<string, Rule>> = {
  ...each(
    `add addInPlace subtract multiply floorDivide modulo power shiftLeft shiftRight bitAnd bitOr bitOrInPlace bitXor
     negate positive invert minimum maximum builtinAbs`,
    ([left, right]) => arithmetic(left, right),
  ),
  ...each("equal notEqual less lessEqual greater greaterEqual", ([left, right]) => compared(left, right)),
  ...each("length rangeCount toIndex integerNew textFind textCount", gives(Shape.small)),
  ...each("isTrue identical builtinAny builtinAll builtinIsInstance", gives(Shape.bool)),
  ...each("toStr formatField joinPieces strNew textJoin bytesDecode bytesHex builtinHex builtinBin", gives(Shape.str)),
  ...each(
    "textLower textUpper textStrip textReplace textZeroFill",
    ([text]) => new Cell(text.shape & Shape.binary || Shape.str),
  ),
  ...each("textIsDigit textIsAlpha textIsAlphanumeric textIsUpper textIsLower textIsSpace", takesStr(Shape.bool)),
  ...each("bytesNew strEncode integerToBytes bytesFromHex", gives(Shape.bytes)),
  ...each("iterate unpack dictKeys dictCopy", ([source]) => source),
  ...each("listNew listFromTuple builtinSorted", ([source]) => holding(Shape.list, itemOf(source))),
  ...each("tupleNew tupleFromList", ([source]) => holding(Shape.tuple, itemOf(source))),
  ...each("next listPop", ([source]) => itemOf(source)),
  ...each("listAppend listAppendMethod", ([list, item]) => list.part(ITEM).unite(item)),
  ...each("getItem dictGetOr", ([container, key], args) => subscript(container, key, args[1] as Operand)),
  setItem: ([container, key, value], args) => subscript(container, key, args[1] as Operand).unite(value),
  itemAt: ([items], [, index]) =>
    items.shape === Shape.tuple && isImmediate(index) ? items.part(String(immediateValue(index))) : itemOf(items),
  isIn: (cells, args) => {
    if (cells[1].shape === Shape.dict) cells[1].part("key").unite(cells[0]);
    return (cells[1].shape & Shape.str ? takesStr : gives)(Shape.bool)(cells, args);
  },
  builtinOrd: takesStr(Shape.small),
  builtinChr: gives(Shape.character),
  builtinDivmod: ([left, right]) => tupleOf([arithmetic(left, right), arithmetic(left, right)]),
  buildList: (items) => holding(Shape.list, items[0] ?? new Cell()),
  buildTuple: (items) => tupleOf(items),
  buildDict: gives(Shape.dict),
  buildSlice: gives(Shape.slice),
  byteArrayNew: gives(Shape.byteArray),
  setNew: gives(Shape.set),
  toDecimal: gives(Shape.decimal),
  rangeNew: () => holding(Shape.range, new Cell(Shape.small)),
  reversedNew: ([source]) =>
    source.shape && !(source.shape & Shape.list) ? source : holding(Shape.cursor, itemOf(source)),
  textSplit: () => holding(Shape.list, new Cell(Shape.str)),
  dictValues: ([dict]) => holding(Shape.dictValues, dict.part(ITEM)),
  dictItems: ([dict]) => holding(Shape.dictItems, tupleOf([dict.part("key"), dict.part(ITEM)])),
};

const ownedBy =
  (shape: Shape) =>
  ({ owners }: Native): boolean =>
    !shape || owners.some((owner: KindName) => shapeOfKind(owner) & shape);

/** The shapes of a hot instruction's `argumentsOf`, each 0 where nothing is known. */
export type Guesses = (instruction: Instruction) => readonly Shape[];

export function guessShapes(module: BytecodeModule, hot: ReadonlySet<Instruction>): Guesses {
  const routines = routinesOf(module);
  const globals = Array.from({ length: module.globals }, () => new Cell());
  const results = routines.map(() => new Cell());
  const parameters = routines.map((routine, index) => {
    const hints = module.functions[index]?.hints ?? [];
    return Array.from({ length: routine.parameters }, (_, at) => (hints[at] ? cellOfHint(hints[at]) : new Cell()));
  });
  /** A name can stand for a large tuple any number of times. */
  const tuples = new Map<Constant, Cell>();
  const operands = new Map<Instruction, readonly Cell[]>();

  const isHelper = (index: number): boolean => module.functions[index]?.role === "private";

  function visit(index: number): void {
    const registers = [...parameters[index]];
    const methodNames = new Map<Argument, string>();
    const cellOf = (argument: Argument): Cell => {
      if (isImmediate(argument)) return new Cell();
      if (typeof argument !== "number") {
        if (argument.kind !== "tuple") return cellOfConstant(argument);
        return tuples.get(argument) ?? tuples.set(argument, cellOfConstant(argument)).get(argument)!;
      }
      registers[argument] ??= new Cell();
      return registers[argument];
    };
    const resultOf = (
      instruction: Instruction,
      cells: readonly Cell[],
      args: readonly Argument[],
    ): Cell | undefined => {
      switch (instruction.op) {
        case "move":
          return cellOf(instruction.source);
        case "getGlobal":
          return globals[instruction.global];
        case "setGlobal":
          return globals[instruction.global].unite(cellOf(instruction.source));
        case "return":
          return results[index].unite(cellOf(instruction.source));
        case "call":
          for (const [at, cell] of cells.entries()) parameters[instruction.callee][at].unite(cell);
          return results[instruction.callee];
        case "test":
        case "branchIf":
          return RULES[instruction.test.name]?.(cells, args);
        case "native":
          return RULES[instruction.native.implementation]?.(cells, args);
        case "runtime": {
          const [, name] = args;
          if (typeof name === "object" && name.kind === "attribute") methodNames.set(instruction.target!, name.name);
          if (instruction.name !== "callMethod") return RULES[instruction.name]?.(cells, args);
          const native = nativesNamed(methodNames.get(args[0]) ?? "", args.length - 3).find(ownedBy(cells[1].shape));
          const positional = (_: unknown, at: number): boolean => at === 1 || at > 2;
          return RULES[native?.implementation ?? ""]?.(cells.filter(positional), args.filter(positional));
        }
        default:
          return undefined;
      }
    };
    const { code } = routines[index];
    const matters = (instruction: Instruction): boolean =>
      hot.has(instruction) ||
      instruction.op === "call" ||
      instruction.op === "setGlobal" ||
      (instruction.op === "return" && isHelper(index));
    for (const instruction of code.slice(0, code.findLastIndex(matters) + 1)) {
      const args = argumentsOf(instruction);
      const cells = args.map(cellOf);
      if (hot.has(instruction)) operands.set(instruction, cells);
      const result = resultOf(instruction, cells, args);
      if ("target" in instruction && instruction.target !== undefined)
        registers[instruction.target] = result ?? new Cell();
    }
  }

  // The body goes first for its globals, and helpers go before and after their callers.
  const order = [module.functions.length, ...module.functions.keys()];
  for (const index of [...order, ...order.filter(isHelper)]) visit(index);
  return (instruction) => operands.get(instruction)?.map(({ shape }) => shape) ?? [];
}
