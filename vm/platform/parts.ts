import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type Rules, type RulesOption, rulesOf } from "../../gas/index.js";
import { runtimeFile } from "../../runtime-asm/abi/index.js";
import type { Backend, Runtime, RuntimeExports } from "../code/backend.js";
import { wasmBackend } from "../code/wasm.js";
import { Memory } from "../memory.js";
import { MemoryStore } from "../state/memory-store.js";
import type { StateStore } from "../state/store.js";
import type { EngineParts } from "../step-runner.js";
import { digestOf } from "./code-file.js";
import { type CompilerOptions, compilerFor } from "./compiler.js";
import { verify } from "./sodium.js";
import { loadPaced } from "./tiering.js";

/** Only `rules` can change a receipt. */
export interface EngineOptions extends RulesOption, CompilerOptions {
  /** A new `MemoryStore` unless given. */
  readonly store?: StateStore;
  /** `interpreter` is the slow reference that defines the bytecode. */
  readonly mode?: "wasm" | "interpreter";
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

/** An instance of the runtime with no host, to which code can be linked before any engine needs it. It runs nothing. */
export function idleRuntime(rules: Rules): Runtime {
  const module = runtimeFor(rules);
  const imports: Record<string, WebAssembly.ModuleImports> = {};
  const refuse = (): never => {
    throw new Error("An idle runtime has no host");
  };
  for (const { module: namespace, name } of WebAssembly.Module.imports(module)) {
    imports[namespace] = { ...imports[namespace], [name]: refuse };
  }
  const { exports } = new WebAssembly.Instance(module, imports);
  return { exports: exports as RuntimeExports, memory: new Memory(exports.memory as WebAssembly.Memory) };
}

function backendFor({ mode = "wasm", ...options }: EngineOptions, rules: Rules): Backend {
  if (mode === "interpreter") {
    const { interpret } = require("../interpreter/index.js") as typeof import("../interpreter/index.js");
    return (source) => interpret(source, rules);
  }
  if (mode !== "wasm") throw new TypeError(`An engine's mode is "wasm" or "interpreter", not ${JSON.stringify(mode)}`);
  return wasmBackend(compilerFor(rules, options).compile, { load: loadPaced, keyOf: digestOf });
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
