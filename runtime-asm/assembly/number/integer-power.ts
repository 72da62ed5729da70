import {
  arenaTop,
  charge,
  Fault,
  fail,
  isSmall,
  Limit,
  literal,
  Price,
  setValueAt,
  small,
  Value,
  valueAt,
} from "../core";
import { keepOnly, viewFirst } from "./big";
import { clampIndex, failTooManyBits, integerBitLength, integerIsNegative, integerToI64 } from "./integer";
import { integerModulo, integerMultiply, integerNegate } from "./integer-arithmetic";
import { countOnes, integerShiftLeft } from "./integer-bits";

const MODULAR_EXPONENT_BITS = 8192;
const WINDOW_BITS = 4;
/** The base to each power that a window of the exponent can hold. */
const WINDOW_POWERS = memory.data(8 << WINDOW_BITS, 8);

/** Without Xian's limit. */
export function raise(base: Value, exponent: i32): Value {
  if (!exponent) return small(1);
  const steps = 31 - clz(exponent);
  charge(Price.powerStep, steps);
  const mark = arenaTop();
  let result = base;
  for (let bit = steps - 1; bit >= 0; bit--) {
    result = integerMultiply(result, result);
    if ((exponent >> bit) & 1) result = integerMultiply(result, base);
  }
  return keepOnly(mark, result);
}

/** The exponent is not negative. Xian judges the size of the result by the bit length of the base. */
export function integerPower(base: Value, exponent: Value): Value {
  if (!exponent) return small(1);
  if (!isSmall(exponent)) charge(Price.integerOperation);
  const bits = integerBitLength(base);
  if (bits <= 1) return base < 0 && !(integerToI64(exponent) & 1) ? small(1) : base;

  const count = <i32>min<i64>(clampIndex(exponent), Limit.integerBits);
  const powerOfTwo = countOnes(base) == 1;
  const resultBits = powerOfTwo ? <i64>(bits - 1) * count + 1 : <i64>bits * count;
  if (resultBits > Limit.integerBits) failTooManyBits(literal("integer exponentiation"));
  if (!powerOfTwo) return raise(base, count);
  return integerShiftLeft(small(integerIsNegative(base) && count & 1 ? -1 : 1), <i32>resultBits - 1);
}

function multiplyModulo(first: Value, second: Value, modulus: Value): Value {
  charge(Price.modularStep);
  return integerModulo(integerMultiply(first, second), modulus);
}

export function modularPower(base: Value, exponent: Value, modulus: Value): Value {
  if (integerIsNegative(exponent)) {
    fail(Fault.ValueError, "pow() 3rd argument not allowed unless exponent is non-negative");
  }
  const bits = integerBitLength(exponent);
  if (bits > MODULAR_EXPONENT_BITS) failTooManyBits(literal("modular exponentiation exponent"));
  if (integerBitLength(modulus) > Limit.integerBits) failTooManyBits(literal("modular exponentiation modulus"));
  if (!modulus) fail(Fault.ValueError, "pow() 3rd argument cannot be 0");

  const start = arenaTop();
  const magnitude = integerIsNegative(modulus) ? integerNegate(modulus) : modulus;
  const width = bits > 64 ? WINDOW_BITS : 1;
  setValueAt(WINDOW_POWERS, 1, integerModulo(base, magnitude));
  for (let power = 2; power < 1 << width; power++) {
    const next = multiplyModulo(valueAt(WINDOW_POWERS, power - 1), valueAt(WINDOW_POWERS, 1), magnitude);
    setValueAt(WINDOW_POWERS, power, next);
  }

  const mark = arenaTop();
  let result = small(1);
  for (let position = (bits - 1) & -width; position >= 0; position -= width) {
    for (let step = 0; step < width; step++) result = multiplyModulo(result, result, magnitude);
    const power = <i32>viewFirst(exponent).bitsFrom(position) & ((1 << width) - 1);
    if (power) result = multiplyModulo(result, valueAt(WINDOW_POWERS, power), magnitude);
    result = keepOnly(mark, result);
  }
  return keepOnly(start, integerModulo(result, modulus));
}
