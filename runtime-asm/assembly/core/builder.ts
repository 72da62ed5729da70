import { Kind, Price } from "../generated/tables";
import { allocate, create, reallocate, shrink } from "./arena";
import { copyBytes } from "./copy";
import { charge } from "./gas";
import { Text, textValue, viewText } from "./text";
import { Value } from "./value";

/**
 * Builds a text in the arena. `point` and `text` widen it as a str needs; `byte` and `bytes` take raw bytes, and
 * may be mixed with those only for ASCII. It charges for the memory that it takes, and callers for their own loops.
 */
@unmanaged
export class Builder {
  length!: i32;
  shift!: i32;
  data!: usize;
  capacity!: i32;

  static begin(capacity: i32 = 64): Builder {
    const builder = create<Builder>();
    charge(Price.copy, capacity);
    builder.data = allocate(capacity);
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

  text(text: Text): void {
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
    if (value < 0) this.byte(0x2d);
    let magnitude = <u64>abs(value);
    let digits = 1;
    for (let bound: u64 = 10; digits < 19 && magnitude >= bound; bound *= 10) digits++;
    const at = this.reserve(digits);
    this.length += digits;
    while (digits--) {
      const digit = 0x30 + <i32>(magnitude % 10);
      if (this.shift) store<i32>(at + (digits << 2), digit);
      else store<u8>(at + digits, digit);
      magnitude /= 10;
    }
  }

  /** Ends the builder's life. */
  finishText(): Text {
    shrink(this.data, (<usize>this.capacity) << this.shift, (<usize>this.length) << this.shift);
    return viewText(this.data, this.length, this.shift);
  }

  @inline finish(kind: Kind = Kind.Str): Value {
    return textValue(kind, this.finishText());
  }
}
