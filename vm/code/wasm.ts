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

/** Hands a contract's Wasm to the Wasm engine, and gives a way to make instances of it. */
export type Load = (wasm: Uint8Array<ArrayBuffer>) => (imports: WebAssembly.Imports) => Enter;

const loadPlainly: Load = (wasm) => {
  const compiled = new WebAssembly.Module(wasm);
  return (imports) => new WebAssembly.Instance(compiled, imports).exports.enter as Enter;
};

export function wasmCode({ image, wasm }: Artefact, load: Load): Code {
  const instantiate = load(wasm as Uint8Array<ArrayBuffer>);
  return { image, isWasm: true, link: (runtime, module) => instantiate(contractImports(runtime, module)) };
}

export interface WasmHost {
  readonly load?: Load;
  /** A short name that only this source has. V8 hashes a long string by its length alone, so it makes a slow key. */
  readonly keyOf?: (source: string) => string;
}

/** Keeps the most recently used contracts compiled, and the latest refusals. */
export function wasmBackend(compile: Compile, { load = loadPlainly, keyOf = String }: WasmHost = {}): Backend {
  const cache = new LRUCache<string, Code | Refusal>({ max: MOST_CONTRACTS, maxSize: MOST_BYTES });
  return (source) => {
    const key = keyOf(source);
    const cached = cache.get(key);
    if (cached) return cached;
    const outcome = compile(source);
    const code = "refusal" in outcome ? outcome : wasmCode(outcome, load);
    const size = "refusal" in outcome ? outcome.refusal.length : outcome.image.length + outcome.wasm.length;
    cache.set(key, code, { size: 1 + key.length + size });
    return code;
  };
}
