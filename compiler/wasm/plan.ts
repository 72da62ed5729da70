// Chooses the inline paths of a module, from its heat and its guesses, before any code is made.
import {
  type Argument,
  type BytecodeModule,
  type Instruction,
  MISSING,
  type Operand,
  type Register,
  routinesOf,
} from "../bytecode/index.js";
import { type Guesses, guessShapes } from "./guesses.js";
import { hotInstructions } from "./heat.js";
import { inlinedCall } from "./inlining.js";
import { type Candidate, type MethodCall, methodCalls } from "./methods.js";
import { argumentsOf } from "./operands.js";
import { addField, type Emit, type Shortcut, shortcutsFor, unconditional } from "./paths/index.js";
import { type Shape, shapeOfKind } from "./shapes.js";

/**
 * What a module's paths may weigh: a little, and 1 more for each instruction, since a deployment pays for its compile
 * time by its size. The ceiling keeps that of the largest in bounds.
 */
const [LEAST_BUDGET, MOST_BUDGET] = [100, 3000];

/** A path with its operands, and the gas of the native that it stands for. */
export interface Choice extends Omit<Shortcut, "suits" | "accepts"> {
  readonly args: readonly Argument[];
  readonly gas: number;
}

export class Plan {
  readonly methods = new Map<Instruction, MethodCall>();
  readonly #choices = new Map<Instruction, readonly Choice[]>();
  #budget: number;

  constructor(budget: number) {
    this.#budget = budget;
  }

  /** In the order that they are tried. */
  choices(instruction: Instruction): readonly Choice[] {
    const operation = "test" in instruction ? instruction.test : instruction.op === "runtime" && instruction;
    const emit = operation && unconditional(operation.name, operation.args);
    return emit ? [{ name: "always", emit, args: operation.args, gas: 0 }] : (this.#choices.get(instruction) ?? []);
  }

  /** How many simple paths an instruction's are worth. It is 0 in cold code. */
  weight(instruction: Instruction): number {
    return weightOf(this.#choices.get(instruction) ?? []);
  }

  add(instruction: Instruction, choices: readonly Choice[]): void {
    if (weightOf(choices) > this.#budget) return;
    this.#budget -= weightOf(choices);
    this.#choices.set(instruction, choices);
  }
}

const weightOf = (choices: readonly Choice[]): number => choices.reduce((sum, { weight = 1 }) => sum + weight, 0);

const suited = (
  shortcuts: readonly Shortcut[],
  args: readonly Argument[],
  shapes: readonly Shape[],
  gas = 0,
): Choice[] =>
  shortcuts
    .filter(({ suits, accepts }) => suits(...shapes) && (accepts?.(...(args as Operand[])) ?? true))
    .map(({ name, emit, isRare, weight }) => ({ name, emit, isRare, weight, args, gas }));

function methodChoices(
  instruction: Instruction,
  { receiver, args, candidates }: MethodCall,
  shapes: readonly Shape[],
): Choice[] {
  const finding = ({ owner, method }: Candidate): Choice => {
    const emit: Emit = (path) => {
      path.require(shapeOfKind(owner), receiver);
      return path.i64.const(method);
    };
    return { name: owner, emit, args: [], gas: 0 };
  };
  if (instruction.op === "runtime" && instruction.name === "findMethod") return candidates.map(finding);
  // A native's paths require a receiver of a kind that has it, so they need not look at what was found.
  return [...new Set(candidates.map(({ native }) => native))].flatMap(({ implementation, arity, gas }) => {
    const operands = Array.from({ length: arity }, (_, index) => [receiver, ...args][index] ?? MISSING);
    return suited(shortcutsFor(implementation), operands, [shapes[1], ...shapes.slice(3)], gas);
  });
}

/** A builtin that takes `*args` is called as a value. Its paths are given those arguments. */
function spreadChoices([callee, names, ...args]: readonly Operand[], shapes: readonly Shape[]): Choice[] {
  if (typeof callee === "number" || callee.kind !== "native" || !callee.native.rest) return [];
  if (typeof names === "number" || names.kind !== "tuple" || names.items.length > 0) return [];
  return suited(shortcutsFor(callee.native.implementation), args, shapes.slice(2), callee.native.gas);
}

/** For each `setItem` of a dict display with constant keys, how many entries come before it. */
function displayedEntries(code: readonly Instruction[]): Map<Instruction, number> {
  const entries = new Map<Instruction, number>();
  const counts = new Map<Argument | Register | undefined, number>();
  for (const instruction of code) {
    if (instruction.op === "move") counts.delete(instruction.source);
    if ("target" in instruction) counts.delete(instruction.target);
    if (instruction.op !== "runtime") continue;
    const [dict, key] = instruction.args;
    if (instruction.name === "buildDict") counts.set(instruction.target, 0);
    else if (instruction.name === "setItem" && counts.has(dict) && typeof key !== "number") {
      entries.set(instruction, counts.get(dict)!);
      counts.set(dict, counts.get(dict)! + 1);
    }
  }
  return entries;
}

function choose(instruction: Instruction, shapes: ReturnType<Guesses>, method?: MethodCall, entry?: number): Choice[] {
  const args = argumentsOf(instruction);
  if (method) return methodChoices(instruction, method, shapes);
  if (entry !== undefined) return suited([addField(entry)], args, shapes);
  if ("test" in instruction) return suited(shortcutsFor(instruction.test.name), args, shapes);
  if (instruction.op === "native") {
    return suited(shortcutsFor(instruction.native.implementation), args, shapes, instruction.native.gas);
  }
  if (instruction.op !== "runtime") return [];
  if (instruction.name === "call") return spreadChoices(args as Operand[], shapes);
  return suited(shortcutsFor(instruction.name), args, shapes);
}

export function planPaths(module: BytecodeModule): Plan {
  const routines = routinesOf(module);
  const budget = Math.min(
    routines.reduce((sum, { code }) => sum + code.length, LEAST_BUDGET),
    MOST_BUDGET,
  );
  const plan = new Plan(budget);
  const hot = hotInstructions(module, budget);
  if (hot.size === 0) return plan;
  const guesses = guessShapes(module, hot);
  const entries = new Map<Instruction, number>();
  for (const { code } of routines) {
    const warm = code.filter((instruction) => hot.has(instruction));
    if (warm.length === 0) continue;
    for (const [instruction, call] of methodCalls(warm, guesses)) plan.methods.set(instruction, call);
    for (const [instruction, count] of displayedEntries(code)) entries.set(instruction, count);
  }
  for (const instruction of hot) {
    plan.add(
      instruction,
      choose(instruction, guesses(instruction), plan.methods.get(instruction), entries.get(instruction)),
    );
  }
  // Helpers come last, since inlining one takes the paths of its own instructions.
  for (const instruction of hot) {
    if (instruction.op !== "call") continue;
    plan.add(instruction, inlinedCall(plan, routines[instruction.callee], instruction.args));
  }
  return plan;
}
