// The runtime's `pairing` imports, which runtime-asm/assembly/host/pairing.ts describes, answered by mcl.
import { loadMcl } from "#libraries";
import { PAIRING_PAGES } from "../runtime-asm/abi/index.js";

type Call = (...args: number[]) => unknown;

/**
 * mcl's Wasm. The package starts it only through a promise, for which a transaction cannot wait. Its loader holds the
 * module as its one base64 string, so the bytes are taken from the loader's text.
 */
export function pairingWasm(): Uint8Array<ArrayBuffer> {
  const [encoded] = /AGFzbQ[A-Za-z0-9+/=]+/.exec(String(loadMcl())) ?? [];
  if (!encoded) throw new Error("mcl-wasm's loader holds no Wasm module");
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

let compiled: WebAssembly.Module | undefined;

function startLibrary(): { functions: Record<string, Call>; bytes: Uint8Array } {
  try {
    compiled ??= new WebAssembly.Module(pairingWasm());
    const memory = new WebAssembly.Memory({ initial: PAIRING_PAGES, maximum: PAIRING_PAGES });
    const functions = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Record<string, Call>;
    functions.__wasm_call_ctors();
    return { functions, bytes: new Uint8Array(memory.buffer) };
  } catch (cause) {
    throw new Error(`Cannot load mcl-wasm, which verifies zk proofs: ${(cause as Error).message}`, { cause });
  }
}

export interface PairingPort {
  readonly imports: WebAssembly.ModuleImports;
  /** Drops the library's instance, which a fault may have stopped halfway. The next proof starts another. */
  close(): void;
}

/** Each engine has an instance of its own, from its first proof on. `slice` reads the runtime's memory. */
export function pairingPort(slice: (address: number, size: number) => Uint8Array): PairingPort {
  let library: ReturnType<typeof startLibrary> | undefined;
  const own: Record<string, Call> = {
    open() {
      if (library) return false;
      library = startLibrary();
      return true;
    },
    send: (target, source, size) => library!.bytes.set(slice(source, size), target),
  };
  const passOn =
    (name: string): Call =>
    (...args) =>
      library!.functions[name](...args);
  return {
    imports: new Proxy(own, { get: (_, name: string) => own[name] ?? passOn(name) }),
    close() {
      library = undefined;
    },
  };
}
