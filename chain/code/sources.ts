import { SUBMISSION_SOURCE, type Writes } from "../../vm/index.js";
import { sourceIn } from "../../vm/platform/index.js";
import type { ReadableState } from "../store/state.js";

const SOURCE_SUFFIX = ".__source__";

/** Every contract's name and source. It takes one seek for each name before a dot, however many keys begin with it. */
export function* contractsOf(state: ReadableState): Generator<{ name: string; source: string }> {
  yield { name: "submission", source: SUBMISSION_SOURCE };
  for (let key = state.nextKey(""); key !== undefined; ) {
    const dot = key.indexOf(".");
    const stored = dot < 0 ? undefined : state.get(key.slice(0, dot) + SOURCE_SUFFIX);
    const source = stored === undefined ? undefined : sourceIn(stored);
    if (source !== undefined) yield { name: key.slice(0, dot), source };
    // The slash is the character that follows the dot.
    key = state.nextKey("", dot < 0 ? key : `${key.slice(0, dot)}/`);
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
