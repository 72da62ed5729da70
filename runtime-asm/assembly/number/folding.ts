// Remainders by a modulus that comes again and again, as in field arithmetic. Each step of long division waits for the one
// before. With the powers of the radix B reduced beforehand, the upper half of a dividend folds onto the lower all at once:
//
//     low + h₀·Bⁿ + h₁·Bⁿ⁺¹ + …   ≡   low + h₀·(Bⁿ mod m) + h₁·(Bⁿ⁺¹ mod m) + …
//
// which leaves two steps. The powers are only a cache: the caller charges and allocates the same with them or without.
import { fixedFold, KERNEL_LIMBS, LEAST_FOLDED } from "../generated/kernels";
import { Big, copyLimbs } from "./big";
import { divideLimbs, limbAt, setLimb, trimmedLength } from "./limbs";

const ROW_BYTES = 4 * KERNEL_LIMBS;
/** Working the powers out costs about two divisions, so it waits until a modulus has been seen this often. */
const SIGHTINGS = 3;
const SLOTS: u32 = 4;

/** A modulus, and after it a row for each of its powers. */
@unmanaged
class Slot {
  length!: i32;
  sightings!: i32;

  @inline get modulus(): usize {
    return changetype<usize>(this) + offsetof<Slot>();
  }

  @inline get powers(): usize {
    return this.modulus + ROW_BYTES;
  }
}

const SLOT_BYTES = 8 + ROW_BYTES * (1 + KERNEL_LIMBS);
const CACHE = memory.data(<i32>SLOTS * SLOT_BYTES, 8);
const SCRATCH = memory.data(2 * ROW_BYTES + 8, 8);

function reducePowers(slot: Slot): void {
  const length = slot.length;
  memory.fill(SCRATCH, 0, ROW_BYTES);
  setLimb(SCRATCH, length - 1, 1);
  for (let row = 0; row < length; row++) {
    memory.copy(SCRATCH + 4, SCRATCH, 4 * length);
    setLimb(SCRATCH, 0, 0);
    divideLimbs(SCRATCH, length + 1, slot.modulus, length);
    copyLimbs(slot.powers + row * ROW_BYTES, SCRATCH, length);
  }
}

/** 0 unless the modulus has been seen often enough. */
// @inline
function powersOf(modulus: Big): usize {
  const length = modulus.length;
  const mixed = <u32>(limbAt(modulus.limbs, 0) + limbAt(modulus.limbs, length - 1)) * 0x9e3779b1;
  const slot = changetype<Slot>(CACHE + ((mixed >> 16) % SLOTS) * SLOT_BYTES);
  let difference = <u64>(slot.length ^ length);
  for (let index = 0; index < length; index++) difference |= limbAt(slot.modulus, index) ^ limbAt(modulus.limbs, index);
  if (difference) {
    slot.length = length;
    slot.sightings = 0;
    copyLimbs(slot.modulus, modulus.limbs, length);
  }
  if (slot.sightings == SIGHTINGS) return slot.powers;
  if (++slot.sightings == SIGHTINGS) reducePowers(slot);
  return 0;
}

/**
 * Leaves the remainder of the magnitudes at the start of `work`, if folding is the quicker way to it. The work has room
 * for the dividend and two more limbs.
 */
// @inline
export function foldRemainder(work: usize, dividend: Big, modulus: Big): bool {
  const length = modulus.length;
  const upper = dividend.length - length;
  if (length < LEAST_FOLDED || length > KERNEL_LIMBS || upper < LEAST_FOLDED - 1 || upper > length) return false;
  const powers = powersOf(modulus);
  if (!powers) return false;
  let source = dividend.limbs;
  if (upper < length) {
    for (let at = 0; at < 2 * ROW_BYTES; at += 16) v128.store(SCRATCH + at, i32x4.splat(0));
    copyLimbs(SCRATCH, source, dividend.length);
    source = SCRATCH;
  }
  fixedFold(work, source, powers, length);
  divideLimbs(work, max(trimmedLength(work, length + 2), length), modulus.limbs, length);
  return true;
}
