// Inline paths for small ints, which work on the tagged values where they can.
import { Limit, Size, tagged } from "../../../runtime-asm/abi/index.js";
import type { Operand } from "../../bytecode/index.js";
import { Shape, smallValue } from "../shapes.js";
import type { Code } from "../unit.js";
import { type Emit, mayBe, type Path, type Shortcut, type Shortcuts } from "./path.js";
import { newSequence } from "./sequences.js";

const LIMIT = 1n << 63n;
/** Each argument of `min` or `max` takes a local. */
const MOST_COMPARED = 5;

const additive =
  (operator: "add" | "sub"): Emit =>
  (path, left, right) => {
    const { i64 } = path;
    path.require(Shape.small, left, right);
    const result = path.hold(i64[operator](path.get(left), path.get(right)));
    const constant = smallValue(right);
    if (constant !== undefined) {
      const grows = operator === "add" ? constant > 0n : constant < 0n;
      path.bailIf(i64[grows ? "lt_s" : "gt_s"](result(), path.get(left)));
      return result();
    }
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

const multiply: Emit = (path, left, right) => {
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

/** Processors divide 32 bits sooner than 64. An engine turns a division by a constant into a product by itself. */
function divide(path: Path, operator: "div_u" | "rem_u", dividend: Operand, divisor: Operand): Code {
  const { i32, i64 } = path;
  requireNatural(path, dividend, divisor);
  const wide = i64[operator](path.get(dividend), path.get(divisor));
  if (typeof divisor !== "number") return wide;
  const areNarrow = i64.lt_u(i64.or(path.get(dividend), path.get(divisor)), i64.const(1n << 32n));
  return path.module.if(
    areNarrow,
    i64.extend_u(i32[operator](i32.wrap(path.get(dividend)), i32.wrap(path.get(divisor)))),
    wide,
  );
}

const floorDivide: Emit = (path, left, right) => {
  const divisor = smallValue(right);
  if (isPowerOfTwo(divisor)) return shiftDown(path, left, BigInt(divisor.toString(2).length - 1));
  return path.i64.shl(divide(path, "div_u", left, right), path.i64.const(1n));
};

const modulo: Emit = (path, left, right) => {
  const divisor = smallValue(right);
  if (isPowerOfTwo(divisor)) {
    path.require(Shape.small, left);
    return path.i64.and(path.get(left), path.i64.const(divisor * 2n - 1n));
  }
  return divide(path, "rem_u", left, right);
};

const shift =
  (
    byConstant: (path: Path, operand: Operand, bits: bigint) => Code,
    byVariable: (path: Path, operand: Operand, bits: () => Code) => Code,
  ): Emit =>
  (path, left, right) => {
    const { i64 } = path;
    const bits = smallValue(right);
    if (bits !== undefined) return bits >= 0n && bits < 62n ? byConstant(path, left, bits) : undefined;
    path.require(Shape.small, left, right);
    path.bailIf(i64.gt_u(path.get(right), i64.const(63n << 1n)));
    return byVariable(path, left, () => i64.shr_u(path.get(right), i64.const(1n)));
  };

const shiftLeft = shift(
  (path, operand, bits) => scale(path, operand, 1n << bits),
  (path, operand, bits) => {
    const { i64 } = path;
    const shifted = path.hold(i64.shl(path.get(operand), bits()));
    path.bailIf(i64.ne(i64.shr_s(shifted(), bits()), path.get(operand)));
    return shifted();
  },
);

const shiftRight = shift(shiftDown, (path, operand, bits) =>
  path.i64.and(path.i64.shr_s(path.get(operand), bits()), path.i64.const(-2n)),
);

/** Operations that tagged small ints can take as they are. */
const direct =
  (operator: "and" | "or" | "xor" | "eq" | "ne" | "lt_s" | "le_s" | "gt_s" | "ge_s"): Emit =>
  (path, left, right) => {
    path.require(Shape.small, left, right);
    return path.i64[operator](path.get(left), path.get(right));
  };

const extreme =
  (operator: "lt_s" | "gt_s"): Emit =>
  (path, first, ...others) => {
    path.require(Shape.small, first, ...others);
    let best = (): Code => path.get(first);
    for (const other of others) {
      best = path.hold(path.module.select(path.i64[operator](path.get(other), best()), path.get(other), best()));
    }
    return best();
  };

/** The runtime would gather the arguments in a tuple and walk it. Nothing keeps either, but both are paid for. */
const extremeOfSeveral =
  (operator: "lt_s" | "gt_s"): Emit =>
  (path, ...values) => {
    if (values.length < 2 || values.length > MOST_COMPARED) return undefined;
    const result = extreme(operator)(path, ...values);
    path.charge("indirectCall");
    path.charge("copy", 8 * values.length);
    path.gas += path.price("iterateItem") * (values.length + 1);
    path.allocate(Size.list + 8 * values.length + Size.listIterator);
    return result;
  };

/** The runtime counts the ones of any base beyond 1, and then shifts a power of two and multiplies any other. */
const square: Emit = (path, base) => {
  const { i64, module } = path;
  const value = (): Code => path.get(base);
  path.require(Shape.small, base);
  path.bailIf(i64.ge_u(value(), i64.const(1n << 32n)));
  const { integerOperation, integerLimb } = path.frame.unit.prices;
  const counting = Math.ceil(integerOperation + integerLimb);
  const most = counting + path.price("powerStep");
  const hasOneBit = i64.eqz(i64.and(value(), i64.sub(value(), i64.const(1n))));
  const beyondOne = module.select(hasOneBit, i64.const(BigInt(counting)), i64.const(BigInt(most)));
  path.variableGas = {
    amount: path.hold(module.select(i64.gt_u(value(), i64.const(2n)), beyondOne, i64.const(0n))),
    most,
  };
  return path.giving(Shape.small, i64.mul(value(), i64.shr_u(value(), i64.const(1n))));
};

const negate: Emit = (path, operand) => {
  const { i64 } = path;
  path.require(Shape.small, operand);
  path.bailIf(i64.eq(path.get(operand), i64.const(-LIMIT)));
  return i64.sub(i64.const(0n), path.get(operand));
};

const abs: Emit = (path, operand) => {
  const { i64 } = path;
  return path.module.select(i64.lt_s(path.get(operand), i64.const(0n)), negate(path, operand)!, path.get(operand));
};

const itself: Emit = (path, operand, base) => {
  path.require(Shape.small, operand);
  return base === undefined || (typeof base !== "number" && base.kind === "missing") ? path.get(operand) : undefined;
};

const invert: Emit = (path, operand) => path.i64.xor(itself(path, operand)!, path.i64.const(-2n));

const rangeCount: Emit = (path, start, stop, step) => {
  const { i64 } = path;
  const stride = smallValue(step);
  if (!stride) return undefined;
  path.require(Shape.small, start, stop);
  const [low, high] = (stride > 0n ? [start, stop] : [stop, start]).map((end) =>
    i64.shr_s(path.get(end), i64.const(1n)),
  );
  const distance = path.hold(i64.sub(high, low));
  path.bailIf(i64.gt_u(distance(), i64.const(BigInt(Limit.sequenceItems))));
  const size = stride > 0n ? stride : -stride;
  const count = size === 1n ? distance() : i64.div_u(i64.add(distance(), i64.const(size - 1n)), i64.const(size));
  return i64.shl(count, i64.const(1n));
};

const divmod: Emit = (path, left, right) => {
  const { i64 } = path;
  const quotient = path.hold(divide(path, "div_u", left, right));
  const remainder = i64.sub(path.get(left), i64.mul(quotient(), path.get(right)));
  return newSequence(path, "Tuple", [i64.shl(quotient(), i64.const(1n)), remainder]);
};

const isTrue = (name: "small" | "bool", falsehood: bigint): Shortcut => ({
  name: name === "small" ? "int" : name,
  suits: (guess) => mayBe(guess, Shape[name]),
  emit(path, operand) {
    path.require(Shape[name], operand);
    return path.i64.ne(path.get(operand), path.i64.const(falsehood));
  },
});

const areInts = (...guesses: Shape[]): boolean => guesses.every((guess) => mayBe(guess, Shape.small));
const onInts = (emit: Emit): Shortcut[] => [{ name: "int", suits: areInts, emit }];

const givingInt = (emit: Emit): Shortcut[] =>
  onInts((path, ...operands) => {
    const result = emit(path, ...operands);
    return result && path.giving(Shape.small, result);
  });

export const INTEGERS: Shortcuts = {
  add: givingInt(additive("add")),
  addInPlace: givingInt(additive("add")),
  subtract: givingInt(additive("sub")),
  multiply: givingInt(multiply),
  floorDivide: givingInt(floorDivide),
  modulo: givingInt(modulo),
  power: [{ name: "square", suits: areInts, accepts: (_, exponent) => smallValue(exponent) === 2n, emit: square }],
  shiftLeft: givingInt(shiftLeft),
  shiftRight: givingInt(shiftRight),
  bitAnd: givingInt(direct("and")),
  bitOr: givingInt(direct("or")),
  bitOrInPlace: givingInt(direct("or")),
  bitXor: givingInt(direct("xor")),
  minimum: givingInt(extreme("lt_s")),
  maximum: givingInt(extreme("gt_s")),
  builtinMin: givingInt(extremeOfSeveral("lt_s")),
  builtinMax: givingInt(extremeOfSeveral("gt_s")),
  negate: givingInt(negate),
  invert: givingInt(invert),
  builtinAbs: givingInt(abs),
  toIndex: givingInt(itself),
  integerNew: givingInt(itself),
  rangeCount: givingInt(rangeCount),
  builtinDivmod: onInts(divmod),
  equal: onInts(direct("eq")),
  notEqual: onInts(direct("ne")),
  less: onInts(direct("lt_s")),
  lessEqual: onInts(direct("le_s")),
  greater: onInts(direct("gt_s")),
  greaterEqual: onInts(direct("ge_s")),
  isTrue: [isTrue("bool", tagged("Bool")), isTrue("small", 0n)],
};
