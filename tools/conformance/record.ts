// Turns a comparison into recorded cases: the steps on which Kiln agreed, each expecting the interpreter's receipt.
import { parseStep } from "../../vm/index.js";
import type { Comparison } from "./compare.js";
import { bindingPart } from "./receipts.js";

/** A deployment that differed is left out with the calls that follow it, and so is all that was not compared. */
export function recordOf(steps: readonly string[], { agreed }: Comparison): string[] {
  let isDeployed = true;
  return steps.flatMap((step, index) => {
    const { op, expect } = parseStep(step);
    const receipt = agreed.get(index);
    if (op === "reset" || op === "deploy") isDeployed = op === "reset" || receipt !== undefined;
    if (op === "reset") return [step];
    if (!receipt || !isDeployed) return [];
    // The step keeps its own spelling, since reading it again would round its numbers.
    return expect === undefined
      ? [step.replace(/\}$/, () => `,"expect":${JSON.stringify(bindingPart(receipt))}}`)]
      : [step];
  });
}
