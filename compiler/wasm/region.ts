// A region is typed code with no calls in it: one turn of a loop, or the whole of a small helper. It follows what each
// guard proves about the registers, so no shape is checked twice, and it adds up gas as it goes instead of checking it.
// Where a guard fails or an instruction has no path, the region is left by an exit. Its owner says where those lead.
import { type Counter, spendGas } from "../../gas/index.js";
import type { Instruction, Label, Operand, Register } from "../bytecode/index.js";
import { type Attempt, attemptsOf, firstOf, guardsOf } from "./attempts.js";
import type { Frame } from "./frame.js";
import type { Path, Scope } from "./paths/index.js";
import type { Plan } from "./plan.js";
import { isWithin, mismatches, Shape, shapeOfConstant } from "./shapes.js";
import type { Code } from "./unit.js";

/** What is known at a point in the region. */
export interface State {
  readonly shapes: Map<Register, Shape>;
  /** Registers that the region has set on some way to here. */
  readonly assigned: Set<Register>;
  /** Gas that is due, but not yet taken from the counter. */
  owed: number;
}

/** A label that is taken before the instruction at `index` has had any effect. */
export interface Exit {
  readonly label: string;
  readonly index: number;
  readonly owed: number;
}

export const copyOf = ({ shapes, assigned, owed }: State): State => ({
  shapes: new Map(shapes),
  assigned: new Set(assigned),
  owed,
});

function mergeInto(target: State, other: State): void {
  for (const [register, shape] of target.shapes)
    target.shapes.set(register, shape | (other.shapes.get(register) ?? Shape.any));
  for (const register of other.assigned) target.assigned.add(register);
}

export abstract class Region implements Scope {
  readonly exits: Exit[] = [];
  /** A bound on the gas of any way through it, apart from charges that have no bound. */
  mostGas = 0;
  /** Undefined where no way leads. */
  protected state: State | undefined = { shapes: new Map(), assigned: new Set(), owed: 0 };
  protected readonly prefix: string;
  readonly #joins = new Map<Label, State | undefined>();
  #index = 0;

  constructor(
    protected readonly frame: Frame,
    private readonly plan: Plan,
    private readonly counter: Counter,
  ) {
    this.prefix = frame.newLabel();
  }

  abstract get(operand: Operand): Code;
  protected abstract store(register: Register, value: Code): Code;
  /** A branch to a label that is no block of the region's. No gas is owed by then. */
  protected abstract leave(label: Label): Code[];
  protected abstract return(source: Operand): Code[];
  /** Whether it can go on into a loop of its own. */
  protected abstract enter(loop: Label): boolean;
  /** Whether it may take this path, which will give a value or a flag unless `isEffect`. */
  protected abstract allows(path: Path, isEffect: boolean): boolean;
  /** The condition on which a charge without a bound must not be paid here. */
  protected abstract cannotAfford(amount: Code): Code;
  /** Whether the owner will check this before the region begins. The register is still as it was then. */
  protected hoists(_register: Register, _shape: Shape): boolean {
    return false;
  }
  /** Tells of an instruction that has no path here. */
  protected givingUp(_index: number): void {}

  known(register: Register): Shape {
    return this.state!.shapes.get(register) ?? Shape.any;
  }

  protected shapeOf(operand: Operand): Shape {
    return typeof operand === "number" ? this.known(operand) : shapeOfConstant(operand);
  }

  protected mismatches(register: Register, shape: Shape): Code[] {
    return mismatches(this.frame.unit, () => this.get(register), shape, this.known(register));
  }

  protected set(register: Register, value: Code, shape: Shape): Code {
    this.#assign(register, shape);
    return this.store(register, value);
  }

  #assign(register: Register, shape: Shape): void {
    this.state!.shapes.set(register, shape);
    this.state!.assigned.add(register);
  }

  #take(amount: Code): Code {
    return spendGas(this.frame.unit.binaryen, this.frame.module, this.counter, amount);
  }

  spend(gas: number): Code[] {
    return gas === 0 ? [] : [this.#take(this.frame.module.i64.const(BigInt(gas)))];
  }

  /** Leaves the state as it is: the branch may be conditional. */
  #jump(label: Label): Code[] {
    const state = this.state!;
    if (!this.#joins.has(label)) return [...this.spend(state.owed), ...this.leave(label)];
    const joined = this.#joins.get(label) ?? copyOf(state);
    mergeInto(joined, state);
    this.#joins.set(label, joined);
    return [...this.spend(state.owed - joined.owed), this.frame.module.br(`${this.prefix}_${label}`)];
  }

  #jumpIf(condition: Code, label: Label): Code {
    const { module, unit } = this.frame;
    const jump = this.#jump(label);
    return module.if(condition, jump.length === 1 ? jump[0] : module.block(null, jump, unit.binaryen.unreachable));
  }

  #end(code: Code[]): Code[] {
    this.state = undefined;
    return code;
  }

  #exit(label: string): string {
    this.exits.push({ label, index: this.#index, owed: this.state!.owed });
    return label;
  }

  #giveUp(): Code[] {
    this.givingUp(this.#index);
    return this.#end([this.frame.module.br(this.#exit(this.frame.newLabel()))]);
  }

  /** All of a path but its result. What the only path of an instruction requires is known from then on. */
  #lower(path: Path, isOnly: boolean, isLast: boolean): Code[] {
    const { module } = this.frame;
    const { variableGas, gas, slow } = path;
    const code = guardsOf(path, (register, shape) => {
      if (isWithin(this.known(register), shape)) return [];
      const isHoisted = isOnly && !this.state!.assigned.has(register) && this.hoists(register, shape);
      const conditions = isHoisted ? [] : this.mismatches(register, shape);
      if (isOnly) this.state!.shapes.set(register, this.known(register) & shape);
      return conditions;
    });
    if (variableGas?.most === Infinity) code.push(module.br(slow, this.cannotAfford(variableGas.amount())));
    else this.mostGas += variableGas?.most ?? 0;
    if (isLast && code.length > 0) this.#exit(slow);
    if (variableGas) code.push(this.#take(variableGas.amount()));
    this.mostGas += gas;
    if (isOnly) this.state!.owed += gas;
    else code.push(...this.spend(gas));
    return [...code, ...path.effects];
  }

  #inline(instruction: Instruction, use: (result: Code) => Code, target?: Register, shape?: Shape): Code[] {
    const choices = this.plan.choices(instruction).filter(({ isRare }) => !isRare);
    const isEffect = instruction.op === "runtime" && target === undefined;
    const attempts = attemptsOf(this.frame, this, choices).filter(({ path }) => this.allows(path, isEffect));
    const last = attempts.at(-1);
    if (!last) return this.#giveUp();
    const lower = (attempt: Attempt): Code[] => [
      ...this.#lower(attempt.path, attempts.length === 1, attempt === last),
      use(attempt.result),
    ];
    const code = firstOf(
      this.frame,
      attempts.slice(0, -1).map((attempt) => [attempt.path.slow, lower(attempt)]),
      lower(last),
    );
    if (target !== undefined) this.#assign(target, shape ?? attempts.reduce((all, { path }) => all | path.gives, 0));
    return code;
  }

  #instruction(instruction: Instruction): Code[] {
    const { frame } = this;
    const { i32, i64 } = frame.module;
    switch (instruction.op) {
      case "charge":
        this.state!.owed += instruction.gas;
        this.mostGas += instruction.gas;
        return [];
      case "move":
        return [this.set(instruction.target, this.get(instruction.source), this.shapeOf(instruction.source))];
      case "getGlobal":
        return [this.set(instruction.target, frame.loadGlobal(instruction.global), Shape.any)];
      case "runtime":
      case "native":
      case "call": {
        const { target } = instruction;
        return this.#inline(
          instruction,
          (result) => (target === undefined ? result : this.store(target, result)),
          target,
        );
      }
      case "test": {
        const { target, test } = instruction;
        return this.#inline(
          instruction,
          (flag) => this.store(target, frame.boolOf(flag, test.negated)),
          target,
          Shape.bool,
        );
      }
      case "branch":
        return this.#end(this.#jump(instruction.label));
      case "branchIf": {
        const { label, test } = instruction;
        return this.#inline(instruction, (flag) => this.#jumpIf(test.negated ? i32.eqz(flag) : flag, label));
      }
      case "countDown": {
        const { counter, label } = instruction;
        const leave = this.#jumpIf(i64.eqz(this.get(counter)), label);
        return [leave, this.set(counter, i64.sub(this.get(counter), i64.const(2n)), Shape.small)];
      }
      case "return":
        return this.#end([...this.spend(this.state!.owed), ...this.return(instruction.source)]);
      default:
        return this.#giveUp();
    }
  }

  /** The code never falls through its end. */
  emit(body: readonly Instruction[]): Code[] {
    const { module, unit } = this.frame;
    const open: [Label, Code[]][] = [];
    let code: Code[] = [];
    for (const [index, instruction] of body.entries()) {
      this.#index = index;
      if (instruction.op === "end" && instruction.label === open.at(-1)?.[0]) {
        const [label, outer] = open.pop()!;
        const name = `${this.prefix}_${label}`;
        if (this.#joins.has(label)) {
          if (this.state) code.push(...this.#jump(label));
          this.state = this.#joins.get(label);
          outer.push(unit.block(name, code));
        } else outer.push(module.loop(name, module.block(null, code, unit.binaryen.none)));
        code = outer;
      } else if (!this.state) continue;
      else if (instruction.op === "block" || (instruction.op === "loop" && this.enter(instruction.label))) {
        if (instruction.op === "block") this.#joins.set(instruction.label, undefined);
        else {
          code.push(...this.spend(this.state.owed));
          this.state.owed = 0;
        }
        open.push([instruction.label, code]);
        code = [];
      } else code.push(...this.#instruction(instruction));
    }
    this.#index = body.length;
    return [...code, ...(this.state ? this.#giveUp() : [module.unreachable()])];
  }
}
