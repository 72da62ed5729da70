export * from "./bytecode/index.js";
export {
  type Artefact,
  CompileError,
  type CompileOptions,
  compile,
  compileBytecode,
  compileWith,
  loadBinaryen,
} from "./compile.js";
export { type ContractAbi, describe, type EventAbi, type FunctionAbi } from "./describe.js";
export { type Diagnostic, formatDiagnostic } from "./diagnostics.js";
export { type LintOptions, type LintResult, lint, refusedWhole } from "./lint/index.js";
export { BLOCK_VALUES, parameterList, readSurface, resultOf, signatureOf } from "./lint/meanings/index.js";
export { nativesAt } from "./look-up.js";
export { markedEncoding } from "./source/marks.js";
export { contractNameFor } from "./source/name.js";
export { sourceSizeFault } from "./source/size.js";
export { expandTabs } from "./source/tabs.js";
export { nearest, remedyFor } from "./spelling.js";
export { tokenize } from "./syntax/tokenizer.js";
