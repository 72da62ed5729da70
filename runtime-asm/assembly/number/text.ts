// Numbers to and from text, for the rest of the runtime.
export { parseDecimal, writeDecimal, writeDecimalAs } from "./decimal-text";
export { parseFloat64, writeFloat, writeFloatAs } from "./float-text";
export { parseInteger, writeInteger } from "./integer-text";
