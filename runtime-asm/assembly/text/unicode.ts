// A three-level trie leads from a code point to a record of five i32s: its classes, with its decimal value in the high
// half, then one entry for each `Casing`. An entry's two low bits are 0 if the rest is the distance to the mapped code
// point; otherwise they count the code points that it becomes, and the rest is their place in `EXPANSIONS`.
import { Builder, charge, Price, Text } from "../core";
import {
  BRANCH_BITS,
  BRANCHES,
  CharacterClass,
  EXPANSIONS,
  LEAF_BITS,
  LEAVES,
  NARROW_CLASSES,
  RECORDS,
  ROOTS,
} from "./unicode.generated";

export const enum Casing {
  lower = 1,
  upper = 2,
  title = 3,
  fold = 4,
}

const RECORD_BYTES = 20;
export const CODE_POINTS: i32 = 0x110000;
export const CASED: i32 = CharacterClass.lower | CharacterClass.upper | CharacterClass.title;

// @inline
function descend(level: usize, block: i32, bits: i32, code: i32): i32 {
  return load<u16>(level + (((block << bits) | (code & ((1 << bits) - 1))) << 1));
}

function recordOf(code: i32): usize {
  assert(<u32>code < <u32>CODE_POINTS);
  const branch = <i32>load<u8>(ROOTS + (code >> (BRANCH_BITS + LEAF_BITS)));
  const leaf = descend(BRANCHES, branch, BRANCH_BITS, code >> LEAF_BITS);
  return RECORDS + descend(LEAVES, leaf, LEAF_BITS, code) * RECORD_BYTES;
}

/** Of an ASCII character or a byte. Bytes above 127 are in no class. */
// @inline
export function narrowClasses(unit: i32): i32 {
  return load<u16>(NARROW_CLASSES + (unit << 1));
}

// @inline
export function classesOf(code: i32): i32 {
  return code < 128 ? narrowClasses(code) : <i32>load<u16>(recordOf(code));
}

// @inline
export function classesAt(text: Text, index: i32): i32 {
  return text.shift ? classesOf(load<i32>(text.data + (index << 2))) : narrowClasses(load<u8>(text.data + index));
}

// @inline
export function chargeClasses(text: Text, count: i32): void {
  charge(text.shift ? Price.textClassWide : Price.textClassNarrow, count);
}

/** The end of the run, from `start` on, of units that are in one of the classes (or, if not `member`, in none). */
export function runEnd(text: Text, start: i32, classes: i32, member: bool): i32 {
  let index = start;
  const length = text.length;
  const data = text.data;
  if (text.shift) while (index < length && ((classesAt(text, index) & classes) != 0) == member) index++;
  else while (index < length && ((narrowClasses(load<u8>(data + index)) & classes) != 0) == member) index++;
  chargeClasses(text, index - start);
  return index;
}

/** As `runEnd`, going back from `end` and no further than `floor`. */
export function runStart(text: Text, floor: i32, end: i32, classes: i32, member: bool): i32 {
  let index = end;
  while (index > floor && ((classesAt(text, index - 1) & classes) != 0) == member) index--;
  chargeClasses(text, end - index);
  return index;
}

/** Writes a code point's full case mapping. */
export function writeCased(out: Builder, code: i32, casing: Casing): void {
  const entry = load<i32>(recordOf(code) + (casing << 2));
  const count = entry & 3;
  if (count == 0) {
    out.point(code + (entry >> 2));
    return;
  }
  charge(Price.textCaseWide, count - 1);
  for (let index = 0; index < count; index++) out.point(load<u16>(EXPANSIONS + (((entry >> 2) + index) << 1)));
}

export function isSpace(code: i32): bool {
  return (classesOf(code) & CharacterClass.space) != 0;
}

/** The value of a decimal digit in any script, or -1. */
export function decimalDigit(code: i32): i32 {
  if (code < 128) return <u32>(code - 0x30) < 10 ? code - 0x30 : -1;
  const field = load<i32>(recordOf(code));
  return field & CharacterClass.decimal ? field >> 16 : -1;
}

export function isIdentifier(text: Text): bool {
  if (text.length == 0 || !(classesAt(text, 0) & CharacterClass.identifierStart)) return false;
  return runEnd(text, 1, CharacterClass.identifierPart, true) == text.length;
}
