import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Backend } from "../code/backend.js";
import { type Compile, wasmBackend } from "../code/wasm.js";
import { MemoryStore } from "../state/memory-store.js";
import type { StateStore } from "../state/store.js";
import type { EngineParts } from "../step-runner.js";
import { compileInThread } from "./compiler-thread.js";
import { defaultCacheDirectory, withDiskCache } from "./disk-cache.js";
import { verify } from "./sodium.js";

/** None of these can change a receipt. */
export interface EngineOptions {
  /** A new `MemoryStore` unless given. */
  readonly store?: StateStore;
  /** `interpreter` is the slow reference that defines the bytecode. */
  readonly mode?: "wasm" | "interpreter";
  /** Where compiled contracts are kept: `KILN_CACHE_DIR`, or `kiln` in the user's cache. Only the user may write there. */
  readonly cacheDirectory?: string | false;
  /** Runs binaryen's optimizer on contracts. */
  readonly optimize?: boolean;
  /** Another build of the runtime, such as the one with assertions. */
  readonly runtime?: WebAssembly.Module;
}

/** Most runs need neither the parser nor the interpreter, so those load at their first use. */
const require = createRequire(import.meta.url);
const built = (path: string): Buffer<ArrayBuffer> => readFileSync(new URL(`../../${path}`, import.meta.url));

let releaseRuntime: WebAssembly.Module | undefined;

function backendFor({
  mode = "wasm",
  cacheDirectory = defaultCacheDirectory(),
  optimize = false,
}: EngineOptions): Backend {
  if (mode === "interpreter")
    return (require("../interpreter/index.js") as typeof import("../interpreter/index.js")).interpreterBackend;
  if (mode !== "wasm") throw new TypeError(`An engine's mode is "wasm" or "interpreter", not ${JSON.stringify(mode)}`);
  const compile: Compile = (source) => compileInThread({ source, optimize });
  if (cacheDirectory === false) return wasmBackend(compile);
  return wasmBackend(withDiskCache(cacheDirectory, `${built("compiler/fingerprint")} ${optimize}`, compile));
}

export function engineParts(options: EngineOptions = {}): EngineParts {
  releaseRuntime ??= new WebAssembly.Module(built("runtime-asm/runtime.wasm"));
  return {
    runtime: options.runtime ?? releaseRuntime,
    backend: backendFor(options),
    store: options.store ?? new MemoryStore(),
    verify,
    lint: (source) => (require("../../compiler/index.js") as typeof import("../../compiler/index.js")).lint(source),
  };
}
