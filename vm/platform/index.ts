import { Engine } from "../engine.js";
import { type EngineOptions, engineParts } from "./parts.js";

export { sourceIn } from "../code/linker.js";
export { wasmCode } from "../code/wasm.js";
export { digestOf, readCodeFile, writeCodeFile } from "./code-file.js";
export { type Compiler, compilerFor } from "./compiler.js";
export { startCompiler } from "./compiler-thread.js";
export { type EngineOptions, engineParts, idleRuntime } from "./parts.js";
export { verify } from "./sodium.js";
export { loadPaced } from "./tiering.js";

export const createEngine = (options?: EngineOptions): Engine => new Engine(engineParts(options));
