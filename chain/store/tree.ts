import type { ByteString } from "../bytes.js";
import { entriesOf, Merger, type Part, partition } from "../merkle/merge.js";
import {
  BUCKET,
  childOf,
  DIGITS,
  digitOf,
  EMPTY_BUCKET,
  findField,
  NO_NODE,
  type Position,
  positionOf,
  REMOVAL,
  type ReadNode,
} from "../merkle/node.js";
import type { TreeUpdate } from "../merkle/update.js";
import type { Records } from "./records.js";

/**
 * The size at which a branch's patch is folded into its buckets. It varies with the place, or else every patch would
 * fill in the same block, and stays under what LMDB keeps within a page.
 */
const patchLimit = (branch: Position): number => 1024 + 256 * DIGITS.indexOf(branch[0] ?? "0");

/**
 * The tree's nodes in LMDB. A block's paths are scattered, so rewriting each bucket that it changes would dirty a page
 * for every write. The changes to a branch's buckets are instead gathered in a patch, laid out as a bucket that may
 * hold removals. Nodes are ordered by depth and patches lie apart, so what each block rewrites shares few pages.
 *
 * A patch holds entries only for children that are stored as buckets. It is no part of any hash.
 */
export class StoredTree {
  /** Where the last bucket was found. Paths are uniform, so the next is almost always at the same depth. */
  private depth = 0;
  private readonly buckets = new Merger("apply");
  private readonly patches = new Merger("keep");

  constructor(
    private readonly records: Records,
    private readonly nodePrefix: ByteString,
    private readonly patchPrefix: ByteString,
  ) {}

  /** The top node, which is never patched. */
  top(): Buffer | undefined {
    const node = this.stored("");
    return node?.subarray(0, node.length);
  }

  field(path: ByteString): ByteString | undefined {
    let isDescending = false;
    for (let depth = this.depth; depth >= 0; ) {
      const position = positionOf(path, depth);
      const node = this.stored(position);
      if (!node && isDescending) throw this.records.missing(`the tree's node at ${position}`);
      isDescending = node !== undefined;
      if (!node) depth--;
      else if (node[0] === BUCKET) {
        this.depth = depth;
        const field = findField(node, path);
        const patch = depth > 0 ? this.patchOf(position.slice(0, -1)) : undefined;
        const newer = patch && findField(patch, path);
        return newer === REMOVAL ? undefined : (newer ?? field);
      } else if (childOf(node, digitOf(path, depth++)) === NO_NODE) break;
    }
    return undefined;
  }

  /** Reads nodes as the hashes know them, while the tree stays as it is. Siblings in turn share the work on a patch. */
  reader(): ReadNode {
    let parent: Position | undefined;
    let parts: Part[] = [];
    return (position) => {
      if (position === "") return this.stored(position);
      if (parent?.length !== position.length - 1 || !position.startsWith(parent)) {
        parent = position.slice(0, -1);
        parts = this.partsOf(parent);
      }
      const digit = DIGITS.indexOf(position[parent.length]);
      const part = parts.find((candidate) => candidate.digit === digit);
      const node = this.stored(position);
      return part ? this.buckets.merge(node!, part) : node;
    };
  }

  /** Call it inside a transaction. */
  store({ nodes, edits }: TreeUpdate): void {
    // A node that is stored whole has no more use for its share of a patch. Folding first lets the node overwrite it.
    const parents = new Set<Position>();
    for (const position of nodes.keys()) {
      if (position !== "" && this.stored(position)?.[0] === BUCKET) parents.add(position.slice(0, -1));
    }
    for (const parent of parents) this.fold(parent, this.partsOf(parent));
    for (const [position, node] of nodes) {
      if (node) this.records.put(this.nodeKey(position), node);
      else this.records.remove(this.nodeKey(position));
    }
    for (const [branch, runs] of edits) {
      let patch = this.patchOf(branch) ?? EMPTY_BUCKET;
      for (const run of runs) patch = this.patches.merge(patch, run);
      if (patch.length < patchLimit(branch)) this.records.put(this.patchPrefix + branch, patch);
      else this.fold(branch, partition(entriesOf(patch), branch.length));
    }
  }

  private fold(branch: Position, parts: Part[]): void {
    for (const part of parts) {
      const position = branch + DIGITS[part.digit];
      this.records.put(this.nodeKey(position), this.buckets.merge(this.stored(position)!, part));
    }
    if (parts.length > 0) this.records.remove(this.patchPrefix + branch);
  }

  private partsOf(branch: Position): Part[] {
    const patch = this.patchOf(branch);
    return patch ? partition(entriesOf(Buffer.from(patch.subarray(0, patch.length))), branch.length) : [];
  }

  private patchOf(branch: Position): Buffer | undefined {
    return this.records.peek(this.patchPrefix + branch);
  }

  private stored(position: Position): Buffer | undefined {
    return this.records.peek(this.nodeKey(position));
  }

  private nodeKey(position: Position): ByteString {
    return this.nodePrefix + String.fromCharCode(1 + position.length) + position;
  }
}
