import { type KindName, tagOf } from "../../runtime-asm/abi/index.js";
import { bitsOf, type Operand, type Register } from "../bytecode/index.js";
import type { Frame } from "./frame.js";
import type { Code } from "./unit.js";

/** What an inline path can ask of a value. Each is a set of bits, which holds those of the shapes that it implies. */
export const Shape = { small: 1, sized: 2, sequence: 2 | 4, list: 2 | 4 | 8, listIterator: 16 } as const;
export type Shape = (typeof Shape)[keyof typeof Shape];

/** The kinds of each shape but `small` are neighbours. Those of `sized` all keep their length in the same place. */
const KINDS: Readonly<Record<number, readonly [first: KindName, last: KindName]>> = {
  [Shape.sized]: ["Str", "Dict"],
  [Shape.sequence]: ["List", "Tuple"],
  [Shape.list]: ["List", "List"],
  [Shape.listIterator]: ["ListIterator", "ListIterator"],
};

/** Nonzero unless the value has the shape. */
export function lacksShape(frame: Frame, operand: Operand, shape: Shape): Code {
  const { i32 } = frame.module;
  const tag = i32.wrap(frame.get(operand));
  if (shape === Shape.small) return i32.and(tag, i32.const(1));
  const [first, last] = KINDS[shape].map(tagOf);
  if (first === last) return i32.ne(tag, i32.const(first));
  // The rotation makes a large number of the difference from an even tag, which is a small int's.
  return i32.gt_u(i32.rotr(i32.sub(tag, i32.const(first)), i32.const(1)), i32.const((last - first) / 2));
}

export function smallValue(operand: Operand): bigint | undefined {
  const isSmall = typeof operand !== "number" && operand.kind === "int" && bitsOf(operand) !== undefined;
  return isSmall ? operand.value : undefined;
}

export function shapeOfConstant(constant: Exclude<Operand, Register>): number {
  if (smallValue(constant) !== undefined) return Shape.small;
  if (constant.kind === "tuple") return Shape.sequence;
  return constant.kind === "str" || constant.kind === "bytes" ? Shape.sized : 0;
}

/** The checks that lead up to an inline result. */
export class Path {
  readonly steps: Code[] = [];
  /** Some operand is a constant that the path cannot handle. */
  hopeless = false;
  /** Whether any step can leave for the slow path. */
  guarded = false;

  constructor(
    readonly frame: Frame,
    readonly slow: string,
  ) {}

  get i32(): Frame["module"]["i32"] {
    return this.frame.module.i32;
  }

  get i64(): Frame["module"]["i64"] {
    return this.frame.module.i64;
  }

  get(operand: Operand): Code {
    return this.frame.get(operand);
  }

  bailIf(condition: Code): void {
    this.guarded = true;
    this.steps.push(this.frame.module.br(this.slow, condition));
  }

  require(shape: Shape, ...operands: Operand[]): void {
    for (const operand of new Set(operands)) {
      if (typeof operand === "number") this.check(operand, shape);
      else if ((shapeOfConstant(operand) & shape) !== shape) this.hopeless = true;
    }
  }

  protected check(register: Register, shape: Shape): void {
    this.bailIf(lacksShape(this.frame, register, shape));
  }

  /** Requires `-bound <= tagged value < bound`. */
  requireWithin(operand: Operand, bound: bigint): void {
    const { i64 } = this;
    this.bailIf(i64.ge_u(i64.add(this.get(operand), i64.const(bound)), i64.const(BigInt.asIntN(64, bound * 2n))));
  }

  payload(operand: Operand): Code {
    return this.i32.wrap(this.i64.shr_u(this.get(operand), this.i64.const(32n)));
  }

  /** Computes a value once, and gives a way to read it. There is room for one of each type. */
  hold(value: Code, type: "i32" | "i64" = "i64"): () => Code {
    const { module, unit, scratch, pointer } = this.frame;
    const local = type === "i64" ? scratch : pointer;
    this.steps.push(module.local.set(local, value));
    return () => module.local.get(local, unit.binaryen[type]);
  }

  /** Announces a write within the eight bytes at an address, and gives the address. No check may follow it. */
  writing(address: Code): Code {
    return address;
  }
}
