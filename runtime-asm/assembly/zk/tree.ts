// The tree of notes: a Merkle tree that only grows, kept as its frontier. For each level that is the last left child.
import { dictSet, dictValue, newDict } from "../collection/dict";
import { allocate, copyBytes, Fault, fail, isInteger, List, listValue, literal, newList, small, Value } from "../core";
import { integerIsNegative } from "../number/integer";
import { checkElementList, refuseArgument, toWord } from "./arguments";
import { EMPTY_SUBTREES } from "./constants.generated";
import { ELEMENT_SIZE, elementOfHex, hexOfElement, isZeroElement } from "./field";
import { absorbElement, beginPoseidon, Domain, finishPoseidon } from "./poseidon";

const DEPTH = 20;
const CAPACITY: u64 = 1 << DEPTH;
const MOST_SUBTREES = 64;
const MOST_COMMITMENTS = 32;

// @inline
function elementAt(elements: usize, index: i32): usize {
  return elements + <usize>index * ELEMENT_SIZE;
}

function elementsOf(hexes: List): usize {
  const elements = allocate(<u64>hexes.length * ELEMENT_SIZE);
  for (let index = 0; index < hexes.length; index++) elementOfHex(elementAt(elements, index), hexes.at(index));
  return elements;
}

function joinChildren(parent: usize, left: usize, right: usize): void {
  beginPoseidon(Domain.TreeNode);
  absorbElement(left);
  absorbElement(right);
  copyBytes(parent, finishPoseidon(), ELEMENT_SIZE);
}

/**
 * Replaces a new leaf by its ancestors in turn, and saves each left child in the frontier. Only the last leaf of a call
 * climbs to the root. The others stop at their first left child, since the next leaf shares all the nodes above it.
 */
function climb(node: usize, position: u64, frontier: usize, isLast: bool): void {
  for (let level = 0; level < DEPTH; level++) {
    if ((position >> level) & 1) {
      joinChildren(node, elementAt(frontier, level), node);
      continue;
    }
    copyBytes(elementAt(frontier, level), node, ELEMENT_SIZE);
    if (!isLast) return;
    joinChildren(node, node, elementAt(EMPTY_SUBTREES, level));
  }
}

export function zkAppend(noteCount: Value, filledSubtrees: Value, commitments: Value): Value {
  if (!isInteger(noteCount)) refuseArgument("note_count", "must be an integer");
  if (integerIsNegative(noteCount)) refuseArgument("note_count", "must be non-negative");
  const subtrees = checkElementList(filledSubtrees, "filled_subtrees", 1, MOST_SUBTREES);
  const added = checkElementList(commitments, "commitments", 1, MOST_COMMITMENTS);
  const count = toWord(noteCount);
  if (subtrees.length != DEPTH) fail(Fault.ValueError, "filled_subtrees length does not match tree depth");
  const leaves = elementsOf(added);
  for (let index = 0; index < added.length; index++) {
    if (isZeroElement(elementAt(leaves, index))) fail(Fault.ValueError, "stored commitments must be non-zero");
  }
  if (count > CAPACITY) fail(Fault.ValueError, "note_count exceeds shielded tree capacity");
  if (count + added.length > CAPACITY) fail(Fault.ValueError, "shielded tree is full");

  const frontier = elementsOf(subtrees);
  const last = added.length - 1;
  for (let index = 0; index <= last; index++) climb(elementAt(leaves, index), count + index, frontier, index == last);

  const filled = newList(DEPTH);
  for (let level = 0; level < DEPTH; level++) filled.put(level, hexOfElement(elementAt(frontier, level)));
  const tree = newDict();
  dictSet(tree, literal("root"), hexOfElement(elementAt(leaves, last)));
  dictSet(tree, literal("note_count"), small(count + added.length));
  dictSet(tree, literal("filled_subtrees"), listValue(filled));
  return dictValue(tree);
}
