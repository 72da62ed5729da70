import { differenceFrom, type Engine, MalformedStepError } from "../../index.js";
import { parseStep } from "../../vm/index.js";
import type { Interpreter } from "./interpreter.js";
import { agree, type Fields, withoutBigIntTags } from "./receipts.js";
import { sourceOf } from "./source.js";
import { statedDifference } from "./stated.js";

export interface Difference {
  /** Of the step in its script. */
  readonly index: number;
  readonly kiln: Fields;
  readonly xian: Fields;
  /** The name of the stated difference that explains it, if one does. */
  readonly stated: string | undefined;
}

export interface Comparison {
  /** The interpreter's receipt of each step that agrees, by the step's index. */
  readonly agreed: ReadonlyMap<number, Fields>;
  /** Steps that follow a difference in state, up to the next reset. */
  readonly skipped: number;
  readonly differences: readonly Difference[];
}

const RESET = '{"op":"reset"}';

/** Prices differ, and the interpreter may take hours over what Kiln refuses to pay for, so it is not asked. */
const isExhausted = ({ error }: Fields): boolean => error === "ChiExceededError" || error === "MemoryError";

const changedStateAlike = (kiln: Fields, xian: Fields): boolean =>
  !differenceFrom({ writes: withoutBigIntTags(xian).writes }, withoutBigIntTags(kiln));

const receiptsOf = (script: readonly string[], engine: Engine): Fields[] =>
  script.map((step, index) => {
    try {
      return JSON.parse(engine.execute(step));
    } catch (error) {
      throw error instanceof MalformedStepError ? new MalformedStepError(error.reason, index + 1) : error;
    }
  });

/** Runs a script from an empty state on both engines. */
export async function compare(script: readonly string[], engine: Engine, xian: Interpreter): Promise<Comparison> {
  const steps = script.map(parseStep);
  const start = steps[0]?.op === "reset" ? [] : [RESET];
  engine.execute(RESET);
  const ours = receiptsOf(script, engine);
  const asked = script.map((step, index) => (isExhausted(ours[index]) ? '{"op":"mark"}' : step));
  const theirs: Fields[] = (await xian.run([...start, ...asked])).slice(start.length).map((line) => JSON.parse(line));

  const differences: Difference[] = [];
  const agreed = new Map<number, Fields>();
  let [skipped, isInStep] = [0, true];
  steps.forEach((step, index) => {
    const [kiln, xian] = [ours[index], theirs[index]];
    if (step.op === "reset") isInStep = true;
    else if (!isInStep && step.op !== "lint") skipped++;
    else if (isExhausted(kiln)) differences.push({ index, kiln, xian: {}, stated: "Kiln's prices (not compared)" });
    else if (agree(kiln, xian)) agreed.set(index, xian);
    else {
      const stated = statedDifference({ source: sourceOf(steps, index), kiln, xian });
      differences.push({ index, kiln, xian, stated });
      isInStep &&= changedStateAlike(kiln, xian);
    }
  });
  return { agreed, skipped, differences };
}
