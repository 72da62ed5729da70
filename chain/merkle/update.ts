import { type ByteString, digest, HASH_BYTES } from "../bytes.js";
import { entriesOf, Merger, type Part, partition, type Run } from "./merge.js";
import {
  BRANCH,
  BRANCH_BYTES,
  BUCKET,
  BUCKET_CAPACITY,
  COUNT_BYTES,
  childOffset,
  countOf,
  DIGESTED,
  DIGITS,
  EMPTY_BUCKET,
  entryEnd,
  FANOUT,
  NO_NODE,
  type Position,
  REMOVAL,
  REMOVED,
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
  /** Whole nodes to store; undefined for those to remove. */
  nodes: Map<Position, Uint8Array | undefined>;
  /** For a branch, the changes to those of its buckets that stay buckets and are not among `nodes`. */
  edits: Map<Position, Run[]>;
}

/** The update of one child of the root. */
export interface Subtree extends TreeUpdate {
  /** Entries added, less entries removed. */
  growth: number;
  /** For each change in order, as `Merger` gives it. */
  replaced: number[];
}

/** Offers the changes for each child of the root to other threads. The result gives, in turn, those that they took. */
export type Sharing = (parts: readonly Part[]) => (index: number) => Subtree | undefined;

/** Works out the tree after at least one change, each to a different path, reading only nodes on those paths. */
export function updateTree(read: ReadNode, changes: readonly Change[], sharing?: Sharing): TreeUpdate {
  const sorted = sortByPath(changes);
  const updater = new Updater(read, sharing);
  const root = updater.update("", runOf(sorted), undefined);
  for (const [index, field] of updater.replaced.entries()) {
    if (field !== REMOVED) sorted[index].previous = field === DIGESTED ? "digested" : "inline";
  }
  return { root, nodes: updater.nodes, edits: updater.edits };
}

export function updateSubtree(read: ReadNode, part: Part): Subtree {
  const updater = new Updater(read);
  const root = updater.update(DIGITS[part.digit], part, undefined);
  const { nodes, edits, growth, replaced } = updater;
  return { root, nodes, edits, growth, replaced };
}

/** Sorts numbers that hold the head of a path and an index, which is several times faster than sorting strings. */
function sortByPath(changes: readonly Change[]): Change[] {
  const { length } = changes;
  const ranks = new Float64Array(length);
  for (const [index, { path }] of changes.entries()) {
    ranks[index] = ((path.charCodeAt(0) << 16) | (path.charCodeAt(1) << 8) | path.charCodeAt(2)) * length + index;
  }
  const nearlySorted = Array.from(ranks.sort(), (rank) => changes[rank % length]);
  return nearlySorted.sort((first, second) => (first.path < second.path ? -1 : 1));
}

function runOf(changes: readonly Change[]): Run {
  const bytes = Buffer.from(changes.map(({ path, field = REMOVAL }) => path + field).join(""), "latin1");
  return { bytes, start: 0, end: bytes.length };
}

class Updater {
  readonly nodes: TreeUpdate["nodes"] = new Map();
  readonly edits: TreeUpdate["edits"] = new Map();
  readonly replaced: number[] = [];
  growth = 0;
  private readonly merger = new Merger("apply");

  constructor(
    private readonly read: ReadNode,
    private readonly sharing?: Sharing,
  ) {}

  /** Applies a run to the node at a position, and gives its new hash. `edits` is its parent's, if that takes any. */
  update(position: Position, run: Run, edits: Run[] | undefined): ByteString {
    const node = this.read(position);
    if (node?.[0] === BRANCH) return this.updateBranch(position, Buffer.from(node.subarray(0, BRANCH_BYTES)), run);
    const growthBefore = this.growth;
    const bucket = this.merger.merge(node ?? EMPTY_BUCKET, run);
    this.account(run);
    const staysBucket = this.growth > growthBefore ? countOf(bucket) <= BUCKET_CAPACITY : bucket.length > 1;
    if (!edits || !node || !staysBucket) return this.place(position, Buffer.from(bucket));
    const start = edits.at(-1)?.end === run.start ? edits.pop()!.start : run.start;
    edits.push({ bytes: run.bytes, start, end: run.end });
    return digest(bucket);
  }

  private updateBranch(position: Position, branch: Buffer, run: Run): ByteString {
    const growthBefore = this.growth;
    // A branch that may collapse needs its new buckets whole. No change is shorter than a removal.
    const mayCollapse = countOf(branch) - (run.end - run.start) / (HASH_BYTES + 1) <= BUCKET_CAPACITY;
    const edits: Run[] | undefined = mayCollapse ? undefined : [];
    const parts = partition(run, position.length);
    const take = position === "" ? this.sharing?.(parts) : undefined;
    for (const [index, part] of parts.entries()) {
      const taken = take?.(index);
      setChild(branch, part.digit, taken ? this.adopt(taken) : this.update(position + DIGITS[part.digit], part, edits));
    }
    if (edits?.length) this.edits.set(position, edits);
    const count = countOf(branch) + this.growth - growthBefore;
    if (count <= BUCKET_CAPACITY) return this.place(position, this.collapse(position));
    branch.writeUIntBE(count, 1, COUNT_BYTES);
    return this.keep(position, branch);
  }

  /** Notes what the run that was last merged has replaced. */
  private account({ bytes, start, end }: Run): void {
    for (let entry = start, index = 0; entry < end; entry = entryEnd(bytes, entry)) {
      const field = this.merger.replaced[index++];
      this.replaced.push(field);
      this.growth += Number(bytes[entry + HASH_BYTES] !== REMOVED) - Number(field !== REMOVED);
    }
  }

  private adopt({ root, nodes, edits, growth, replaced }: Subtree): ByteString {
    for (const [position, node] of nodes) this.nodes.set(position, node);
    for (const [position, runs] of edits) this.edits.set(position, runs);
    for (const field of replaced) this.replaced.push(field);
    this.growth += growth;
    return root;
  }

  /** Makes the node for the entries of a bucket that may be empty or overfull. */
  private place(position: Position, bucket: Buffer): ByteString {
    const count = countOf(bucket);
    if (count <= BUCKET_CAPACITY) return this.keep(position, count === 0 ? undefined : bucket);
    const branch = Buffer.allocUnsafe(BRANCH_BYTES).fill(0);
    branch[0] = BRANCH;
    branch.writeUIntBE(count, 1, COUNT_BYTES);
    for (const { digit, start, end } of partition(entriesOf(bucket), position.length)) {
      const child = Buffer.allocUnsafe(1 + end - start);
      child[0] = BUCKET;
      bucket.copy(child, 1, start, end);
      setChild(branch, digit, this.place(position + DIGITS[digit], child));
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
}

function setChild(branch: Buffer, digit: number, hash: ByteString): void {
  const offset = childOffset(digit);
  for (let index = 0; index < HASH_BYTES; index++) branch[offset + index] = hash.charCodeAt(index);
}
