// A method of a list, dict or str, called by position, can go straight to its native once the receiver's kind is known.
import { type KindName, type Native, natives, tagged } from "../../runtime-asm/abi/index.js";
import type { Instruction, Operand } from "../bytecode/index.js";

const LIKELY_OWNERS: readonly KindName[] = ["List", "Dict", "Str"];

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

function candidatesFor(name: string, count: number): Candidate[] {
  const fits = ({ form, rest, keywordRest, positional, parameters }: Native): boolean =>
    form === "method" &&
    !rest &&
    !keywordRest &&
    count <= positional &&
    parameters.slice(count).every(({ optional }) => optional);
  const named = natives.filter((native) => native.name === name && fits(native));
  return LIKELY_OWNERS.flatMap((owner) =>
    named
      .filter(({ owners }) => owners.includes(owner))
      .map((native) => ({ owner, native, method: tagged("Missing", native.id + 1) })),
  );
}

/** The hot method calls that have candidates, by both of their instructions. */
export function methodCalls(code: readonly Instruction[], hot: ReadonlySet<Instruction>): Map<Instruction, MethodCall> {
  const calls = new Map<Instruction, MethodCall>();
  const finds = new Map<unknown, Instruction & { op: "runtime" }>();
  for (const instruction of code) {
    if (instruction.op !== "runtime" || !hot.has(instruction)) continue;
    if (instruction.name === "findMethod") finds.set(instruction.target, instruction);
    if (instruction.name !== "callMethod") continue;
    const [method, receiver, names, ...args] = instruction.args as Operand[];
    const find = finds.get(method);
    const attribute = find?.args[1];
    finds.delete(method);
    if (!find || typeof attribute !== "object" || attribute.kind !== "attribute") continue;
    if (typeof names === "number" || names.kind !== "tuple" || names.items.length > 0) continue;
    const candidates = candidatesFor(attribute.name, args.length);
    if (candidates.length > 0) for (const part of [find, instruction]) calls.set(part, { receiver, args, candidates });
  }
  return calls;
}
