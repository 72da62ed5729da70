// A call of a small helper that changes nothing is one more inline path: the helper's code as a typed region. It counts
// its gas aside, and the caller pays when it returns. So if a guard fails, nothing has happened, and the slow path makes
// the real call, with its frame and its traceback.
import { instructionGas, operations } from "../../gas/index.js";
import { Address, FRAME_BYTES, FRAMES_END } from "../../runtime-asm/abi/index.js";
import { type Instruction, type Label, MISSING, type Operand, type Register, type Routine } from "../bytecode/index.js";
import { leastGasOfTurn } from "./pace.js";
import type { Path } from "./paths/index.js";
import type { Choice, Plan } from "./plan.js";
import { Region } from "./region.js";
import { Shape } from "./shapes.js";
import type { Code } from "./unit.js";

const MOST_INSTRUCTIONS = 64;
/** Each takes a local of the caller's, and a native frame must stay small. */
const MOST_REGISTERS = 9;

/** What an instruction without a path, such as a move, is worth in paths. */
const PLAIN_WEIGHT = 1 / 4;

/** Whether the code from here on can only fail, as that of an assertion does. */
function isDoomed(code: readonly Instruction[], index: number): boolean {
  const fails = (instruction: Instruction): boolean =>
    instruction.op === "runtime" && operations[instruction.name].result === "never";
  const last = code
    .slice(index)
    .find((instruction) => fails(instruction) || "label" in instruction || instruction.op === "return");
  return last !== undefined && fails(last);
}

class Helper extends Region {
  gives: Shape = 0;
  /** Each with the registers that are assumed to hold small ints at its start. */
  readonly loops = new Map<Label, readonly Register[]>();
  /** Some instruction has no path that a helper may take, and is not on the way to a failure. */
  isIncomplete = false;

  constructor(
    private readonly path: Path,
    plan: Plan,
    private readonly routine: Routine,
    /** The local that goes down from 0 as gas is spent. */
    private readonly balance: number,
  ) {
    super(path.frame, plan, { address: Address.gas, local: balance });
  }

  #local(register: Register): number {
    return this.frame.spare("i64", `helper ${register}`);
  }

  get(operand: Operand): Code {
    const { frame } = this;
    return typeof operand === "number"
      ? frame.module.local.get(this.#local(operand), frame.unit.binaryen.i64)
      : frame.get(operand);
  }

  spent(): Code {
    const { module, unit } = this.frame;
    return module.i64.sub(module.i64.const(0n), module.local.get(this.balance, unit.binaryen.i64));
  }

  protected store(register: Register, value: Code): Code {
    return this.frame.module.local.set(this.#local(register), value);
  }

  protected leave(loop: Label): Code[] {
    const { module } = this.frame;
    const doubts = this.loops.get(loop)!.flatMap((register) => this.mismatches(register, Shape.small));
    const checks = [...doubts, this.frame.lacksGas(this.spent())].map((doubt) => module.br(this.path.slow, doubt));
    return [...checks, module.br(`${this.prefix}_${loop}`)];
  }

  /** The result goes where the first parameter was. */
  protected return(source: Operand): Code[] {
    this.gives |= this.shapeOf(source);
    return [this.store(0, this.get(source)), this.frame.module.br(this.prefix)];
  }

  /** A parameter that is a small int is assumed to stay one. Nothing else stays known of what the helper assigns. */
  protected enter(loop: Label): boolean {
    const parameters = Array.from({ length: this.routine.parameters }, (_, register) => register);
    const ints = parameters.filter((register) => this.known(register) === Shape.small);
    for (const instruction of this.routine.code) {
      const target = "target" in instruction ? instruction.target : undefined;
      if (target !== undefined && !ints.includes(target)) this.state!.shapes.delete(target);
    }
    this.loops.set(loop, ints);
    return true;
  }

  protected allows(path: Path, isEffect: boolean): boolean {
    return !isEffect && path.effects.length === 0;
  }

  protected cannotAfford(): Code {
    throw new Error("A helper that is inlined calls no other");
  }

  protected override givingUp(index: number): void {
    this.isIncomplete ||= !isDoomed(this.routine.code, index);
  }

  call(args: readonly Operand[]): Code {
    const { path, routine } = this;
    const { module, unit } = this.frame;
    const { none } = unit.binaryen;
    const entry = [
      module.local.set(this.balance, module.i64.const(0n)),
      ...args.map((argument, register) => this.set(register, path.get(argument), path.known(argument))),
      ...routine.cleared.map((register) => this.set(register, this.get(MISSING), Shape.other)),
    ];
    const body = this.emit(routine.code);
    const guarded = this.exits.reduce((inner, { label }) => [unit.block(label, inner)], body);
    return module.block(this.prefix, [...entry, ...guarded, module.br(path.slow)], none);
  }
}

/** The path for a call of this routine, if it is small enough and each of its instructions has one. */
export function inlinedCall(plan: Plan, routine: Routine, args: readonly Operand[]): Choice[] {
  const { code, registers, frames } = routine;
  if (code.length > MOST_INSTRUCTIONS || registers > MOST_REGISTERS) return [];
  const isFit = (instruction: Instruction, index: number): boolean =>
    instruction.op !== "call" &&
    (!("args" in instruction || "test" in instruction) ||
      plan.choices(instruction).length > 0 ||
      isDoomed(code, index));
  if (!code.every(isFit)) return [];

  const emit = (path: Path): Code | undefined => {
    const { frame, i32 } = path;
    const helper = new Helper(path, plan, routine, frame.spare("i64", "helper's gas"));
    const inlined = helper.call(args);
    if (helper.isIncomplete || !helper.gives) return undefined;
    path.bailIf(i32.gt_s(frame.address(), i32.const(FRAMES_END - (frame.routine.frames + frames) * FRAME_BYTES)));
    path.steps.push({ op: "run", code: inlined });
    path.variableGas = { amount: () => helper.spent(), most: helper.loops.size > 0 ? Infinity : helper.mostGas };
    // A failed guard has the turns of its loops run again for the same gas.
    if (helper.loops.size > 0) frame.turnsFor(leastGasOfTurn(code, instructionGas.call) / 2);
    return path.giving(helper.gives, helper.get(0));
  };
  return [
    {
      name: "inlined",
      emit,
      args,
      gas: 0,
      weight: code.reduce((sum, instruction) => sum + Math.max(plan.weight(instruction), PLAIN_WEIGHT), 1),
    },
  ];
}
