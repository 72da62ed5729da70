// The runtime's `pairing` import, which runtime-asm/abi/pairing.ts describes, answered by mcl.
import { loadMcl } from "#libraries";
import { PAIRING_CALLS, PAIRING_PAGES } from "../runtime-asm/abi/index.js";
import type { Memory } from "./memory.js";
import { bytesOfBase64 } from "./values/base64.js";

interface Library {
  readonly functions: Record<string, (...args: number[]) => unknown>;
  readonly bytes: Uint8Array;
}

/**
 * mcl's Wasm. The package starts it only through a promise, for which a transaction cannot wait. Its loader holds the
 * module as its one base64 string, so the bytes are taken from the loader's text.
 */
export function pairingWasm(): Uint8Array<ArrayBuffer> {
  const [encoded] = /AGFzbQ[A-Za-z0-9+/=]+/.exec(String(loadMcl())) ?? [];
  if (!encoded) throw new Error("mcl-wasm's loader holds no Wasm module");
  return bytesOfBase64(encoded);
}

let compiled: WebAssembly.Module | undefined;

function startLibrary(): Library {
  try {
    compiled ??= new WebAssembly.Module(pairingWasm());
    const memory = new WebAssembly.Memory({ initial: PAIRING_PAGES, maximum: PAIRING_PAGES });
    const functions = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Library["functions"];
    functions.__wasm_call_ctors();
    return { functions, bytes: new Uint8Array(memory.buffer) };
  } catch (cause) {
    throw new Error(`Cannot load mcl-wasm, which verifies zk proofs: ${(cause as Error).message}`, { cause });
  }
}

/** Each engine has an instance of the library to itself, from its first proof on. */
export class PairingPort {
  #library: Library | undefined;

  constructor(private readonly memory: Memory) {}

  invoke(call: number, first: number, second: number, third: number, fourth: number): unknown {
    const name = PAIRING_CALLS[call];
    if (name === "open") {
      const isNew = !this.#library;
      this.#library ??= startLibrary();
      return isNew;
    }
    const { bytes, functions } = this.#library!;
    if (name === "send") return bytes.set(this.memory.slice(second, third), first);
    return functions[name](first, second, third, fourth);
  }

  /** Drops the instance, which a fault may have stopped halfway. The next proof starts another. */
  close(): void {
    this.#library = undefined;
  }
}
