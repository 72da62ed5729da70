// A transaction's values live in a bump arena. Its size is part of the receipt (MemoryError), so what an operation
// allocates must follow from its operands alone: never from a hash, an address or what is cached.
import { Address, DOUBLING_BYTES, Feature, Limit } from "../generated/tables";
import { copyBytes } from "./copy";
import { failOutOfMemory } from "./errors";
import { doubleGasWeight } from "./gas";

/** Readable and writable bytes past the end of any allocation, for whole-vector loads. Their contents are garbage. */
const SLACK: usize = 64;
const UNLIMITED: usize = 0xf000_0000;

/** Where the transaction's allowance ends. */
let allowance: usize = UNLIMITED;
/** Where gas next starts to count double, how often it has, and how far off that was when the allowance was lifted. */
let doubling: usize = UNLIMITED;
let doublings = 0;
let untilDoubling: usize = 0;

/** The limit is the least of those two and the end of memory. It and the top lie where compiled code can reach them. */
function updateLimit(): void {
  store<usize>(Address.arenaLimit, min(min(allowance, doubling), ((<usize>memory.size()) << 16) - SLACK));
}

export function startArena(): void {
  releaseTo(Address.arena);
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
  if (bytes > <u64>(allowance - arenaTop())) failOutOfMemory();
  while (Feature.paidMisses && bytes > <u64>(doubling - arenaTop())) passDoubling();
  growTo(<u64>arenaTop() + ((bytes + 7) & ~7));
}

/** Uninitialized memory, aligned to 8 bytes. Any size may be asked for; the caller pays gas for filling it. */
// @inline
export function allocate(bytes: u64): usize {
  const address = arenaTop();
  if (bytes > <u64>(load<usize>(Address.arenaLimit) - address)) makeRoom(bytes);
  releaseTo(address + ((<usize>bytes + 7) & ~7));
  return address;
}

/** Whether that much scratch space could be taken and freed with no effect on the gas or the receipt. */
// @inline
export function hasRoom(bytes: usize): bool {
  return bytes <= load<usize>(Address.arenaLimit) - arenaTop();
}

/** An uninitialized instance of an unmanaged class. */
// @inline
export function create<T>(): T {
  return changetype<T>(allocate(offsetof<T>()));
}

/** Enlarges a block, in place if it is the newest. The caller pays for copying `size` bytes either way. */
export function reallocate(address: usize, size: usize, newSize: u64): usize {
  if (address + ((size + 7) & ~7) == arenaTop() && size != 0) {
    releaseTo(address);
    return allocate(newSize);
  }
  const moved = allocate(newSize);
  copyBytes(moved, address, size);
  return moved;
}

/** Gives back the end of a block, if it is the newest. */
// @inline
export function shrink(address: usize, size: usize, newSize: usize): void {
  if (address + ((size + 7) & ~7) == arenaTop()) releaseTo(address + ((newSize + 7) & ~7));
}

// @inline
export function arenaTop(): usize {
  return load<usize>(Address.arenaTop);
}

/** Frees all that was allocated since `arenaTop` gave this mark. Only for scratch space that nothing points to. */
// @inline
export function releaseTo(mark: usize): void {
  store<usize>(Address.arenaTop, mark);
}

/** Counts memory that lies outside the arena against the allowance. */
export function countMemory(bytes: usize): void {
  if (bytes > allowance - arenaTop()) failOutOfMemory();
  allowance -= bytes;
  updateLimit();
}

/** Lifts the allowance, and gives what was left of it. */
export function liftAllowance(): usize {
  const left = allowance - arenaTop();
  untilDoubling = doubling - arenaTop();
  allowance = UNLIMITED;
  doubling = UNLIMITED;
  updateLimit();
  return left;
}

/** Goes on with what `liftAllowance` gave, from the arena's present top. */
export function setAllowance(bytes: usize): void {
  allowance = arenaTop() + bytes;
  if (Feature.paidMisses && doublings < DOUBLING_BYTES.length) doubling = arenaTop() + untilDoubling;
  updateLimit();
}

/** Gives a new transaction its whole allowance. */
export function resetAllowance(): void {
  doublings = 0;
  untilDoubling = DOUBLING_BYTES[0];
  setAllowance(Limit.memoryBytes);
}
