// A method that is called by position can go straight to its native once the receiver's kind is known.
import { type KindName, type Native, tagged } from "../../runtime-asm/abi/index.js";
import type { Instruction, Operand } from "../bytecode/index.js";
import type { Guesses } from "./guesses.js";
import { nativesNamed } from "./operands.js";
import { type Shape, shapeOfKind } from "./shapes.js";

/** In order of likelihood, for a receiver of which nothing is known. */
const OWNERS: readonly KindName[] = ["List", "Dict", "Str", "Set", "Bytes", "ByteArray"];

export interface Candidate {
  readonly owner: KindName;
  readonly native: Native;
  /** What `findMethod` gives for it. */
  readonly method: bigint;
}

/** One `findMethod` and its `callMethod`. */
export interface MethodCall {
  readonly receiver: Operand;
  readonly args: readonly Operand[];
  readonly candidates: readonly Candidate[];
}

function candidatesFor(name: string, count: number, guess: Shape): Candidate[] {
  const named = nativesNamed(name, count);
  const all = OWNERS.flatMap((owner) =>
    named
      .filter(({ owners }) => owners.includes(owner))
      .map((native) => ({ owner, native, method: tagged("Missing", native.id + 1) })),
  );
  const guessed = all.filter(({ owner }) => shapeOfKind(owner) & guess);
  if (guessed.length > 0) return guessed.slice(0, 2);
  return all.filter(({ owner }, index) => index === 0 || OWNERS.indexOf(owner) <= OWNERS.indexOf("Str"));
}

/** The method calls among these instructions that have candidates, by both of their instructions. */
export function methodCalls(code: Iterable<Instruction>, guesses: Guesses): Map<Instruction, MethodCall> {
  const calls = new Map<Instruction, MethodCall>();
  const finds = new Map<unknown, Instruction & { op: "runtime" }>();
  for (const instruction of code) {
    if (instruction.op !== "runtime") continue;
    if (instruction.name === "findMethod") finds.set(instruction.target, instruction);
    if (instruction.name !== "callMethod") continue;
    const [method, receiver, names, ...args] = instruction.args as Operand[];
    const find = finds.get(method);
    const attribute = find?.args[1];
    finds.delete(method);
    if (!find || typeof attribute !== "object" || attribute.kind !== "attribute") continue;
    if (typeof names === "number" || names.kind !== "tuple" || names.items.length > 0) continue;
    const candidates = candidatesFor(attribute.name, args.length, guesses(find)[0]);
    if (candidates.length > 0) for (const part of [find, instruction]) calls.set(part, { receiver, args, candidates });
  }
  return calls;
}
