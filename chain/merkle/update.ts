import { type ByteString, digest, HASH_BYTES } from "../bytes.js";
import {
  BRANCH,
  BRANCH_BYTES,
  BUCKET,
  BUCKET_CAPACITY,
  COUNT_BYTES,
  childOffset,
  compareEntry,
  countOf,
  DIGESTED,
  DIGITS,
  digitOf,
  entryEnd,
  FANOUT,
  MAX_ENTRY_BYTES,
  NO_NODE,
  type Position,
  type ReadNode,
} from "./node.js";

export interface Change {
  readonly path: ByteString;
  /** Undefined removes the entry. */
  readonly field: ByteString | undefined;
  /** What the tree held at the path before. The update fills it in. */
  previous: "nothing" | "inline" | "digested";
}

export interface TreeUpdate {
  root: ByteString;
  /** The nodes to store; undefined for those to remove. */
  nodes: Map<Position, Buffer | undefined>;
}

/** Works out the tree after at least one change, each to a different path, reading only nodes on those paths. */
export function updateTree(read: ReadNode, changes: readonly Change[]): TreeUpdate {
  const updater = new Updater(read, sortByPath(changes));
  return { root: updater.update("", 0, changes.length), nodes: updater.nodes };
}

/** Sorts numbers that hold the head of a path and an index, which is several times faster than sorting strings. */
function sortByPath(changes: readonly Change[]): Change[] {
  const { length } = changes;
  const ranks = Float64Array.from(changes, ({ path }, index) => {
    const head = (path.charCodeAt(0) << 16) | (path.charCodeAt(1) << 8) | path.charCodeAt(2);
    return head * length + index;
  });
  const nearlySorted = Array.from(ranks.sort(), (rank) => changes[rank % length]!);
  return nearlySorted.sort((first, second) => (first.path < second.path ? -1 : 1));
}

const SLAB_BYTES = 1 << 20;
const EMPTY_BUCKET = Buffer.of(BUCKET);

class Updater {
  readonly nodes = new Map<Position, Buffer | undefined>();
  /** Entries added, less entries removed, so far. */
  private growth = 0;
  /** New nodes are cut from slabs, since a buffer apiece would cost more than hashing them. */
  private slab = Buffer.alloc(0);
  private used = 0;

  constructor(
    private readonly read: ReadNode,
    private readonly changes: readonly Change[],
  ) {}

  /** Applies a run of the changes to the node at a position, and gives its new hash. */
  update(position: Position, first: number, end: number): ByteString {
    const node = this.read(position) ?? EMPTY_BUCKET;
    if (node[0] === BUCKET) return this.place(position, this.merge(node, first, end));

    const branch = this.allocate(BRANCH_BYTES);
    branch.set(node.subarray(0, BRANCH_BYTES));
    const growthBefore = this.growth;
    for (let start = first, stop = first; start < end; start = stop) {
      const digit = digitOf(this.changes[start]!.path, position.length);
      while (stop < end && digitOf(this.changes[stop]!.path, position.length) === digit) stop++;
      writeBytes(branch, childOffset(digit), this.update(position + DIGITS[digit], start, stop));
    }
    const count = countOf(branch) + this.growth - growthBefore;
    if (count <= BUCKET_CAPACITY) return this.place(position, this.collapse(position));
    branch.writeUIntBE(count, 1, COUNT_BYTES);
    return this.keep(position, branch);
  }

  /** A bucket with changes applied, however many entries it then has. */
  private merge(bucket: Buffer, first: number, end: number): Buffer {
    const size = bucket.length;
    const room = size + (end - first) * MAX_ENTRY_BYTES;
    this.reserve(room + size);
    const { slab, used: start } = this;
    // With the old bucket in the same buffer, runs of entries move without a view being made for each.
    let source = start + room;
    const sourceEnd = source + size;
    slab.set(bucket.subarray(0, size), source);
    let target = start;
    let entry = source + 1;
    for (let index = first; index < end; index++) {
      const change = this.changes[index]!;
      let order = 1;
      for (; entry < sourceEnd; entry = entryEnd(slab, entry)) {
        order = compareEntry(slab, entry, change.path);
        if (order >= 0) break;
      }
      slab.copyWithin(target, source, entry);
      target += entry - source;
      if (order === 0) {
        change.previous = slab[entry + HASH_BYTES] === DIGESTED ? "digested" : "inline";
        entry = entryEnd(slab, entry);
        this.growth--;
      }
      source = entry;
      if (change.field !== undefined) {
        target = writeBytes(slab, writeBytes(slab, target, change.path), change.field);
        this.growth++;
      }
    }
    slab.copyWithin(target, source, sourceEnd);
    return this.allocate(target + sourceEnd - source - start);
  }

  /** Makes the node for the entries of a bucket that may be empty or overfull. */
  private place(position: Position, bucket: Buffer): ByteString {
    const count = countOf(bucket);
    if (count <= BUCKET_CAPACITY) return this.keep(position, count === 0 ? undefined : bucket);

    const branch = this.allocate(BRANCH_BYTES).fill(0);
    branch[0] = BRANCH;
    branch.writeUIntBE(count, 1, COUNT_BYTES);
    const depth = position.length;
    const digitAt = (entry: number): number => (bucket[entry + (depth >> 1)]! >> (depth & 1 ? 0 : 4)) & 15;
    for (let start = 1, stop = 1; start < bucket.length; start = stop) {
      const digit = digitAt(start);
      while (stop < bucket.length && digitAt(stop) === digit) stop = entryEnd(bucket, stop);
      const child = this.allocate(1 + stop - start);
      child[0] = BUCKET;
      bucket.copy(child, 1, start, stop);
      writeBytes(branch, childOffset(digit), this.place(position + DIGITS[digit], child));
    }
    return this.keep(position, branch);
  }

  /** Removes the children of a branch that has shrunk, all buckets by now, and gives their entries as one. */
  private collapse(position: Position): Buffer {
    const parts = [EMPTY_BUCKET];
    for (let digit = 0; digit < FANOUT; digit++) {
      const below = position + DIGITS[digit];
      const child = this.nodes.has(below) ? this.nodes.get(below) : this.read(below);
      if (!child) continue;
      parts.push(Buffer.from(child.subarray(1, child.length)));
      this.nodes.set(below, undefined);
    }
    return Buffer.concat(parts);
  }

  private keep(position: Position, node: Buffer | undefined): ByteString {
    this.nodes.set(position, node);
    return node ? digest(node) : NO_NODE;
  }

  private reserve(size: number): void {
    if (this.used + size <= this.slab.length) return;
    this.slab = Buffer.allocUnsafe(Math.max(size, Math.min(SLAB_BYTES, 4096 * this.changes.length)));
    this.used = 0;
  }

  private allocate(size: number): Buffer {
    this.reserve(size);
    this.used += size;
    return this.slab.subarray(this.used - size, this.used);
  }
}

function writeBytes(target: Uint8Array, offset: number, bytes: ByteString): number {
  for (let index = 0; index < bytes.length; index++) target[offset + index] = bytes.charCodeAt(index);
  return offset + bytes.length;
}
