// The `random` library: a stream of the SHA3-256 digests of `SEED|0`, `SEED|1` and so on.
import {
  allocate,
  Builder,
  charge,
  copyBytes,
  Environment,
  Fault,
  fail,
  isAbsent,
  isInteger,
  isSmall,
  listValue,
  NONE,
  newList,
  Price,
  small,
  smallOf,
  Text,
  Value,
} from "../core";
import { environment } from "../execution/environment";
import { writeStr } from "../format/repr";
import { floatValue } from "../number/float";
import { integerBitLength, integerFromBytes, toIndex, toSize } from "../number/integer";
import { add, subtract } from "../protocol/arithmetic";
import { equal, greater, isTrue, less, lessEqual } from "../protocol/compare";
import { getItem, length, setItem } from "../protocol/items";
import { encodeUtf8 } from "../text/utf8";
import { DIGEST_BYTES } from "./digest";
import { keccak, Padding } from "./sha3";

/** The most bits that always make a small int. */
const SMALL_BITS = 62;
const FLOAT_BITS = 53;

const BLOCK = memory.data(32, 16);
let unread = 0;
let blockNumber: i64 = 0;
/** `SEED|`. It is encoded only for the first block, since a surrogate in it fails no sooner. */
let seed: Text | null = null;
/** The UTF-8 of the seed, which is `seedLength` bytes long, then the last block's number. */
let hashed: Builder | null = null;
let seedLength = 0;

export function resetRandom(): void {
  seed = null;
}

function writeSeedPart(out: Builder, label: string, name: Environment, fallback: string): void {
  const value = environment(name);
  out.literal(label);
  if (isAbsent(value) || !isTrue(value)) out.literal(fallback);
  else writeStr(out, value);
}

export function randomSeed(salt: Value): Value {
  const out = Builder.begin(256);
  writeSeedPart(out, "chain_id=", Environment.chain_id, "");
  writeSeedPart(out, "|block_num=", Environment.block_num, "0");
  writeSeedPart(out, "|block_hash=", Environment.block_hash, "0");
  writeSeedPart(out, "|input_hash=", Environment.input_hash, "0");
  if (!isAbsent(salt)) {
    out.literal("|aux_salt=");
    writeStr(out, salt);
  }
  out.literal("|");
  seed = out.finishText();
  blockNumber = 0;
  unread = 0;
  return NONE;
}

function checkSeeded(): void {
  if (!seed) fail(Fault.AssertionError, "Random state not seeded. Call seed().");
}

function encodeSeed(): void {
  const bytes = encodeUtf8(changetype<Text>(seed));
  const encoded = Builder.begin(bytes.length + 20);
  encoded.text(bytes);
  hashed = encoded;
  seedLength = bytes.length;
}

function refill(): void {
  if (!blockNumber) encodeSeed();
  const input = changetype<Builder>(hashed);
  input.length = seedLength;
  input.integer(blockNumber++);
  copyBytes(BLOCK, keccak(input.data, input.length, Padding.Sha3), DIGEST_BYTES);
  unread = DIGEST_BYTES;
}

// @inline
function nextByte(): u32 {
  if (!unread) refill();
  return load<u8>(BLOCK + DIGEST_BYTES - unread--);
}

/** Bits come from whole bytes, most significant first, and the low surplus is dropped. */
function smallBits(count: i32): i64 {
  let bits: u64 = 0;
  for (let taken = 0; taken < count; taken += 8) bits = (bits << 8) | nextByte();
  return <i64>(bits >> (-count & 7));
}

function anyBits(count: i64): Value {
  if (count <= SMALL_BITS) return small(smallBits(<i32>count));
  const size = (count + 7) >> 3;
  const bytes = allocate(size);
  const surplus = <u32>(-count & 7);
  let window: u32 = 0;
  for (let index = 0; index < <i32>size; index++) {
    window = (window << 8) | nextByte();
    store<u8>(bytes + index, window >> surplus);
  }
  return integerFromBytes(bytes, <i32>size, true, false);
}

/** For a positive bound. */
function smallBelow(bound: i64): i64 {
  checkSeeded();
  const bits = 64 - <i32>clz(bound - 1);
  charge(Price.randomDraw);
  let drawn = smallBits(bits);
  while (drawn >= bound) drawn = smallBits(bits);
  return drawn;
}

export function randomRange(bound: Value): Value {
  checkSeeded();
  if (lessEqual(bound, small(0))) return fail(Fault.ValueError, "upper bound must be positive");
  if (!isInteger(bound)) return fail(Fault.AttributeError, "'{t}' object has no attribute 'bit_length'", bound);
  const limit = toIndex(bound);
  if (isSmall(limit)) return small(smallBelow(smallOf(limit)));
  const bits = integerBitLength(subtract(limit, small(1)));
  let drawn = anyBits(bits);
  while (!less(drawn, limit)) drawn = anyBits(bits);
  return drawn;
}

export function randomInteger(least: Value, greatest: Value): Value {
  if (greater(least, greatest)) return fail(Fault.ValueError, "empty range for randint()");
  return add(least, randomRange(add(subtract(greatest, least), small(1))));
}

export function randomBits(count: Value): Value {
  checkSeeded();
  if (less(count, small(0))) return fail(Fault.ValueError, "number of bits must be non-negative");
  return equal(count, small(0)) ? small(0) : anyBits(toSize(count));
}

export function randomFloat(): Value {
  checkSeeded();
  return floatValue(<f64>smallBits(FLOAT_BITS) / <f64>((<i64>1) << FLOAT_BITS));
}

export function randomChoice(items: Value): Value {
  const count = smallOf(length(items));
  if (!count) return fail(Fault.IndexError, "Cannot choose from an empty sequence");
  return getItem(items, small(smallBelow(count)));
}

export function randomChoices(items: Value, count: Value): Value {
  if (less(count, small(0))) return fail(Fault.ValueError, "number of choices must be non-negative");
  const chosen = newList();
  for (let left = toSize(count); left > 0; left--) chosen.push(randomChoice(items));
  return listValue(chosen);
}

export function randomShuffle(items: Value): Value {
  checkSeeded();
  for (let last = smallOf(length(items)) - 1; last > 0; last--) {
    const other = small(smallBelow(last + 1));
    const moved = getItem(items, other);
    const displaced = getItem(items, small(last));
    setItem(items, small(last), moved);
    setItem(items, other, displaced);
  }
  return NONE;
}
