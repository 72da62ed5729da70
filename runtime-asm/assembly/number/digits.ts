// Floats and decimals meet text, and each other, as a run of decimal digits. There is one such run, which every
// conversion fills afresh.
import { Builder, charge, Price, Text } from "../core";
import { Character, GROUP, isDigit, isSign, lowerCase, peek, storeGroup } from "./characters";

/** More than the 768 that can decide how a float is rounded. */
export const DIGIT_CAPACITY = 800;
/** Either side of the digits, for reading and writing whole words. */
const MARGIN = 32;
export const DIGIT_BUFFER = memory.data(DIGIT_CAPACITY + 2 * MARGIN, 16) + MARGIN;
/** Far beyond the range of any number, and safe to add a precision to. */
const POINT_BOUND: i64 = 1 << 29;

/** The magnitude is `0.DIGITS * 10 ** point`. The digits neither start nor end with 0; zero has none, and point 1. */
@unmanaged
export class Digits {
  start!: usize;
  count!: i32;
  point!: i32;
  negative!: bool;

  @inline at(index: i32): i32 {
    return <i32>load<u8>(this.start + index) - Character.Zero;
  }

  /** Takes the characters between two addresses in the buffer, with the point after so many of them. */
  assign(start: usize, end: usize, point: i32): Digits {
    while (end > start && <i32>load<u8>(end - 1) == Character.Zero) end--;
    for (; start < end && <i32>load<u8>(start) == Character.Zero; start++) point--;
    this.start = start;
    this.count = <i32>(end - start);
    this.point = end > start ? point : 1;
    return this;
  }

  /** Becomes `coefficient * 10 ** exponent`. The coefficient has at most 18 digits. */
  assignScaled(coefficient: u64, exponent: i32): Digits {
    storeGroup(DIGIT_BUFFER, coefficient / GROUP);
    storeGroup(DIGIT_BUFFER + 9, coefficient % GROUP);
    return this.assign(DIGIT_BUFFER, DIGIT_BUFFER + 18, 18 + exponent);
  }

  /** Keeps so many digits, rounding half to even. */
  round(kept: i64): Digits {
    if (kept >= this.count) return this;
    if (kept < 0) return this.assign(this.start, this.start, 0);
    let count = <i32>kept;
    const next = this.at(count);
    const odd = count > 0 && (this.at(count - 1) & 1) != 0;
    if (next < 5 || (next == 5 && count + 1 == this.count && !odd)) {
      return this.assign(this.start, this.start + count, this.point);
    }
    while (count > 0 && this.at(count - 1) == 9) count--;
    store<u8>(this.start + max(count - 1, 0), Character.Zero + 1 + (count ? this.at(count - 1) : 0));
    this.count = max(count, 1);
    if (!count) this.point++;
    return this;
  }

  /** Writes the magnitude with `whole` digits before the point, and zeros to make at least `places` after it. */
  write(out: Builder, whole: i32, places: i64 = 0, bareDot: bool = false): void {
    const before = min(max(whole, 0), this.count);
    out.bytes(this.start, before);
    if (max(whole, 1) > before) writeZeros(out, max(whole, 1) - before);
    const after = this.count > before ? this.count - whole : 0;
    if (after || places > 0 || bareDot) out.byte(Character.Point);
    if (after) {
      if (whole < 0) writeZeros(out, -whole);
      out.bytes(this.start + before, this.count - before);
    }
    if (places > after) writeZeros(out, places - after);
  }
}

const RUN = memory.data(16, 8);

// @inline
export function beginDigits(negative: bool): Digits {
  const digits = changetype<Digits>(RUN);
  digits.negative = negative;
  return digits;
}

function writeZeros(out: Builder, count: i64): void {
  charge(Price.paddingZero, count);
  out.reserve(count);
  for (let index: i64 = 0; index < count; index++) out.byte(Character.Zero);
}

export function writeExponent(out: Builder, letter: i32, exponent: i64, twoDigits: bool = false): void {
  out.byte(letter);
  out.byte(exponent < 0 ? Character.Minus : Character.Plus);
  if (twoDigits && abs(exponent) < 10) out.byte(Character.Zero);
  out.integer(abs(exponent));
}

/** What `scanExponent` saturates at, and what it gives for a malformed exponent. */
export const EXPONENT_BOUND: i64 = 4_000_000_000_000_000_000;
export const MALFORMED: i64 = i64.MIN_VALUE;

/** The rest of a narrow text as a signed decimal number. */
export function scanExponent(text: Text, start: i32): i64 {
  let index = start + <i32>isSign(peek(text, start));
  if (index >= text.length) return MALFORMED;
  let exponent: i64 = 0;
  for (; index < text.length; index++) {
    const unit = peek(text, index);
    if (!isDigit(unit)) return MALFORMED;
    exponent = exponent >= EXPONENT_BOUND / 10 ? EXPONENT_BOUND : exponent * 10 + (unit - Character.Zero);
  }
  return peek(text, start) == Character.Minus ? -exponent : exponent;
}

/** Gathers digits in the buffer. Those that do not fit leave only a last digit that says whether any was not 0. */
@unmanaged
export class DigitSink {
  count!: i32;
  /** Leading zeros, which are not kept. */
  skipped!: i32;

  @inline static begin(): DigitSink {
    const sink = changetype<DigitSink>(memory.data(8, 8));
    sink.count = 0;
    sink.skipped = 0;
    return sink;
  }

  push(unit: i32): void {
    if (unit == Character.Zero && !this.count) this.skipped++;
    else if (this.count < DIGIT_CAPACITY) store<u8>(DIGIT_BUFFER + this.count++, unit);
    else if (unit != Character.Zero) store<u8>(DIGIT_BUFFER + DIGIT_CAPACITY - 1, unit);
  }

  /** Takes the digits that start at an index, and gives the index after them. */
  take(text: Text, index: i32): i32 {
    if (!this.count) for (; peek(text, index) == Character.Zero; index++) this.skipped++;
    while (this.count + 16 <= DIGIT_CAPACITY) {
      const units = v128.load(text.data + index);
      v128.store(DIGIT_BUFFER + this.count, units);
      const others = i8x16.bitmask(i8x16.gt_u(i8x16.sub(units, i8x16.splat(0x30)), i8x16.splat(9)));
      const run = min(ctz(others | 0x10000), text.length - index);
      this.count += run;
      index += run;
      if (run < 16) return index;
    }
    for (; isDigit(peek(text, index)); index++) this.push(peek(text, index));
    return index;
  }

  /** The point comes after so many of the digits that were offered. */
  @inline finish(negative: bool, point: i64): Digits {
    const bounded = max(min(point - this.skipped, POINT_BOUND), -POINT_BOUND);
    return beginDigits(negative).assign(DIGIT_BUFFER, DIGIT_BUFFER + this.count, <i32>bounded);
  }
}

/**
 * Reads a narrow text that is exactly a sign, digits with a point, and an exponent, or gives null. So it does if the
 * exponent lies outside the bounds. Free of charge.
 */
export function scanDigits(text: Text, lowest: i64 = -EXPONENT_BOUND, highest: i64 = EXPONENT_BOUND): Digits | null {
  if (text.shift) return null;
  const sink = DigitSink.begin();
  const start = <i32>isSign(peek(text, 0));
  let index = sink.take(text, start);
  const whole = index - start;
  if (peek(text, index) == Character.Point) index = sink.take(text, index + 1);
  if (!sink.count && !sink.skipped) return null;
  let exponent: i64 = 0;
  if (index < text.length) {
    exponent = lowerCase(peek(text, index)) == Character.E ? scanExponent(text, index + 1) : MALFORMED;
    if (exponent < lowest || exponent > highest) return null;
  }
  return sink.finish(peek(text, 0) == Character.Minus, exponent + whole);
}

/** Removes the underscores of a text in place. If it is strict, one that is not between digits stays. */
export function dropUnderscores(text: Text, strict: bool): void {
  let length = 0;
  let previous = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = peek(text, index);
    const dropped = unit == Character.Underscore && (!strict || (isDigit(previous) && isDigit(peek(text, index + 1))));
    if (!dropped) store<u8>(text.data + length++, unit);
    previous = unit;
  }
  text.length = length;
}
