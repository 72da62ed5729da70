import { type BasicBlock, type OperationName, operations, publishGas } from "../../gas/index.js";
import { FRAME_BYTES, type KindName, type Native, Offset, tagged, tagOf } from "../../runtime-asm/abi/index.js";
import {
  type Argument,
  type Instruction,
  immediateValue,
  isImmediate,
  MISSING,
  type Operand,
  type Routine,
  type Test,
  vectorLength,
} from "../bytecode/index.js";
import type { Frame } from "./frame.js";
import { DECIMAL_OPERATIONS, NATIVES, OPERATIONS } from "./imports.js";
import type { MethodCall } from "./methods.js";
import { Path } from "./path.js";
import { boolOf, shortcut } from "./shortcuts.js";
import type { Code, Unit } from "./unit.js";

const isDecimal = (argument: Argument): boolean => typeof argument !== "number" && argument.kind === "decimal";

/** Emits every instruction but those that give the code its structure. */
export class InstructionEmitter {
  readonly blocks: BasicBlock[] = [];
  private readonly unit: Unit;
  private readonly routine: Routine;

  constructor(
    readonly frame: Frame,
    private readonly names: readonly string[],
    private readonly hot: ReadonlySet<Instruction>,
    private readonly methods: ReadonlyMap<Instruction, MethodCall>,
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

  #findMethod({ line }: Instruction, args: readonly Argument[], { receiver, candidates }: MethodCall): Code {
    const { frame } = this;
    const { module } = frame;
    const hasKind = (kind: KindName): Code =>
      module.i32.eq(module.i32.wrap(frame.get(receiver)), module.i32.const(tagOf(kind)));
    const slow = frame.around(this.#call("findMethod", args), this.unit.binaryen.i64, line, "slow");
    return candidates.reduce(
      (other, { owner, method }) => module.if(hasKind(owner), module.i64.const(method), other),
      slow,
    );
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
    const { frame } = this;
    const { module } = frame;
    const type = this.unit.typeOf(operations[name].result);
    const method = this.methods.get(instruction);
    if (method && name === "findMethod") return this.#findMethod(instruction, args, method);
    if (operations[name].parameters.endsWith("*")) {
      const generic = this.#callWithVector(name, args, vectorLength(instruction));
      const call = method ? this.#callMethod(args[0] as Operand, method, generic) : generic;
      return frame.around(call, type, instruction.line, "runtime");
    }
    const path = new Path(frame, frame.newLabel());
    const inline = shortcut(path, name, args, this.hot.has(instruction));
    if (inline === undefined) return frame.around(this.#call(name, args), type, instruction.line, "runtime");
    if (!path.guarded) return path.steps.length ? module.block(null, [...path.steps, inline], type) : inline;
    const done = frame.newLabel();
    const leave = type === this.unit.binaryen.none ? [inline, module.br(done)] : [module.br(done, 0, inline)];
    const slow = frame.around(this.#call(name, args), type, instruction.line, "slow");
    return module.block(
      done,
      [module.block(path.slow, [...path.steps, ...leave], this.unit.binaryen.none), slow],
      type,
    );
  }

  /** The inline path branches by itself, so that the engine need not merge the flags of two paths. */
  #branchIf(instruction: Instruction, label: string, { name, args, negated }: Test, previous?: Instruction): Code {
    const { frame } = this;
    const { module } = frame;
    const { i32, none } = this.unit.binaryen;
    const branch = (flag: Code): Code => module.br(label, negated ? module.i32.eqz(flag) : flag);
    // Each link of a chain of comparisons asks for the truth of the bool that it has just made.
    if (name === "isTrue" && previous?.op === "test" && previous.target === args[0]) {
      return branch(module.i64.ne(frame.get(args[0]), module.i64.const(tagged("Bool"))));
    }
    const path = new Path(frame, frame.newLabel());
    const inline = shortcut(path, name, args, this.hot.has(instruction));
    if (inline === undefined) return branch(frame.around(this.#call(name, args), i32, instruction.line, "runtime"));
    if (!path.guarded) return branch(inline);
    const done = frame.newLabel();
    const slow = branch(frame.around(this.#call(name, args), i32, instruction.line, "slow"));
    return module.block(
      done,
      [module.block(path.slow, [...path.steps, branch(inline), module.br(done)], none), slow],
      none,
    );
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
        const code = this.#operation(instruction, instruction.name, instruction.args);
        if (operations[instruction.name].result === "never") return [code, module.unreachable()];
        return [instruction.target === undefined ? code : frame.set(instruction.target, code)];
      }
      case "test": {
        const { name, args, negated } = instruction.test;
        return [frame.set(instruction.target, boolOf(this, this.#operation(instruction, name, args), negated))];
      }
      case "native": {
        const call = this.#native(instruction.native, instruction.args);
        return [frame.set(instruction.target, frame.around(call, binaryen.i64, instruction.line, "runtime"))];
      }
      case "call": {
        const next = i32.add(frame.address(), i32.const(this.routine.frames * FRAME_BYTES));
        const args = [next, ...instruction.args.map((argument) => frame.get(argument))];
        const call = module.call(this.names[instruction.callee], args, binaryen.i64);
        return [frame.set(instruction.target, frame.around(call, binaryen.i64, instruction.line, "direct"))];
      }
      case "branchIf":
        return [this.#branchIf(instruction, `L${instruction.label}`, instruction.test, previous)];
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
