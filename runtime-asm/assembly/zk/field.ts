// Arithmetic modulo r, the order of BN254's groups.
//
// An element is nine limbs of 29 bits, lowest first, in Montgomery's form: x stands as x * 2^261. Wasm multiplies no
// wider than 64 bits and has no carry flag, and at this width 64 products add up in one word with no carry at all.
// Elements are not kept below r. 2^261 is 169 times r, so a product of two numbers below 13 r is below 2 r as it is.
import { Builder, charge, Price, sameBytes, Value } from "../core";
import { writeHex } from "../text/hex";
import { bytesOfHex } from "./arguments";
import { INVERSE, M0, M1, M2, M3, M4, M5, M6, M7, M8, MODULUS, SHIFT_SQUARED } from "./constants.generated";

const LIMBS = 9;
const LIMB_BITS = 29;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;
export const ELEMENT_SIZE: usize = 36;
const NUMBER_BYTES = 32;

const ONE = memory.data<u32>([1, 0, 0, 0, 0, 0, 0, 0, 0]);
const PLAIN = memory.data(36, 4);
/** A little-endian number, with room to read or write a whole word at its last limb. */
const NUMBER = memory.data(40, 8);

// @inline
function limb(element: usize, index: i32): u64 {
  return <u64>load<u32>(element + index * 4);
}

/** Limb `index` of each of the `terms` elements in `others`, times x, y and z in turn, summed. */
// @inline
function column(x: u64, y: u64, z: u64, others: usize, index: i32, terms: i32): u64 {
  const first = x * limb(others, index);
  return terms == 1 ? first : first + y * limb(others, LIMBS + index) + z * limb(others, 2 * LIMBS + index);
}

/** The sum of 1 or 3 products, reduced once. Each turn takes a limb of the first factors and shifts a limb out. */
// @inline
function sumOfProducts(result: usize, firsts: usize, others: usize, terms: i32): void {
  let t0: u64 = 0;
  let t1: u64 = 0;
  let t2: u64 = 0;
  let t3: u64 = 0;
  let t4: u64 = 0;
  let t5: u64 = 0;
  let t6: u64 = 0;
  let t7: u64 = 0;
  for (let index = 0; index < LIMBS; index++) {
    const x = limb(firsts, index);
    const y = terms == 1 ? 0 : limb(firsts, LIMBS + index);
    const z = terms == 1 ? 0 : limb(firsts, 2 * LIMBS + index);
    const low = t0 + column(x, y, z, others, 0, terms);
    // Adding this multiple of r clears the lowest limb.
    const times = (low * INVERSE) & LIMB_MASK;
    t0 = t1 + column(x, y, z, others, 1, terms) + times * M1 + ((low + times * M0) >> LIMB_BITS);
    t1 = t2 + column(x, y, z, others, 2, terms) + times * M2;
    t2 = t3 + column(x, y, z, others, 3, terms) + times * M3;
    t3 = t4 + column(x, y, z, others, 4, terms) + times * M4;
    t4 = t5 + column(x, y, z, others, 5, terms) + times * M5;
    t5 = t6 + column(x, y, z, others, 6, terms) + times * M6;
    t6 = t7 + column(x, y, z, others, 7, terms) + times * M7;
    t7 = column(x, y, z, others, 8, terms) + times * M8;
  }
  let carry = storeLimb(result, 0, t0);
  carry = storeLimb(result, 1, t1 + carry);
  carry = storeLimb(result, 2, t2 + carry);
  carry = storeLimb(result, 3, t3 + carry);
  carry = storeLimb(result, 4, t4 + carry);
  carry = storeLimb(result, 5, t5 + carry);
  carry = storeLimb(result, 6, t6 + carry);
  carry = storeLimb(result, 7, t7 + carry);
  storeLimb(result, 8, carry);
}

/** Gives the carry. */
// @inline
function storeLimb(element: usize, index: i32, sum: u64): u64 {
  store<u32>(element + index * 4, <u32>(sum & LIMB_MASK));
  return sum >> LIMB_BITS;
}

export function multiplyElements(result: usize, first: usize, second: usize): void {
  sumOfProducts(result, first, second, 1);
}

/** The dot product of two rows of three elements. */
export function multiplyRows(result: usize, firsts: usize, seconds: usize): void {
  sumOfProducts(result, firsts, seconds, 3);
}

export function addElements(result: usize, first: usize, second: usize): void {
  let carry: u64 = 0;
  for (let index = 0; index < LIMBS; index++) {
    carry = storeLimb(result, index, limb(first, index) + limb(second, index) + carry);
  }
}

/** Turns 32 bytes from one byte order to the other. The two places must not overlap. */
export function reverseNumber(target: usize, source: usize): void {
  for (let at: usize = 0; at < <usize>NUMBER_BYTES; at += 8)
    store<u64>(target + at, bswap(load<u64>(source + 24 - at)));
}

function fromNumber(result: usize): usize {
  charge(Price.zkElement);
  store<u64>(NUMBER, 0, NUMBER_BYTES);
  for (let index = 0; index < LIMBS; index++) {
    const bit = index * LIMB_BITS;
    storeLimb(result, index, load<u64>(NUMBER + (bit >> 3)) >> (bit & 7));
  }
  multiplyElements(result, result, SHIFT_SQUARED);
  return result;
}

/** Reads 32 big-endian bytes modulo r. This and the next two give `result`. */
export function elementOfBytes(result: usize, bytes: usize): usize {
  reverseNumber(NUMBER, bytes);
  return fromNumber(result);
}

/** For a str that has passed `checkElement`. */
export function elementOfHex(result: usize, hex: Value): usize {
  return elementOfBytes(result, bytesOfHex(hex).data);
}

export function elementOfWord(result: usize, word: u64): usize {
  for (let at = 0; at < NUMBER_BYTES; at += 8) store<u64>(NUMBER + at, at ? 0 : word);
  return fromNumber(result);
}

/** Puts the element's own number in `PLAIN`. That is at most r, which stands for 0. */
export function isZeroElement(element: usize): bool {
  multiplyElements(PLAIN, element, ONE);
  if (sameBytes(PLAIN, MODULUS, ELEMENT_SIZE)) return true;
  for (let index = 0; index < LIMBS; index++) if (limb(PLAIN, index)) return false;
  return true;
}

/** `0x` and 64 lower-case digits. */
export function hexOfElement(element: usize): Value {
  charge(Price.zkElement);
  for (let at = 0; at <= NUMBER_BYTES; at += 8) store<u64>(NUMBER + at, 0);
  if (!isZeroElement(element)) {
    for (let index = 0; index < LIMBS; index++) {
      const bit = index * LIMB_BITS;
      const at = NUMBER + (bit >> 3);
      store<u64>(at, load<u8>(at) | (limb(PLAIN, index) << (bit & 7)));
    }
  }
  reverseNumber(PLAIN, NUMBER);
  const out = Builder.begin(2 + 2 * NUMBER_BYTES);
  out.literal("0x");
  writeHex(out, PLAIN, NUMBER_BYTES);
  return out.finish();
}
