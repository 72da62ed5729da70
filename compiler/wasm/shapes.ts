// The types of the emitter. A shape is a set of values, as bits: `|` unites two, and `&` keeps what they share.
import { type KindName, Offset, tagOf } from "../../runtime-asm/abi/index.js";
import { bitsOf, type Constant, type Operand } from "../bytecode/index.js";
import type { Code, Unit } from "./unit.js";

/** Every value has exactly one of these, for as long as it lives. */
export const ATOMS = {
  small: 1 << 0,
  bool: 1 << 1,
  /** A str of one ASCII character. */
  character: 1 << 2,
  otherStr: 1 << 3,
  bytes: 1 << 4,
  byteArray: 1 << 5,
  list: 1 << 6,
  tuple: 1 << 7,
  dict: 1 << 8,
  set: 1 << 9,
  listIterator: 1 << 10,
  cursor: 1 << 11,
  dictValues: 1 << 12,
  dictItems: 1 << 13,
  decimal: 1 << 14,
  slice: 1 << 15,
  range: 1 << 16,
  other: 1 << 17,
} as const;

const str = ATOMS.character | ATOMS.otherStr;
const binary = ATOMS.bytes | ATOMS.byteArray;
const sequence = ATOMS.list | ATOMS.tuple;

export const Shape = {
  ...ATOMS,
  str,
  binary,
  sequence,
  /** These all keep their length in the same place. */
  sized: str | binary | sequence | ATOMS.dict,
  any: ATOMS.other * 2 - 1,
} as const;
export type Shape = number;

export const isWithin = (shape: Shape, wider: Shape): boolean => (shape & ~wider) === 0;

const SHAPES_OF_KINDS: Readonly<Partial<Record<KindName, Shape>>> = {
  Int: Shape.small,
  Bool: Shape.bool,
  Decimal: Shape.decimal,
  Str: Shape.str,
  Bytes: Shape.bytes,
  ByteArray: Shape.byteArray,
  List: Shape.list,
  Tuple: Shape.tuple,
  Dict: Shape.dict,
  Set: Shape.set,
  Range: Shape.range,
  DictValues: Shape.dictValues,
  DictItems: Shape.dictItems,
  Slice: Shape.slice,
  ListIterator: Shape.listIterator,
  Iterator: Shape.cursor,
};

export const shapeOfKind = (kind: KindName): Shape => SHAPES_OF_KINDS[kind] ?? Shape.other;

export function smallValue(operand: Operand): bigint | undefined {
  const isSmall = typeof operand !== "number" && operand.kind === "int" && bitsOf(operand) !== undefined;
  return isSmall ? operand.value : undefined;
}

/** The characters of a constant str, if it has at most that many and all are ASCII. */
export function asciiValue(operand: Operand, most: number): readonly number[] | undefined {
  if (typeof operand === "number" || operand.kind !== "str" || operand.codePoints.length > most) return undefined;
  return operand.codePoints.every((code) => code < 128) ? operand.codePoints : undefined;
}

export function shapeOfConstant(constant: Constant): Shape {
  if (constant.kind === "int") return smallValue(constant) === undefined ? Shape.other : Shape.small;
  if (constant.kind === "str") return asciiValue(constant, 1)?.length ? Shape.character : Shape.otherStr;
  const { kind } = constant;
  return kind === "bool" || kind === "bytes" || kind === "tuple" || kind === "decimal" ? Shape[kind] : Shape.other;
}

export const payloadOf = ({ module: { i32, i64 } }: Unit, value: Code): Code =>
  i32.wrap(i64.shr_u(value, i64.const(32n)));

/** The tags of each shape that can be tested. Its kinds are neighbours. */
const TAGS = new Map<Shape, readonly number[]>(
  Object.values(Shape).map((shape) => {
    const kinds = (Object.keys(SHAPES_OF_KINDS) as KindName[]).filter((kind) => shapeOfKind(kind) & shape);
    return [shape, kinds.map(tagOf)];
  }),
);

/** Conditions to test in their order, of which one is nonzero unless a value of the `known` shape has the `wanted`. */
export function mismatches(unit: Unit, value: () => Code, wanted: Shape, known: Shape = Shape.any): Code[] {
  const { i32, i64 } = unit.module;
  if (isWithin(known, wanted)) return [];
  if (wanted === Shape.character) {
    // A text's length and its width share one word.
    const header = i64.load(Offset.listLength, 4, payloadOf(unit, value()));
    return [...mismatches(unit, value, Shape.str, known), i64.ne(header, i64.const(1n))];
  }
  const tag = i32.wrap(value());
  if (wanted === Shape.small) return [i32.and(tag, i32.const(1))];
  const tags = TAGS.get(wanted)!;
  const [first, last] = [tags[0], tags.at(-1)!];
  if (first === last) return [i32.ne(tag, i32.const(first))];
  // The rotation makes a large number of the difference from an even tag, which is a small int's.
  return [i32.gt_u(i32.rotr(i32.sub(tag, i32.const(first)), i32.const(1)), i32.const((last - first) / 2))];
}
