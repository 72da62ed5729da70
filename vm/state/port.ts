import type { Memory } from "../memory.js";
import { MemoryStore } from "./memory-store.js";
import type { StateStore } from "./store.js";

/** Joins the runtime's `storage` imports to a store. Addresses are unsigned here. */
export class StoragePort {
  /** Whether a transaction's writes are dropped. */
  isSimulating = false;
  /** The store, if bytes can go to it as they are: one that overrides a method must see strings. */
  #direct: MemoryStore | undefined;
  /** A transaction may write 128 KiB, so at most eight of its keys are too long for V8 to hash. */
  #writes: Map<string, string | null> | undefined;

  constructor(
    private readonly memory: Memory,
    public store: StateStore,
  ) {}

  open(): void {
    const { store } = this;
    const { get, apply } = MemoryStore.prototype;
    this.#direct = store instanceof MemoryStore && store.get === get && store.apply === apply ? store : undefined;
    this.#writes = undefined;
  }

  read(key: number, keySize: number, target: number, capacity: number): number {
    const { memory } = this;
    if (this.#direct) return this.#direct.readBytes(memory, key, keySize, target, capacity);
    return memory.offer(this.store.get(memory.text(key, keySize)), target, capacity);
  }

  scan(prefix: number, prefixSize: number, after: number, afterSize: number, target: number, capacity: number): number {
    const { memory } = this;
    const key = this.store.nextKey(
      memory.text(prefix, prefixSize),
      afterSize ? memory.text(after, afterSize) : undefined,
    );
    return memory.offer(key, target, capacity);
  }

  write(key: number, keySize: number, text: number, size: number): void {
    const { memory } = this;
    if (this.isSimulating) return;
    if (this.#direct) {
      this.#direct.writeBytes(memory, key, keySize, text, size);
      return;
    }
    this.#writes ??= new Map();
    this.#writes.set(memory.text(key, keySize), size < 0 ? null : memory.text(text, size));
  }

  commit(): void {
    const writes = this.#writes;
    this.#writes = undefined;
    if (writes) this.store.apply(writes);
  }
}
