/**
 * The state tree. A key's path is its SHA-256, read four bits at a time. The entries whose paths share a prefix
 * form one node: none if there are none, a bucket if there are at most 64, and otherwise a branch. The tree thus
 * depends on the entries alone. A node's hash is the SHA-256 of its bytes; a missing node's is 32 zero bytes.
 *
 *     bucket = 0x00, then for each entry in the order of paths: path (32), field
 *     field  = length (1), value (at most 80)  |  0xff, SHA-256 of a longer value (32)
 *     branch = 0x01, number of entries below (6, big-endian), the hashes of 16 children (32 each)
 *
 * Short values live in the buckets, so they need no record of their own.
 */
import { type ByteString, digestBytes, HASH_BYTES } from "../bytes.js";

export const BUCKET = 0;
export const BRANCH = 1;
export const BUCKET_CAPACITY = 64;
export const FANOUT = 16;
export const COUNT_BYTES = 6;
export const BRANCH_BYTES = 1 + COUNT_BYTES + FANOUT * HASH_BYTES;
export const NO_NODE: ByteString = "\0".repeat(HASH_BYTES);
export const DIGESTED = 0xff;
const MAX_INLINE_BYTES = 80;
/** In place of a field, among changes: the entry is to go. */
export const REMOVED = 0xfe;
export const REMOVAL: ByteString = "\xfe";
export const EMPTY_BUCKET = Buffer.of(BUCKET);

/** A node's place: the hexadecimal digits that its entries' paths begin with. */
export type Position = string;

/** The node at a position. The bytes may be overwritten by the next read. */
export type ReadNode = (position: Position) => Buffer | undefined;

export const DIGITS = "0123456789abcdef";

export function digitOf(path: ByteString, depth: number): number {
  const byte = path.charCodeAt(depth >> 1);
  return depth & 1 ? byte & 15 : byte >> 4;
}

export function positionOf(path: ByteString, depth: number): Position {
  let position = "";
  for (let level = 0; level < depth; level++) position += DIGITS[digitOf(path, level)];
  return position;
}

export function childOffset(digit: number): number {
  return 1 + COUNT_BYTES + digit * HASH_BYTES;
}

export function childOf(branch: Buffer, digit: number): ByteString {
  return branch.toString("latin1", childOffset(digit), childOffset(digit + 1));
}

export function isInline(value: ByteString): boolean {
  return value.length <= MAX_INLINE_BYTES;
}

export function fieldOf(value: ByteString): ByteString {
  return isInline(value) ? String.fromCharCode(value.length) + value : `\xff${digestBytes(value)}`;
}

export function entryEnd(bucket: Uint8Array, entry: number): number {
  const length = bucket[entry + HASH_BYTES]!;
  return entry + HASH_BYTES + 1 + (length < REMOVED ? length : length === DIGESTED ? HASH_BYTES : 0);
}

/** The number of entries in or below a node. */
export function countOf(node: Buffer): number {
  if (node[0] === BRANCH) return node.readUIntBE(1, COUNT_BYTES);
  let count = 0;
  for (let entry = 1; entry < node.length; entry = entryEnd(node, entry)) count++;
  return count;
}

/** Negative if the entry comes before the path. */
function compareEntry(bucket: Uint8Array, entry: number, path: ByteString): number {
  for (let index = 0; index < HASH_BYTES; index++) {
    const difference = bucket[entry + index]! - path.charCodeAt(index);
    if (difference !== 0) return difference;
  }
  return 0;
}

export function findField(bucket: Buffer, path: ByteString): ByteString | undefined {
  for (let entry = 1, size = bucket.length; entry < size; entry = entryEnd(bucket, entry)) {
    const order = compareEntry(bucket, entry, path);
    if (order === 0) return bucket.toString("latin1", entry + HASH_BYTES, entryEnd(bucket, entry));
    if (order > 0) break;
  }
  return undefined;
}
