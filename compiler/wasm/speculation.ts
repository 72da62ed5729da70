// A loop that mostly works on small ints and lists gets a second body with no calls in it, so that an engine can keep
// its values in registers. That body checks the shapes that it needs once, before the loop, and gas once a turn.
// When anything else comes up, it undoes the turn, and the ordinary body runs that turn again from its start.
//
//     loop $ordinary
//       block $declined
//         check shapes
//         block $undo
//           loop $fast  save; check gas; the body, with `br $undo` for every slow path  end
//         end
//         restore
//       end
//       the ordinary body
//     end
import { lacksGas, publishGas, spendGas } from "../../gas/index.js";
import { Address } from "../../runtime-asm/abi/index.js";
import type { Instruction, Label, Operand, Register, Test } from "../bytecode/index.js";
import type { Frame } from "./frame.js";
import type { MethodCall } from "./methods.js";
import { lacksShape, Path, Shape, shapeOfConstant } from "./path.js";
import { boolOf, resultShape, shortcut } from "./shortcuts.js";
import type { Code } from "./unit.js";

/** Each takes locals, and a native frame must stay small. */
const MOST_SAVED = 10;
const MOST_UNDONE = 3;
/** These keep the compile time of the largest contract in bounds. */
const MOST_INSTRUCTIONS = 160;
const MOST_LOOPS = 64;

/** What is known at a point in a turn. */
interface State {
  readonly shapes: Map<Register, number>;
  /** Registers that this turn has set on some path to here, and on every one. */
  readonly maybeSet: Set<Register>;
  readonly surelySet: Set<Register>;
  /** Gas that is due, but not yet taken from the counter. */
  owed: number;
}

const copyOf = (state: State): State => ({
  shapes: new Map(state.shapes),
  maybeSet: new Set(state.maybeSet),
  surelySet: new Set(state.surelySet),
  owed: state.owed,
});

function mergeInto(target: State, other: State): void {
  for (const [register, shape] of target.shapes) target.shapes.set(register, shape & (other.shapes.get(register) ?? 0));
  for (const register of other.maybeSet) target.maybeSet.add(register);
  for (const register of target.surelySet) if (!other.surelySet.has(register)) target.surelySet.delete(register);
}

export interface Loop {
  readonly frame: Frame;
  readonly label: Label;
  readonly body: readonly Instruction[];
  readonly hot: ReadonlySet<Instruction>;
  readonly methods: ReadonlyMap<Instruction, MethodCall>;
}

/** One pass over the body. The first finds what to assume and to undo; the second gives the code. */
class Turn {
  /** The shapes asked of values that come from before the turn. */
  readonly demands: [Register, Shape][] = [];
  /** Registers whose value from before the turn may be read, and those that the turn may set. */
  readonly inputs = new Set<Register>();
  readonly outputs = new Set<Register>();
  writes = 0;
  /** The writes that come before the last way out to `undo`. */
  writesAtRisk = 0;
  mostGas = 0;
  repeats = false;
  /** Undefined where no path of the fast body leads. */
  state: State | undefined;
  readonly #joins = new Map<Label, State | undefined>();

  constructor(
    readonly loop: Loop,
    readonly prefix: string,
    readonly plan?: Turn,
  ) {
    this.state = { shapes: new Map(), maybeSet: new Set(), surelySet: new Set(), owed: 0 };
    for (const [register, shape] of plan?.demands ?? []) this.learn(register, shape);
  }

  knows(register: Register, shape: Shape): boolean {
    return ((this.state!.shapes.get(register) ?? 0) & shape) === shape;
  }

  learn(register: Register, shape: Shape): void {
    this.state!.shapes.set(register, (this.state!.shapes.get(register) ?? 0) | shape);
  }

  read(operand: Operand): Code {
    if (typeof operand === "number" && !this.state!.surelySet.has(operand)) this.inputs.add(operand);
    return this.loop.frame.get(operand);
  }

  #set(register: Register, value: Code, shape: number): Code {
    const { shapes, maybeSet, surelySet } = this.state!;
    shapes.set(register, shape);
    for (const registers of [maybeSet, surelySet, this.outputs]) registers.add(register);
    return this.loop.frame.set(register, value);
  }

  #owe(gas: number): void {
    this.state!.owed += gas;
    this.mostGas += gas;
  }

  #spend(gas: number): Code[] {
    const { unit, counter } = this.loop.frame;
    return gas === 0 ? [] : [spendGas(unit.binaryen, unit.module, counter, gas)];
  }

  /** Leaves the state as it is: the branch may be conditional. */
  #jump(label: Label): Code[] {
    const { frame } = this.loop;
    const state = this.state!;
    if (this.#joins.has(label)) {
      const joined = this.#joins.get(label) ?? copyOf(state);
      mergeInto(joined, state);
      this.#joins.set(label, joined);
      return [...this.#spend(state.owed - joined.owed), frame.module.br(`${this.prefix}_${label}`)];
    }
    const leave = (condition?: Code): Code => frame.module.br(`L${label}`, condition);
    if (label !== this.loop.label) return [...this.#spend(state.owed), leave()];
    this.repeats = true;
    const unproven = (this.plan?.demands ?? []).filter(([register, shape]) => !this.knows(register, shape));
    const checks = unproven.map(([register, shape]) => leave(lacksShape(frame, register, shape)));
    return [...this.#spend(state.owed), ...checks, frame.module.br(`${this.prefix}_fast`)];
  }

  #jumpIf(condition: Code, label: Label): Code {
    const { module, unit } = this.loop.frame;
    return module.if(condition, module.block(null, this.#jump(label), unit.binaryen.unreachable));
  }

  #end(code: Code[]): Code[] {
    this.state = undefined;
    return code;
  }

  #giveUp(): Code[] {
    this.writesAtRisk = this.writes;
    return this.#end([this.loop.frame.module.br(`${this.prefix}_undo`)]);
  }

  #inline(
    instruction: Instruction,
    { name, args }: Pick<Instruction & { op: "runtime" }, "name" | "args">,
    use: (result: Code) => Code,
  ): Code[] {
    const path = new SpeculativePath(this);
    const demands = this.demands.length;
    const result = shortcut(path, name, args, this.loop.hot.has(instruction));
    if (result !== undefined) return [...path.steps, use(result)];
    this.demands.length = demands;
    return this.#giveUp();
  }

  /** `append` is the one method that has an inline path. */
  #method(instruction: Instruction & { op: "runtime" }, { receiver, args, candidates }: MethodCall): Code[] {
    const { frame } = this.loop;
    const append = candidates.find(({ owner, native }) => owner === "List" && native.name === "append");
    if (!append) return this.#giveUp();
    if (instruction.name === "findMethod") {
      const path = new SpeculativePath(this);
      path.require(Shape.list, receiver);
      return path.hopeless
        ? this.#giveUp()
        : [...path.steps, this.#set(instruction.target!, frame.module.i64.const(append.method), 0)];
    }
    const code = this.#inline(instruction, { name: "listAppend", args: [receiver, ...args] }, (effect) => effect);
    if (!this.state) return code;
    this.#owe(append.native.gas);
    return [...code, this.#set(instruction.target!, frame.get({ kind: "none" }), 0)];
  }

  #branchIf(instruction: Instruction, label: Label, test: Test): Code[] {
    const { i32 } = this.loop.frame.module;
    return this.#inline(instruction, test, (flag) => this.#jumpIf(test.negated ? i32.eqz(flag) : flag, label));
  }

  #instruction(instruction: Instruction): Code[] {
    const { frame, methods } = this.loop;
    const { module, unit } = frame;
    switch (instruction.op) {
      case "charge":
        this.#owe(instruction.gas);
        return [];
      case "move": {
        const { source, target } = instruction;
        const shape = typeof source === "number" ? (this.state!.shapes.get(source) ?? 0) : shapeOfConstant(source);
        return [this.#set(target, this.read(source), shape)];
      }
      case "getGlobal":
        return [this.#set(instruction.target, frame.loadGlobal(instruction.global), 0)];
      case "runtime": {
        const { target, name } = instruction;
        if (methods.has(instruction)) return this.#method(instruction, methods.get(instruction)!);
        return this.#inline(instruction, instruction, (result) =>
          target === undefined ? result : this.#set(target, result, resultShape(name)),
        );
      }
      case "test": {
        const { target, test } = instruction;
        return this.#inline(instruction, test, (flag) => this.#set(target, boolOf({ frame }, flag, test.negated), 0));
      }
      case "branch":
        return this.#end(this.#jump(instruction.label));
      case "branchIf":
        return this.#branchIf(instruction, instruction.label, instruction.test);
      case "countDown": {
        const { counter, label } = instruction;
        const leave = this.#jumpIf(module.i64.eqz(this.read(counter)), label);
        return [leave, this.#set(counter, module.i64.sub(this.read(counter), module.i64.const(2n)), Shape.small)];
      }
      case "return": {
        const publish = publishGas(unit.binaryen, module, frame.counter);
        return this.#end([...this.#spend(this.state!.owed), ...publish, module.return(this.read(instruction.source))]);
      }
      default:
        return this.#giveUp();
    }
  }

  run(): Code[] {
    const { module, unit } = this.loop.frame;
    const open: [Label, Code[]][] = [];
    let code: Code[] = [];
    for (const instruction of this.loop.body) {
      if (instruction.op === "end" && instruction.label === open.at(-1)?.[0]) {
        const [label, outer] = open.pop()!;
        if (this.state) code.push(...this.#jump(label));
        this.state = this.#joins.get(label);
        outer.push(module.block(`${this.prefix}_${label}`, code, unit.binaryen.none));
        code = outer;
      } else if (this.state && instruction.op === "block") {
        this.#joins.set(instruction.label, undefined);
        open.push([instruction.label, code]);
        code = [];
      } else if (this.state) code.push(...this.#instruction(instruction));
    }
    return this.state ? [...code, ...this.#giveUp()] : code;
  }
}

/** The spare locals of the fast body, by number: the gas, then saved registers, then old contents of memory. */
const savedLocal = (frame: Frame, index: number): number => frame.spare("i64", index);
const undoLocals = (frame: Frame, write: number): [address: number, contents: number] => [
  frame.spare("i32", write),
  frame.spare("i64", 1 + MOST_SAVED + write),
];

class SpeculativePath extends Path {
  constructor(private readonly turn: Turn) {
    super(turn.loop.frame, `${turn.prefix}_undo`);
  }

  override get(operand: Operand): Code {
    return this.turn.read(operand);
  }

  override bailIf(condition: Code): void {
    this.turn.writesAtRisk = this.turn.writes;
    super.bailIf(condition);
  }

  protected override check(register: Register, shape: Shape): void {
    const { turn } = this;
    if (turn.knows(register, shape)) return;
    turn.read(register);
    if (turn.state!.maybeSet.has(register)) super.check(register, shape);
    else turn.demands.push([register, shape]);
    turn.learn(register, shape);
  }

  override writing(address: Code): Code {
    const { turn, frame, i64 } = this;
    const write = turn.writes++;
    if (write >= (turn.plan?.writesAtRisk ?? 0)) return address;
    const { local } = frame.module;
    const { i32 } = frame.unit.binaryen;
    const [place, contents] = undoLocals(frame, write);
    this.steps.push(local.set(contents, i64.load(0, 8, local.tee(place, address, i32))));
    return local.get(place, i32);
  }
}

/** The code that goes before a loop's ordinary body, if a fast one is worth having. */
export function speculate(loop: Loop): Code[] {
  const { frame, body, label } = loop;
  const { module, unit, counter } = frame;
  const { i32, i64, none } = unit.binaryen;
  if (counter.local === undefined || body.length > MOST_INSTRUCTIONS || unit.speculations++ >= MOST_LOOPS) return [];
  const prefix = `F${label}`;
  const plan = new Turn(loop, prefix);
  plan.run();
  const saved = [...plan.outputs].filter((register) => plan.inputs.has(register));
  if (!plan.repeats || saved.length > MOST_SAVED || plan.writesAtRisk > MOST_UNDONE) return [];

  const { local } = module;
  const undone = Array.from({ length: plan.writesAtRisk }, (_, write) => undoLocals(frame, write));
  const save = [
    local.set(savedLocal(frame, 0), local.get(counter.local, i64)),
    ...saved.map((register, index) => local.set(savedLocal(frame, 1 + index), frame.get(register))),
    ...undone.map(([place]) => local.set(place, module.i32.const(Address.nowhere))),
  ];
  const restore = [
    ...undone
      .reverse()
      .map(([place, contents]) => module.i64.store(0, 8, local.get(place, i32), local.get(contents, i64))),
    ...saved.map((register, index) => frame.set(register, local.get(savedLocal(frame, 1 + index), i64))),
    local.set(counter.local, local.get(savedLocal(frame, 0), i64)),
  ];
  const checkGas = module.br(`${prefix}_undo`, lacksGas(unit.binaryen, module, counter, plan.mostGas));
  const turn = module.block(null, [...save, checkGas, ...new Turn(loop, prefix, plan).run()], none);
  const checks = plan.demands.map(([register, shape]) =>
    module.br(`${prefix}_declined`, lacksShape(frame, register, shape)),
  );
  const fast = module.block(`${prefix}_undo`, [module.loop(`${prefix}_fast`, turn)], none);
  return [module.block(`${prefix}_declined`, [...checks, fast, ...restore], none)];
}
