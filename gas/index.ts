export {
  type BasicBlock,
  type Binaryen,
  type Counter,
  injectMetering,
  lacksGas,
  type MeteredFunction,
  publishGas,
  refreshGas,
  spendGas,
} from "./meter.js";
export { BASE_CHI, DEFAULT_CHI, GAS_PER_CHI, GAS_SCHEDULE, sections } from "./table/index.js";
export { instructionGas, type Operation, type OperationName, operations } from "./table/operations.js";
export type { NativeRow, PriceRows, TableSection } from "./table/rows.js";
