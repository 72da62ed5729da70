// JSON's tokens, as Python reads them: NaN, Infinity and -Infinity are numbers. Nothing here charges or fails.
import { allocate, arenaTop, releaseTo } from "../core";

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const COLON = 0x3a;
export const OPEN_ARRAY = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

/** The byte at an address, or -1 at the end. */
// @inline
export function peekByte(at: usize, end: usize): i32 {
  return at < end ? <i32>load<u8>(at) : -1;
}

// @inline
export function isDigitByte(byte: i32): bool {
  return <u32>(byte - 0x30) < 10;
}

// @inline
function isSpaceByte(byte: i32): bool {
  return byte <= 0x20 && (byte == 0x20 || byte == 0x0a || byte == 0x0d || byte == 0x09);
}

// @inline
export function skipJsonSpace(at: usize, end: usize): usize {
  let next = at;
  while (next < end && isSpaceByte(load<u8>(next))) next++;
  return next;
}

/** The first quote, backslash, control character or byte outside ASCII; or the end. */
export function skipPlainCharacters(at: usize, end: usize): usize {
  for (; at < end; at += 16) {
    const block = v128.load(at);
    const marks = v128.or(i8x16.eq(block, i8x16.splat(<i8>QUOTE)), i8x16.eq(block, i8x16.splat(<i8>BACKSLASH)));
    const found = i8x16.bitmask(v128.or(marks, i8x16.lt_s(block, i8x16.splat(0x20))));
    if (found) return min(at + ctz(found), end);
  }
  return end;
}

// A character that takes several bytes is given as `code << 4 | bytes`, or as 0 if it is malformed.

export function readUtf8Sequence(at: usize, end: usize): i32 {
  const lead = <i32>load<u8>(at);
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (end - at < <usize>size) return 0;
  let code = lead & (0x7f >> size);
  for (let index = 1; index < size; index++) {
    const byte = <i32>load<u8>(at + index);
    if ((byte & 0xc0) != 0x80) return 0;
    code = (code << 6) | (byte & 0x3f);
  }
  if (size == 3 && (code < 0x800 || code >> 11 == 0x1b)) return 0;
  if (size == 4 && (code < 0x10000 || code > 0x10ffff)) return 0;
  return (code << 4) | size;
}

/** The value of `\uXXXX`, or -1. */
function readCodeUnit(at: usize, end: usize): i32 {
  if (end - at < 6 || load<u16>(at) != 0x755c) return -1;
  let unit = 0;
  for (let index = 2; index < 6; index++) {
    const byte = <i32>load<u8>(at + index);
    const isLetter = <u32>((byte | 0x20) - 0x61) < 6;
    if (!isLetter && !isDigitByte(byte)) return -1;
    unit = (unit << 4) | ((byte & 15) + (isLetter ? 9 : 0));
  }
  return unit;
}

function readEscape(at: usize, end: usize): i32 {
  const letter = peekByte(at + 1, end);
  if (letter == QUOTE || letter == BACKSLASH || letter == 0x2f) return (letter << 4) | 2;
  if (letter != 0x75) {
    for (let code = 8; code < 14; code++) if (code != 11 && letter == escapeLetter(code)) return (code << 4) | 2;
    return 0;
  }
  const unit = readCodeUnit(at, end);
  if (unit < 0) return 0;
  const low = unit >> 10 == 0x36 ? readCodeUnit(at + 6, end) : -1;
  if (low >> 10 != 0x37) return (unit << 4) | 6;
  return ((0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff)) << 4) | 12;
}

/** The letter that escapes a code from 8 to 13 (11 has none): b, t, n, f or r. */
// @inline
export function escapeLetter(code: i32): i32 {
  return <i32>(<u64>0x72_66_00_6e_74_62 >> <u64>((code - 8) << 3)) & 0xff;
}

/** The character of a string at which `skipPlainCharacters` stopped, if that is not its closing quote. */
export function readSpecialCharacter(at: usize, end: usize): i32 {
  if (at == end) return 0;
  return <i32>load<u8>(at) == BACKSLASH ? readEscape(at, end) : readUtf8Sequence(at, end);
}

// Each of these gives the end of the token that starts at `at`, or 0 if there is none.

export function skipWord(at: usize, end: usize, word: string): usize {
  if (end - at < <usize>word.length) return 0;
  for (let index = 0; index < word.length; index++) if (<i32>load<u8>(at + index) != word.charCodeAt(index)) return 0;
  return at + word.length;
}

function skipDigits(at: usize, end: usize): usize {
  const start = at;
  while (isDigitByte(peekByte(at, end))) at++;
  return at == start ? 0 : at;
}

export function skipWholePart(at: usize, end: usize): usize {
  if (peekByte(at, end) == MINUS) at++;
  return peekByte(at, end) == 0x30 ? at + 1 : skipDigits(at, end);
}

export function skipJsonNumber(start: usize, end: usize): usize {
  let at = skipWholePart(start, end);
  if (!at) return skipWord(start, end, "NaN") | skipWord(start, end, "Infinity") | skipWord(start, end, "-Infinity");
  if (peekByte(at, end) == 0x2e) at = skipDigits(at + 1, end);
  if (!at || (peekByte(at, end) | 0x20) != 0x65) return at;
  const sign = peekByte(at + 1, end);
  return skipDigits(at + (sign == 0x2b || sign == MINUS ? 2 : 1), end);
}

function skipString(at: usize, end: usize): usize {
  at = skipPlainCharacters(at + 1, end);
  while (peekByte(at, end) != QUOTE) {
    const character = readSpecialCharacter(at, end);
    if (!character) return 0;
    at = skipPlainCharacters(at + (character & 15), end);
  }
  return at + 1;
}

function skipScalar(at: usize, end: usize): usize {
  const first = peekByte(at, end);
  if (first == QUOTE) return skipString(at, end);
  if (first == 0x6e) return skipWord(at, end, "null");
  if (first == 0x74) return skipWord(at, end, "true");
  if (first == 0x66) return skipWord(at, end, "false");
  return skipJsonNumber(at, end);
}

/** A member's name and its colon. */
function skipName(at: usize, end: usize): usize {
  at = skipJsonSpace(at, end);
  if (peekByte(at, end) != QUOTE) return 0;
  at = skipString(at, end);
  if (!at) return 0;
  at = skipJsonSpace(at, end);
  return peekByte(at, end) == COLON ? at + 1 : 0;
}

/** `closers` has room for a byte at each depth: the bracket that will close it. */
function skipValue(at: usize, end: usize, closers: usize): usize {
  let depth: usize = 0;
  while (at) {
    at = skipJsonSpace(at, end);
    const first = peekByte(at, end);
    let isComplete = true;
    if (first == OPEN_OBJECT || first == OPEN_ARRAY) {
      at = skipJsonSpace(at + 1, end);
      isComplete = peekByte(at, end) == first + 2;
      if (isComplete) at++;
      else store<u8>(closers + depth++, first + 2);
    } else at = skipScalar(at, end);

    while (isComplete) {
      if (!at || !depth) return at;
      at = skipJsonSpace(at, end);
      const separator = peekByte(at++, end);
      if (separator == COMMA) break;
      if (separator != <i32>load<u8>(closers + --depth)) return 0;
    }
    if (<i32>load<u8>(closers + depth - 1) == CLOSE_OBJECT) at = skipName(at, end);
  }
  return 0;
}

/** The end of the value at `at`, or 0 if it is malformed. It borrows `end - at` bytes of the arena. */
export function skipJson(at: usize, end: usize): usize {
  if (peekByte(at, end) == QUOTE) return skipString(at, end);
  const mark = arenaTop();
  const after = skipValue(at, end, allocate(end - at));
  releaseTo(mark);
  return after;
}
