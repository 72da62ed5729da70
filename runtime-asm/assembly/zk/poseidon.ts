// Poseidon of width 3 with x^5, and Xian's sponge on it. One hash is under way at a time.
//
// The sponge starts from three zeros, adds its inputs two at a time to cells 1 and 2, and permutes after each pair and
// after a lone last input. The hash is cell 1.
import { chargeUnweighted, Price } from "../core";
import { MATRIX, ROUND_CONSTANTS } from "./constants.generated";
import { addElements, ELEMENT_SIZE, elementOfWord, multiplyElements, multiplyRows } from "./field";

/** The first input of every hash, which says what it is a hash of. */
export const enum Domain {
  TreeNode = 4,
  Nullifiers,
  Binding,
  ExecutionTag,
}

const ROUNDS: usize = 65;
/** So many rounds at each end raise all three cells to the power. The others raise only the first. */
const FULL_ROUNDS: usize = 4;
const ROW_SIZE: usize = 3 * ELEMENT_SIZE;

const STATE = memory.data(<i32>ROW_SIZE, 4);
const RAISED = memory.data(<i32>ROW_SIZE, 4);
const POWER = memory.data(<i32>ELEMENT_SIZE, 4);
/** How many inputs have been added since the last permutation. */
let pending: usize = 0;

function raise(cell: usize): void {
  multiplyElements(POWER, cell, cell);
  multiplyElements(POWER, POWER, POWER);
  multiplyElements(cell, cell, POWER);
}

function permute(): void {
  chargeUnweighted(Price.zkPermutation);
  for (let round: usize = 0; round < ROUNDS; round++) {
    const isFull = round < FULL_ROUNDS || round >= ROUNDS - FULL_ROUNDS;
    for (let at: usize = 0; at < ROW_SIZE; at += ELEMENT_SIZE) {
      addElements(RAISED + at, STATE + at, ROUND_CONSTANTS + round * ROW_SIZE + at);
      if (isFull || !at) raise(RAISED + at);
    }
    for (let row: usize = 0; row < 3; row++) multiplyRows(STATE + row * ELEMENT_SIZE, RAISED, MATRIX + row * ROW_SIZE);
  }
  pending = 0;
}

export function absorbElement(element: usize): void {
  const cell = STATE + ++pending * ELEMENT_SIZE;
  addElements(cell, cell, element);
  if (pending == 2) permute();
}

export function beginPoseidon(domain: Domain): void {
  memory.fill(STATE, 0, ROW_SIZE);
  pending = 0;
  absorbElement(elementOfWord(POWER, domain));
}

/** The hash lasts until the next one begins. */
export function finishPoseidon(): usize {
  if (pending) permute();
  return STATE + ELEMENT_SIZE;
}
