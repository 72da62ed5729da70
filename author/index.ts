export { type Annotated, misfitOf, parseAnnotation } from "./annotations.js";
export { contractFinder, filesBeside, indexByContract } from "./neighbours.js";
export { formatFailure, lineOf, printable, printableLine, type SourceOf, summaryOf } from "./traceback.js";
