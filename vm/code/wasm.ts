import { LRUCache } from "lru-cache";
import type { Artefact } from "../../compiler/index.js";
import type { Backend, Code, Enter, Refusal, Runtime } from "./backend.js";

/** Compiles without waiting. The engine runs only Wasm that came from Kiln's own compiler. */
export type Compile = (source: string) => Artefact | Refusal;

const MOST_CONTRACTS = 8192;
const MOST_BYTES = 32 * 1024 * 1024;

/** A contract's `storage` and `crypto` are runtime functions, which call the host only when they must. */
export function contractImports({ exports }: Runtime, module: number): WebAssembly.Imports {
  const { decimalAdd: add, decimalSubtract: subtract, decimalMultiply: multiply, decimalDivide: divide } = exports;
  const decimal = { add, subtract, multiply, divide };
  return { runtime: exports, storage: exports, crypto: exports, decimal, contract: { base: module | 0 } };
}

/** Keeps the most recently used contracts compiled. */
export function wasmBackend(compile: Compile): Backend {
  const cache = new LRUCache<string, Code>({ max: MOST_CONTRACTS, maxSize: MOST_BYTES });
  return (source) => {
    const cached = cache.get(source);
    if (cached) return cached;
    const artefact = compile(source);
    if ("refusal" in artefact) return artefact;
    const { image, wasm } = artefact;
    const compiled = new WebAssembly.Module(wasm as Uint8Array<ArrayBuffer>);
    const link = (runtime: Runtime, module: number): Enter =>
      new WebAssembly.Instance(compiled, contractImports(runtime, module)).exports.enter as Enter;
    const code = { image, isWasm: true, link };
    cache.set(source, code, { size: source.length + image.length + wasm.length });
    return code;
  };
}
