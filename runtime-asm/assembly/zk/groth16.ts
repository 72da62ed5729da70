// Groth16 over BN254. With L = K₀ + x₁K₁ + x₂K₂ + …, a proof (A, B, C) holds for a key (α, β, γ, δ, K) if
//
//     e(A, B) · e(-L, γ) · e(-C, δ) · e(-α, β) = 1
//
// Keys that have passed their checks are cached in the library's memory, by the SHA-256 of their bytes. Decoding a
// key is paid for whether or not it is done, and takes nothing from the arena, so no receipt can show the cache.
import { chargeUnweighted, copyBytes, Fault, fail, List, Mcl, Price, sameBytes, Text } from "../core";
import { mcl, Pointer } from "../host/pairing";
import { DIGEST_BYTES } from "../library/digest";
import { sha256 } from "../library/sha256";
import { bytesOfHex, MOST_INPUTS } from "./arguments";
import {
  beginReading,
  FR,
  G1,
  G2,
  GT,
  NUMBER_SIZE,
  readCount,
  readG1,
  readG2,
  reserveInLibrary,
  setScalar,
  startCurve,
} from "./curve";

/** Where a key's bytes have the number of its points K, and the points. */
const COUNT_AT = 7 * NUMBER_SIZE;
const POINTS_AT = COUNT_AT + 8;

/** A decoded key: the Miller loop of -α and β, then γ, δ, and as many of the points K as inputs can reach. */
const GAMMA = GT;
const DELTA = GAMMA + G2;
const POINTS = DELTA + G2;
const KEY_SIZE = POINTS + (MOST_INPUTS + 1) * G1;

/** When the cache is full, its slots are reused in turn. */
const CACHED_KEYS: u32 = 64;
const DIGESTS = memory.data(CACHED_KEYS * DIGEST_BYTES, 8);
const IS_FILLED = memory.data(CACHED_KEYS);
let nextSlot: u32 = 0;
let keys: Pointer = 0;

/** Up to three pairs of points wait here for their Miller loop. */
let firsts: Pointer = 0;
let seconds: Pointer = 0;
let pairs: u32 = 0;

let first: Pointer = 0;
let second: Pointer = 0;
let scalars: Pointer = 0;
let product: Pointer = 0;

function openLibrary(): void {
  pairs = 0;
  if (!mcl(Mcl.open)) return;
  startCurve();
  memory.fill(IS_FILLED, 0, CACHED_KEYS);
  keys = reserveInLibrary(CACHED_KEYS * KEY_SIZE);
  firsts = reserveInLibrary(3 * G1);
  seconds = reserveInLibrary(3 * G2);
  first = reserveInLibrary(G1);
  second = reserveInLibrary(G2);
  scalars = reserveInLibrary(MOST_INPUTS * FR);
  product = reserveInLibrary(GT);
}

/** A pairing with infinity is 1, so it is left out. Normalizing is the library's only way to copy a point. */
function addPair(inG1: Pointer, inG2: Pointer, isInverse: bool): void {
  if (mcl(Mcl.G1_isZero, inG1) || mcl(Mcl.G2_isZero, inG2)) return;
  const copy = firsts + pairs * G1;
  mcl(Mcl.G1_normalize, copy, inG1);
  if (isInverse) mcl(Mcl.G1_neg, copy, copy);
  mcl(Mcl.G2_normalize, seconds + pairs++ * G2, inG2);
}

function loopOverPairs(result: Pointer): void {
  if (pairs) mcl(Mcl.millerLoopVec, result, firsts, seconds, pairs);
  else mcl(Mcl.GT_setInt32, result, 1);
  pairs = 0;
}

function decodeKey(key: Pointer, bytes: Text): void {
  beginReading(bytes, "verifying key");
  readG1(first);
  readG2(second);
  addPair(first, second, true);
  readG2(key + GAMMA);
  readG2(key + DELTA);
  const count = readCount();
  for (let index = 0; index < count; index++) readG1(index <= MOST_INPUTS ? key + POINTS + index * G1 : first);
  loopOverPairs(key);
}

function decodedKey(bytes: Text, digest: usize): Pointer {
  for (let slot: u32 = 0; slot < CACHED_KEYS; slot++) {
    if (load<bool>(IS_FILLED + slot) && sameBytes(DIGESTS + slot * DIGEST_BYTES, digest, DIGEST_BYTES)) {
      return keys + slot * KEY_SIZE;
    }
  }
  // A key that is refused leaves its slot empty, and next in turn.
  const slot = nextSlot;
  store<bool>(IS_FILLED + slot, false);
  copyBytes(DIGESTS + slot * DIGEST_BYTES, digest, DIGEST_BYTES);
  decodeKey(keys + slot * KEY_SIZE, bytes);
  store<bool>(IS_FILLED + slot, true);
  nextSlot = (slot + 1) % CACHED_KEYS;
  return keys + slot * KEY_SIZE;
}

/** The number of points K that a key claims, or that its bytes have room for if that is less. */
function pointsIn(key: Text): i32 {
  if (key.length < POINTS_AT) return 0;
  return <i32>min<u64>(load<u64>(key.data + COUNT_AT), (key.length - POINTS_AT) / NUMBER_SIZE);
}

/** The inputs are checked elements, at most `MOST_INPUTS`. As in Xian, their number is not compared with the key's. */
export function verifyProof(keyBytes: Text, proof: Text, inputs: List): bool {
  const points = pointsIn(keyBytes);
  chargeUnweighted(Price.zkKey);
  chargeUnweighted(Price.zkKeyPoint, points);
  chargeUnweighted(Price.zkProof);
  chargeUnweighted(Price.zkInput, inputs.length);
  const digest = sha256(keyBytes.data, keyBytes.length);
  openLibrary();
  const key = decodedKey(keyBytes, digest);

  beginReading(proof, "proof");
  readG1(first);
  readG2(second);
  addPair(first, second, false);
  readG1(first);
  addPair(first, key + DELTA, true);

  for (let index = 0; index < inputs.length; index++) {
    if (setScalar(scalars + index * FR, bytesOfHex(inputs.at(index)).data)) continue;
    fail(Fault.AssertionError, "public input is not a canonical BN254 field element");
  }
  if (!points) fail(Fault.AssertionError, "invalid verifying key bytes: the key has no points for its inputs");
  const terms = min(inputs.length, points - 1);
  if (terms) mcl(Mcl.G1_mulVec, first, key + POINTS + G1, scalars, terms);
  else mcl(Mcl.G1_clear, first);
  mcl(Mcl.G1_add, first, first, key + POINTS);
  addPair(first, key + GAMMA, true);

  loopOverPairs(product);
  mcl(Mcl.GT_mul, product, product, key);
  mcl(Mcl.finalExp, product, product);
  return mcl(Mcl.GT_isOne, product) != 0;
}
