// Inline paths. Each handles only operands on which the runtime's operation neither charges nor allocates, and
// branches to the slow path for any other, so taking one can never change a receipt.
import type { OperationName } from "../../gas/index.js";
import { type KindName, Offset, tagged, tagOf } from "../../runtime-asm/abi/index.js";
import { type Argument, bitsOf, isImmediate, type Operand } from "../bytecode/index.js";
import type { Frame } from "./frame.js";
import type { Code } from "./unit.js";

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

  /** Checked one by one, so that the engine can drop a check that it has seen. */
  requireSmall(...operands: Operand[]): void {
    for (const operand of new Set(operands)) {
      if (typeof operand === "number") this.bailIf(this.i32.and(this.i32.wrap(this.get(operand)), this.i32.const(1)));
      else if (smallValue(operand) === undefined) this.hopeless = true;
    }
  }

  /** Requires `-bound <= tagged value < bound`. */
  requireWithin(operand: Operand, bound: bigint): void {
    const { i64 } = this;
    this.bailIf(i64.ge_u(i64.add(this.get(operand), i64.const(bound)), i64.const(BigInt.asIntN(64, bound * 2n))));
  }

  requireKind(operand: Operand, kind: KindName): void {
    if (typeof operand !== "number") this.hopeless = true;
    this.bailIf(this.i32.ne(this.i32.wrap(this.get(operand)), this.i32.const(tagOf(kind))));
  }

  payload(operand: Operand): Code {
    return this.i32.wrap(this.i64.shr_u(this.get(operand), this.i64.const(32n)));
  }

  /** Computes a value once, and gives a way to read it. */
  hold(value: Code, type: "i32" | "i64" = "i64"): () => Code {
    const { module, unit, scratch, pointer } = this.frame;
    const local = type === "i64" ? scratch : pointer;
    this.steps.push(module.local.set(local, value));
    return () => module.local.get(local, unit.binaryen[type]);
  }
}

function smallValue(operand: Operand): bigint | undefined {
  return typeof operand !== "number" && operand.kind === "int" && bitsOf(operand) !== undefined
    ? operand.value
    : undefined;
}

/** Gives the result (or the effect), or undefined if it has no path for these operands. */
type Shortcut = (path: Path, first: Operand, second: Operand, third: Operand) => Code | undefined;

const LIMIT = 1n << 63n;

const additive =
  (operator: "add" | "sub"): Shortcut =>
  (path, left, right) => {
    const { i64 } = path;
    path.requireSmall(left, right);
    const constant = smallValue(right);
    if (constant !== undefined) {
      const step = (operator === "add" ? constant : -constant) * 2n;
      if (step > 0n) path.bailIf(i64.gt_s(path.get(left), i64.const(LIMIT - 1n - step)));
      if (step < 0n) path.bailIf(i64.lt_s(path.get(left), i64.const(-LIMIT - step)));
      return i64[operator](path.get(left), path.get(right));
    }
    const result = path.hold(i64[operator](path.get(left), path.get(right)));
    const signs = i64.xor(path.get(right), operator === "add" ? result() : path.get(left));
    path.bailIf(i64.lt_s(i64.and(i64.xor(result(), path.get(left)), signs), i64.const(0n)));
    return result();
  };

function scale(path: Path, operand: Operand, factor: bigint): Code {
  const magnitude = factor < 0n ? -factor : factor;
  path.requireSmall(operand);
  if (magnitude > 0n) path.requireWithin(operand, (LIMIT - 1n) / magnitude);
  return path.i64.mul(path.get(operand), path.i64.const(factor));
}

const multiply: Shortcut = (path, left, right) => {
  if (smallValue(right) !== undefined) return scale(path, left, smallValue(right)!);
  if (smallValue(left) !== undefined) return scale(path, right, smallValue(left)!);
  const { i64 } = path;
  path.requireSmall(left, right);
  // Tagged values below 2^32 in magnitude give a tagged product below 2^63.
  for (const operand of [left, right]) path.requireWithin(operand, (1n << 32n) - 2n);
  return i64.mul(path.get(left), i64.shr_s(path.get(right), i64.const(1n)));
};

const isPowerOfTwo = (value: bigint | undefined): value is bigint => !!value && value > 0n && !(value & (value - 1n));

function shiftDown(path: Path, operand: Operand, bits: bigint): Code {
  const { i64 } = path;
  path.requireSmall(operand);
  return i64.and(i64.shr_s(path.get(operand), i64.const(bits)), i64.const(-2n));
}

/** With a dividend of 0 or more and a divisor of 1 or more, Python's division is the machine's. */
function requireNatural(path: Path, dividend: Operand, divisor: Operand): void {
  const { i64 } = path;
  path.requireSmall(dividend, divisor);
  path.bailIf(i64.lt_s(path.get(dividend), i64.const(0n)));
  if ((smallValue(divisor) ?? 0n) <= 0n) path.bailIf(i64.le_s(path.get(divisor), i64.const(0n)));
}

const floorDivide: Shortcut = (path, left, right) => {
  const divisor = smallValue(right);
  if (isPowerOfTwo(divisor)) return shiftDown(path, left, BigInt(divisor.toString(2).length - 1));
  requireNatural(path, left, right);
  return path.i64.shl(path.i64.div_u(path.get(left), path.get(right)), path.i64.const(1n));
};

const modulo: Shortcut = (path, left, right) => {
  const divisor = smallValue(right);
  if (isPowerOfTwo(divisor)) {
    path.requireSmall(left);
    return path.i64.and(path.get(left), path.i64.const(divisor * 2n - 1n));
  }
  requireNatural(path, left, right);
  return path.i64.rem_u(path.get(left), path.get(right));
};

const byConstantBits =
  (shift: (path: Path, operand: Operand, bits: bigint) => Code): Shortcut =>
  (path, left, right) => {
    const bits = smallValue(right);
    return bits !== undefined && bits >= 0n && bits < 62n ? shift(path, left, bits) : undefined;
  };

/** Operations that tagged small ints can take as they are. */
const direct =
  (operator: "and" | "or" | "xor" | "eq" | "ne" | "lt_s" | "le_s" | "gt_s" | "ge_s"): Shortcut =>
  (path, left, right) => {
    path.requireSmall(left, right);
    return path.i64[operator](path.get(left), path.get(right));
  };

const extreme =
  (operator: "lt_s" | "gt_s"): Shortcut =>
  (path, left, right, third) => {
    const rightWins = direct(operator)(path, right, left, third)!;
    return path.frame.module.select(rightWins, path.get(right), path.get(left));
  };

/** The address of a list's item. A negative index is large when unsigned, and so takes the slow path. */
function itemAddress(path: Path, container: Operand, index: Operand): Code {
  const { i32, i64 } = path;
  if ((smallValue(index) ?? 0n) < 0n) path.hopeless = true;
  path.requireKind(container, "List");
  path.requireSmall(index);
  const list = path.hold(path.payload(container), "i32");
  const length = i64.load32_u(Offset.listLength, 4, list());
  path.bailIf(i64.ge_u(path.get(index), i64.shl(length, i64.const(1n))));
  return i32.add(i32.load(Offset.listItems, 4, list()), i32.shl(i32.wrap(path.get(index)), i32.const(2)));
}

const next: Shortcut = (path, iterator) => {
  const { i32, i64 } = path;
  path.requireKind(iterator, "ListIterator");
  const list = path.hold(i32.load(Offset.iteratorList, 4, path.payload(iterator)), "i32");
  const index = path.hold(i64.load32_u(Offset.iteratorIndex, 4, path.payload(iterator)));
  path.bailIf(i32.ge_u(i32.wrap(index()), i32.load(Offset.listLength, 4, list())));
  path.steps.push(i64.store32(Offset.iteratorIndex, 4, path.payload(iterator), i64.add(index(), i64.const(1n))));
  return i64.load(0, 8, i32.add(i32.load(Offset.listItems, 4, list()), i32.shl(i32.wrap(index()), i32.const(3))));
};

const isTrue: Shortcut = (path, operand) => {
  const { i32, i64 } = path;
  const tag = (): Code => i32.wrap(path.get(operand));
  path.bailIf(i32.and(tag(), i32.ne(tag(), i32.const(tagOf("Bool")))));
  const isZero = i64.eqz(path.get(operand));
  return i32.eqz(i32.or(isZero, i64.eq(path.get(operand), i64.const(tagged("Bool")))));
};

const HOT_SHORTCUTS: Readonly<Partial<Record<OperationName, Shortcut>>> = {
  add: additive("add"),
  addInPlace: additive("add"),
  subtract: additive("sub"),
  multiply,
  floorDivide,
  modulo,
  shiftLeft: byConstantBits((path, operand, bits) => scale(path, operand, 1n << bits)),
  shiftRight: byConstantBits(shiftDown),
  bitAnd: direct("and"),
  bitOr: direct("or"),
  bitOrInPlace: direct("or"),
  bitXor: direct("xor"),
  minimum: extreme("lt_s"),
  maximum: extreme("gt_s"),
  equal: direct("eq"),
  notEqual: direct("ne"),
  less: direct("lt_s"),
  lessEqual: direct("le_s"),
  greater: direct("gt_s"),
  greaterEqual: direct("ge_s"),
  isTrue,
  next,
  getItem: (path, container, index) => path.i64.load(0, 8, itemAddress(path, container, index)),
  setItem: (path, container, index, value) =>
    path.i64.store(0, 8, itemAddress(path, container, index), path.get(value)),
  length: (path, container) => {
    path.requireKind(container, "List");
    return path.i64.shl(path.i64.load32_u(Offset.listLength, 4, path.payload(container)), path.i64.const(1n));
  },
  toIndex: (path, operand) => {
    path.requireSmall(operand);
    return path.get(operand);
  },
};

const isSingleton = (operand: Operand): boolean =>
  typeof operand !== "number" && (operand.kind === "none" || operand.kind === "bool");

/** These have no slow path and are no larger than a call, so all code takes them. */
function unconditional(path: Path, name: OperationName, [first, second]: readonly Argument[]): Code | undefined {
  const { i32, i64 } = path;
  const operand = first as Operand;
  if (name === "isMissing") return i64.eq(path.get(operand), i64.const(tagged("Missing")));
  if (name === "identical" && isSingleton(second as Operand))
    return i64.eq(path.get(operand), path.get(second as Operand));
  if (name !== "itemAt" || !isImmediate(second) || second.kind !== "immediate") return undefined;
  return i64.load(second.value * 8, 8, i32.load(Offset.listItems, 4, path.payload(operand)));
}

export function shortcut(path: Path, name: OperationName, args: readonly Argument[], isHot: boolean): Code | undefined {
  const [first, second, third] = args as Operand[];
  const result =
    unconditional(path, name, args) ?? (isHot ? HOT_SHORTCUTS[name]?.(path, first, second, third) : undefined);
  return path.hopeless ? undefined : result;
}
