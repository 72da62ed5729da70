import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type Rules, type RulesOption, rulesOf } from "../../gas/index.js";
import { runtimeFile } from "../../runtime-asm/abi/index.js";
import type { Backend } from "../code/backend.js";
import { type Compile, wasmBackend } from "../code/wasm.js";
import { MemoryStore } from "../state/memory-store.js";
import type { StateStore } from "../state/store.js";
import type { EngineParts } from "../step-runner.js";
import { compileInThread } from "./compiler-thread.js";
import { defaultCacheDirectory, withDiskCache } from "./disk-cache.js";
import { verify } from "./sodium.js";

/** Only `rules` can change a receipt. */
export interface EngineOptions extends RulesOption {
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

const runtimes = new Map<Rules, WebAssembly.Module>();

function runtimeFor(rules: Rules): WebAssembly.Module {
  if (!runtimes.has(rules)) runtimes.set(rules, new WebAssembly.Module(built(runtimeFile(rules))));
  return runtimes.get(rules)!;
}

function backendFor(
  { mode = "wasm", cacheDirectory = defaultCacheDirectory(), optimize = false }: EngineOptions,
  rules: Rules,
): Backend {
  if (mode === "interpreter") {
    const { interpret } = require("../interpreter/index.js") as typeof import("../interpreter/index.js");
    return (source) => interpret(source, rules);
  }
  if (mode !== "wasm") throw new TypeError(`An engine's mode is "wasm" or "interpreter", not ${JSON.stringify(mode)}`);
  const compile: Compile = (source) => compileInThread({ source, optimize, rules: rules.version });
  if (cacheDirectory === false) return wasmBackend(compile);
  const compiler = `${built("compiler/fingerprint")} ${optimize} ${rules.version}`;
  return wasmBackend(withDiskCache(cacheDirectory, compiler, compile));
}

export function engineParts(options: EngineOptions = {}): EngineParts {
  const rules = rulesOf(options.rules);
  return {
    rules: rules.version,
    runtime: options.runtime ?? runtimeFor(rules),
    backend: backendFor(options, rules),
    store: options.store ?? new MemoryStore(),
    verify,
    lint: (source) =>
      (require("../../compiler/index.js") as typeof import("../../compiler/index.js")).lint(source, {
        rules: rules.version,
      }),
  };
}
