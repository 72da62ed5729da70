import type { Engine } from "../../vm/index.js";
import type { EngineOptions } from "../../vm/platform/index.js";
import { observedEngine } from "../profile/observe.js";
import { Counter } from "./counter.js";

export { gather } from "./gather.js";
export { coverageOf, type FileCoverage, hitsOf, toLcov } from "./report.js";

/** An engine whose transactions are counted. They reach the folder when the counter is saved. */
export function countingEngine(
  folder: string,
  options: Pick<EngineOptions, "store" | "rules">,
): { engine: Engine; counter: Counter } {
  const counter = new Counter(folder);
  return { engine: observedEngine(counter, options), counter };
}
