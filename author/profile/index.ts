import { DEFAULT_CHI, GAS_PER_CHI } from "../../gas/index.js";
import type { Environment, StateStore } from "../../vm/index.js";
import type { Observer } from "../../vm/interpreter/index.js";
import { observedEngine } from "./observe.js";
import { type CallNode, Recorder, type Site } from "./recorder.js";
import { toSpeedscope } from "./speedscope.js";
import { formatTrace } from "./trace-text.js";
import { type TracedCall, Tracer } from "./tracer.js";

export { grouped } from "./trace-text.js";
export type { TracedCall, TraceEntry } from "./tracer.js";

interface Place {
  readonly contract: string;
  /** `<module>` is a contract's top level. `<transaction>`, with no contract and line 0, is the work outside them all. */
  readonly function: string;
  readonly line: number;
}

/** Both lists start with the dearest, and the `gas` of each adds up to the receipt's. */
export interface Profile {
  readonly gas: number;
  /** `gas` leaves out a function's callees, and `total` includes them. */
  readonly functions: readonly (Place & { readonly calls: number; readonly gas: number; readonly total: number })[];
  readonly lines: readonly (Place & { readonly gas: number })[];
  /** The text of a file that speedscope opens. `pathOf` gives the file of a contract. */
  flameGraph(pathOf?: (contract: string) => string | undefined): string;
}

function summarize(root: CallNode): Profile {
  const sums = new Map<Site, { gas: number; total: number; depth: number }>();
  const visit = (node: CallNode): number => {
    const sum = sums.get(node.site) ?? { gas: 0, total: 0, depth: 0 };
    sums.set(node.site, sum);
    sum.gas += node.gas;
    sum.depth++;
    let total = node.gas;
    for (const callee of node.callees.values()) total += visit(callee);
    // A recursive call is already inside the total of the outermost one.
    if (--sum.depth === 0) sum.total += total;
    return total;
  };
  const gas = visit(root);
  const placeOf = ({ contract, function: name, line }: Site): Place => ({ contract, function: name, line });
  const dearestFirst = (first: { gas: number }, second: { gas: number }): number => second.gas - first.gas;
  const functions = Array.from(sums, ([site, { gas, total }]) => ({ ...placeOf(site), calls: site.calls, gas, total }));
  const lines = [...sums.keys()].flatMap((site) =>
    Array.from(site.gasByLine, ([line, gas]) => ({ ...placeOf(site), line, gas })),
  );
  return {
    gas,
    functions: functions.sort(dearestFirst),
    lines: [...lines, { ...placeOf(root.site), gas: root.gas }].sort(dearestFirst),
    flameGraph: (pathOf) => toSpeedscope(root, pathOf),
  };
}

/** A transaction to watch. None of its writes is kept. */
export interface Rerun {
  readonly store: StateStore;
  readonly step: string;
  /** The limit that the step names, if it names one. */
  readonly chi?: number;
  readonly rules?: number;
  /** The defaults of the step's `env`. */
  readonly environment?: Environment;
}

/** Gives the encoded receipt, and what the observer made of the run. */
function watch<Seen>(
  { store, rules, step, chi = DEFAULT_CHI, environment = {} }: Rerun,
  Watcher: new (limit: number) => Observer & { finish(gas: number): Seen },
): [receipt: string, seen: Seen] {
  const observer = new Watcher(chi * GAS_PER_CHI);
  const engine = observedEngine(observer, { store, rules });
  engine.setEnvironment(environment);
  const receipt = engine.execute(step, { simulate: true });
  return [receipt, observer.finish(JSON.parse(receipt).gas)];
}

export function profileStep(rerun: Rerun): { receipt: string; profile: Profile } {
  const [receipt, root] = watch(rerun, Recorder);
  return { receipt, profile: summarize(root) };
}

export function traceStep(rerun: Rerun): { receipt: string; trace: TracedCall; format(): string } {
  const [receipt, trace] = watch(rerun, Tracer);
  return { receipt, trace, format: () => formatTrace(trace, JSON.parse(receipt)) };
}
