// The names of encodings and of error handlers, and the errors that both directions share.
import {
  asText,
  charge,
  Fault,
  fail,
  isMissing,
  literal,
  matchesLiteral,
  newText,
  Price,
  small,
  Text,
  Value,
} from "../core";
import { strArgument } from "./arguments";
import { hasUnit } from "./scan";
import { narrowClasses } from "./unicode";
import { CharacterClass } from "./unicode.generated";
import { character } from "./units";
import { encodedSize } from "./utf8";

/** Those without a byte order in their name write a little-endian mark, and follow the one that they read. */
export const enum Codec {
  utf8,
  ascii,
  latin1,
  utf8Marked,
  utf16,
  utf16Little,
  utf16Big,
  utf32,
  utf32Little,
  utf32Big,
}

/** For each codec, its name and then its aliases, as `normalize` spells them. Each ends in a space. */
const CODEC_NAMES: StaticArray<string> = [
  "utf_8 utf8 u8 utf utf8_ucs2 utf8_ucs4 cp65001 ",
  "ascii us_ascii us 646 ansi_x3.4_1968 ansi_x3_4_1968 ansi_x3.4_1986 cp367 csascii ibm367 iso646_us iso_646.irv_1991 iso_ir_6 ",
  "latin_1 latin1 iso_8859_1 iso8859_1 latin l1 8859 cp819 csisolatin1 ibm819 iso8859 iso_8859_1_1987 iso_ir_100 ",
  "utf_8_sig ",
  "utf_16 utf16 u16 ",
  "utf_16_le utf_16le unicodelittleunmarked ",
  "utf_16_be utf_16be unicodebigunmarked ",
  "utf_32 utf32 u32 ",
  "utf_32_le utf_32le ",
  "utf_32_be utf_32be ",
];

export const enum Handler {
  strict,
  ignore,
  replace,
  backslashReplace,
  surrogateEscape,
  surrogatePass,
  xmlReplace,
  nameReplace,
  unknown,
}

const HANDLER_NAMES: StaticArray<string> = [
  "strict",
  "ignore",
  "replace",
  "backslashreplace",
  "surrogateescape",
  "surrogatepass",
  "xmlcharrefreplace",
  "namereplace",
];

export const BYTE_ORDER_MARK: i32 = 0xfeff;

// @inline
export function isSurrogate(code: i32): bool {
  return code >> 11 == 0xd800 >> 11;
}

/** Bytes in each of the codec's units. */
// @inline
export function unitBytes(codec: Codec): i32 {
  return codec >= Codec.utf32 ? 4 : codec >= Codec.utf16 ? 2 : 1;
}

// @inline
export function isBigEndian(codec: Codec): bool {
  return codec == Codec.utf16Big || codec == Codec.utf32Big;
}

/** The checks that Python makes on the name of an encoding or a handler before it looks at either. */
export function checkName(value: Value): void {
  if (isMissing(value)) return;
  const name = strArgument(value);
  encodedSize(name);
  if (hasUnit(name, 0)) fail(Fault.ValueError, "embedded null character");
}

/** In lower case, with one underscore for each run of punctuation between words. */
function normalize(name: Text): Text {
  charge(Price.textUtf8, name.length);
  const normal = newText(name.length);
  let length = 0;
  let gap = false;
  for (let index = 0; index < name.length; index++) {
    const code = name.at(index);
    const kept =
      code == 0x2e || (code < 128 && (narrowClasses(code) & (CharacterClass.alpha | CharacterClass.digit)) != 0);
    if (kept && gap && length > 0) store<u8>(normal.data + length++, 0x5f);
    if (kept) store<u8>(normal.data + length++, code | 0x20);
    gap = !kept;
  }
  normal.length = length;
  return normal;
}

function listsName(names: string, name: Text): bool {
  let matched = 0;
  for (let index = 0; index < names.length; index++) {
    const unit = names.charCodeAt(index);
    if (unit == 0x20) {
      if (matched == name.length) return true;
      matched = 0;
    } else matched = <u32>matched < <u32>name.length && unit == name.at(matched) ? matched + 1 : -1;
  }
  charge(Price.textUnit, names.length << 1);
  return false;
}

export function findCodec(encoding: Value): Codec {
  if (isMissing(encoding) || matchesLiteral(asText(encoding), "utf-8")) return Codec.utf8;
  charge(Price.textCodecName);
  const name = normalize(asText(encoding));
  for (let codec = 0; codec < CODEC_NAMES.length; codec++) {
    if (listsName(CODEC_NAMES[codec], name)) return codec;
  }
  fail(Fault.LookupError, "unknown encoding: {s}", encoding);
  return Codec.utf8;
}

/** An unknown name is an error only once there is something to handle. */
export function findHandler(errors: Value): Handler {
  if (isMissing(errors)) return Handler.strict;
  charge(Price.textPiece, 4);
  let handler = 0;
  while (handler < HANDLER_NAMES.length && !matchesLiteral(asText(errors), HANDLER_NAMES[handler])) handler++;
  return handler;
}

export function failUnknownHandler(errors: Value): void {
  fail(Fault.LookupError, "unknown error handler name {r}", errors);
}

function codecName(codec: Codec): Value {
  const value = literal(CODEC_NAMES[codec]);
  const name = asText(value);
  let length = 0;
  for (; name.at(length) != 0x20; length++) {
    if (name.at(length) == 0x5f) store<u8>(name.data + length, 0x2d);
  }
  name.length = length;
  return value;
}

export function failToEncode(codec: Codec, text: Text, index: i32): void {
  const template = "{r} codec can't encode character {r} in position {s}";
  fail(Fault.UnicodeEncodeError, template, codecName(codec), character(text.at(index)), small(index));
}

export function failToDecode(codec: Codec, offset: i32): void {
  fail(Fault.UnicodeDecodeError, "{r} codec can't decode bytes in position {s}", codecName(codec), small(offset));
}
