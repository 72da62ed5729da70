// An inline path is the typed form of one instruction: guards, then gas, then effects, then a result.
//
//     require r3: str;  require r4: small;  bail if r4 >= len(r3);  charge 6;  result: character
//
// A path charges and allocates exactly what the runtime would for the same operands, and it bails wherever the runtime
// might fail, run out of gas or reach the arena's limit. Nothing has happened by then, so no path can change a receipt.
// How the guards and the gas become code is for the one who asked: instructions.ts, or region.ts.
import { Address } from "../../../runtime-asm/abi/index.js";
import type { Operand, Register } from "../../bytecode/index.js";
import type { Frame } from "../frame.js";
import { isWithin, payloadOf, Shape, shapeOfConstant } from "../shapes.js";
import type { Code } from "../unit.js";

/** Where a path's operands are, and what is certain of them. */
export interface Scope {
  get(operand: Operand): Code;
  known(register: Register): Shape;
}

export type Step =
  | { readonly op: "require"; readonly register: Register; readonly shape: Shape }
  | { readonly op: "bailIf" | "run"; readonly code: Code };

export type Emit = (path: Path, ...operands: Operand[]) => Code | undefined;

export interface Shortcut {
  /** For the printed plan. */
  readonly name: string;
  /** Whether it is worth its code, by the guessed shapes of the operands. */
  readonly suits: (...guesses: Shape[]) => boolean;
  /** Whether it can take these operands, by which of them are constants. */
  readonly accepts?: (...operands: Operand[]) => boolean;
  /** Gives the result, or the last effect, or undefined if it cannot handle these operands. */
  readonly emit: Emit;
  /** It is taken about once in a loop, so only the generic body has it. */
  readonly isRare?: boolean;
  /** How many simple paths its code is worth, if not one. */
  readonly weight?: number;
}

/** By the name of an operation, or of the runtime's function for a native. */
export type Shortcuts = Readonly<Record<string, readonly Shortcut[]>>;

/** True of a guess without evidence too. */
export const mayBe = (guess: Shape, shape: Shape): boolean => !guess || (guess & shape) !== 0;
export const isLikely = (guess: Shape, shape: Shape): boolean => (guess & shape) !== 0;

export class Path {
  readonly steps: Step[] = [];
  readonly effects: Code[] = [];
  /** The label that it bails to. */
  readonly slow: string;
  gas = 0;
  /** Gas that depends on the operands, as an i64. It is at most `most`, which may be infinite. */
  variableGas: { readonly amount: () => Code; readonly most: number } | undefined;
  gives: Shape = Shape.any;
  /** Some operand is certain to fail a guard. */
  hopeless = false;
  readonly #held = { i32: 0, i64: 0 };

  constructor(
    readonly frame: Frame,
    readonly scope: Scope,
  ) {
    this.slow = frame.newLabel();
  }

  get module(): Frame["module"] {
    return this.frame.module;
  }

  get i32(): Frame["module"]["i32"] {
    return this.module.i32;
  }

  get i64(): Frame["module"]["i64"] {
    return this.module.i64;
  }

  get(operand: Operand): Code {
    return this.scope.get(operand);
  }

  payload(operand: Operand): Code {
    return payloadOf(this.frame.unit, this.get(operand));
  }

  /** A value from an address and a tag. */
  tagged(tag: number, address: Code): Code {
    const { i64 } = this;
    return i64.or(i64.shl(i64.extend_u(address), i64.const(32n)), i64.const(BigInt(tag)));
  }

  known(operand: Operand): Shape {
    return typeof operand === "number" ? this.scope.known(operand) : shapeOfConstant(operand);
  }

  knows(shape: Shape, ...operands: Operand[]): boolean {
    return operands.every((operand) => isWithin(this.known(operand), shape));
  }

  require(shape: Shape, ...operands: Operand[]): void {
    for (const operand of new Set(operands)) {
      if (!(this.known(operand) & shape)) this.hopeless = true;
      else if (typeof operand === "number") this.steps.push({ op: "require", register: operand, shape });
    }
  }

  bailIf(code: Code): void {
    this.steps.push({ op: "bailIf", code });
  }

  /** Requires `-bound <= tagged value < bound`. */
  requireWithin(operand: Operand, bound: bigint): void {
    const { i64 } = this;
    this.bailIf(i64.ge_u(i64.add(this.get(operand), i64.const(bound)), i64.const(BigInt.asIntN(64, bound * 2n))));
  }

  /** Computes a value once, and gives a way to read it. */
  hold(value: Code, type: "i32" | "i64" = "i64"): () => Code {
    const { module, frame } = this;
    const local = frame.temporary(type, this.#held[type]++);
    this.steps.push({ op: "run", code: module.local.set(local, value) });
    return () => module.local.get(local, frame.unit.binaryen[type]);
  }

  /** As `hold`, for an i32 that later steps may change. */
  variable(initial: Code): [get: () => Code, set: (value: Code) => Code] {
    const local = this.frame.temporary("i32", this.#held.i32);
    return [this.hold(initial, "i32"), (value) => this.module.local.set(local, value)];
  }

  /** The gas for `count` units at one of the table's prices. */
  price(name: string, count = 1): number {
    return Math.ceil(this.frame.unit.prices[name] * count);
  }

  charge(name: string, count = 1): void {
    this.gas += this.price(name, count);
  }

  /** Charges `gas` if the flag is set, and otherwise `least`. */
  chargeIf(flag: () => Code, gas: number, least = 0): void {
    const { i64 } = this;
    this.gas += least;
    const amount = (): Code => i64.mul(i64.extend_u(flag()), i64.const(BigInt(gas - least)));
    this.variableGas = { amount, most: gas - least };
  }

  /** Takes a multiple of 8 bytes from the arena, once in a path, and gives a way to read their address. */
  allocate(bytes: number): () => Code {
    const { i32 } = this;
    const address = this.hold(i32.load(Address.arenaTop, 4, i32.const(0)), "i32");
    this.bailIf(i32.lt_u(i32.sub(i32.load(Address.arenaLimit, 4, i32.const(0)), address()), i32.const(bytes)));
    this.effects.push(i32.store(Address.arenaTop, 4, i32.const(0), i32.add(address(), i32.const(bytes))));
    return address;
  }

  /** Says what the result is certain to be, and gives it. */
  giving(shape: Shape, result: Code): Code {
    this.gives = shape;
    return result;
  }

  /** The bool for a flag. */
  bool(flag: Code): Code {
    return this.giving(Shape.bool, this.frame.boolOf(flag));
  }
}
