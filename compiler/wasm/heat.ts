// Inline paths make code faster but larger, and so slower to compile. They go where code can run many times.
import {
  type BytecodeModule,
  type Immediate,
  type Instruction,
  immediateValue,
  type Routine,
  routinesOf,
} from "../bytecode/index.js";

/** Each instruction with the number of loops around it. */
export function* withLoopDepth(routine: Routine): Generator<[Instruction, number]> {
  const open: number[] = [];
  for (const instruction of routine.code) {
    if (instruction.op === "loop") open.push(instruction.label);
    yield [instruction, open.length];
    if (instruction.op === "end" && instruction.label === open.at(-1)) open.pop();
  }
}

/** Peels off functions that only cold code calls. What stays is reached from a loop, by recursion or as a value. */
function repeatedRoutines(routines: readonly Routine[]): boolean[] {
  const callers = routines.map(() => 0);
  const straightCalls = routines.map((routine) => {
    const callees: number[] = [];
    for (const [instruction, depth] of withLoopDepth(routine)) {
      // A function that another takes as a value is most likely a key, or for `map` or `filter`.
      if (instruction.op === "runtime" && instruction.name === "makeFunction" && routine !== routines.at(-1)) {
        callers[immediateValue(instruction.args[0] as Immediate)]++;
      }
      if (instruction.op !== "call") continue;
      callers[instruction.callee]++;
      if (depth === 0) callees.push(instruction.callee);
    }
    return callees;
  });
  const cold = callers.flatMap((count, index) => (count === 0 ? [index] : []));
  for (const index of cold) for (const callee of straightCalls[index]) if (--callers[callee] === 0) cold.push(callee);
  return callers.map((count) => count > 0);
}

/** At most that many, with those of the deepest loops first. */
export function hotInstructions(module: BytecodeModule, most: number): ReadonlySet<Instruction> {
  const routines = routinesOf(module);
  const repeated = repeatedRoutines(routines);
  const candidates: [Instruction, number][] = [];
  routines.forEach((routine, index) => {
    for (const [instruction, depth] of withLoopDepth(routine)) {
      const heat = depth + Number(repeated[index]);
      const canInline = "args" in instruction || "test" in instruction;
      if (heat > 0 && canInline) candidates.push([instruction, heat]);
    }
  });
  candidates.sort(([, first], [, second]) => second - first);
  return new Set(candidates.slice(0, most).map(([instruction]) => instruction));
}
