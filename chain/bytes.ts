import { hash } from "node:crypto";

/** Bytes held as a string, one to a character. Node makes and compares these much faster than small buffers. */
export type ByteString = string;

export const HASH_BYTES = 32;

export function digest(data: Uint8Array | string): ByteString {
  return hash("sha256", data, "binary");
}

export function hexDigest(data: Uint8Array | string): string {
  return hash("sha256", data, "hex");
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function toHex(bytes: Uint8Array): string {
  return asBuffer(bytes).toString("hex");
}

const BEYOND_ASCII = /[\x80-\uffff]/;
const LONE_SURROGATE = /(\p{Surrogate})/u;
const ENCODED_SURROGATE = /(\xed[\xa0-\xbf][\x80-\xbf])/;

/** Above this length, a call into Node is quicker than a regular expression. */
const LONG_TEXT = 128;

function isAscii(text: string): boolean {
  return text.length > LONG_TEXT ? Buffer.byteLength(text) === text.length : !BEYOND_ASCII.test(text);
}

/** Node.js 20 has this method, though the language has it only from 2024. */
const isWellFormed = (text: string): boolean => (text as string & { isWellFormed(): boolean }).isWellFormed();

/** `startsWith` compares a character at a time, which takes many times longer on a long prefix. */
export const hasPrefix = (text: string, prefix: string): boolean => text.slice(0, prefix.length) === prefix;

/** UTF-8, extended to the lone surrogates that a Python string may hold, so that no two keys share their bytes. */
export function encodeText(text: string): ByteString {
  if (isAscii(text)) return text;
  if (isWellFormed(text)) return Buffer.from(text).toString("latin1");
  const parts = text.split(LONE_SURROGATE).map((part, index) => {
    if (index % 2 === 0) return Buffer.from(part).toString("latin1");
    const unit = part.charCodeAt(0);
    return String.fromCharCode(0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
  });
  return parts.join("");
}

export function decodeText(bytes: ByteString): string {
  if (isAscii(bytes)) return bytes;
  if (!bytes.includes("\xed")) return Buffer.from(bytes, "latin1").toString();
  const parts = bytes.split(ENCODED_SURROGATE).map((part, index) => {
    if (index % 2 === 0) return Buffer.from(part, "latin1").toString();
    return String.fromCharCode(0xd000 | ((part.charCodeAt(1) & 0x3f) << 6) | (part.charCodeAt(2) & 0x3f));
  });
  return parts.join("");
}

export function digestBytes(bytes: ByteString): ByteString {
  return digest(bytes.length <= LONG_TEXT && isAscii(bytes) ? bytes : Buffer.from(bytes, "latin1"));
}

export function digestText(text: string): ByteString {
  return isWellFormed(text) ? digest(text) : digestBytes(encodeText(text));
}

/** Joins byte strings, each behind its length as four bytes, big-endian. */
export function pack(fields: readonly ByteString[]): Buffer {
  const packed = Buffer.allocUnsafe(fields.reduce((size, field) => size + 4 + field.length, 0));
  let offset = 0;
  for (const field of fields) {
    offset = packed.writeUInt32BE(field.length, offset);
    offset += packed.write(field, offset, "latin1");
  }
  return packed;
}

/** Undefined if the last field is cut short. */
export function unpack(packed: Buffer): ByteString[] | undefined {
  const fields: ByteString[] = [];
  let offset = 0;
  while (offset + 4 <= packed.length) {
    const start = offset + 4;
    offset = start + packed.readUInt32BE(offset);
    fields.push(packed.toString("latin1", start, offset));
  }
  return offset === packed.length ? fields : undefined;
}
