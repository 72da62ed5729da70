// A decimal is kept in base 10^9, so that text needs no change of base and a product is rescaled by dropping limbs.
import { allocate, Fault, fail, is, Kind, payloadOf, tagged, Value } from "../core";
import { limbAt, trimmedLength } from "./limbs";

export { toDecimal } from "./decimal-convert";
export { decimalDivide, decimalMultiply } from "./decimal-product";
export { decimalAdd, decimalSubtract } from "./decimal-sum";

export const PLACES = 30;
export const WHOLE_DIGITS = 61;
export const FRACTION_LIMBS = 4;
export const DECIMAL_LIMBS = 11;
export const DECIMAL_BYTES = 48;
/** The lowest limb holds three of the thirty places, and so is a multiple of this. */
const LAST_PLACE: u32 = 1_000_000;
/** The highest limb holds seven of the whole digits. */
const TOP_LIMB_BOUND: u64 = 10_000_000;
export const BASE: i32 = 1_000_000_000;

/** Eleven limbs of nine digits, least significant first, then the length and the sign. Zero is not negative. */
@unmanaged
export class Decimal {
  @inline get limbs(): usize {
    return changetype<usize>(this);
  }

  /** The limbs from here up are 0. */
  @inline get length(): i32 {
    return load<u16>(changetype<usize>(this), 44);
  }

  @inline get negative(): bool {
    return load<u16>(changetype<usize>(this), 46) != 0;
  }

  /** The index of the lowest limb that is not 0. Not for zero. */
  @inline get lowest(): i32 {
    let index = 0;
    while (!limbAt(this.limbs, index)) index++;
    return index;
  }

  @inline get isWhole(): bool {
    return !v128.any_true(v128.load(this.limbs));
  }

  @inline get value(): Value {
    return tagged(Kind.Decimal, changetype<usize>(this));
  }

  @inline clear(): Decimal {
    v128.store(this.limbs, i32x4.splat(0));
    v128.store(this.limbs, i32x4.splat(0), 16);
    v128.store(this.limbs, i32x4.splat(0), 32);
    return this;
  }

  /** Drops the digits beyond the last place. */
  @inline cut(): Decimal {
    const lowest = load<u32>(this.limbs);
    store<u32>(this.limbs, lowest - (lowest % LAST_PLACE));
    return this;
  }

  /** Completes a decimal whose limbs are set, none of them at or above `length`. */
  @inline finish(length: i32, negative: bool): Decimal {
    const trimmed = trimmedLength(this.limbs, length);
    if (limbAt(this.limbs, DECIMAL_LIMBS - 1) >= TOP_LIMB_BOUND) failOutOfRange();
    store<u32>(changetype<usize>(this), trimmed | ((<i32>(negative && trimmed > 0)) << 16), 44);
    return this;
  }
}

export function failOutOfRange(): void {
  fail(Fault.DecimalOverflowError, "The value exceeds the supported decimal range.");
}

// @inline
export function asDecimal(value: Value): Decimal {
  assert(is(value, Kind.Decimal));
  return changetype<Decimal>(payloadOf(value));
}

/** Zero, until its limbs are set and it is finished. */
// @inline
export function newDecimal(): Decimal {
  return changetype<Decimal>(allocate(DECIMAL_BYTES)).clear();
}

const TRANSIENT = memory.data(DECIMAL_BYTES, 16);

/** As `newDecimal`, outside the arena. It lasts until the next call, so no contract may see it. */
// @inline
export function transientDecimal(): Decimal {
  return changetype<Decimal>(TRANSIENT).clear();
}

/** The source may lie in memory that was just freed. */
export function copyDecimal(source: Decimal, negative: bool): Value {
  const length = source.length;
  const copy = changetype<Decimal>(allocate(DECIMAL_BYTES));
  for (let at: usize = 0; at < <usize>DECIMAL_BYTES; at += 16)
    v128.store(copy.limbs + at, v128.load(source.limbs + at));
  return copy.finish(length, negative).value;
}

export function decimalIsNegative(value: Value): bool {
  return asDecimal(value).negative;
}
