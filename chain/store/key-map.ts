/** V8 hashes a longer string by its length alone, so in a Map all such keys of one length are compared in turn. */
const MOST_HASHED = 16_383;

/** A node of a trie over the pieces of long keys. The node where a key ends stands for that key. */
interface Trie {
  key?: string;
  below?: Map<string, Trie>;
}

const ABSENT: Trie = {};

/** The pieces are about equal, since a short last one could be a number, whose hash its sender can choose. */
const pieceSize = (key: string): number => Math.ceil(key.length / Math.ceil(key.length / MOST_HASHED));

/**
 * A Map whose cost follows the length of a key, however long the keys are and however alike. A long key is looked up
 * in pieces that V8 does hash. It keeps the order of insertion. Unlike a Map, it cannot be posted to another thread.
 */
export class KeyMap<Value> implements ReadonlyMap<string, Value> {
  readonly #values = new Map<string | Trie, Value>();
  #longKeys: Trie | undefined;

  get size(): number {
    return this.#values.size;
  }

  get(key: string): Value | undefined {
    return this.#values.get(key.length > MOST_HASHED ? this.#find(key) : key);
  }

  has(key: string): boolean {
    return this.#values.has(key.length > MOST_HASHED ? this.#find(key) : key);
  }

  set(key: string, value: Value): this {
    this.#values.set(key.length > MOST_HASHED ? this.#enter(key) : key, value);
    return this;
  }

  entries(): MapIterator<[string, Value]> {
    return this.#longKeys ? this.#spelledOut() : (this.#values as Map<string, Value>).entries();
  }

  *keys(): MapIterator<string> {
    for (const [key] of this) yield key;
  }

  values(): MapIterator<Value> {
    return this.#values.values();
  }

  [Symbol.iterator](): MapIterator<[string, Value]> {
    return this.entries();
  }

  forEach(visit: (value: Value, key: string, map: this) => void, self?: unknown): void {
    for (const [key, value] of this) visit.call(self, value, key, this);
  }

  *#spelledOut(): MapIterator<[string, Value]> {
    for (const [key, value] of this.#values) yield [typeof key === "string" ? key : key.key!, value];
  }

  #find(key: string): Trie {
    let node = this.#longKeys;
    for (let start = 0, size = pieceSize(key); node && start < key.length; start += size) {
      node = node.below?.get(key.slice(start, start + size));
    }
    return node ?? ABSENT;
  }

  #enter(key: string): Trie {
    this.#longKeys ??= {};
    let node = this.#longKeys;
    for (let start = 0, size = pieceSize(key); start < key.length; start += size) {
      const piece = key.slice(start, start + size);
      node.below ??= new Map();
      if (!node.below.has(piece)) node.below.set(piece, {});
      node = node.below.get(piece)!;
    }
    node.key ??= key;
    return node;
  }
}
