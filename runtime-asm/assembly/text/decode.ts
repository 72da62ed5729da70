import { asText, Builder, charge, Fault, fail, is, Kind, literal, Price, strValue, Text, Value } from "../core";
import {
  BYTE_ORDER_MARK,
  Codec,
  checkName,
  failToDecode,
  failUnknownHandler,
  findCodec,
  findHandler,
  Handler,
  isBigEndian,
  isSurrogate,
  unitBytes,
} from "./codecs";
import { writeNumericEscape } from "./quote";
import { CODE_POINTS } from "./unicode";
import { asciiPrefix, copyOfBytes } from "./units";
import { decodeUtf8, loadUtf8 } from "./utf8";

const REPLACEMENT_CHARACTER = 0xfffd;

/** One unit of UTF-16 or UTF-32. */
function loadUnit(codec: Codec, at: usize): i32 {
  if (unitBytes(codec) == 4) return isBigEndian(codec) ? bswap(load<i32>(at)) : load<i32>(at);
  return isBigEndian(codec) ? bswap(load<i32>(at)) >>> 16 : <i32>load<u16>(at);
}

/** As `loadUtf8`, for any codec. */
function loadCharacter(codec: Codec, at: usize, available: i32): i32 {
  const width = unitBytes(codec);
  if (width == 1) {
    const byte = <i32>load<u8>(at);
    if (byte < 0x80 || codec == Codec.latin1) return (byte << 3) | 1;
    return codec == Codec.ascii ? -1 : loadUtf8(at, available);
  }
  if (available < width) return -available;
  const unit = loadUnit(codec, at);
  if (<u32>unit < <u32>CODE_POINTS && !isSurrogate(unit)) return (unit << 3) | width;
  if (width == 4 || unit >= 0xdc00) return -width;
  if (available < 4) return -available;
  const low = loadUnit(codec, at + 2);
  return low >> 10 == 0xdc00 >> 10 ? ((((unit - 0xd7c0) << 10) | (low & 0x3ff)) << 3) | 4 : -2;
}

/** Takes a surrogate that was encoded as if it were a character. Gives the bytes used: 0 if there is none. */
function passSurrogate(out: Builder, codec: Codec, at: usize, available: i32): i32 {
  const width = unitBytes(codec) == 1 ? 3 : unitBytes(codec);
  if (codec == Codec.ascii || available < width) return 0;
  const bytes = load<i32>(at);
  if (width == 3 && (bytes & 0xc0c0ff) != 0x8080ed) return 0;
  const code = width == 3 ? 0xd000 | ((bytes >> 2) & 0xfc0) | ((bytes >> 16) & 0x3f) : loadUnit(codec, at);
  if (!isSurrogate(code)) return 0;
  out.point(code);
  return width;
}

/** Handles `size` bytes that do not decode. Gives the bytes used: 0 if the error stands. */
function recover(out: Builder, handler: Handler, at: usize, size: i32): i32 {
  if (handler == Handler.replace) out.point(REPLACEMENT_CHARACTER);
  else if (handler == Handler.backslashReplace) {
    for (let index = 0; index < size; index++) writeNumericEscape(out, load<u8>(at + index));
  } else if (handler == Handler.surrogateEscape) {
    const used = min(size, ctz(~i8x16.bitmask(v128.load(at))));
    for (let index = 0; index < used; index++) out.point(0xdc00 | <i32>load<u8>(at + index));
    return used;
  } else if (handler == Handler.xmlReplace || handler == Handler.nameReplace) {
    fail(Fault.TypeError, "don't know how to handle UnicodeDecodeError in error callback");
  } else if (handler != Handler.ignore) return 0;
  return size;
}

function transcode(bytes: Text, codec: Codec, errors: Value): Text {
  const handler = findHandler(errors);
  charge(Price.textTranscode, bytes.length + 4);
  const out = Builder.begin(bytes.length / unitBytes(codec));
  let offset = 0;
  if (codec == Codec.utf8Marked || codec == Codec.utf16 || codec == Codec.utf32) {
    if (codec != Codec.utf8Marked) {
      const big = codec == Codec.utf16 ? Codec.utf16Big : Codec.utf32Big;
      if (loadCharacter(big, bytes.data, bytes.length) >> 3 == BYTE_ORDER_MARK) codec = big;
    }
    const first = loadCharacter(codec, bytes.data, bytes.length);
    if (first >> 3 == BYTE_ORDER_MARK) offset = first & 7;
  }
  while (offset < bytes.length) {
    const at = bytes.data + offset;
    const available = bytes.length - offset;
    const read = loadCharacter(codec, at, available);
    if (read >= 0) {
      out.point(read >> 3);
      offset += read & 7;
      continue;
    }
    if (handler == Handler.unknown) failUnknownHandler(errors);
    charge(Price.textTranscode);
    const used =
      handler == Handler.surrogatePass ? passSurrogate(out, codec, at, available) : recover(out, handler, at, -read);
    if (used == 0) failToDecode(codec, offset);
    offset += used;
  }
  return out.finishText();
}

export function bytesDecode(receiver: Value, encoding: Value, errors: Value): Value {
  checkName(encoding);
  checkName(errors);
  let bytes = asText(receiver);
  if (bytes.length == 0) return literal("");
  const codec = findCodec(encoding);
  if (is(receiver, Kind.ByteArray)) bytes = copyOfBytes(bytes.data, bytes.length);
  if (codec == Codec.utf8 && findHandler(errors) == Handler.strict)
    return strValue(decodeUtf8(bytes.data, bytes.length));
  charge(Price.textScan, bytes.length);
  if (codec <= Codec.latin1 && asciiPrefix(bytes.data, bytes.length) == bytes.length) return strValue(bytes);
  return strValue(transcode(bytes, codec, errors));
}
