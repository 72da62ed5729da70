// Hashes are keyed at random for each engine, against collision floods. No receipt may depend on one.
// compiler/wasm/paths/searches.ts computes `hashWord` inline.
import { Address, HASH_MULTIPLIER } from "../generated/tables";
import { Text } from "./text";

// @inline
function firstKey(): u64 {
  return load<u64>(Address.hashKeys);
}

// @inline
function secondKey(): u64 {
  return load<u64>(Address.hashKeys, 8);
}

export function seedHashes(first: u64, second: u64): void {
  store<u64>(Address.hashKeys, first | 1);
  store<u64>(Address.hashKeys, second | 1, 8);
}

/** Folds a word into a running hash. Both multipliers are secret, so differences cannot be made to cancel. */
// @inline
export function mixHash(state: u64, word: u64): u64 {
  let mixed = (state ^ word) * firstKey();
  mixed = (mixed ^ (mixed >>> 32)) * secondKey();
  return mixed ^ (mixed >>> 29);
}

/** Never 0. */
// @inline
export function finishHash(state: u64): u32 {
  return <u32>((state * HASH_MULTIPLIER) >>> 32) | 0x8000_0000;
}

// @inline
export function hashWord(word: u64): u32 {
  return finishHash(mixHash(secondKey(), word));
}

export function hashBytes(data: usize, size: usize): u32 {
  let even = secondKey() + size;
  let odd = firstKey();
  let at: usize = 0;
  for (; at + 16 <= size; at += 16) {
    even = mixHash(even, load<u64>(data + at));
    odd = mixHash(odd, load<u64>(data + at, 8));
  }
  if (at + 8 <= size) {
    odd = mixHash(odd, load<u64>(data + at));
    at += 8;
  }
  const tail = load<u64>(data + at) & (((<u64>1) << ((size - at) << 3)) - 1);
  return finishHash(mixHash(even, tail) + odd);
}

/** Of a str or bytes. Free of charge; callers pay by length, whether or not the hash was cached. */
// @inline
export function hashText(text: Text): u32 {
  if (!text.extra) text.extra = hashBytes(text.data, text.size);
  return text.extra;
}
