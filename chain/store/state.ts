import type { StateStore, Writes } from "../../vm/index.js";
import { type ByteString, decodeText, digest, digestText, encodeText } from "../bytes.js";
import { quote } from "../errors.js";
import { countOf, DIGESTED, fieldOf, isInline, NO_NODE } from "../merkle/node.js";
import { type Change, type Sharing, type TreeUpdate, updateTree } from "../merkle/update.js";
import { KeyIndex } from "./key-index.js";
import type { Records } from "./records.js";
import { StoredTree } from "./tree.js";

export type ReadableState = Omit<StateStore, "apply">;
export type Entry = [key: string, text: string];

/** A database has room for two states, so that one can be built while the other is in use. */
export type Slot = "a" | "b";

/** The byte of a record's key that follows the slot. */
export const TABLE = { keys: "k", longKeys: "l", nodes: "n", patches: "p", staging: "s", values: "v" } as const;

export interface ValueChange extends Change {
  readonly value: ByteString | undefined;
}

/** Everything that a set of writes changes, worked out and not yet stored. */
export interface StateUpdate extends TreeUpdate {
  changes: (ValueChange & { key: string })[];
}

const PAGE_KEYS = 1024;

/** One state in LMDB: the tree, the values too long for it, and the keys in order. */
export class StoredState implements ReadableState {
  readonly index: KeyIndex;
  readonly tree: StoredTree;
  private readonly valuePrefix: ByteString;

  constructor(
    readonly records: Records,
    readonly slot: Slot,
  ) {
    this.index = new KeyIndex(records, slot + TABLE.keys, slot + TABLE.longKeys);
    this.tree = new StoredTree(records, slot + TABLE.nodes, slot + TABLE.patches);
    this.valuePrefix = slot + TABLE.values;
  }

  root(): ByteString {
    const node = this.tree.top();
    return node ? digest(node) : NO_NODE;
  }

  /** The number of keys. */
  size(): number {
    const node = this.tree.top();
    return node ? countOf(node) : 0;
  }

  get(key: string): string | undefined {
    const path = digestText(key);
    const field = this.tree.field(path);
    if (field === undefined) return undefined;
    const value = field.charCodeAt(0) === DIGESTED ? this.records.get(this.valuePrefix + path) : field.slice(1);
    if (value === undefined) throw this.records.missing(`the value of ${quote(key)}`);
    return decodeText(value);
  }

  nextKey(prefix: string, after?: string): string | undefined {
    return this.keys(prefix, after, 1)[0];
  }

  keys(prefix: string, after: string | undefined, limit: number): string[] {
    return this.index.page(prefix, after, limit);
  }

  *entries(prefix = ""): Generator<Entry> {
    let page = this.keys(prefix, undefined, PAGE_KEYS);
    for (; page.length > 0; page = this.keys(prefix, page.at(-1), PAGE_KEYS)) {
      for (const key of page) yield [key, this.get(key)!];
    }
  }

  prepare(writes: Writes, sharing?: Sharing): StateUpdate {
    const changes: StateUpdate["changes"] = [];
    for (const [key, text] of writes) {
      const value = text === null ? undefined : encodeText(text);
      const field = value === undefined ? undefined : fieldOf(value);
      changes.push({ path: digestText(key), field, previous: "nothing", value, key });
    }
    if (changes.length === 0) return { root: this.root(), nodes: new Map(), edits: new Map(), changes };
    return { ...updateTree(this.tree.reader(), changes, sharing), changes };
  }

  /** Stores an update that was prepared on this very state. Call it inside a transaction. */
  store(update: StateUpdate): void {
    this.storeTree(update, update.changes);
    for (const { key, value, previous } of update.changes) {
      if (previous === "nothing" && value !== undefined) this.index.add(key);
      if (previous !== "nothing" && value === undefined) this.index.remove(key);
    }
  }

  storeTree(update: TreeUpdate, changes: readonly ValueChange[]): void {
    const { records } = this;
    this.tree.store(update);
    for (const { path, value, previous } of changes) {
      if (value !== undefined && !isInline(value)) records.put(this.valuePrefix + path, Buffer.from(value, "latin1"));
      else if (previous === "digested") records.remove(this.valuePrefix + path);
    }
  }
}
