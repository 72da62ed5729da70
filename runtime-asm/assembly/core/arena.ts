// A transaction's values live in a bump arena. Its size is part of the receipt (MemoryError), so what an operation
// allocates must follow from its operands alone: never from a hash, an address or what is cached.
import { Address, DOUBLING_BYTES, Feature, Limit } from "../generated/tables";
import { failOutOfMemory } from "./errors";
import { doubleGasWeight } from "./gas";

/** Readable and writable bytes past the end of any allocation, for whole-vector loads. Their contents are garbage. */
const SLACK: usize = 64;
const UNLIMITED: usize = 0xf000_0000;

let top: usize = Address.arena;
/** Where the transaction's allowance ends. */
let allowance: usize = UNLIMITED;
/** Where gas next starts to count double, how often it has, and how far off that was when the allowance was lifted. */
let doubling: usize = UNLIMITED;
let doublings = 0;
let untilDoubling: usize = 0;
/** The least of those two and the end of memory. */
let limit: usize = 0;

function updateLimit(): void {
  limit = min(min(allowance, doubling), ((<usize>memory.size()) << 16) - SLACK);
}

/** Makes memory reach `end`, whatever the allowance. If the host has none left, that is a trap. */
export function growTo(end: u64): void {
  const missing = <i64>((end + SLACK + 0xffff) >> 16) - memory.size();
  if (missing > 0 && memory.grow(<i32>max<i64>(missing, 256)) < 0) unreachable();
  updateLimit();
}

function passDoubling(): void {
  doubleGasWeight();
  const passed = DOUBLING_BYTES[doublings++];
  doubling = doublings < DOUBLING_BYTES.length ? doubling + (DOUBLING_BYTES[doublings] - passed) : UNLIMITED;
}

function makeRoom(bytes: u64): void {
  if (bytes > <u64>(allowance - top)) failOutOfMemory();
  while (Feature.paidMisses && bytes > <u64>(doubling - top)) passDoubling();
  growTo(<u64>top + ((bytes + 7) & ~7));
}

/** Uninitialized memory, aligned to 8 bytes. Any size may be asked for; the caller pays gas for filling it. */
// @inline
export function allocate(bytes: u64): usize {
  if (bytes > <u64>(limit - top)) makeRoom(bytes);
  const address = top;
  top = address + ((<usize>bytes + 7) & ~7);
  return address;
}

/** An uninitialized instance of an unmanaged class. */
// @inline
export function create<T>(): T {
  return changetype<T>(allocate(offsetof<T>()));
}

/** Enlarges a block, in place if it is the newest. The caller pays for copying `size` bytes either way. */
export function reallocate(address: usize, size: usize, newSize: u64): usize {
  if (address + ((size + 7) & ~7) == top && size != 0) {
    top = address;
    return allocate(newSize);
  }
  const moved = allocate(newSize);
  memory.copy(moved, address, size);
  return moved;
}

/** Gives back the end of a block, if it is the newest. */
// @inline
export function shrink(address: usize, size: usize, newSize: usize): void {
  if (address + ((size + 7) & ~7) == top) top = address + ((newSize + 7) & ~7);
}

// @inline
export function arenaTop(): usize {
  return top;
}

/** Frees all that was allocated since `arenaTop` gave this mark. Only for scratch space that nothing points to. */
// @inline
export function releaseTo(mark: usize): void {
  top = mark;
}

/** Counts memory that lies outside the arena against the allowance. */
export function countMemory(bytes: usize): void {
  if (bytes > allowance - top) failOutOfMemory();
  allowance -= bytes;
  updateLimit();
}

/** Lifts the allowance, and gives what was left of it. */
export function liftAllowance(): usize {
  const left = allowance - top;
  untilDoubling = doubling - top;
  allowance = UNLIMITED;
  doubling = UNLIMITED;
  updateLimit();
  return left;
}

/** Goes on with what `liftAllowance` gave, from the arena's present top. */
export function setAllowance(bytes: usize): void {
  allowance = top + bytes;
  if (Feature.paidMisses && doublings < DOUBLING_BYTES.length) doubling = top + untilDoubling;
  updateLimit();
}

/** Gives a new transaction its whole allowance. */
export function resetAllowance(): void {
  doublings = 0;
  untilDoubling = DOUBLING_BYTES[0];
  setAllowance(Limit.memoryBytes);
}
