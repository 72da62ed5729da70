// SHA3-256, as FIPS 202 defines it, and Keccak-256, which differs only in its padding.
import { charge, copyBytes, Price, Value } from "../core";
import { digestHex } from "./digest";

export const enum Padding {
  Keccak = 0x01,
  Sha3 = 0x06,
}

const RATE: usize = 136;
const STATE_BYTES: usize = 200;
const ROUND_CONSTANTS = memory.data<u64>([
  0x0000000000000001, 0x0000000000008082, 0x800000000000808a, 0x8000000080008000, 0x000000000000808b,
  0x0000000080000001, 0x8000000080008081, 0x8000000000008009, 0x000000000000008a, 0x0000000000000088,
  0x0000000080008009, 0x000000008000000a, 0x000000008000808b, 0x800000000000008b, 0x8000000000008089,
  0x8000000000008003, 0x8000000000008002, 0x8000000000000080, 0x000000000000800a, 0x800000008000000a,
  0x8000000080008081, 0x8000000000008080, 0x0000000080000001, 0x8000000080008008,
]);

/** Lane (x, y) is at index x + 5y. The 25 lanes outnumber any machine's registers, so rounds go to and fro in memory. */
const STATE = memory.data(200, 16);
const OTHER_STATE = memory.data(200, 16);
const TAIL = memory.data(136, 16);

// @inline
function parity(column: usize): u64 {
  return (
    load<u64>(column) ^ load<u64>(column, 40) ^ load<u64>(column, 80) ^ load<u64>(column, 120) ^ load<u64>(column, 160)
  );
}

/** A lane after the theta and rho steps. */
// @inline
function lane(state: usize, index: usize, theta: u64, rotation: u64): u64 {
  return rotl(load<u64>(state + index * 8) ^ theta, rotation);
}

/** The chi step. */
// @inline
function storeRow(row: usize, a: u64, b: u64, c: u64, d: u64, e: u64): void {
  store<u64>(row, a ^ (~b & c));
  store<u64>(row, b ^ (~c & d), 8);
  store<u64>(row, c ^ (~d & e), 16);
  store<u64>(row, d ^ (~e & a), 24);
  store<u64>(row, e ^ (~a & b), 32);
}

/** The order in which the rows take their lanes is the pi step. */
// @inline
function round(from: usize, to: usize, constant: u64): void {
  const c0 = parity(from + 0);
  const c1 = parity(from + 8);
  const c2 = parity(from + 16);
  const c3 = parity(from + 24);
  const c4 = parity(from + 32);
  const d0 = c4 ^ rotl(c1, 1);
  const d1 = c0 ^ rotl(c2, 1);
  const d2 = c1 ^ rotl(c3, 1);
  const d3 = c2 ^ rotl(c4, 1);
  const d4 = c3 ^ rotl(c0, 1);
  storeRow(
    to + 0,
    lane(from, 0, d0, 0),
    lane(from, 6, d1, 44),
    lane(from, 12, d2, 43),
    lane(from, 18, d3, 21),
    lane(from, 24, d4, 14),
  );
  storeRow(
    to + 40,
    lane(from, 3, d3, 28),
    lane(from, 9, d4, 20),
    lane(from, 10, d0, 3),
    lane(from, 16, d1, 45),
    lane(from, 22, d2, 61),
  );
  storeRow(
    to + 80,
    lane(from, 1, d1, 1),
    lane(from, 7, d2, 6),
    lane(from, 13, d3, 25),
    lane(from, 19, d4, 8),
    lane(from, 20, d0, 18),
  );
  storeRow(
    to + 120,
    lane(from, 4, d4, 27),
    lane(from, 5, d0, 36),
    lane(from, 11, d1, 10),
    lane(from, 17, d2, 15),
    lane(from, 23, d3, 56),
  );
  storeRow(
    to + 160,
    lane(from, 2, d2, 62),
    lane(from, 8, d3, 55),
    lane(from, 14, d4, 39),
    lane(from, 15, d0, 41),
    lane(from, 21, d1, 2),
  );
  store<u64>(to, load<u64>(to) ^ constant);
}

function absorb(block: usize): void {
  for (let at: usize = 0; at < RATE; at += 8) store<u64>(STATE + at, load<u64>(STATE + at) ^ load<u64>(block + at));
  for (let at: usize = 0; at < 24 * 8; at += 16) {
    round(STATE, OTHER_STATE, load<u64>(ROUND_CONSTANTS + at));
    round(OTHER_STATE, STATE, load<u64>(ROUND_CONSTANTS + at, 8));
  }
}

/** Charges, and gives the address of the 32 bytes of the digest, which last until the next call. */
export function keccak(data: usize, size: usize, padding: Padding): usize {
  charge(Price.keccakBlock, size / RATE + 1);
  const spare = size % RATE;
  for (let at: usize = 0; at < RATE; at += 8) store<u64>(TAIL + at, 0);
  copyBytes(TAIL, data + size - spare, spare);
  store<u8>(TAIL + spare, padding);
  store<u8>(TAIL + RATE - 1, load<u8>(TAIL + RATE - 1) | 0x80);

  for (let at: usize = 0; at < STATE_BYTES; at += 8) store<u64>(STATE + at, 0);
  for (let at: usize = 0; at < size - spare; at += RATE) absorb(data + at);
  absorb(TAIL);
  return STATE;
}

export function sha3Hex(data: usize, size: i32): Value {
  return digestHex(keccak(data, size, Padding.Sha3));
}
