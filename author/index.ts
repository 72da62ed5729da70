export { type Annotated, misfitOf, parseAnnotation } from "./annotations.js";
export { contractFinder, filesBeside, indexByContract, NOT_CONTRACTS } from "./neighbours.js";
export { formatFailure, lineOf, printable, printableLine, type SourceOf, summaryOf } from "./traceback.js";

// These bring in the compiler and the protocol's library, which a command that only runs a contract must not wait for.
export const loadStubs = (): Promise<typeof import("./editor/stubs.js")> => import("./editor/stubs.js");
export const loadServer = (): Promise<typeof import("./editor/server.js")> => import("./editor/server.js");
