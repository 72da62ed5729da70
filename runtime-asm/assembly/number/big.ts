import { allocate, fitsSmall, is, isSmall, Kind, payloadOf, releaseTo, small, smallOf, tagged, Value } from "../core";
import { limbAddress, limbAt, setLimb, trimmedLength } from "./limbs";

const HEADER_BYTES: usize = 8;

/** A sign and a trimmed magnitude, whose limbs follow. As a value it never fits a small int. */
@unmanaged
export class Big {
  length!: i32;
  negative!: bool;

  @inline get limbs(): usize {
    return changetype<usize>(this) + HEADER_BYTES;
  }

  @inline get size(): usize {
    return HEADER_BYTES + ((<usize>this.length) << 2);
  }

  /** 0 beyond the length. */
  @inline at(index: i32): u64 {
    return index < this.length ? limbAt(this.limbs, index) : 0;
  }

  @inline get bitLength(): i32 {
    return this.length ? (this.length << 5) - <i32>clz(<u32>limbAt(this.limbs, this.length - 1)) : 0;
  }

  /** The 64 bits of the magnitude from this one up. */
  bitsFrom(position: i32): u64 {
    const index = position >> 5;
    const shift = <u64>(position & 31);
    const low = this.at(index) | (this.at(index + 1) << 32);
    return shift ? (low >> shift) | (this.at(index + 2) << (64 - shift)) : low;
  }

  /** Whether the magnitude has a bit set below this one. */
  anyBitBelow(position: i32): bool {
    const index = position >> 5;
    const partial = this.at(index) & (((<u64>1) << (position & 31)) - 1);
    return partial != 0 || trimmedLength(this.limbs, min(index, this.length)) > 0;
  }
}

const FIRST_VIEW = memory.data(16, 8);
const SECOND_VIEW = memory.data(16, 8);
/** Room for the largest float. */
const TRANSIENT = memory.data(160, 8);

// @inline
function fill(big: Big, integer: i64): Big {
  const magnitude = <u64>abs(integer);
  store<u64>(big.limbs, magnitude);
  big.length = (95 - <i32>clz(magnitude)) >> 5;
  big.negative = integer < 0;
  return big;
}

/** Any int but a bool as a Big. That of a small int lasts until the next call. */
// @inline
export function viewFirst(value: Value): Big {
  return isSmall(value) ? fill(changetype<Big>(FIRST_VIEW), smallOf(value)) : asBig(value);
}

/** As `viewFirst`, for a second operand. */
// @inline
export function viewSecond(value: Value): Big {
  return isSmall(value) ? fill(changetype<Big>(SECOND_VIEW), smallOf(value)) : asBig(value);
}

// @inline
export function asBig(value: Value): Big {
  assert(is(value, Kind.BigInt));
  return changetype<Big>(payloadOf(value));
}

// @inline
function bigValue(big: Big): Value {
  return tagged(Kind.BigInt, changetype<usize>(big));
}

/** The newest block of the arena, for `finishBig`. */
// @inline
export function beginBig(capacity: i32): Big {
  return changetype<Big>(allocate(HEADER_BYTES + ((<u64>capacity) << 2)));
}

/** A Big outside the arena, for `canonical`. It lasts until the next call, so no contract may see it. */
// @inline
export function transientBig(): Big {
  return changetype<Big>(TRANSIENT);
}

/** The value of the first `length` limbs, which need not be trimmed. */
// @inline
export function canonical(big: Big, length: i32, negative: bool): Value {
  big.length = trimmedLength(big.limbs, length);
  big.negative = negative;
  if (big.length <= 2) {
    const magnitude = big.at(0) | (big.at(1) << 32);
    if (magnitude < ((<u64>1) << 62) + <u64>negative) return small(negative ? -(<i64>magnitude) : <i64>magnitude);
  }
  return bigValue(big);
}

/** As `canonical`, and frees what the value does not need, along with anything allocated since `beginBig`. */
// @inline
export function finishBig(big: Big, length: i32, negative: bool): Value {
  const value = canonical(big, length, negative);
  releaseTo(changetype<usize>(big) + (isSmall(value) ? 0 : (big.size + 7) & ~7));
  return value;
}

/** Copies upward, so the target may overlap the source from below. */
// @inline
export function copyLimbs(target: usize, source: usize, length: i32): void {
  let index = 0;
  for (; index + 1 < length; index += 2) store<u64>(limbAddress(target, index), load<u64>(limbAddress(source, index)));
  if (index < length) setLimb(target, index, limbAt(source, index));
}

/** A new int with this magnitude, which may lie in memory that was just freed. */
export function copyBig(source: Big, negative: bool): Value {
  const length = source.length;
  const copy = beginBig(length);
  copyLimbs(copy.limbs, source.limbs, length);
  return finishBig(copy, length, negative);
}

/** Frees all that was allocated since the mark, except this int. The work that made it has paid for moving it. */
export function keepOnly(mark: usize, value: Value): Value {
  releaseTo(mark);
  return isSmall(value) || payloadOf(value) < mark ? value : copyBig(asBig(value), asBig(value).negative);
}

/** An int that outlasts the transient one. */
export function lasting(value: Value): Value {
  return isSmall(value) ? value : copyBig(asBig(value), asBig(value).negative);
}

export function integerFromI64(integer: i64): Value {
  return fitsSmall(integer) ? small(integer) : bigValue(fill(beginBig(2), integer));
}
