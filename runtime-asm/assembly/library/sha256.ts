// SHA-256, as FIPS 180-4 defines it. The message schedule runs four words at a time, beside the scalar rounds.
import { charge, copyBytes, Price } from "../core";

const BLOCK: usize = 64;
const ROUND_CONSTANTS = memory.data<u32>(
  [
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5, 0xd807aa98,
    0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174, 0xe49b69c1, 0xefbe4786,
    0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da, 0x983e5152, 0xa831c66d, 0xb00327c8,
    0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13,
    0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85, 0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819,
    0xd6990624, 0xf40e3585, 0x106aa070, 0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a,
    0x5b9cca4f, 0x682e6ff3, 0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7,
    0xc67178f2,
  ],
  16,
);
const INITIAL_STATE = memory.data<u32>(
  [0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19],
  16,
);

const STATE = memory.data(32, 16);
/** The next eight words of the schedule, with their round constants added. */
const SCHEDULE = memory.data(32, 16);
/** The end of the message and its padding. */
const TAIL = memory.data(128, 16);

// @inline
function loadBigEndian(address: usize): v128 {
  const words = v128.load(address);
  return i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

/** Two rotations and a shift of each word, exclusive-ored. */
// @inline
function scramble(words: v128, first: i32, second: i32, shift: i32): v128 {
  const right = v128.xor(v128.xor(i32x4.shr_u(words, first), i32x4.shr_u(words, second)), i32x4.shr_u(words, shift));
  return v128.xor(right, v128.xor(i32x4.shl(words, 32 - first), i32x4.shl(words, 32 - second)));
}

/** The four words that follow these sixteen. The last two depend on the first two. */
// @inline
function extend(first: v128, second: v128, third: v128, fourth: v128): v128 {
  const zero = i32x4.splat(0);
  let words = i32x4.add(first, scramble(v128.shuffle<u32>(first, second, 1, 2, 3, 4), 7, 18, 3));
  words = i32x4.add(words, v128.shuffle<u32>(third, fourth, 1, 2, 3, 4));
  words = i32x4.add(words, scramble(v128.shuffle<u32>(fourth, zero, 2, 3, 4, 5), 17, 19, 10));
  return i32x4.add(words, scramble(v128.shuffle<u32>(zero, words, 2, 3, 4, 5), 17, 19, 10));
}

// @inline
function choose(e: u32, f: u32, g: u32): u32 {
  return (g ^ (e & (f ^ g))) + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25));
}

// @inline
function vote(a: u32, b: u32, c: u32): u32 {
  return (b ^ ((a ^ b) & (b ^ c))) + (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22));
}

// @inline
function accumulate(offset: usize, word: u32): void {
  store<u32>(STATE + offset, load<u32>(STATE + offset) + word);
}

function compress(block: usize): void {
  let a = load<u32>(STATE, 0);
  let b = load<u32>(STATE, 4);
  let c = load<u32>(STATE, 8);
  let d = load<u32>(STATE, 12);
  let e = load<u32>(STATE, 16);
  let f = load<u32>(STATE, 20);
  let g = load<u32>(STATE, 24);
  let h = load<u32>(STATE, 28);
  let first = loadBigEndian(block);
  let second = loadBigEndian(block + 16);
  let third = loadBigEndian(block + 32);
  let fourth = loadBigEndian(block + 48);
  for (let offset: usize = 0; offset < 256; offset += 32) {
    v128.store(SCHEDULE, i32x4.add(first, v128.load(ROUND_CONSTANTS + offset)));
    v128.store(SCHEDULE, i32x4.add(second, v128.load(ROUND_CONSTANTS + offset, 16)), 16);
    if (offset < 192) {
      const fifth = extend(first, second, third, fourth);
      const sixth = extend(second, third, fourth, fifth);
      first = third;
      second = fourth;
      third = fifth;
      fourth = sixth;
    } else {
      first = third;
      second = fourth;
    }
    h += load<u32>(SCHEDULE, 0) + choose(e, f, g);
    d += h;
    h += vote(a, b, c);
    g += load<u32>(SCHEDULE, 4) + choose(d, e, f);
    c += g;
    g += vote(h, a, b);
    f += load<u32>(SCHEDULE, 8) + choose(c, d, e);
    b += f;
    f += vote(g, h, a);
    e += load<u32>(SCHEDULE, 12) + choose(b, c, d);
    a += e;
    e += vote(f, g, h);
    d += load<u32>(SCHEDULE, 16) + choose(a, b, c);
    h += d;
    d += vote(e, f, g);
    c += load<u32>(SCHEDULE, 20) + choose(h, a, b);
    g += c;
    c += vote(d, e, f);
    b += load<u32>(SCHEDULE, 24) + choose(g, h, a);
    f += b;
    b += vote(c, d, e);
    a += load<u32>(SCHEDULE, 28) + choose(f, g, h);
    e += a;
    a += vote(b, c, d);
  }
  accumulate(0, a);
  accumulate(4, b);
  accumulate(8, c);
  accumulate(12, d);
  accumulate(16, e);
  accumulate(20, f);
  accumulate(24, g);
  accumulate(28, h);
}

/** Charges, and gives the address of the 32 bytes of the digest, which last until the next call. */
export function sha256(data: usize, size: usize): usize {
  const spare = size % BLOCK;
  const tailSize: usize = spare + 9 > BLOCK ? 2 * BLOCK : BLOCK;
  charge(Price.sha256Block, (size - spare + tailSize) / BLOCK);
  for (let at: usize = 0; at < tailSize; at += 16) v128.store(TAIL + at, i32x4.splat(0));
  copyBytes(TAIL, data + size - spare, spare);
  store<u8>(TAIL + spare, 0x80);
  store<u64>(TAIL + tailSize - 8, bswap<u64>((<u64>size) << 3));

  copyBytes(STATE, INITIAL_STATE, 32);
  for (let at: usize = 0; at < size - spare; at += BLOCK) compress(data + at);
  for (let at: usize = 0; at < tailSize; at += BLOCK) compress(TAIL + at);
  v128.store(STATE, loadBigEndian(STATE));
  v128.store(STATE + 16, loadBigEndian(STATE + 16));
  return STATE;
}
