export {
  type Artefact,
  BYTECODE_VERSION,
  CompileError,
  type CompileOptions,
  type ContractAbi,
  compile,
  compileBytecode,
  type Diagnostic,
  describe,
  formatDiagnostic,
  type LintResult,
  lint,
  printBytecode,
} from "./compiler/index.js";
export { GAS_SCHEDULE } from "./gas/index.js";
export * from "./vm/index.js";
export { createEngine, type EngineOptions } from "./vm/node/index.js";
