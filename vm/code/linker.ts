import { encoder } from "../memory.js";
import type { Backend, Code, Enter, Refusal, Runtime } from "./backend.js";
import { SUBMISSION_SOURCE } from "./submission.js";

/** The source in a `__source__` as it is stored, if that is text. */
export function sourceIn(stored: string): string | undefined {
  try {
    const source: unknown = JSON.parse(stored);
    return typeof source === "string" ? source : undefined;
  } catch {
    return undefined;
  }
}

/** The runtime's `code` imports, which runtime-asm/assembly/host/code.ts describes. */
export class Linker {
  #code: Code | undefined;
  #pending: Uint8Array = new Uint8Array();
  readonly #interpreted = new Map<number, Enter>();
  /** The table's entries from here on are contracts. */
  readonly #firstEntry: number;
  #nextEntry: number;

  constructor(
    private readonly runtime: Runtime,
    private readonly table: WebAssembly.Table,
    private readonly backend: Backend,
  ) {
    this.#firstEntry = table.length;
    this.#nextEntry = table.length;
  }

  prepare(address: number, size: number): number {
    const source = size === 0 ? SUBMISSION_SOURCE : sourceIn(this.runtime.memory.text(address, size));
    const outcome: Code | Refusal =
      source === undefined ? { refusal: "The contract's stored source is not text." } : this.backend(source);
    if ("refusal" in outcome) {
      this.#pending = encoder.encode(outcome.refusal);
      return ~this.#pending.length;
    }
    this.#code = outcome;
    this.#pending = outcome.image;
    return this.#pending.length;
  }

  fetch(target: number): void {
    this.runtime.memory.bytes.set(this.#pending, target);
  }

  link(module: number): number {
    const code = this.#code!;
    const enter = code.link(this.runtime, module);
    if (!code.isWasm) {
      this.#interpreted.set(module, enter);
      return 0;
    }
    if (this.#nextEntry === this.table.length) this.table.grow(64);
    this.table.set(this.#nextEntry, enter);
    return this.#nextEntry++;
  }

  interpreted(module: number): Enter {
    return this.#interpreted.get(module)!;
  }

  unlinkAll(): void {
    while (this.#nextEntry > this.#firstEntry) this.table.set(--this.#nextEntry, null);
    this.#interpreted.clear();
  }
}
