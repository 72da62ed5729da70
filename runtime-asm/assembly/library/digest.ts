import { newText, strValue, Value } from "../core";

export const DIGEST_BYTES = 32;

const HEX_DIGITS = memory.data<u8>([48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102], 16);

/** A digest as a str of lower-case hex. */
export function digestHex(digest: usize): Value {
  const text = newText(2 * DIGEST_BYTES);
  for (let at = 0; at < DIGEST_BYTES; at += 8) {
    const bytes = v128.load8x8_u(digest + at);
    const nibbles = v128.and(v128.or(i16x8.shr_u(bytes, 4), i16x8.shl(bytes, 8)), i8x16.splat(15));
    v128.store(text.data + 2 * at, i8x16.swizzle(v128.load(HEX_DIGITS), nibbles));
  }
  return strValue(text);
}
