// The reference interpreter: the executable definition of the bytecode and its gas. It calls only the runtime's
// generic operations, so every shortcut that the emitter takes is checked against it.
import {
  type Argument,
  type BytecodeModule,
  bitsOf,
  buildImage,
  CompileError,
  ConstantPool,
  compileBytecode,
  type Instruction,
  immediateValue,
  isImmediate,
  MISSING,
  type Operand,
  type Routine,
  routinesOf,
  type Test,
  vectorLength,
} from "../../compiler/index.js";
import { Address, FRAME_BYTES, FRAMES_END, Offset, siteOf, tagged } from "../../runtime-asm/abi/index.js";
import type { Backend, Enter, Runtime } from "./backend.js";

const WORD = 2 ** 32;

function operandsOf(instruction: Instruction): readonly Argument[] {
  if ("source" in instruction) return [instruction.source];
  if ("test" in instruction) return instruction.test.args;
  return "args" in instruction ? instruction.args : [];
}

/** Where a branch to each label goes: to the start of a loop, or the end of a block. */
function branchTargets({ code }: Routine): Map<number, number> {
  const targets = new Map<number, number>();
  code.forEach((instruction, index) => {
    const isTarget = instruction.op === "loop" || instruction.op === "end";
    if (isTarget && !targets.has(instruction.label)) targets.set(instruction.label, index);
  });
  return targets;
}

function interpreter(
  bytecode: BytecodeModule,
  pool: ConstantPool,
  { exports, memory }: Runtime,
  module: number,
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
    const left = view.getInt32(Address.gas + 4, true) * WORD + view.getUint32(Address.gas, true) - gas;
    view.setUint32(Address.gas, left >>> 0, true);
    view.setInt32(Address.gas + 4, Math.floor(left / WORD), true);
    return left >= 0;
  }

  function run(index: number, frame: number, registers: bigint[]): bigint {
    const routine = routines[index];
    const value = (operand: Operand): bigint =>
      typeof operand === "number"
        ? registers[operand]
        : (bitsOf(operand) ?? load(module + Offset.moduleConstants + pool.indexOf(operand) * 8));
    const argument = (given: Argument): bigint | number => (isImmediate(given) ? immediateValue(given) : value(given));
    const locate = (line: number): void => {
      memory.view.setUint32(frame + Offset.frameSite, siteOf(line, routine.frames), true);
      memory.view.setUint32(Address.frame, frame, true);
    };
    const invoke = (line: number, name: string, args: (bigint | number)[]): bigint => {
      locate(line);
      return exports[name](...args) as bigint;
    };
    const holds = (line: number, { name, args, negated }: Test): boolean =>
      Boolean(invoke(line, name, args.map(value))) !== negated;

    if (frame + routine.frames * FRAME_BYTES > FRAMES_END) invoke(routine.line, "failTooDeep", []);
    for (const register of routine.cleared) registers[register] = value(MISSING);
    for (let next = 0; ; ) {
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
          const result = invoke(line, instruction.name, [...args, vector, count]);
          if (instruction.target !== undefined) registers[instruction.target] = result;
          break;
        }
        case "test":
          registers[instruction.target] = tagged("Bool", Number(holds(line, instruction.test)));
          break;
        case "native":
          registers[instruction.target] = invoke(line, instruction.native.symbol, instruction.args.map(value));
          break;
        case "call":
          locate(line);
          registers[instruction.target] = run(
            instruction.callee,
            frame + routine.frames * FRAME_BYTES,
            instruction.args.map(value),
          );
          break;
        case "branch":
          next = targets[index].get(instruction.label)!;
          break;
        case "branchIf":
          if (holds(line, instruction.test)) next = targets[index].get(instruction.label)!;
          break;
        case "countDown":
          if (registers[instruction.counter] === 0n) next = targets[index].get(instruction.label)!;
          else registers[instruction.counter] -= 1n << 1n;
          break;
        case "return":
          return value(instruction.source);
      }
    }
  }

  return (index, frame) =>
    run(
      index,
      frame,
      Array.from({ length: routines[index].parameters }, (_, parameter) => load(slot(frame, parameter))),
    );
}

export const interpreterBackend: Backend = (source) => {
  let bytecode: BytecodeModule;
  try {
    bytecode = compileBytecode(source);
  } catch (error) {
    if (error instanceof CompileError) return { refusal: error.message };
    throw error;
  }
  const pool = new ConstantPool();
  for (const operand of routinesOf(bytecode).flatMap(({ code }) => code.flatMap(operandsOf))) {
    if (typeof operand !== "number" && !isImmediate(operand) && bitsOf(operand) === undefined) pool.indexOf(operand);
  }
  const image = buildImage(bytecode, pool);
  return { image, isWasm: false, link: (runtime, module) => interpreter(bytecode, pool, runtime, module) };
};
