// Inline paths for small ints, which work on the tagged values where they can.
import type { Operand } from "../bytecode/index.js";
import { type Path, Shape, smallValue } from "./path.js";
import type { Shortcut, Shortcuts } from "./shortcuts.js";
import type { Code } from "./unit.js";

const LIMIT = 1n << 63n;

const additive =
  (operator: "add" | "sub"): Shortcut =>
  (path, left, right) => {
    const { i64 } = path;
    path.require(Shape.small, left, right);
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
  path.require(Shape.small, operand);
  if (magnitude > 0n) path.requireWithin(operand, (LIMIT - 1n) / magnitude);
  return path.i64.mul(path.get(operand), path.i64.const(factor));
}

const multiply: Shortcut = (path, left, right) => {
  if (smallValue(right) !== undefined) return scale(path, left, smallValue(right)!);
  if (smallValue(left) !== undefined) return scale(path, right, smallValue(left)!);
  const { i64, f64 } = path.frame.module;
  path.require(Shape.small, left, right);
  // Wasm has no overflow flag. This estimate is twice the tagged product, so its rounding cannot matter.
  const estimate = f64.mul(f64.convert_s.i64(path.get(left)), f64.convert_s.i64(path.get(right)));
  path.bailIf(f64.ge(f64.abs(estimate), f64.const(Number(LIMIT))));
  return i64.mul(path.get(left), i64.shr_s(path.get(right), i64.const(1n)));
};

const isPowerOfTwo = (value: bigint | undefined): value is bigint => !!value && value > 0n && !(value & (value - 1n));

function shiftDown(path: Path, operand: Operand, bits: bigint): Code {
  const { i64 } = path;
  path.require(Shape.small, operand);
  return i64.and(i64.shr_s(path.get(operand), i64.const(bits)), i64.const(-2n));
}

/** With a dividend of 0 or more and a divisor of 1 or more, Python's division is the machine's. */
function requireNatural(path: Path, dividend: Operand, divisor: Operand): void {
  const { i64 } = path;
  path.require(Shape.small, dividend, divisor);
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
    path.require(Shape.small, left);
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
    path.require(Shape.small, left, right);
    return path.i64[operator](path.get(left), path.get(right));
  };

const extreme =
  (operator: "lt_s" | "gt_s"): Shortcut =>
  (path, left, right, third) => {
    const rightWins = direct(operator)(path, right, left, third)!;
    return path.frame.module.select(rightWins, path.get(right), path.get(left));
  };

/** Each of these gives a small int. */
export const ARITHMETIC: Shortcuts = {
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
  negate: (path, operand) => {
    const { i64 } = path;
    path.require(Shape.small, operand);
    path.bailIf(i64.eq(path.get(operand), i64.const(-LIMIT)));
    return i64.sub(i64.const(0n), path.get(operand));
  },
  invert: (path, operand) => {
    path.require(Shape.small, operand);
    return path.i64.xor(path.get(operand), path.i64.const(-2n));
  },
  toIndex: (path, operand) => {
    path.require(Shape.small, operand);
    return path.get(operand);
  },
};

export const COMPARISONS: Shortcuts = {
  equal: direct("eq"),
  notEqual: direct("ne"),
  less: direct("lt_s"),
  lessEqual: direct("le_s"),
  greater: direct("gt_s"),
  greaterEqual: direct("ge_s"),
};
