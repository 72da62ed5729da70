import { type Native, natives } from "../../runtime-asm/abi/index.js";
import type { Argument, Instruction } from "../bytecode/index.js";

export function argumentsOf(instruction: Instruction): readonly Argument[] {
  if ("test" in instruction) return instruction.test.args;
  return "args" in instruction ? instruction.args : [];
}

const METHODS = new Map<string, Native[]>();
for (const native of natives) {
  if (native.form !== "method" || native.rest || native.keywordRest) continue;
  METHODS.set(native.name, [...(METHODS.get(native.name) ?? []), native]);
}

/** The native methods of that name which take so many positional arguments, and need no others. */
export const nativesNamed = (name: string, count: number): Native[] =>
  (METHODS.get(name) ?? []).filter(
    ({ positional, parameters }) => count <= positional && parameters.slice(count).every(({ optional }) => optional),
  );
