import { createEngine, differenceFrom } from "../../index.js";
import type { Script } from "../workloads/index.js";

/** How a peer's receipts differ from Kiln's, if they do. A peer may list a write that changes nothing. */
export function disagreement({ setup, calls }: Script, receipts: readonly string[]): string | undefined {
  if (receipts.length !== calls.length) return `${receipts.length} receipts for ${calls.length} steps`;
  const engine = createEngine();
  for (const step of setup) engine.execute(step);
  for (const [index, step] of calls.entries()) {
    const ours = JSON.parse(engine.execute(step));
    const { status, result = null, error = null, events = [], writes = {} } = JSON.parse(receipts[index]);
    const changes = Object.entries(writes).filter(
      ([key, text]) =>
        !/\.__(source|xian_ir_v1)__$/.test(key) &&
        (key in (ours.writes ?? {}) || (engine.store.get(key) ?? null) !== text),
    );
    const theirs = { status, result, error, events, writes: Object.fromEntries(changes) };
    const difference = differenceFrom(theirs, { events: [], ...ours });
    if (difference) return `call ${index + 1}, ${difference}`;
  }
  return undefined;
}
