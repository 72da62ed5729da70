export const enum Char {
  End = -1,
  Space = 0x20,
  Bang = 0x21,
  Hash = 0x23,
  Percent = 0x25,
  OpenParenthesis = 0x28,
  CloseParenthesis = 0x29,
  Star = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Colon = 0x3a,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  OpenBracket = 0x5b,
  CloseBracket = 0x5d,
  Caret = 0x5e,
  Underscore = 0x5f,
  OpenBrace = 0x7b,
  Bar = 0x7c,
  CloseBrace = 0x7d,
  Tilde = 0x7e,
}

/** The code of a one-letter literal. */
// @inline
export function letter(literal: string): i32 {
  return load<u16>(changetype<usize>(literal));
}

/** The position of a character in an ASCII literal, or -1. */
export function positionIn(choices: string, code: i32): i32 {
  for (let index = 0; index < choices.length; index++) {
    if (<i32>load<u16>(changetype<usize>(choices) + (index << 1)) == code) return index;
  }
  return -1;
}

// @inline
export function isOneOf(code: i32, choices: string): bool {
  return positionIn(choices, code) >= 0;
}

// @inline
export function isAsciiDigit(code: i32): bool {
  return <u32>(code - Char.Zero) < 10;
}

// @inline
export function lowerAscii(code: i32): i32 {
  return <u32>(code - 0x41) < 26 ? code | 0x20 : code;
}

// @inline
export function upperAscii(code: i32): i32 {
  return <u32>(code - 0x61) < 26 ? code & ~0x20 : code;
}
