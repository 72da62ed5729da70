import { Kind, Price } from "../generated/tables";
import { allocate, reallocate, shrink } from "./arena";
import { copyBytes } from "./copy";
import { charge } from "./gas";
import { Text, textValue } from "./text";
import { Value } from "./value";

const EIGHT_DIGITS: u64 = 100_000_000;
const ASCII_ZEROS: u64 = 0x3030_3030_3030_3030;
/** A sign and 19 digits. */
const LONGEST_INTEGER = 20;

/** The eight digits of a number below 10^8, one a byte, the first in the lowest. Each step splits all lanes at once. */
// @inline
function spreadDigits(number: u64): u64 {
  const halves = (number / 10_000) | ((number % 10_000) << 32);
  const hundreds = ((halves * 10_486) >> 20) & 0x7f_0000_007f;
  const pairs = hundreds | ((halves - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
  return tens | ((pairs - tens * 10) << 8);
}

/** Gives the address after the last digit. Writes at least eight bytes. */
function writeDigits(at: usize, number: u64): usize {
  if (number >= EIGHT_DIGITS) {
    at = writeDigits(at, number / EIGHT_DIGITS);
    store<u64>(at, spreadDigits(number % EIGHT_DIGITS) | ASCII_ZEROS);
    return at + 8;
  }
  const digits = spreadDigits(number);
  const zeros = ctz(digits | ((<u64>1) << 56)) >> 3;
  store<u64>(at, (digits | ASCII_ZEROS) >> (zeros << 3));
  return at + 8 - <usize>zeros;
}

/**
 * Builds a text in the arena. `point` and `text` widen it as a str needs; `byte` and `bytes` take raw bytes, and
 * may be mixed with those only for ASCII. It charges for the memory that it takes, and callers for their own loops.
 * It is laid out as a `Text`, which it becomes.
 */
@unmanaged
export class Builder {
  length!: i32;
  shift!: i32;
  data!: usize;
  capacity!: i32;

  static begin(capacity: i32 = 64): Builder {
    charge(Price.copy, capacity);
    const builder = changetype<Builder>(allocate(offsetof<Builder>() + <u64>capacity));
    builder.data = changetype<usize>(builder) + offsetof<Builder>();
    builder.length = 0;
    builder.shift = 0;
    builder.capacity = capacity;
    return builder;
  }

  /** Makes room for `count` more units, and gives their address. The caller then adds to `length`. */
  @inline reserve(count: i64): usize {
    if (count > <i64>(this.capacity - this.length)) this.grow(count);
    return this.data + ((<usize>this.length) << this.shift);
  }

  grow(count: i64): void {
    const capacity = max(min(count, (<i64>1) << 32) + this.length, <i64>this.capacity * 2);
    this.data = reallocate(this.data, (<usize>this.capacity) << this.shift, capacity << this.shift);
    charge(Price.copy, capacity << this.shift);
    this.capacity = <i32>capacity;
  }

  widen(): void {
    charge(Price.copy, (<i64>this.capacity) << 3);
    const wide = allocate((<u64>this.capacity) << 2);
    for (let index = 0; index < this.length; index++) store<u32>(wide + (index << 2), load<u8>(this.data + index));
    this.data = wide;
    this.shift = 2;
  }

  @inline byte(unit: i32): void {
    const at = this.reserve(1);
    if (this.shift) store<i32>(at, unit);
    else store<u8>(at, unit);
    this.length++;
  }

  point(code: i32): void {
    if (code > 127 && !this.shift) this.widen();
    this.byte(code);
  }

  bytes(data: usize, length: i32): void {
    const at = this.reserve(length);
    if (this.shift) {
      charge(Price.copy, (<i64>length) << 2);
      for (let index = 0; index < length; index++) store<u32>(at + (index << 2), load<u8>(data + index));
    } else copyBytes(at, data, length);
    this.length += length;
  }

  @inline text(text: Text): void {
    if (text.length <= 16 && this.capacity - this.length >= 16 && !(text.shift | this.shift)) {
      v128.store(this.data + this.length, v128.load(text.data));
      this.length += text.length;
    } else this.anyText(text);
  }

  anyText(text: Text): void {
    if (!text.shift) {
      this.bytes(text.data, text.length);
      return;
    }
    if (!this.shift) this.widen();
    copyBytes(this.reserve(text.length), text.data, text.size);
    this.length += text.length;
  }

  /** One of the runtime's ASCII literals. A short one is narrowed in a single step. */
  literal(ascii: string): void {
    const length = ascii.length;
    if (this.shift) {
      for (let index = 0; index < length; index++) this.byte(ascii.charCodeAt(index));
      return;
    }
    const at = this.reserve(length + 16);
    for (let index = 0; index < length; index += 16) {
      const from = changetype<usize>(ascii) + (index << 1);
      v128.store(at + index, i8x16.narrow_i16x8_u(v128.load(from), v128.load(from, 16)));
    }
    this.length += length;
  }

  integer(value: i64): void {
    const start = this.reserve(LONGEST_INTEGER);
    store<u8>(start, 0x2d);
    let count = <i32>(writeDigits(start + <usize>(value < 0), <u64>abs(value)) - start);
    this.length += count;
    if (this.shift) while (count--) store<u32>(start + (count << 2), load<u8>(start + count));
  }

  /** Ends the builder's life. */
  @inline finishText(): Text {
    shrink(this.data, (<usize>this.capacity) << this.shift, (<usize>this.length) << this.shift);
    const text = changetype<Text>(this);
    text.extra = 0;
    return text;
  }

  @inline finish(kind: Kind = Kind.Str): Value {
    return textValue(kind, this.finishText());
  }
}
