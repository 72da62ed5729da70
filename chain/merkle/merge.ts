import { HASH_BYTES } from "../bytes.js";
import { entryEnd, REMOVED } from "./node.js";

/** Entries in the order of their paths, as a bucket holds them, where a field may also be a removal. */
export interface Run {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
}

/** A branch's share of a run for one child. */
export interface Part extends Run {
  readonly digit: number;
}

/** Applies runs to buckets. A result is good until the next merge, since a buffer apiece would cost more than its hash. */
export class Merger {
  /** Of the last merge, for each entry of the run: the first byte of the field that it replaced, or `REMOVED`. */
  readonly replaced: number[] = [];
  private scratch = Buffer.alloc(0);

  /** A merger that keeps removals makes one run of two. */
  constructor(private readonly removals: "apply" | "keep") {}

  merge(bucket: Buffer, { bytes, start, end }: Run): Buffer {
    const size = bucket.length;
    const room = size + end - start;
    if (this.scratch.length < room + size) this.scratch = Buffer.allocUnsafe(2 * (room + size));
    const { scratch, replaced } = this;
    // With the old bucket in the same buffer, its entries move without a view being made for each stretch.
    scratch.set(bucket.subarray(0, size), room);
    let [source, entry, target, count] = [room, room + 1, 0, 0];
    for (let change = start; change < end; ) {
      let order = 1;
      for (; entry < room + size; entry = entryEnd(scratch, entry)) {
        order = comparePaths(scratch, entry, bytes, change);
        if (order >= 0) break;
      }
      scratch.copyWithin(target, source, entry);
      target += entry - source;
      replaced[count++] = order === 0 ? scratch[entry + HASH_BYTES] : REMOVED;
      if (order === 0) entry = entryEnd(scratch, entry);
      source = entry;
      const next = entryEnd(bytes, change);
      if (bytes[change + HASH_BYTES] === REMOVED && this.removals === "apply") change = next;
      while (change < next) scratch[target++] = bytes[change++];
    }
    scratch.copyWithin(target, source, room + size);
    return scratch.subarray(0, target + room + size - source);
  }
}

function comparePaths(first: Buffer, firstStart: number, second: Uint8Array, secondStart: number): number {
  for (let index = 0; index < HASH_BYTES; index++) {
    const difference = first[firstStart + index] - second[secondStart + index];
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Splits a run by the digit at a depth of its paths. */
export function partition({ bytes, start, end }: Run, depth: number): Part[] {
  const digitAt = (entry: number): number => (bytes[entry + (depth >> 1)] >> (depth & 1 ? 0 : 4)) & 15;
  const parts: Part[] = [];
  for (let first = start, stop = start; first < end; first = stop) {
    const digit = digitAt(first);
    while (stop < end && digitAt(stop) === digit) stop = entryEnd(bytes, stop);
    parts.push({ bytes, start: first, end: stop, digit });
  }
  return parts;
}

export const entriesOf = (bucket: Buffer): Run => ({ bytes: bucket, start: 1, end: bucket.length });
