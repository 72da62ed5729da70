import { SUBMISSION_SOURCE, type Writes } from "../../vm/index.js";
import { sourceIn } from "../../vm/platform/index.js";
import { keyOwners, SOURCE_SUFFIX } from "../store/layout.js";
import type { ReadableState } from "../store/state.js";

/** Every contract's name and source. */
export function* contractsOf(state: ReadableState): Generator<{ name: string; source: string }> {
  yield { name: "submission", source: SUBMISSION_SOURCE };
  for (const name of keyOwners(state)) {
    const stored = state.get(name + SOURCE_SUFFIX);
    const source = stored === undefined ? undefined : sourceIn(stored);
    if (source !== undefined) yield { name, source };
  }
}

export function* sourcesOf(state: ReadableState): Generator<string> {
  for (const { source } of contractsOf(state)) yield source;
}

const isSourceKey = (key: string): boolean =>
  key.endsWith(SOURCE_SUFFIX) && key.indexOf(".") === key.length - SOURCE_SUFFIX.length;

export function sourcesWritten(writes: Writes): string[] {
  const sources: string[] = [];
  for (const [key, stored] of writes) {
    const source = stored !== null && isSourceKey(key) ? sourceIn(stored) : undefined;
    if (source !== undefined) sources.push(source);
  }
  return sources;
}
