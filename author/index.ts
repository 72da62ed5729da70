import { createRequire } from "node:module";

export { type Annotated, misfitOf, parseAnnotation } from "./annotations.js";

export { ArgumentError, exampleOf, readArgument, readTime, stepWith } from "./arguments.js";

export type { FileCoverage } from "./coverage/index.js";
export { COVERAGE_FOLDER, coverageEngine, loadCoverage, type TestEngine } from "./coverage/setting.js";

export { CURRENCY_SOURCE, fund, hasStandIn, missingFrom, OPENING_BALANCE, supplyStandIn } from "./currency.js";
export { nodeUrl } from "./fork/address.js";
export type { Fork } from "./fork/index.js";
export { contractFinder, filesBeside, indexByContract, NOT_CONTRACTS, quietly, readSmall } from "./neighbours.js";
export {
  formatFailure,
  lineOf,
  printable,
  printableLine,
  type SourceOf,
  storedSource,
  summaryOf,
} from "./traceback.js";

// These bring in the compiler, LMDB or the protocol's library, which a command that only runs a contract must not
// wait for.
export const loadStubs = (): Promise<typeof import("./editor/stubs.js")> => import("./editor/stubs.js");
export const loadServer = (): Promise<typeof import("./editor/server.js")> => import("./editor/server.js");
export const loadPlayground = (): Promise<typeof import("./playground/site.js")> => import("./playground/site.js");
export const loadFork = (): typeof import("./fork/index.js") => createRequire(import.meta.url)("./fork/index.js");
