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
import { publishGas } from "../../gas/index.js";
import type { Instruction, Label, Operand, Register } from "../bytecode/index.js";
import type { Frame } from "./frame.js";
import type { Plan } from "./plan.js";
import { Region } from "./region.js";
import { mismatches, type Shape } from "./shapes.js";
import type { Code } from "./unit.js";

/** These keep the compile time of the largest contract in bounds. */
const MOST_INSTRUCTIONS = 160;
const MOST_LOOPS = 64;
/** No turn costs more, apart from the loops of inlined helpers. So those may spend all but this. */
const MOST_GAS = 4096;

type Demand = readonly [Register, Shape];

class Turn extends Region {
  /** The shapes asked of values that come from before the turn. */
  readonly demands: Demand[] = [];
  repeats = false;

  constructor(
    frame: Frame,
    plan: Plan,
    private readonly label: Label,
    private readonly assumed: readonly Demand[],
  ) {
    super(frame, plan, frame.counter);
    for (const [register, shape] of assumed) this.learn(register, shape);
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
    this.repeats = true;
    const doubts = this.assumed.flatMap(([register, shape]) => this.mismatches(register, shape));
    return [...doubts.map((doubt) => module.br(`L${label}`, doubt)), module.br(`F${label}_fast`)];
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

  protected override demand(register: Register, shape: Shape): void {
    this.demands.push([register, shape]);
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

  // The first pass finds what to assume, and the second gives the code.
  const survey = new Turn(frame, plan, label, []);
  survey.emit(body);
  if (!survey.repeats) return undefined;
  const turn = new Turn(frame, plan, label, survey.demands);
  const steps = turn.emit(body);
  if (!turn.repeats || turn.mostGas > MOST_GAS) return undefined;

  const resumes = new Map<number, string>();
  const resume = (index: number, condition?: Code): Code => {
    resumes.set(start + 1 + index, `F${label}_resume_${index}`);
    return module.br(`F${label}_resume_${index}`, condition);
  };
  const checks = survey.demands.flatMap(([register, shape]) => mismatches(unit, () => frame.get(register), shape));
  const checkGas = resume(0, frame.lacksGas(module.i64.const(BigInt(turn.mostGas))));
  const loop = module.loop(`F${label}_fast`, module.block(null, [checkGas, ...steps], none));
  const fast = turn.exits.reduce(
    (inner, exit) => [unit.block(exit.label, inner), ...turn.spend(exit.owed), resume(exit.index)],
    [loop],
  );
  return { code: [...checks.map((check) => resume(0, check)), ...fast], resumes };
}
