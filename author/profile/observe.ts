import { rulesOf } from "../../gas/index.js";
import { Engine } from "../../vm/index.js";
import { interpret, type Observer } from "../../vm/interpreter/index.js";
import { type EngineOptions, engineParts } from "../../vm/platform/index.js";

/**
 * Profiles, traces and coverage all watch the reference interpreter, whose receipts are every engine's. So compiled
 * contracts hold nothing for their sake.
 */
export function observedEngine(observer: Observer, options: Pick<EngineOptions, "store" | "rules">): Engine {
  const parts = engineParts({ ...options, mode: "interpreter" });
  return new Engine({ ...parts, backend: (source) => interpret(source, rulesOf(options.rules), observer) });
}
