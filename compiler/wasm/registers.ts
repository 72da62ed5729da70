import { DIRECT_PARAMETERS } from "../../runtime-asm/abi/index.js";
import type { Instruction, Register, Routine } from "../bytecode/index.js";
import { withLoopDepth } from "./heat.js";
import { argumentsOf } from "./operands.js";

/**
 * At most this many registers become Wasm locals; the others stay in the frame, in linear memory. So a native frame is
 * small whatever the function, and the call-depth limit comes before the native stack's on every engine.
 */
const MOST_LOCALS = 24;

function* registersOf(instruction: Instruction): Generator<unknown> {
  if ("target" in instruction) yield instruction.target;
  if ("source" in instruction) yield instruction.source;
  if ("counter" in instruction) yield instruction.counter;
  yield* argumentsOf(instruction);
}

export const directParameters = ({ parameters }: Routine): number => (parameters > DIRECT_PARAMETERS ? 0 : parameters);

/** The registers that become locals, in order: those that are Wasm parameters, then the most used. */
export function chooseLocals(routine: Routine): Register[] {
  const all = Array.from({ length: routine.registers }, (_, register) => register);
  if (all.length <= MOST_LOCALS) return all;
  const uses = all.map(() => 0);
  for (const [instruction, depth] of withLoopDepth(routine)) {
    for (const register of registersOf(instruction))
      if (typeof register === "number") uses[register] += 8 ** Math.min(depth, 4);
  }
  const others = all.splice(directParameters(routine)).sort((first, second) => uses[second] - uses[first]);
  return [...all, ...others].slice(0, MOST_LOCALS);
}
