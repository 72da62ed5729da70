import {
  type BasicBlock,
  type MeteredFunction,
  type OperationName,
  operations,
  publishGas,
  refreshGas,
} from "../../gas/index.js";
import { Address, FRAME_BYTES, FRAMES_END, Offset, tagged, tagOf } from "../../runtime-asm/abi/index.js";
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
import { Frame } from "./frame.js";
import { directParameters } from "./registers.js";
import { Path, shortcut } from "./shortcuts.js";
import type { Code, Import, Unit } from "./unit.js";

const EXHAUSTED = "exhausted";
const OUT_OF_GAS: Import = { namespace: "runtime", name: "failOutOfGas", parameters: "", result: "never" };
const TOO_DEEP: Import = { namespace: "runtime", name: "failTooDeep", parameters: "", result: "never" };
const DECIMAL_OPERATIONS: ReadonlySet<OperationName> = new Set(["add", "subtract", "multiply", "divide"]);

const isDecimal = (argument: Argument): boolean => typeof argument !== "number" && argument.kind === "decimal";

class RoutineEmitter {
  readonly frame: Frame;
  readonly blocks: BasicBlock[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly routine: Routine,
    private readonly names: readonly string[],
    private readonly hot: ReadonlySet<Instruction>,
  ) {
    const loops = routine.code.some(({ op }) => op === "loop");
    this.frame = new Frame(unit, routine, loops && routine.code.some((instruction) => hot.has(instruction)));
  }

  #typeOf(result: Import["result"]): number {
    const { i32, i64, none } = this.unit.binaryen;
    return result === "value" ? i64 : result === "flag" ? i32 : none;
  }

  #argument(argument: Argument): Code {
    return isImmediate(argument) ? this.unit.module.i32.const(immediateValue(argument)) : this.frame.get(argument);
  }

  /** Beside a decimal constant, the other operand is most likely a decimal too. */
  #call(name: OperationName, args: readonly Argument[], extra: Code[] = []): Code {
    const { unit, frame } = this;
    const { i32 } = unit.module;
    const operation = { ...operations[name], name };
    const values = (): Code[] => args.map((argument) => this.#argument(argument));
    const generic = unit.call(operation, [...values(), ...extra]);
    if (!DECIMAL_OPERATIONS.has(name) || !args.some(isDecimal)) return generic;
    const other = frame.get(args[isDecimal(args[0]) ? 1 : 0] as Operand);
    const decimal = unit.call({ ...operation, namespace: "decimal" }, values());
    return unit.module.if(i32.eq(i32.wrap(other), i32.const(tagOf("Decimal"))), decimal, generic);
  }

  #operation(instruction: Instruction, name: OperationName, args: readonly Argument[]): Code {
    const { frame, routine } = this;
    const { module } = frame;
    const type = this.#typeOf(operations[name].result);
    if (operations[name].parameters.endsWith("*")) {
      const count = vectorLength(instruction);
      const fixed = args.length - count;
      const stores = args
        .slice(fixed)
        .map((value, index) => frame.storeSlot(routine.registers + index, this.#argument(value)));
      const address = module.i32.add(frame.address(), module.i32.const(Offset.frameSlots + routine.registers * 8));
      const call = this.#call(name, args.slice(0, fixed), [address, module.i32.const(count)]);
      return module.block(null, [...stores, frame.around(call, type, instruction.line, "runtime")], type);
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
  #branchIf(instruction: Instruction, label: string, { name, args, negated }: Test): Code {
    const { frame } = this;
    const { module } = frame;
    const { i32, none } = this.unit.binaryen;
    const branch = (flag: Code): Code => module.br(label, negated ? module.i32.eqz(flag) : flag);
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

  #instruction(instruction: Exclude<Instruction, { op: "block" | "loop" | "end" | "branch" }>): Code[] {
    const { frame, unit } = this;
    const { module, binaryen } = unit;
    const { i32, i64 } = module;
    const globals = (): Code => i32.load(Address.instance, 4, i32.const(0));
    switch (instruction.op) {
      case "charge": {
        const head = module.block(null, [], binaryen.none);
        this.blocks.push({ head, gas: instruction.gas, site: frame.site(instruction.line) });
        return [head];
      }
      case "move":
        return [frame.set(instruction.target, frame.get(instruction.source))];
      case "getGlobal":
        return [frame.set(instruction.target, i64.load(Offset.instanceGlobals + instruction.global * 8, 8, globals()))];
      case "setGlobal":
        return [
          i64.store(Offset.instanceGlobals + instruction.global * 8, 8, globals(), frame.get(instruction.source)),
        ];
      case "runtime": {
        const code = this.#operation(instruction, instruction.name, instruction.args);
        if (operations[instruction.name].result === "never") return [code, module.unreachable()];
        return [instruction.target === undefined ? code : frame.set(instruction.target, code)];
      }
      case "test": {
        const { name, args, negated } = instruction.test;
        const [ifSet, ifClear] = [!negated, negated].map((truth) => i64.const(tagged("Bool", Number(truth))));
        return [frame.set(instruction.target, module.select(this.#operation(instruction, name, args), ifSet, ifClear))];
      }
      case "native": {
        const { namespace, symbol, arity } = instruction.native;
        const imported = { namespace, name: symbol, parameters: "v".repeat(arity), result: "value" } as const;
        const call = unit.call(
          imported,
          instruction.args.map((argument) => frame.get(argument)),
        );
        return [frame.set(instruction.target, frame.around(call, binaryen.i64, instruction.line, "runtime"))];
      }
      case "call": {
        const next = i32.add(frame.address(), i32.const(this.routine.frames * FRAME_BYTES));
        const args = [next, ...instruction.args.map((argument) => frame.get(argument))];
        const call = module.call(this.names[instruction.callee], args, binaryen.i64);
        return [frame.set(instruction.target, frame.around(call, binaryen.i64, instruction.line, "direct"))];
      }
      case "branchIf":
        return [this.#branchIf(instruction, `L${instruction.label}`, instruction.test)];
      case "countDown":
        return [
          module.br(`L${instruction.label}`, i64.eqz(frame.get(instruction.counter))),
          frame.set(instruction.counter, i64.sub(frame.get(instruction.counter), i64.const(2n))),
        ];
      case "return":
        return [...publishGas(binaryen, module, frame.counter), module.return(frame.get(instruction.source))];
    }
  }

  #fail(failure: Import, site: Code): Code {
    const { frame, unit } = this;
    return unit.module.block(
      null,
      [frame.storeSite(site), frame.announce(), unit.call(failure, []), unit.module.unreachable()],
      unit.binaryen.unreachable,
    );
  }

  #prologue(): Code[] {
    const { frame, routine } = this;
    const { module } = frame;
    const tooDeep = module.i32.gt_s(frame.address(), module.i32.const(FRAMES_END - routine.frames * FRAME_BYTES));
    const steps = [module.if(tooDeep, this.#fail(TOO_DEEP, module.i32.const(frame.site(routine.line))))];
    for (let register = directParameters(routine); register < routine.parameters; register++) {
      if (frame.isLocal(register)) steps.push(frame.set(register, frame.loadSlot(register)));
    }
    const clears = routine.cleared.map((register) => frame.set(register, frame.get(MISSING)));
    return [...steps, ...clears, ...refreshGas(module, frame.counter)];
  }

  body(): Code {
    const { module, binaryen } = this.unit;
    const open: { isLoop: boolean; code: Code[] }[] = [];
    let code = this.#prologue();
    for (const instruction of this.routine.code) {
      switch (instruction.op) {
        case "block":
        case "loop":
          open.push({ isLoop: instruction.op === "loop", code });
          code = [];
          if (instruction.op === "loop") this.frame.forget();
          break;
        case "end": {
          const outer = open.pop()!;
          const label = `L${instruction.label}`;
          const inner = module.block(outer.isLoop ? null : label, code, binaryen.none);
          code = outer.code;
          code.push(outer.isLoop ? module.loop(label, inner) : inner);
          this.frame.forget();
          break;
        }
        case "branch":
          code.push(module.br(`L${instruction.label}`));
          break;
        default:
          code.push(...this.#instruction(instruction));
      }
    }
    return this.#fail(OUT_OF_GAS, module.block(EXHAUSTED, code, binaryen.i32));
  }
}

/** Adds a routine to the module with a place for each charge. */
export function emitRoutine(
  unit: Unit,
  routine: Routine,
  name: string,
  names: readonly string[],
  hot: ReadonlySet<Instruction>,
): MeteredFunction {
  const { i32, i64, createType } = unit.binaryen;
  const emitter = new RoutineEmitter(unit, routine, names, hot);
  const { counter, scratch, localTypes } = emitter.frame;
  const parameters = createType([i32, ...new Array(directParameters(routine)).fill(i64)]);
  unit.module.addFunction(name, parameters, i64, localTypes, emitter.body());
  return { counter, scratch, blocks: emitter.blocks, exhausted: EXHAUSTED };
}
