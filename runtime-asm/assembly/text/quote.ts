import { asText, Builder, charge, is, Kind, Price, Text, Value } from "../core";
import { hexDigit } from "./hex";
import { hasUnit } from "./scan";
import { classesOf } from "./unicode";
import { CharacterClass } from "./unicode.generated";

const BACKSLASH = 0x5c;
const APOSTROPHE = 0x27;
const QUOTATION_MARK = 0x22;

/** The letter of a code point's numeric escape, which has 2, 4 or 8 digits. */
// @inline
export function escapeLetter(digits: i32): i32 {
  return digits == 2 ? 0x78 : digits == 4 ? 0x75 : 0x55;
}

// @inline
export function escapeDigits(code: i32): i32 {
  return code < 0x100 ? 2 : code < 0x10000 ? 4 : 8;
}

export function writeNumericEscape(out: Builder, code: i32): void {
  const digits = escapeDigits(code);
  charge(Price.textEscape, digits + 2);
  out.byte(BACKSLASH);
  out.byte(escapeLetter(digits));
  for (let bits = (digits - 1) << 2; bits >= 0; bits -= 4) out.byte(hexDigit(code >> bits));
}

function writeEscape(out: Builder, code: i32): void {
  const letter = code == 0x09 ? 0x74 : code == 0x0a ? 0x6e : code == 0x0d ? 0x72 : code;
  if (letter < 0x20 || letter > 0x7e) {
    writeNumericEscape(out, code);
    return;
  }
  charge(Price.textEscape, 2);
  out.byte(BACKSLASH);
  out.byte(letter);
}

/** Where the next unit that needs an escape is, or the text's length. */
function plainEnd(text: Text, start: i32, quote: i32): i32 {
  for (let at = start; at < text.length; at += 16) {
    const units = v128.load(text.data + at);
    const unprintable = i8x16.gt_u(i8x16.sub(units, i8x16.splat(0x20)), i8x16.splat(0x7e - 0x20));
    const special = v128.or(i8x16.eq(units, i8x16.splat(<i8>quote)), i8x16.eq(units, i8x16.splat(<i8>BACKSLASH)));
    const found = i8x16.bitmask(v128.or(unprintable, special));
    if (found) return min(at + ctz(found), text.length);
  }
  return text.length;
}

function writeNarrow(out: Builder, text: Text, quote: i32): void {
  charge(Price.textScan, text.length);
  for (let start = 0; start < text.length; ) {
    const end = plainEnd(text, start, quote);
    if (end > start) out.bytes(text.data + start, end - start);
    if (end < text.length) {
      charge(Price.textPiece);
      writeEscape(out, text.at(end));
    }
    start = end + 1;
  }
}

function writeWide(out: Builder, text: Text, quote: i32, asciiOnly: bool): void {
  charge(Price.textQuoteWide, text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.at(index);
    const shown = code < 128 ? code != quote && code != BACKSLASH : !asciiOnly;
    if (shown && classesOf(code) & CharacterClass.printable) out.point(code);
    else writeEscape(out, code);
  }
}

export function writeQuoted(out: Builder, value: Value, asciiOnly: bool): void {
  const text = asText(value);
  const mutable = is(value, Kind.ByteArray);
  const quote = hasUnit(text, APOSTROPHE) && !hasUnit(text, QUOTATION_MARK) ? QUOTATION_MARK : APOSTROPHE;
  charge(Price.textPiece, 3);
  if (!is(value, Kind.Str)) out.literal(mutable ? "bytearray(b" : "b");
  out.byte(quote);
  if (text.shift) writeWide(out, text, quote, asciiOnly);
  // Python escapes a bytearray's apostrophes even between quotation marks.
  else writeNarrow(out, text, mutable ? APOSTROPHE : quote);
  out.byte(quote);
  if (mutable) out.byte(0x29);
}
