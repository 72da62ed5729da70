// A loop gets a second, typed body with no calls in it, so that an engine can keep its values in registers. That body
// checks the shapes that it needs once, before the loop, and gas once a turn. When a guard fails, the turn goes on in
// the generic body from the same instruction, and the next turn is fast again.
//
//     loop $generic
//       block $resume_2
//         block $resume_0
//           check shapes, or br $resume_0
//           block $exit
//             loop $fast  check gas; instructions 0, 1, 2, ..., with `br $exit` in the guards of 2  end
//           end
//           pay what was owed; br $resume_2
//         end
//         generic instructions 0 and 1
//       end
//       generic instructions 2, ...
//     end
import { appendToBlock, publishGas } from "../../gas/index.js";
import type { Instruction, Label, Operand, Register } from "../bytecode/index.js";
import type { Frame } from "./frame.js";
import type { Plan } from "./plan.js";
import { copyOf, Region, type State } from "./region.js";
import { isWithin, mismatches, type Shape } from "./shapes.js";
import type { Code } from "./unit.js";

/** These keep the compile time of the largest contract in bounds. */
const MOST_INSTRUCTIONS = 160;
const MOST_LOOPS = 64;
/** No turn costs more, apart from the loops of inlined helpers. So those may spend all but this. */
const MOST_GAS = 4096;

class Turn extends Region {
  /** The shapes asked of values that come from before the turn. */
  readonly demands = new Map<Register, Shape>();
  /** Each way to the next turn: a block for its checks, which wait until all demands are known, and its state. */
  readonly repeats: [checks: Code, State][] = [];

  constructor(
    frame: Frame,
    plan: Plan,
    private readonly label: Label,
  ) {
    super(frame, plan, frame.counter);
  }

  get(operand: Operand): Code {
    return this.frame.get(operand);
  }

  protected store(register: Register, value: Code): Code {
    return this.frame.set(register, value);
  }

  protected leave(label: Label): Code[] {
    const { module } = this.frame;
    if (label !== this.label) return [module.br(`L${label}`)];
    const checks = module.block(null, [], this.frame.unit.binaryen.none);
    this.repeats.push([checks, copyOf(this.state!)]);
    return [checks, module.br(`F${label}_fast`)];
  }

  protected return(source: Operand): Code[] {
    const { module, unit, counter } = this.frame;
    return [...publishGas(unit.binaryen, module, counter), module.return(this.get(source))];
  }

  protected enter(): boolean {
    return false;
  }

  protected allows(): boolean {
    return true;
  }

  protected cannotAfford(amount: Code): Code {
    const { i64 } = this.frame.module;
    return this.frame.lacksGas(i64.add(amount, i64.const(BigInt(MOST_GAS))));
  }

  /** Only a register's first demand is hoisted. One that is narrower, or at odds with it, is checked where it stands. */
  protected override hoists(register: Register, shape: Shape): boolean {
    if (!this.demands.has(register)) this.demands.set(register, shape);
    return isWithin(this.demands.get(register)!, shape);
  }

  /** The conditions on which a demand fails: before the loop, or in the state at the end of a turn. */
  doubts(state?: State): Code[] {
    return [...this.demands]
      .filter(([register]) => state?.assigned.has(register) ?? true)
      .flatMap(([register, shape]) =>
        mismatches(this.frame.unit, () => this.get(register), shape, state?.shapes.get(register)),
      );
  }
}

export interface FastBody {
  readonly code: Code[];
  /** The label for each place in the routine's code where the generic body may take over. */
  readonly resumes: ReadonlyMap<number, string>;
}

/** For the loop that opens at `start`, if a fast body is worth having. */
export function speculate(
  frame: Frame,
  plan: Plan,
  code: readonly Instruction[],
  start: number,
  label: Label,
): FastBody | undefined {
  const { module, unit, counter } = frame;
  const { none } = unit.binaryen;
  const ahead = code.slice(start + 1, start + 2 + MOST_INSTRUCTIONS);
  const length = ahead.findIndex((instruction) => instruction.op === "end" && instruction.label === label);
  if (counter.local === undefined || length < 0 || unit.speculations++ >= MOST_LOOPS) return undefined;
  const body = ahead.slice(0, length);

  const turn = new Turn(frame, plan, label);
  const steps = turn.emit(body);
  if (turn.repeats.length === 0 || turn.mostGas > MOST_GAS) return undefined;
  for (const [checks, state] of turn.repeats) {
    for (const doubt of turn.doubts(state)) appendToBlock(unit.binaryen, checks, module.br(`L${label}`, doubt));
  }

  const resumes = new Map<number, string>();
  const resume = (index: number, condition?: Code): Code => {
    resumes.set(start + 1 + index, `F${label}_resume_${index}`);
    return module.br(`F${label}_resume_${index}`, condition);
  };
  const checkGas = resume(0, frame.lacksGas(module.i64.const(BigInt(turn.mostGas))));
  const loop = module.loop(`F${label}_fast`, module.block(null, [checkGas, ...steps], none));
  const fast = turn.exits.reduce(
    (inner, exit) => [unit.block(exit.label, inner), ...turn.spend(exit.owed), resume(exit.index)],
    [loop],
  );
  return { code: [...turn.doubts().map((doubt) => resume(0, doubt)), ...fast], resumes };
}
