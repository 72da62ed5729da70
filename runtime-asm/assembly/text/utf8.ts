import { charge, newText, Price, shrink, Text, viewText } from "../core";
import { Codec, failToDecode, failToEncode, isSurrogate } from "./codecs";
import { asciiPrefix, paidText } from "./units";

// @inline
export function utf8Width(code: i32): i32 {
  return 1 + <i32>(code > 0x7f) + <i32>(code > 0x7ff) + <i32>(code > 0xffff);
}

/** A surrogate counts as three bytes. */
export function utf8Size(text: Text): i32 {
  if (!text.shift) return text.length;
  charge(Price.textUnit, text.length);
  let size = 0;
  for (let index = 0; index < text.length; index++) size += utf8Width(load<i32>(text.data + (index << 2)));
  return size;
}

/** As `utf8Size`, but fails as `encodeUtf8` would. */
export function encodedSize(text: Text): i32 {
  if (!text.shift) return text.length;
  charge(Price.textUnit, text.length);
  for (let index = 0; index < text.length; index++) {
    if (isSurrogate(load<i32>(text.data + (index << 2)))) failToEncode(Codec.utf8, text, index);
  }
  return utf8Size(text);
}

/** Gives the number of bytes written. */
// @inline
export function storeUtf8(at: usize, code: i32): i32 {
  if (code < 0x80) {
    store<u8>(at, code);
    return 1;
  }
  const width = utf8Width(code);
  for (let index = width - 1; index > 0; index--) {
    store<u8>(at + index, 0x80 | (code & 0x3f));
    code >>= 6;
  }
  store<u8>(at, (0xf00 >> width) | code);
  return width;
}

export function encodeUtf8(text: Text): Text {
  if (!text.shift) return text;
  const encoded = paidText(encodedSize(text));
  charge(Price.textUtf8, text.length);
  let at = encoded.data;
  for (let index = 0; index < text.length; index++) at += storeUtf8(at, load<i32>(text.data + (index << 2)));
  return encoded;
}

/**
 * Reads one character from at least one byte. Gives `code << 3 | width`, or the negated length of the longest prefix
 * that could have begun a character, which is what an error handler replaces.
 */
export function loadUtf8(at: usize, available: i32): i32 {
  const lead = <i32>load<u8>(at);
  if (lead < 0x80) return (lead << 3) | 1;
  if (lead < 0xc2 || lead > 0xf4) return -1;
  const width = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte's range rules out overlong forms, surrogates and what lies beyond the last code point.
  let lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  let highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  let code = lead & (0x7f >> width);
  for (let index = 1; index < width; index++) {
    const byte = <i32>load<u8>(at + index);
    if (index == available || byte < lowest || byte > highest) return -index;
    code = (code << 6) | (byte & 0x3f);
    lowest = 0x80;
    highest = 0xbf;
  }
  return (code << 3) | width;
}

/** The result may share the data. */
export function decodeUtf8(data: usize, size: i32): Text {
  charge(Price.textScan, size);
  if (asciiPrefix(data, size) == size) return viewText(data, size);
  charge(Price.textUtf8, size);
  const text = newText(size, 2);
  let length = 0;
  for (let at = 0; at < size; length++) {
    const read = loadUtf8(data + at, size - at);
    if (read < 0) failToDecode(Codec.utf8, at);
    store<i32>(text.data + (length << 2), read >> 3);
    at += read & 7;
  }
  shrink(text.data, text.size, (<usize>length) << 2);
  text.length = length;
  return text;
}
