import type binaryen from "binaryen";
import { type Binaryen, type MeteredFunction, pricesOf } from "../../gas/index.js";
import { Offset } from "../../runtime-asm/abi/index.js";
import { type BytecodeModule, type ConstantPool, routinesOf } from "../bytecode/index.js";
import type { PacedFunction } from "./pace.js";
import { planPaths } from "./plan.js";
import { type Callee, emitRoutine } from "./routine.js";
import { type Code, Unit } from "./unit.js";

export { withPace } from "./pace.js";

/** A call of a function value costs no less, and nor does any other that comes through `enter`. */
const LEAST_ENTRY_GAS = 20;

/**
 * The module's one export, `enter(index, frame)`, calls a routine with the arguments that its frame holds.
 * The pieces follow the routines, only so that the host can prime them.
 */
function emitEntry({ module, binaryen }: Unit, callees: readonly Callee[]): void {
  const frame = (): Code => module.local.get(1, binaryen.i32);
  const choose = (low: number, high: number): Code => {
    if (high - low === 1) {
      const loadSlot = (_: unknown, slot: number): Code => module.i64.load(Offset.frameSlots + slot * 8, 8, frame());
      const args = Array.from({ length: callees[low].parameters }, loadSlot);
      return module.call(callees[low].name, [frame(), ...args], binaryen.i64);
    }
    const middle = (low + high) >> 1;
    const isBelow = module.i32.lt_u(module.local.get(0, binaryen.i32), module.i32.const(middle));
    return module.if(isBelow, choose(low, middle), choose(middle, high));
  };
  module.addFunction(
    "enter",
    binaryen.createType([binaryen.i32, binaryen.i32]),
    binaryen.i64,
    [],
    choose(0, callees.length),
  );
  module.addFunctionExport("enter", "enter");
}

/** Builds a module that lacks only its charges. The caller disposes of it. */
export function emit(
  binaryen: Binaryen,
  bytecode: BytecodeModule,
  pool: ConstantPool,
): { module: binaryen.Module; functions: MeteredFunction[]; paced: PacedFunction[] } {
  const unit = new Unit(binaryen, pool, pricesOf(bytecode.rules));
  const routines = routinesOf(bytecode);
  const names = [
    ...bytecode.functions.map(({ name }, index) => `${index}_${name.replace(/\W/g, "_").slice(0, 64)}`),
    "module",
  ];
  const functions: MeteredFunction[] = [];
  const surroundings = { unit, names, plan: planPaths(bytecode), functions, pieces: [] };
  const callees = routines
    .map((routine, index) => emitRoutine(surroundings, routine, index))
    .concat(surroundings.pieces);
  emitEntry(unit, callees);
  const entry = { position: functions.length, leastGas: LEAST_ENTRY_GAS };
  return { module: unit.module, functions, paced: [entry, ...callees] };
}
