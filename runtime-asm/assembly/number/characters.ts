// The characters of numerals.
import { allocate, charge, Price, Text, viewText } from "../core";
import { decimalDigit, isSpace } from "../text/unicode";

export const enum Character {
  Space = 0x20,
  Percent = 0x25,
  Plus = 0x2b,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Unknown = 0x3f,
  UpperE = 0x45,
  Underscore = 0x5f,
  A = 0x61,
  B = 0x62,
  E = 0x65,
  F = 0x66,
  G = 0x67,
  O = 0x6f,
  P = 0x70,
  X = 0x78,
}

export const EIGHT_ZEROS: u64 = 0x3030_3030_3030_3030;
/** Nine decimal digits make a group, which fits a limb. */
export const GROUP: u64 = 1_000_000_000;

// @inline
export function isDigit(unit: i32): bool {
  return <u32>(unit - Character.Zero) < 10;
}

/** Right for letters, and makes no letter of anything else. */
// @inline
export function lowerCase(unit: i32): i32 {
  return unit | 0x20;
}

/** 36 for what is not a digit in any base. */
// @inline
export function digitValue(unit: i32): i32 {
  if (isDigit(unit)) return unit - Character.Zero;
  const letter = lowerCase(unit) - Character.A;
  return <u32>letter < 26 ? letter + 10 : 36;
}

// @inline
export function digitCharacter(digit: i32): i32 {
  return digit + (digit < 10 ? Character.Zero : Character.A - 10);
}

/** Writes nine digits, splitting the last eight in halves three times over within one word. */
// @inline
export function storeGroup(at: usize, group: u64): void {
  const first = (group * 1_441_151_881) >> 57;
  const rest = group - first * 100_000_000;
  const upper = (rest * 109_951_163) >> 40;
  const fours = upper | ((rest - upper * 10_000) << 32);
  const hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
  store<u8>(at, <u32>first + Character.Zero);
  store<u64>(at, tens | ((twos - tens * 10) << 8) | EIGHT_ZEROS, 1);
}

/** Reads nine digits. */
// @inline
export function loadGroup(at: usize): u64 {
  const ones = load<u64>(at, 1) - EIGHT_ZEROS;
  const twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
  const fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
  return <u64>(load<u8>(at) & 15) * 100_000_000 + (fours & 0xffff) * 10_000 + (fours >> 32);
}

/** The byte at an index, or 0 beyond the end. */
// @inline
export function peek(text: Text, index: i32): i32 {
  return index < text.length ? <i32>load<u8>(text.data + index) : 0;
}

// @inline
export function isSign(unit: i32): bool {
  return unit == Character.Plus || unit == Character.Minus;
}

/** `int` and `float` do not take the four ASCII separators for space, though `decimal` does. */
// @inline
function isPadding(code: i32, separators: bool): bool {
  if (code > 127) return isSpace(code);
  return code == Character.Space || <u32>(code - 9) < 5 || (separators && <u32>(code - 0x1c) < 4);
}

/** A narrow copy without the space around it, with the digits of every script in ASCII. The caller frees the arena. */
export function plainNumeral(text: Text, separators: bool = false): Text {
  charge(text.shift ? Price.wideNumeralCharacter : Price.numeralCharacter, text.length);
  let start = 0;
  let end = text.length;
  // A narrow text may be bytes, in which nothing beyond ASCII is space or a digit.
  const last = text.shift ? i32.MAX_VALUE : 127;
  while (start < end && text.at(start) <= last && isPadding(text.at(start), separators)) start++;
  while (start < end && text.at(end - 1) <= last && isPadding(text.at(end - 1), separators)) end--;
  const data = allocate(end - start);
  for (let index = start; index < end; index++) {
    let code = text.at(index);
    if (code > 127) {
      const digit = text.shift ? decimalDigit(code) : -1;
      code = digit < 0 ? Character.Unknown : Character.Zero + digit;
    }
    store<u8>(data + index - start, code);
  }
  return viewText(data, end - start);
}

/** Whether the text has this lower-case word at an index, in either case. */
export function hasWord(text: Text, start: i32, word: string): bool {
  for (let index = 0; index < word.length; index++) {
    if (lowerCase(peek(text, start + index)) != word.charCodeAt(index)) return false;
  }
  return true;
}

/** Whether the rest of the text is this word. */
export function endsInWord(text: Text, start: i32, word: string): bool {
  return text.length - start == word.length && hasWord(text, start, word);
}
