import { createRequire } from "node:module";
import type { Engine } from "../../vm/index.js";
import type { EngineOptions } from "../../vm/platform/index.js";
import type { Counter } from "./counter.js";

/** `kiln coverage` names a folder in this environment variable, for every process of its command to count into. */
export const COVERAGE_FOLDER = "KILN_COVERAGE_FOLDER";

export const loadCoverage = (): typeof import("./index.js") => createRequire(import.meta.url)("./index.js");

export interface TestEngine {
  readonly engine: Engine;
  readonly counter?: Counter;
}

/** Under `kiln coverage`, the engine to use in place of the usual one. */
export function coverageEngine(options: EngineOptions): TestEngine | undefined {
  const folder = process.env[COVERAGE_FOLDER];
  return folder ? loadCoverage().countingEngine(folder, options) : undefined;
}
