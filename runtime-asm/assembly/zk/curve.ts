// Reads points of BN254 in arkworks' compressed form, and checks each for range, curve and subgroup.
//
// A point is its x in 32 little-endian bytes; in G2, the real part and then the coefficient of u. The top two bits of
// its last byte say which y it has, or that it is infinity. In the library a point is x, y and z, one after the other.
import { copyBytes, Fault, fail, literal, Mcl, Text } from "../core";
import { mcl, Pointer } from "../host/pairing";
import { TWIST_CONSTANTS } from "./constants.generated";
import { reverseNumber } from "./field";

/** mcl's number for this curve, which it calls BN_SNARK1, and the word sizes that it was built with. */
const CURVE = 4;
const BUILD = 46;

/** The sizes of the library's values. */
const FP: u32 = 48;
const FP2: u32 = 2 * FP;
export const FR: u32 = 32;
export const G1: u32 = 3 * FP;
export const G2: u32 = 3 * FP2;
export const GT: u32 = 12 * FP;

export const NUMBER_SIZE = 32;
const LARGER = 0x80;
const INFINITY = 0x40;
/** The number from which a Barreto-Naehrig curve's primes follow. It has 63 bits. */
const SEED: u64 = 4965661367192848881;

const INVALID = "the input buffer contained invalid data";
const BOTH_FLAGS = "the call expects empty flags";
const TOO_SHORT = 'I/O error: Error { kind: UnexpectedEof, message: "failed to fill whole buffer" }';
const TOO_MANY = "the last byte does not have enough space to encode the extra info bits";

const NUMBER = memory.data(NUMBER_SIZE, 8);

let received: Pointer = 0;
let three: Pointer = 0;
/** Three values of Fp2: the twist's b, and the factors of x and y in its Frobenius map. */
let twist: Pointer = 0;
let square: Pointer = 0;
let multiple: Pointer = 0;
let sum: Pointer = 0;

let cursor: usize = 0;
let end: usize = 0;
let subject = "";

/** The library's memory has a fixed size, with room for all that the runtime asks for. */
export function reserveInLibrary(size: u32): Pointer {
  const pointer = mcl(Mcl.malloc, size);
  if (!pointer) unreachable();
  return pointer;
}

function setCoordinate(result: Pointer, number: usize): bool {
  mcl(Mcl.send, received, <u32>number, NUMBER_SIZE);
  return mcl(Mcl.Fp_deserialize, result, received, NUMBER_SIZE) != 0;
}

/** Prepares a library that has just been loaded. */
export function startCurve(): void {
  if (mcl(Mcl.init, CURVE, BUILD)) unreachable();
  received = reserveInLibrary(NUMBER_SIZE);
  three = reserveInLibrary(FP);
  twist = reserveInLibrary(3 * FP2);
  square = reserveInLibrary(FP2);
  multiple = reserveInLibrary(G2);
  sum = reserveInLibrary(G2);
  mcl(Mcl.Fp_setInt32, three, 3);
  for (let index: u32 = 0; index < 6; index++) setCoordinate(twist + index * FP, TWIST_CONSTANTS + index * NUMBER_SIZE);
}

/** Reads 32 big-endian bytes, and gives whether they are below r. */
export function setScalar(result: Pointer, bytes: usize): bool {
  reverseNumber(NUMBER, bytes);
  mcl(Mcl.send, received, <u32>NUMBER, NUMBER_SIZE);
  return mcl(Mcl.Fr_deserialize, result, received, NUMBER_SIZE) != 0;
}

/** The `read` functions take from these bytes from now on. `name` is what a failure calls them. */
export function beginReading(bytes: Text, name: string): void {
  cursor = bytes.data;
  end = bytes.data + bytes.length;
  subject = name;
}

function refuseBytes(reason: string): void {
  fail(Fault.AssertionError, "invalid {s} bytes: {s}", literal(subject), literal(reason));
}

function take(size: usize): usize {
  if (end - cursor < size) refuseBytes(TOO_SHORT);
  cursor += size;
  return cursor - size;
}

export function readCount(): i32 {
  const count = load<u64>(take(8));
  if (count > <u64>i32.MAX_VALUE) refuseBytes(TOO_MANY);
  return <i32>count;
}

/** Gives the flags. */
function readFlagged(result: Pointer): i32 {
  copyBytes(NUMBER, take(NUMBER_SIZE), NUMBER_SIZE);
  const last = <i32>load<u8>(NUMBER, NUMBER_SIZE - 1);
  const flags = last & (LARGER | INFINITY);
  if (flags == (LARGER | INFINITY)) refuseBytes(BOTH_FLAGS);
  store<u8>(NUMBER, last ^ flags, NUMBER_SIZE - 1);
  if (!setCoordinate(result, NUMBER)) refuseBytes(INVALID);
  return flags;
}

/** The curve has r points, so each of them is in the group. */
export function readG1(point: Pointer): void {
  const y = point + FP;
  const flags = readFlagged(point);
  if (flags == INFINITY) {
    mcl(Mcl.G1_clear, point);
    return;
  }
  mcl(Mcl.Fp_mul, square, point, point);
  mcl(Mcl.Fp_mul, square, square, point);
  mcl(Mcl.Fp_add, square, square, three);
  if (mcl(Mcl.Fp_squareRoot, y, square)) refuseBytes(INVALID);
  mcl(Mcl.Fp_setInt32, y + FP, 1);
  if (mcl(Mcl.Fp_isNegative, y) != <u32>(flags == LARGER)) mcl(Mcl.G1_neg, point, point);
}

/** The twist's Frobenius map, ψ, in place. */
function applyFrobenius(point: Pointer): void {
  for (let at = FP; at < G2; at += FP2) mcl(Mcl.Fp_neg, point + at, point + at);
  mcl(Mcl.Fp2_mul, point, point, twist + FP2);
  mcl(Mcl.Fp2_mul, point + FP2, point + FP2, twist + 2 * FP2);
}

/**
 * With s as the seed, a point P of the twist has order r exactly if P + sP + ψ(sP) + ψ²(sP) = 2ψ³(sP). That takes a
 * third of the time of the library's own check. The library's multiplication assumes the order, so it cannot give sP.
 */
function isInSubgroup(point: Pointer): bool {
  mcl(Mcl.G2_normalize, multiple, point);
  for (let bit: u64 = (<u64>1) << 61; bit; bit >>= 1) {
    mcl(Mcl.G2_dbl, multiple, multiple);
    if (SEED & bit) mcl(Mcl.G2_add, multiple, multiple, point);
  }
  mcl(Mcl.G2_normalize, sum, point);
  for (let power = 0; power < 3; power++) {
    mcl(Mcl.G2_add, sum, sum, multiple);
    applyFrobenius(multiple);
  }
  mcl(Mcl.G2_dbl, multiple, multiple);
  return mcl(Mcl.G2_isEqual, sum, multiple) != 0;
}

export function readG2(point: Pointer): void {
  const y = point + FP2;
  if (!setCoordinate(point, take(NUMBER_SIZE))) refuseBytes(INVALID);
  const flags = readFlagged(point + FP);
  if (flags == INFINITY) {
    mcl(Mcl.G2_clear, point);
    return;
  }
  mcl(Mcl.Fp2_mul, square, point, point);
  mcl(Mcl.Fp2_mul, square, square, point);
  mcl(Mcl.Fp2_add, square, square, twist);
  if (mcl(Mcl.Fp2_squareRoot, y, square)) refuseBytes(INVALID);
  mcl(Mcl.Fp_setInt32, y + FP2, 1);
  mcl(Mcl.Fp_setInt32, y + FP2 + FP, 0);
  // The coefficients of u decide which y is the larger, and the real parts only on a tie.
  if (mcl(Mcl.Fp_isNegative, mcl(Mcl.Fp_isZero, y + FP) ? y : y + FP) != <u32>(flags == LARGER))
    mcl(Mcl.G2_neg, point, point);
  if (!isInSubgroup(point)) refuseBytes(INVALID);
}
