import { asText, Builder, charge, Fault, fail, Kind, Price, Text, textValue, Value } from "../core";
import {
  BYTE_ORDER_MARK,
  Codec,
  checkName,
  failToEncode,
  failUnknownHandler,
  findCodec,
  findHandler,
  Handler,
  isBigEndian,
  isSurrogate,
  unitBytes,
} from "./codecs";
import { writeNumericEscape } from "./quote";
import { encodeUtf8, storeUtf8 } from "./utf8";

// @inline
function hasEncoding(codec: Codec, code: i32): bool {
  return codec == Codec.ascii ? code < 0x80 : codec == Codec.latin1 ? code < 0x100 : !isSurrogate(code);
}

function writeEncoded(out: Builder, codec: Codec, code: i32): void {
  const at = out.reserve(4);
  let width = unitBytes(codec);
  if (width == 4) store<i32>(at, isBigEndian(codec) ? bswap(code) : code);
  else if (width == 2) {
    if (code > 0xffff) {
      code = (0xd7c0 + (code >> 10)) | ((0xdc00 | (code & 0x3ff)) << 16);
      width = 4;
    }
    store<i32>(at, isBigEndian(codec) ? rotl(bswap(code), 16) : code);
  } else if (codec == Codec.latin1) store<u8>(at, code);
  else width = storeUtf8(at, code);
  out.length += width;
}

/** Writes the escape or character reference that stands for a code point, spelling it out in `scratch` first. */
function writeSpelled(out: Builder, codec: Codec, code: i32, handler: Handler, scratch: Builder): void {
  scratch.length = 0;
  if (handler == Handler.backslashReplace) writeNumericEscape(scratch, code);
  else {
    scratch.literal("&#");
    scratch.integer(code);
    scratch.byte(0x3b);
  }
  charge(Price.textTranscode, scratch.length);
  for (let index = 0; index < scratch.length; index++) writeEncoded(out, codec, load<u8>(scratch.data + index));
}

function transcode(text: Text, codec: Codec, errors: Value): Text {
  const handler = findHandler(errors);
  charge(Price.textTranscode, text.length + 4);
  const scratch = Builder.begin(32);
  const out = Builder.begin(text.length + 8);
  if (codec == Codec.utf8Marked || codec == Codec.utf16 || codec == Codec.utf32) {
    writeEncoded(out, codec, BYTE_ORDER_MARK);
  }
  const unicode = codec != Codec.ascii && codec != Codec.latin1;
  for (let index = 0; index < text.length; index++) {
    const code = text.at(index);
    if (hasEncoding(codec, code) || (handler == Handler.surrogatePass && unicode)) writeEncoded(out, codec, code);
    else if (handler == Handler.replace) writeEncoded(out, codec, 0x3f);
    else if (handler == Handler.backslashReplace || handler == Handler.xmlReplace) {
      writeSpelled(out, codec, code, handler, scratch);
    } else if (handler == Handler.surrogateEscape && code >> 7 == 0xdc80 >> 7 && unitBytes(codec) == 1) out.byte(code);
    else if (handler == Handler.nameReplace) fail(Fault.ImportError, "the names of characters are not available");
    else if (handler == Handler.unknown) failUnknownHandler(errors);
    else if (handler != Handler.ignore) failToEncode(codec, text, index);
  }
  return out.finishText();
}

export function strEncode(receiver: Value, encoding: Value, errors: Value): Value {
  checkName(encoding);
  checkName(errors);
  const text = asText(receiver);
  const codec = findCodec(encoding);
  if (!text.shift && codec <= Codec.latin1) return textValue(Kind.Bytes, text);
  const plain = codec == Codec.utf8 && findHandler(errors) == Handler.strict;
  return textValue(Kind.Bytes, plain ? encodeUtf8(text) : transcode(text, codec, errors));
}
