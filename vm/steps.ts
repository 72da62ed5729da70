// The steps that the runtime leaves to its host.
import type { LintResult } from "../compiler/index.js";
import { keysOf, type StateStore } from "./state/store.js";

/** A step that is not JSON, or lacks what its `op` needs. Nothing was run or changed. */
export class MalformedStepError extends Error {
  override readonly name = "MalformedStepError";

  constructor(
    readonly reason: string,
    /** Its line, if it is in a script. */
    readonly line?: number,
  ) {
    super(line === undefined ? reason : `line ${line}: ${reason}`);
  }
}

/** A step may hold at most this much text. */
export const MOST_STEP_BYTES = 64 * 1024 * 1024;
export const TOO_LONG = `a step may be at most ${MOST_STEP_BYTES} bytes long`;

export type Lint = (source: string) => LintResult;

/** For the fields that hold no contract values. Python writes three numbers that JSON lacks, which become null. */
export function parseStep(step: string): Record<string, unknown> {
  try {
    return JSON.parse(step);
  } catch {
    return JSON.parse(
      step.replace(/"(?:[^"\\]+|\\.)*"|(NaN|-?Infinity)/g, (token, number) => (number ? "null" : token)),
    );
  }
}

function stringField(step: Record<string, unknown>, field: string): string {
  const value = step[field];
  if (typeof value === "string") return value;
  throw new MalformedStepError(`"${field}" ${value === undefined ? "is missing" : "must be a string"}`);
}

export function answerStep(text: string, store: StateStore, lint: Lint): string {
  const step = parseStep(text);
  switch (step.op) {
    case "reset":
      if (store.clear) store.clear();
      else store.apply(new Map(Array.from(keysOf(store), (key) => [key, null])));
      return '{"status":0}';
    case "mark":
      return '{"status":0}';
    case "get":
      return JSON.stringify({ status: 0, result: store.get(stringField(step, "key")) ?? null });
    case "lint": {
      const { errors, warnings } = lint(stringField(step, "code"));
      return JSON.stringify({ status: Number(errors.length > 0), diagnostics: errors, warnings });
    }
    default:
      throw new MalformedStepError(
        `"op" is ${JSON.stringify(step.op).slice(0, 80)}, not reset, deploy, call, set, get, lint or mark`,
      );
  }
}
