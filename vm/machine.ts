import { type RulesOption, rulesOf } from "../gas/index.js";
import { Address } from "../runtime-asm/abi/index.js";
import type { Backend, RuntimeExports } from "./code/backend.js";
import { Linker } from "./code/linker.js";
import type { Verifier } from "./ed25519.js";
import { Memory } from "./memory.js";
import { PairingPort } from "./pairing.js";
import { StoragePort } from "./state/port.js";
import type { StateStore } from "./state/store.js";

export interface MachineParts extends RulesOption {
  /** The build of the runtime for those rules, compiled. */
  readonly runtime: WebAssembly.Module;
  readonly backend: Backend;
  readonly verify: Verifier;
  readonly store: StateStore;
}

interface Entry {
  readonly memory: WebAssembly.Memory;
  readonly table: WebAssembly.Table;
  rulesVersion(): number;
  seedHashes(first: bigint, second: bigint): void;
  reserveInput(size: number): number;
  runStep(start: number, end: number): number;
  runLines(start: number, end: number): number;
  runFields(call: number, chi: number): number;
}

/** Thrown through the Wasm stack to end a step that has failed. It is no Error, so that it takes no stack trace. */
const UNWIND = Symbol("unwind");

/** One instance of the runtime, joined to its host. */
export class Machine {
  readonly memory: Memory;
  readonly storage: StoragePort;
  readonly rules: number;
  readonly #entry: Entry;
  readonly #pairing: PairingPort;
  #isRunning = false;

  constructor({ runtime, backend, verify, store, rules }: MachineParts) {
    const { exports } = new WebAssembly.Instance(runtime, {
      storage: {
        read: (key: number, keySize: number, target: number, capacity: number) =>
          storage.read(key, keySize, target, capacity),
        scan: (
          prefix: number,
          prefixSize: number,
          after: number,
          afterSize: number,
          target: number,
          capacity: number,
        ) => storage.scan(prefix, prefixSize, after, afterSize, target, capacity),
        write: (key: number, keySize: number, text: number, size: number) => storage.write(key, keySize, text, size),
        commit: () => storage.commit(),
      },
      crypto: {
        verify: (key: number, message: number, size: number, signature: number) =>
          verify(memory.slice(key, 32), memory.slice(message, size), memory.slice(signature, 64)),
      },
      pairing: {
        invoke: (call: number, first: number, second: number, third: number, fourth: number) =>
          this.#pairing.invoke(call, first, second, third, fourth),
      },
      code: {
        prepare: (source: number, size: number) => linker.prepare(source, size),
        fetch: (target: number) => linker.fetch(target),
        link: (module: number) => linker.link(module),
        interpret: (module: number, routine: number, frame: number) => linker.interpreted(module)(routine, frame),
        unlinkAll: () => linker.unlinkAll(),
        unwind: () => {
          throw UNWIND;
        },
      },
    });
    this.#entry = exports as unknown as Entry;
    this.rules = rulesOf(rules).version;
    if (this.#entry.rulesVersion() !== this.rules) {
      throw new TypeError(`The runtime was built for rules ${this.#entry.rulesVersion()}, not ${this.rules}`);
    }
    const memory = new Memory(this.#entry.memory);
    const storage = new StoragePort(memory, store);
    const linker = new Linker({ exports: exports as RuntimeExports, memory }, this.#entry.table, backend);
    this.memory = memory;
    this.storage = storage;
    this.#pairing = new PairingPort(memory);
    const [first, second] = crypto.getRandomValues(new BigInt64Array(2));
    this.#entry.seedHashes(first, second);
  }

  /** Makes room for steps, and gives their address. They stay there until the next use. */
  reserve(size: number): number {
    if (this.#isRunning) throw new Error("An engine cannot be used from inside one of its own transactions");
    return this.#entry.reserveInput(size);
  }

  runStep(start: number, end: number): void {
    this.#run(this.#entry.runStep, start, end);
  }

  runFields(call: number, chi: number): void {
    this.#run(this.#entry.runFields, call, chi);
  }

  /** Whether it reached the end. If not, the last step's outcome waits for the caller. */
  runLines(start: number, end: number): boolean {
    return this.#run(this.#entry.runLines, start, end);
  }

  /** Any other exception is a fault of the store or the engine. The runtime starts each step afresh, so it can go on. */
  #run(enter: (first: number, second: number) => number, first: number, second: number): boolean {
    this.storage.open();
    this.#isRunning = true;
    try {
      return enter(first, second) === 1;
    } catch (thrown) {
      if (thrown === UNWIND) return false;
      this.#pairing.close();
      throw thrown;
    } finally {
      this.#isRunning = false;
    }
  }

  get outcome(): number {
    return this.memory.word(Address.outcome);
  }

  get outputText(): string {
    return this.memory.text(this.memory.word(Address.output), this.memory.word(Address.outputSize));
  }

  get output(): Uint8Array {
    return this.memory.slice(this.memory.word(Address.output), this.memory.word(Address.outputSize));
  }
}
