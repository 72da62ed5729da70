import type binaryen from "binaryen";
import { type BasicBlock, type OperationName, operations, publishGas, spendGas } from "../../gas/index.js";
import { FRAME_BYTES, type Native, Offset, tagged, tagOf } from "../../runtime-asm/abi/index.js";
import {
  type Argument,
  type Instruction,
  immediateValue,
  isImmediate,
  MISSING,
  type Operand,
  type Routine,
  vectorLength,
} from "../bytecode/index.js";
import { type Attempt, attemptsOf, firstOf, guardsOf } from "./attempts.js";
import type { Frame } from "./frame.js";
import { DECIMAL_OPERATIONS, NATIVES, OPERATIONS } from "./imports.js";
import type { MethodCall } from "./methods.js";
import type { Scope } from "./paths/index.js";
import type { Plan } from "./plan.js";
import { mismatches, Shape } from "./shapes.js";
import type { Code, Unit } from "./unit.js";

const isDecimal = (argument: Argument): boolean => typeof argument !== "number" && argument.kind === "decimal";

/** Emits the generic code of every instruction but those that give the code its structure. */
export class InstructionEmitter {
  readonly blocks: BasicBlock[] = [];
  private readonly unit: Unit;
  private readonly routine: Routine;
  /** Generic code knows nothing of a register. */
  readonly #scope: Scope = { get: (operand) => this.frame.get(operand), known: () => Shape.any };

  constructor(
    readonly frame: Frame,
    private readonly names: readonly string[],
    private readonly plan: Plan,
  ) {
    this.unit = frame.unit;
    this.routine = frame.routine;
  }

  #argument(argument: Argument): Code {
    return isImmediate(argument) ? this.unit.module.i32.const(immediateValue(argument)) : this.frame.get(argument);
  }

  /** Beside a decimal constant, the other operand is most likely a decimal too. */
  #call(name: OperationName, args: readonly Argument[], extra: Code[] = []): Code {
    const { unit, frame } = this;
    const { i32 } = unit.module;
    const values = (): Code[] => args.map((argument) => this.#argument(argument));
    const generic = unit.call(OPERATIONS.get(name)!, values().concat(extra));
    const special = DECIMAL_OPERATIONS.get(name);
    if (!special || !args.some(isDecimal)) return generic;
    const other = frame.get(args[isDecimal(args[0]) ? 1 : 0] as Operand);
    const decimal = unit.call(special, values());
    return unit.module.if(i32.eq(i32.wrap(other), i32.const(tagOf("Decimal"))), decimal, generic);
  }

  #callWithVector(name: OperationName, args: readonly Argument[], count: number): Code {
    const { frame, routine } = this;
    const { module } = frame;
    const fixed = args.length - count;
    const stores = args
      .slice(fixed)
      .map((value, index) => frame.storeSlot(routine.registers + index, this.#argument(value)));
    const address = module.i32.add(frame.address(), module.i32.const(Offset.frameSlots + routine.registers * 8));
    const call = this.#call(name, args.slice(0, fixed), [address, module.i32.const(count)]);
    return module.block(null, [...stores, call], this.unit.typeOf(operations[name].result));
  }

  /** Parameters past the arguments are missing. */
  #native({ id, arity }: Native, args: readonly Operand[]): Code {
    const values = Array.from({ length: arity }, (_, index) => this.frame.get(args[index] ?? MISSING));
    return this.unit.call(NATIVES[id], values);
  }

  #callMethod(found: Operand, { receiver, args, candidates }: MethodCall, generic: Code): Code {
    const { module } = this.unit;
    const isFound = (method: bigint): Code => module.i64.eq(this.frame.get(found), module.i64.const(method));
    return candidates.reduce(
      (other, { native, method }) => module.if(isFound(method), this.#native(native, [receiver, ...args]), other),
      generic,
    );
  }

  #operation(instruction: Instruction, name: OperationName, args: readonly Argument[]): Code {
    if (!operations[name].parameters.endsWith("*")) return this.#call(name, args);
    const generic = this.#callWithVector(name, args, vectorLength(instruction));
    const method = this.plan.methods.get(instruction);
    return method ? this.#callMethod(args[0] as Operand, method, generic) : generic;
  }

  /** All of a path but its result. It leaves a charge that cannot be paid to the slow path, which knows how to fail. */
  #lower({ path }: Attempt): Code[] {
    const { frame, unit } = this;
    const { module } = frame;
    const { gas, variableGas } = path;
    const code = guardsOf(path, (register, shape) => mismatches(unit, () => frame.get(register), shape));
    if (gas > 0 || variableGas) {
      const fixed = (more = 0): Code => module.i64.const(BigInt(gas + more));
      const amount = (): Code => (variableGas ? module.i64.add(variableGas.amount(), fixed()) : fixed());
      const most = variableGas?.most === Infinity ? amount() : fixed(variableGas?.most);
      code.push(module.br(path.slow, frame.lacksGas(most)), spendGas(unit.binaryen, module, frame.counter, amount()));
    }
    return [...code, ...path.effects];
  }

  /**
   * The instruction's inline paths, and then its call. Each of them uses its result by itself, so that for a branch the
   * engine need not merge the flags of several.
   */
  #attempt(instruction: Instruction, type: binaryen.Type, call: () => Code, use: (result: Code) => Code): Code[] {
    const { frame } = this;
    const attempts = attemptsOf(frame, this.#scope, this.plan.choices(instruction));
    const tries = attempts.map((attempt): [string, Code[]] => [
      attempt.path.slow,
      [...this.#lower(attempt), use(attempt.result)],
    ]);
    if (tries[0]?.[1].length === 1) return tries[0][1];
    const callee = instruction.op === "call" ? "direct" : "runtime";
    return firstOf(frame, tries, [use(frame.around(call(), type, instruction.line, callee, tries.length > 0))]);
  }

  /** `previous` is the instruction just before it in the same function. */
  emit(instruction: Exclude<Instruction, { op: "block" | "loop" | "end" | "branch" }>, previous?: Instruction): Code[] {
    const { frame, unit } = this;
    const { module, binaryen } = unit;
    const { i32, i64 } = module;
    switch (instruction.op) {
      case "charge": {
        const head = module.block(null, [], binaryen.none);
        this.blocks.push({ head, gas: instruction.gas, site: frame.site(instruction.line) });
        return [head];
      }
      case "move":
        return [frame.set(instruction.target, frame.get(instruction.source))];
      case "getGlobal":
        return [frame.set(instruction.target, frame.loadGlobal(instruction.global))];
      case "setGlobal":
        return [frame.storeGlobal(instruction.global, frame.get(instruction.source))];
      case "runtime": {
        const { name, args, target } = instruction;
        const { result } = operations[name];
        const use = (value: Code): Code => (target === undefined ? value : frame.set(target, value));
        const code = this.#attempt(
          instruction,
          unit.typeOf(result),
          () => this.#operation(instruction, name, args),
          use,
        );
        return result === "never" ? [...code, module.unreachable()] : code;
      }
      case "test": {
        const { name, args, negated } = instruction.test;
        const use = (flag: Code): Code => frame.set(instruction.target, frame.boolOf(flag, negated));
        return this.#attempt(instruction, binaryen.i32, () => this.#call(name, args), use);
      }
      case "native": {
        const call = (): Code => this.#native(instruction.native, instruction.args);
        return this.#attempt(instruction, binaryen.i64, call, (value) => frame.set(instruction.target, value));
      }
      case "call": {
        const next = i32.add(frame.address(), i32.const(this.routine.frames * FRAME_BYTES));
        const args = [next, ...instruction.args.map((argument) => frame.get(argument))];
        const call = (): Code => module.call(this.names[instruction.callee], args, binaryen.i64);
        return this.#attempt(instruction, binaryen.i64, call, (value) => frame.set(instruction.target, value));
      }
      case "branchIf": {
        const { name, args, negated } = instruction.test;
        const branch = (flag: Code): Code => module.br(`L${instruction.label}`, negated ? i32.eqz(flag) : flag);
        // Each link of a chain of comparisons asks for the truth of the bool that it has just made.
        if (name === "isTrue" && previous?.op === "test" && previous.target === args[0]) {
          return [branch(i64.ne(frame.get(args[0]), i64.const(tagged("Bool"))))];
        }
        return this.#attempt(instruction, binaryen.i32, () => this.#call(name, args), branch);
      }
      case "countDown":
        return [
          module.br(`L${instruction.label}`, i64.eqz(frame.get(instruction.counter))),
          frame.set(instruction.counter, i64.sub(frame.get(instruction.counter), i64.const(2n))),
        ];
      case "return":
        return [...publishGas(binaryen, module, frame.counter), module.return(frame.get(instruction.source))];
    }
  }
}
