export {
  appendToBlock,
  type BasicBlock,
  type Binaryen,
  type Counter,
  injectMetering,
  type MeteredFunction,
  publishGas,
  readGas,
  refreshGas,
  spendGas,
} from "./meter.js";
export {
  ALL_RULES,
  BYTECODE_VERSION,
  FEATURES,
  type Feature,
  findRules,
  GAS_SCHEDULE,
  NEWEST_RULES,
  openFaults,
  type Rules,
  type RulesOption,
  rulesOf,
  VERSIONS,
} from "./rules.js";
export { TRANSACTION_FLOOR } from "./table/floor.js";
export { BASE_CHI, DEFAULT_CHI, GAS_PER_CHI, isIn, pricesOf, sections } from "./table/index.js";
export { DOUBLING_BYTES } from "./table/memory.js";
export { instructionGas, type Operation, type OperationName, operations } from "./table/operations.js";
export type { NativeRow, PriceRows, TableSection } from "./table/rows.js";
