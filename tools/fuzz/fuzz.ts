import type { Fault, Panel } from "./panel.js";
import { Random } from "./random.js";
import type { Script } from "./script.js";
import { shrink } from "./shrink.js";
import { arithmeticScript } from "./targets/arithmetic.js";
import { contractsScript } from "./targets/contracts.js";
import { nativesScript } from "./targets/natives.js";
import { operationsScript } from "./targets/operations.js";
import { pathsScript } from "./targets/paths.js";
import { programScript } from "./targets/programs.js";
import { sourceScript } from "./targets/source.js";
import { stepsScript } from "./targets/steps.js";
import { zkScript } from "./targets/zk.js";

export const TARGETS = {
  source: sourceScript,
  steps: stepsScript,
  operations: operationsScript,
  natives: nativesScript,
  arithmetic: arithmeticScript,
  programs: programScript,
  paths: pathsScript,
  contracts: contractsScript,
  zk: zkScript,
} as const satisfies Record<string, (random: Random) => Script>;

export type Target = keyof typeof TARGETS;

/** A round follows from these three alone, so it can be run again by itself. */
export const scriptOf = (target: Target, seed: number, round: number): Script =>
  TARGETS[target](new Random(`${target} ${seed} ${round}`));

const SHRINK_MS = 20_000;

/** A short script with the same kind of fault, and that fault. */
export function reproduce(panel: Panel, script: Script, fault: Fault): { script: Script; fault: Fault } {
  const deadline = performance.now() + SHRINK_MS;
  const shrunk = shrink(script.slice(0, fault.at + 1), (candidate) => {
    const found = performance.now() < deadline ? panel.firstFault(candidate) : undefined;
    if (found?.kind !== fault.kind) return false;
    fault = found;
    return true;
  });
  return { script: shrunk, fault };
}
