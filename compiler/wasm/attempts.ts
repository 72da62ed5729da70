import type { Operand } from "../bytecode/index.js";
import type { Frame } from "./frame.js";
import { Path, type Scope } from "./paths/index.js";
import type { Choice } from "./plan.js";
import type { Shape } from "./shapes.js";
import type { Code } from "./unit.js";

/** A path for the operands as they are known here. */
export interface Attempt {
  readonly path: Path;
  readonly result: Code;
}

export function attemptsOf(frame: Frame, scope: Scope, choices: readonly Choice[]): Attempt[] {
  return choices.flatMap(({ emit, args, gas }) => {
    const path = new Path(frame, scope);
    path.gas = gas;
    const result = emit(path, ...(args as Operand[]));
    return result === undefined || path.hopeless ? [] : [{ path, result }];
  });
}

/** A path's steps as code. `mismatches` gives the conditions on which a register lacks a shape. */
export function guardsOf(
  { steps, module, slow }: Path,
  mismatches: (register: number, shape: Shape) => Code[],
): Code[] {
  return steps.flatMap((step) => {
    if (step.op === "run") return [step.code];
    const conditions = step.op === "require" ? mismatches(step.register, step.shape) : [step.code];
    return conditions.map((condition) => module.br(slow, condition));
  });
}

/** Tries each in turn, and then the last. Each is code that bails to its label, or else does the instruction's work. */
export function firstOf(frame: Frame, tries: readonly (readonly [slow: string, code: Code[]])[], last: Code[]): Code[] {
  if (tries.length === 0) return last;
  const { module } = frame;
  const { none } = frame.unit.binaryen;
  const done = frame.newLabel();
  const blocks = tries.map(([slow, code]) => module.block(slow, [...code, module.br(done)], none));
  return [module.block(done, [...blocks, ...last], none)];
}
