// An optimizing engine needs far more than linear time and memory for one very large function: V8 took a gigabyte for
// a few of 128 KiB. So such a routine becomes a skeleton of its largest blocks, which calls the rest in pieces. All of
// them share the routine's frame, and keep every register there.
import { tagged } from "../../runtime-asm/abi/index.js";
import { type Instruction, type Label, vectorLength } from "../bytecode/index.js";
import type { Plan } from "./plan.js";

/** Weights are in instructions without inline paths. */
const PATH_WEIGHT = 6;
const MOST_WHOLE_WEIGHT = 4000;
const MOST_PIECE_WEIGHT = 1000;

export interface Piece {
  readonly op: "piece";
  readonly code: readonly Instruction[];
  /** The labels outside it that it branches to. */
  readonly exits: readonly Label[];
}

/** A piece gives the routine's result if it returns. Otherwise it gives one of these, which no Python value is. */
export const FELL_THROUGH = tagged("Missing");
export const exitSignal = (index: number): bigint => tagged("Missing", index + 1);

function pieceOf(code: readonly Instruction[]): Piece {
  const exits = new Set<Label>();
  for (const instruction of code) {
    if (instruction.op === "end") exits.delete(instruction.label);
    else if ("label" in instruction) exits.add(instruction.label);
  }
  return { op: "piece", code, exits: [...exits] };
}

/** Undefined for code that is small enough as it is. */
export function skeletonOf(code: readonly Instruction[], plan: Plan): (Instruction | Piece)[] | undefined {
  const weightBefore = [0];
  const ends = new Map<Label, number>();
  for (const [index, instruction] of code.entries()) {
    weightBefore.push(
      weightBefore[index] + Math.max(1, PATH_WEIGHT * plan.weight(instruction)) + vectorLength(instruction),
    );
    if (instruction.op === "end") ends.set(instruction.label, index);
  }
  if (weightBefore[code.length] <= MOST_WHOLE_WEIGHT) return undefined;

  const skeleton: (Instruction | Piece)[] = [];
  const fits = (from: number, to: number): boolean => weightBefore[to] - weightBefore[from] <= MOST_PIECE_WEIGHT;
  let [start, at] = [0, 0];
  const finishPiece = (): void => {
    if (at > start) skeleton.push(pieceOf(code.slice(start, at)));
    start = at;
  };
  while (at < code.length) {
    const instruction = code[at];
    const opens = instruction.op === "block" || instruction.op === "loop";
    const next = (opens ? ends.get(instruction.label)! : at) + 1;
    if (instruction.op === "end" || (opens && !fits(at, next))) {
      finishPiece();
      skeleton.push(instruction);
      start = ++at;
    } else {
      if (!fits(start, next)) finishPiece();
      at = next;
    }
  }
  finishPiece();
  return skeleton;
}
