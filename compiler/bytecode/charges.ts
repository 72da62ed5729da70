import { instructionGas, operations } from "../../gas/index.js";
import type { Instruction } from "./types.js";

/** The number of an operation's arguments that travel through the frame. */
export function vectorLength(instruction: Instruction): number {
  if (instruction.op !== "runtime") return 0;
  const at = operations[instruction.name].parameters.indexOf("*");
  return at < 0 ? 0 : instruction.args.length - at;
}

export function gasOf(instruction: Instruction): number {
  switch (instruction.op) {
    case "runtime":
      return operations[instruction.name].gas + vectorLength(instruction) * instructionGas.argument;
    case "test":
    case "branchIf":
      return operations[instruction.test.name].gas;
    case "native":
      return instruction.args.length * instructionGas.argument + instructionGas.move;
    case "call":
      return instructionGas.call + instruction.args.length * instructionGas.argument;
    case "charge":
    case "block":
    case "loop":
    case "end":
      return 0;
    default:
      return instructionGas[instruction.op];
  }
}

const ENDS_BLOCK = new Set<Instruction["op"]>(["loop", "end", "branch", "branchIf", "countDown", "return"]);

/** Puts a charge at the start of each basic block, for all that the block holds. This defines static gas. */
export function withCharges(code: readonly Instruction[], entryGas: number): Instruction[] {
  const charged: Instruction[] = [];
  let start = 0;
  let gas = entryGas;
  code.forEach((instruction, index) => {
    gas += gasOf(instruction);
    if (!ENDS_BLOCK.has(instruction.op)) return;
    if (gas > 0) charged.push({ op: "charge", gas, line: code[start].line });
    while (start <= index) charged.push(code[start++]);
    gas = 0;
  });
  return charged;
}
