// The reference interpreter: the executable definition of the bytecode and its gas. It calls only the runtime's
// generic operations, so every shortcut that the emitter takes is checked against it.
import {
  type Argument,
  type BytecodeModule,
  bitsOf,
  buildImage,
  CompileError,
  type ConstantPool,
  compileBytecode,
  constantsOf,
  immediateValue,
  isImmediate,
  MISSING,
  type Operand,
  type Probe,
  type Routine,
  routinesOf,
  type Test,
  vectorLength,
} from "../../compiler/index.js";
import type { Rules } from "../../gas/index.js";
import { Address, FRAME_BYTES, FRAMES_END, Offset, siteOf, tagged } from "../../runtime-asm/abi/index.js";
import type { Code, Enter, Refusal, Runtime, RuntimeExports } from "../code/backend.js";
import type { Memory } from "../memory.js";

const WORD = 2 ** 32;

/** Follows a run. A failure ends the transaction, so routines that it passes through are not left. */
export interface Observer {
  /** If there is one, sources are lowered with probes, and it is told of each before any of its routines runs. */
  load?(source: string, bytecode: BytecodeModule, probes: readonly Probe[]): void;
  /** `module` is the address of the contract's record in the runtime. The arguments are in the first `registers`. */
  enter(routine: Routine, module: number, memory: Memory, registers: readonly bigint[], exports: RuntimeExports): void;
  /** The innermost routine is about to run this instruction of its code. */
  step(index: number): void;
  /** That instruction branches. */
  jump?(): void;
  leave(result: bigint): void;
}

/** It is below zero once a charge could not be paid. */
const unitsLeft = ({ view }: Memory): number =>
  view.getInt32(Address.gas + 4, true) * WORD + view.getUint32(Address.gas, true);

export const gasLeft = (memory: Memory): number =>
  unitsLeft(memory) * memory.word(Address.gasWeight) + memory.word(Address.gasRemainder);

/** Where a branch to each label goes: to the start of a loop, or the end of a block. */
function branchTargets({ code }: Routine): Map<number, number> {
  const targets = new Map<number, number>();
  code.forEach((instruction, index) => {
    const isTarget = instruction.op === "loop" || instruction.op === "end";
    if (isTarget && !targets.has(instruction.label)) targets.set(instruction.label, index);
  });
  return targets;
}

/**
 * A routine yields each call that may lead to other routines, and waits on the heap for its result. That keeps the
 * native stack small enough for the deepest calls that the limit allows.
 */
type Activation = Generator<() => unknown, bigint, bigint>;

function interpreter(
  bytecode: BytecodeModule,
  pool: ConstantPool,
  { exports, memory }: Runtime,
  module: number,
  observer: Observer | undefined,
): Enter {
  const routines = routinesOf(bytecode);
  const targets = routines.map(branchTargets);
  const load = (address: number): bigint => memory.view.getBigInt64(address, true);
  const store = (address: number, value: bigint): void => memory.view.setBigInt64(address, value, true);
  const slot = (frame: number, index: number): number => frame + Offset.frameSlots + index * 8;
  const global = (index: number): number => memory.word(Address.instance) + Offset.instanceGlobals + index * 8;

  /** Takes gas, and tells whether there was enough. */
  function pay(gas: number): boolean {
    const { view } = memory;
    const left = unitsLeft(memory) - gas;
    view.setUint32(Address.gas, left >>> 0, true);
    view.setInt32(Address.gas + 4, Math.floor(left / WORD), true);
    return left >= 0;
  }

  /** Without `given`, the arguments are in the frame. */
  function* run(index: number, frame: number, given?: bigint[]): Activation {
    const routine = routines[index];
    const registers = given ?? Array.from({ length: routine.parameters }, (_, at) => load(slot(frame, at)));
    const value = (operand: Operand): bigint =>
      typeof operand === "number"
        ? registers[operand]
        : (bitsOf(operand) ?? load(module + Offset.moduleConstants + pool.indexOf(operand) * 8));
    const argument = (item: Argument): bigint | number => (isImmediate(item) ? immediateValue(item) : value(item));
    const locate = (line: number): void => {
      memory.view.setUint32(frame + Offset.frameSite, siteOf(line, routine.frames), true);
      memory.view.setUint32(Address.frame, frame, true);
    };
    const deferred = (line: number, name: string, args: (bigint | number)[]): (() => unknown) => {
      locate(line);
      return exports[name].bind(null, ...args);
    };
    const invoke = (line: number, name: string, args: bigint[]): unknown => {
      locate(line);
      return exports[name](...args);
    };
    const holds = (line: number, { name, args, negated }: Test): boolean =>
      Boolean(invoke(line, name, args.map(value))) !== negated;

    const jump = (label: number): number => {
      observer?.jump?.();
      return targets[index].get(label)!;
    };

    if (frame + routine.frames * FRAME_BYTES > FRAMES_END) invoke(routine.line, "failTooDeep", []);
    for (const register of routine.cleared) registers[register] = value(MISSING);
    observer?.enter(routine, module, memory, registers, exports);
    for (let next = 0; ; ) {
      observer?.step(next);
      const instruction = routine.code[next++];
      const { line } = instruction;
      switch (instruction.op) {
        case "charge":
          if (!pay(instruction.gas)) invoke(line, "failOutOfGas", []);
          break;
        case "move":
          registers[instruction.target] = value(instruction.source);
          break;
        case "getGlobal":
          registers[instruction.target] = load(global(instruction.global));
          break;
        case "setGlobal":
          store(global(instruction.global), value(instruction.source));
          break;
        case "runtime": {
          const args = instruction.args.map(argument);
          const count = vectorLength(instruction);
          const vector = slot(frame, routine.registers);
          for (const [at, item] of args.splice(args.length - count).entries()) store(vector + at * 8, item as bigint);
          // An operation that takes no vector ignores the last two arguments.
          const result = yield deferred(line, instruction.name, [...args, vector, count]);
          if (instruction.target !== undefined) registers[instruction.target] = result;
          break;
        }
        case "test":
          registers[instruction.target] = tagged("Bool", Number(holds(line, instruction.test)));
          break;
        case "native":
          registers[instruction.target] = yield deferred(line, instruction.native.symbol, instruction.args.map(value));
          break;
        case "call": {
          locate(line);
          const above = frame + routine.frames * FRAME_BYTES;
          registers[instruction.target] = yield enter.bind(
            null,
            instruction.callee,
            above,
            instruction.args.map(value),
          );
          break;
        }
        case "branch":
          next = jump(instruction.label);
          break;
        case "branchIf":
          if (holds(line, instruction.test)) next = jump(instruction.label);
          break;
        case "countDown":
          if (registers[instruction.counter] === 0n) next = jump(instruction.label);
          else registers[instruction.counter] -= 1n << 1n;
          break;
        case "return":
          observer?.leave(value(instruction.source));
          return value(instruction.source);
      }
    }
  }

  function enter(index: number, frame: number, given?: bigint[]): bigint {
    const activation = run(index, frame, given);
    let state = activation.next();
    while (!state.done) state = activation.next(state.value() as bigint);
    return state.value;
  }
  return enter;
}

export function interpret(source: string, rules: Rules, observer?: Observer): Code | Refusal {
  const probes: Probe[] | undefined = observer?.load && [];
  let bytecode: BytecodeModule;
  try {
    bytecode = compileBytecode(source, { rules: rules.version }, probes);
  } catch (error) {
    if (error instanceof CompileError) return { refusal: error.message };
    throw error;
  }
  observer?.load?.(source, bytecode, probes!);
  const pool = constantsOf(bytecode);
  const image = buildImage(bytecode, pool);
  return { image, isWasm: false, link: (runtime, module) => interpreter(bytecode, pool, runtime, module, observer) };
}
