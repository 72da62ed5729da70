export { gasOf, vectorLength } from "./charges.js";
export { bitsOf, immediateValue, isImmediate, MISSING, NONE } from "./constants.js";
export { buildImage, constantsOf } from "./image.js";
export { lower } from "./lower/module.js";
export { parametersOf } from "./lower/names.js";
export { ConstantPool } from "./pool.js";
export type { Edges, Probe } from "./probes.js";
export { printBytecode } from "./text.js";
export * from "./types.js";
