// Quoted JSON strings in ASCII, as Python writes them. These pay only for the builder's memory.
import { Builder, Text } from "../core";
import { BACKSLASH, escapeLetter, QUOTE, readUtf8Sequence } from "./syntax";

/** Enough for a block of 16 quotes, a whole vector stored after the last, a surrogate pair and the closing quote. */
const BLOCK_ROOM = 64;
const REPLACEMENT_CHARACTER = 0xfffd;

function storeCodeUnit(to: usize, unit: i32): usize {
  store<u16>(to, 0x755c);
  for (let index = 0; index < 4; index++) {
    const digit = (unit >> (12 - (index << 2))) & 15;
    store<u8>(to + index, digit + (digit < 10 ? 0x30 : 0x57), 2);
  }
  return to + 6;
}

/** Gives the address after the escape. */
function storeEscape(to: usize, code: i32): usize {
  if (code > 0xffff) return storeCodeUnit(storeCodeUnit(to, 0xd7c0 + (code >> 10)), 0xdc00 + (code & 0x3ff));
  const letter = code == QUOTE || code == BACKSLASH ? code : <u32>(code - 8) < 6 ? escapeLetter(code) : 0;
  if (!letter) return storeCodeUnit(to, code);
  store<u16>(to, BACKSLASH | (letter << 8));
  return to + 2;
}

/** Quotes UTF-8. Encoded text is full of quotes, so those are escaped without leaving the vector loop. */
export function writeJsonBytes(out: Builder, data: usize, size: i32): void {
  assert(!out.shift);
  const end = data + size;
  let at = data;
  let to = out.reserve(<i64>size + BLOCK_ROOM + 1);
  let last = out.data + out.capacity - BLOCK_ROOM;
  store<u8>(to++, QUOTE);
  while (at < end) {
    if (to > last) {
      out.length = <i32>(to - out.data);
      to = out.reserve(BLOCK_ROOM);
      last = out.data + out.capacity - BLOCK_ROOM;
    }
    const block = v128.load(at);
    // Adding one takes DEL, and all above it, below the signed bound with the control characters.
    const unprintable = i8x16.bitmask(i8x16.lt_s(i8x16.add(block, i8x16.splat(1)), i8x16.splat(0x21)));
    const quotes = v128.or(i8x16.eq(block, i8x16.splat(<i8>QUOTE)), i8x16.eq(block, i8x16.splat(<i8>BACKSLASH)));
    const run = ctz(unprintable | (1 << (<i32>min<usize>(end - at, 16))));
    v128.store(to, block);
    for (let marks = i8x16.bitmask(quotes) & ((1 << run) - 1); marks; marks &= marks - 1) {
      const offset = ctz(marks);
      store<u8>(to++ + offset, BACKSLASH);
      v128.store(to + offset, v128.load(at + offset));
    }
    if (run == 16) {
      at += 16;
      to += 16;
      continue;
    }
    at += run;
    to += run;
    if (at == end) break;
    const byte = <i32>load<u8>(at);
    const character = byte < 0x80 ? (byte << 4) | 1 : readUtf8Sequence(at, end);
    to = storeEscape(to, character ? character >> 4 : REPLACEMENT_CHARACTER);
    at += max(character & 15, 1);
  }
  store<u8>(to, QUOTE);
  out.length = <i32>(to + 1 - out.data);
}

export function writeJsonString(out: Builder, text: Text): void {
  if (!text.shift) {
    writeJsonBytes(out, text.data, text.length);
    return;
  }
  out.byte(QUOTE);
  for (let index = 0; index < text.length; index++) {
    const code = load<i32>(text.data + ((<usize>index) << 2));
    const to = out.reserve(12);
    if (<u32>(code - 0x20) < 0x5f && code != QUOTE && code != BACKSLASH) {
      store<u8>(to, code);
      out.length++;
    } else out.length += <i32>(storeEscape(to, code) - to);
  }
  out.byte(QUOTE);
}
