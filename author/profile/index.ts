import { DEFAULT_CHI, GAS_PER_CHI, rulesOf } from "../../gas/index.js";
import { Engine, type StateStore } from "../../vm/index.js";
import { interpret } from "../../vm/interpreter/index.js";
import { engineParts } from "../../vm/platform/index.js";
import { type CallNode, Recorder, type Site } from "./recorder.js";
import { toSpeedscope } from "./speedscope.js";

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

/**
 * Runs a transaction on the reference interpreter, whose gas is every engine's, and keeps none of its writes. `chi` is
 * the limit that the step names, if it names one. Gives the encoded receipt too.
 */
export function profileStep(
  store: StateStore,
  step: string,
  chi?: number,
  rules?: number,
): { receipt: string; profile: Profile } {
  const recorder = new Recorder((chi ?? DEFAULT_CHI) * GAS_PER_CHI);
  const parts = engineParts({ store, mode: "interpreter", rules });
  const engine = new Engine({ ...parts, backend: (source) => interpret(source, rulesOf(rules), recorder) });
  const receipt = engine.execute(step, { simulate: true });
  return { receipt, profile: summarize(recorder.finish(JSON.parse(receipt).gas)) };
}
