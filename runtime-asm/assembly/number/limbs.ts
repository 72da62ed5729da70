// Arithmetic on magnitudes: runs of 32-bit limbs, least significant first. Nothing here charges or allocates.
// A target may be the same run as a source unless a function says otherwise.
import { fixedProduct, fixedSquare, KERNEL_LIMBS } from "../generated/kernels";

const RADIX: f64 = 4294967296;
const LIMB_MASK: u64 = 0xffff_ffff;

/** Outweighs the rounding errors of a quotient that is estimated in floating point, so that it is never too low. */
export const ESTIMATE_BIAS: f64 = 1 + 4e-15;

// @inline
export function limbAddress(limbs: usize, index: i32): usize {
  return limbs + ((<usize>index) << 2);
}

// @inline
export function limbAt(limbs: usize, index: i32): u64 {
  return <u64>load<u32>(limbAddress(limbs, index));
}

// @inline
function loadPair(limbs: usize, index: i32): u64 {
  return load<u64>(limbAddress(limbs, index));
}

// @inline
export function setLimb(limbs: usize, index: i32, limb: u64): void {
  store<u32>(limbAddress(limbs, index), <u32>limb);
}

// @inline
export function limbAsFloat(limbs: usize, index: i32): f64 {
  return <f64>(<i64>limbAt(limbs, index));
}

/** The length without leading zeros. */
// @inline
export function trimmedLength(limbs: usize, length: i32): i32 {
  while (length > 0 && !limbAt(limbs, length - 1)) length--;
  return length;
}

export function anyLimbSet(limbs: usize, length: i32): bool {
  return trimmedLength(limbs, length) > 0;
}

/** Both are trimmed. The base does not matter. */
// @inline
export function compareLimbs(first: usize, firstLength: i32, second: usize, secondLength: i32): i32 {
  if (firstLength != secondLength) return firstLength < secondLength ? -1 : 1;
  for (let index = firstLength - 1; index >= 0; index--) {
    const left = limbAt(first, index);
    const right = limbAt(second, index);
    if (left != right) return left < right ? -1 : 1;
  }
  return 0;
}

/** Gives the carry. */
// @inline
export function addLimbs(target: usize, long: usize, longLength: i32, short: usize, shortLength: i32): u64 {
  let carry: u64 = 0;
  let index = 0;
  for (; index + 1 < shortLength; index += 2) {
    const left = loadPair(long, index);
    const partial = left + loadPair(short, index);
    const sum = partial + carry;
    store<u64>(limbAddress(target, index), sum);
    carry = <u64>(partial < left) | <u64>(sum < partial);
  }
  for (; index < longLength; index++) {
    carry += limbAt(long, index);
    if (index < shortLength) carry += limbAt(short, index);
    setLimb(target, index, carry);
    carry >>= 32;
  }
  return carry;
}

export function subtractLimbs(target: usize, greater: usize, greaterLength: i32, less: usize, lessLength: i32): void {
  let borrow: i64 = 0;
  let index = 0;
  for (; index + 1 < lessLength; index += 2) {
    const left = loadPair(greater, index);
    const partial = left - loadPair(less, index);
    const difference = partial + borrow;
    store<u64>(limbAddress(target, index), difference);
    borrow = -(<i64>(partial > left) | <i64>(difference > partial));
  }
  for (; index < greaterLength; index++) {
    borrow += limbAt(greater, index);
    if (index < lessLength) borrow -= limbAt(less, index);
    setLimb(target, index, borrow);
    borrow >>= 32;
  }
}

/** `source * factor + carry`, where both fit a limb. Gives the limb that is carried out. */
export function scaleLimbs(target: usize, source: usize, length: i32, factor: u64, carry: u64): u64 {
  for (let index = 0; index < length; index++) {
    carry += limbAt(source, index) * factor;
    setLimb(target, index, carry);
    carry >>= 32;
  }
  return carry;
}

/** Fills `longLength + shortLength` limbs of a separate target. Neither length is 0. */
// @inline
export function multiplyLimbs(target: usize, long: usize, longLength: i32, short: usize, shortLength: i32): void {
  if (longLength > KERNEL_LIMBS) multiplyByRows(target, long, longLength, short, shortLength);
  else if (long == short) fixedSquare(target, long, longLength);
  else fixedProduct(target, long, longLength, short, shortLength);
}

function multiplyByRows(target: usize, long: usize, longLength: i32, short: usize, shortLength: i32): void {
  const size = (<usize>longLength) << 2;
  let row = shortLength & 1;
  if (row) setLimb(target, longLength, scaleLimbs(target, long, longLength, limbAt(short, 0), 0));
  else for (let at: usize = 0; at < size; at += 8) store<u64>(target + at, 0);

  // Two rows at a time halve the loads and stores.
  for (; row < shortLength; row += 2) {
    const lowFactor = limbAt(short, row);
    const highFactor = limbAt(short, row + 1);
    let at = limbAddress(target, row);
    let lowCarry: u64 = 0;
    let highCarry: u64 = 0;
    for (let from = long, end = long + size; from < end; from += 4, at += 4) {
      const limb = <u64>load<u32>(from);
      const low = limb * lowFactor + load<u32>(at) + lowCarry;
      const high = limb * highFactor + highCarry + (low >> 32);
      store<u32>(at, <u32>low);
      lowCarry = high & LIMB_MASK;
      highCarry = high >> 32;
    }
    store<u32>(at, <u32>lowCarry);
    store<u32>(at, <u32>highCarry, 4);
  }
}

/** Gives the remainder. Inlined, so that a constant divisor becomes a multiplication. */
// @inline
export function divideByLimb(target: usize, source: usize, length: i32, divisor: u64): u64 {
  let remainder: u64 = 0;
  for (let index = length - 1; index >= 0; index--) {
    const dividend = (remainder << 32) | limbAt(source, index);
    const quotient = dividend / divisor;
    setLimb(target, index, quotient);
    remainder = dividend - quotient * divisor;
  }
  return remainder;
}

/** Gives the remainder, and leaves the quotient one limb above where the dividend was. */
function divideByVariableLimb(work: usize, length: i32, divisor: u64): u64 {
  let index = length - 1;
  let remainder: u64 = 0;
  if (!(divisor & (divisor - 1))) {
    const shift = ctz(divisor);
    for (; index >= 0; index--) {
      remainder = (remainder << 32) | limbAt(work, index);
      setLimb(work, index + 1, remainder >> shift);
    }
    return remainder & (divisor - 1);
  }
  if (index > 0) {
    const top = loadPair(work, index - 1);
    store<u64>(limbAddress(work, index), top / divisor);
    remainder = top - loadPair(work, index) * divisor;
    index -= 2;
  }
  // Two limbs at a time: their own quotient needs no earlier result, so only one division in two waits for another.
  const radixQuotient = index > 0 ? u64.MAX_VALUE / divisor : 0;
  const radixRemainder = 0 - radixQuotient * divisor;
  for (; index > 0; index -= 2) {
    const pair = loadPair(work, index - 1);
    const own = pair / divisor;
    const rest = remainder * radixRemainder + (pair - own * divisor);
    const carried = rest / divisor;
    store<u64>(limbAddress(work, index), remainder * radixQuotient + own + carried);
    remainder = rest - carried * divisor;
  }
  if (index < 0) return remainder;
  const last = (remainder << 32) | limbAt(work, 0);
  const quotient = last / divisor;
  setLimb(work, 1, quotient);
  return last - quotient * divisor;
}

/**
 * Long division in place. `work` holds the dividend and has room for one more limb; it ends with the remainder in its
 * first `divisorLength` limbs and the quotient above them. The divisor is trimmed and no longer than the dividend.
 *
 * Each limb of the quotient is estimated in floating point from three leading limbs, which needs no normalizing
 * shift. The estimate is right or one too high.
 */
export function divideLimbs(work: usize, length: i32, divisor: usize, divisorLength: i32): void {
  if (divisorLength == 1) {
    setLimb(work, 0, divideByVariableLimb(work, length, limbAt(divisor, 0)));
    return;
  }
  let leading = limbAsFloat(divisor, divisorLength - 1) * RADIX + limbAsFloat(divisor, divisorLength - 2);
  if (divisorLength > 2) leading += limbAsFloat(divisor, divisorLength - 3) / RADIX;
  const reciprocal = ESTIMATE_BIAS / leading;
  const end = limbAddress(divisor, divisorLength);

  setLimb(work, length, 0);
  const startsWithZero = limbAt(work, length - 1) < limbAt(divisor, divisorLength - 1);
  for (let top = length - <i32>startsWithZero; top >= divisorLength; top--) {
    const upper = limbAsFloat(work, top) * (RADIX * RADIX) + limbAsFloat(work, top - 1) * RADIX;
    let quotient = min(<u64>(<i64>((upper + <f64>(<i64>limbAt(work, top - 2) + 1)) * reciprocal)), LIMB_MASK);
    if (quotient) {
      // Adding a multiple of the divisor's complement subtracts, with one carry and no borrow.
      const window = limbAddress(work, top - divisorLength);
      let carry = quotient;
      for (let from = divisor, at = window; from < end; from += 4, at += 4) {
        carry += quotient * (LIMB_MASK ^ load<u32>(from)) + load<u32>(at);
        store<u32>(at, <u32>carry);
        carry >>= 32;
      }
      if (limbAt(work, top) + carry < quotient) {
        addLimbs(window, window, divisorLength, divisor, divisorLength);
        quotient--;
      }
    }
    setLimb(work, top, quotient);
  }
}
