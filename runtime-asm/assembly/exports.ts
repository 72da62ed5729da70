// What the runtime exports beside the operations and natives of the gas table.
export { seedHashes } from "./core";
export { reserveInput, runFields, runLines, runStep } from "./execution/steps";
export { decimalAdd, decimalDivide, decimalMultiply, decimalSubtract } from "./number/decimal";
