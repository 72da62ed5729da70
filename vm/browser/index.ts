// The engine where there is no Node. A transaction cannot wait, so binaryen is loaded before the engine is made, and
// contracts are then compiled on the engine's own thread.
import { CompileError, compileWith, lint, loadBinaryen } from "../../compiler/index.js";
import { type Rules, type RulesOption, rulesOf } from "../../gas/index.js";
import { type Compile, wasmBackend } from "../code/wasm.js";
import { verifyPortable } from "../ed25519.js";
import { Engine } from "../engine.js";
import { MemoryStore } from "../state/memory-store.js";
import type { StateStore } from "../state/store.js";
import type { EngineParts } from "../step-runner.js";
import { bytesOfBase64 } from "../values/base64.js";

export interface EngineOptions extends RulesOption {
  /** A new `MemoryStore` unless given. */
  readonly store?: StateStore;
}

const runtimes = new Map<Rules, WebAssembly.Module>();

/** The runtime is in a JavaScript module, because bundlers agree on no other way to carry a file. */
async function runtimeFor(rules: Rules): Promise<WebAssembly.Module> {
  const { RUNTIMES } = await import("./runtimes.mjs");
  if (!runtimes.has(rules)) runtimes.set(rules, await WebAssembly.compile(bytesOfBase64(RUNTIMES[rules.version])));
  return runtimes.get(rules)!;
}

export async function engineParts(options: EngineOptions = {}): Promise<EngineParts> {
  const rules = rulesOf(options.rules);
  const version = { rules: rules.version };
  const [binaryen, runtime] = await Promise.all([loadBinaryen(), runtimeFor(rules)]);
  const compile: Compile = (source) => {
    try {
      return compileWith(binaryen, source, version);
    } catch (error) {
      if (error instanceof CompileError) return { refusal: error.message };
      throw error;
    }
  };
  return {
    ...version,
    runtime,
    backend: wasmBackend(compile),
    store: options.store ?? new MemoryStore(),
    verify: verifyPortable,
    lint: (source) => lint(source, version),
  };
}

export const createEngine = async (options?: EngineOptions): Promise<Engine> => new Engine(await engineParts(options));
