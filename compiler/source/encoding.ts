// Bytes as editors and shells save them. What a file marks is honoured, and nothing else is guessed.
import { createRequire } from "node:module";
import { markedEncoding } from "./marks.js";

/** Bytes that are not the text they claim to be. The message names the cause, but not the file. */
export class EncodingError extends Error {
  override readonly name = "EncodingError";
}

/** PEP 263: a comment on the first line, or on the second after a blank line or a comment. */
const DECLARATION = /^(?:[ \t\f]*(?:#.*)?(?:\r\n?|\n))??[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)/;
const UTF_8 = /^(utf[-_]?8|u8$|cp65001$)/i;

/** Most files are UTF-8, and pay nothing for the tables of other encodings. */
const iconv = (): typeof import("iconv-lite") => createRequire(import.meta.url)("iconv-lite");
const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function decodeAs(encoding: string, bytes: Buffer, remedy: string): string {
  const isUtf8 = UTF_8.test(encoding);
  const decode = (part: Buffer): string =>
    isUtf8 ? part.toString() : iconv().decode(part, encoding as "utf8", { stripBOM: false });
  const text = decode(bytes);
  const refuse = (before: string): never => {
    throw new EncodingError(`line ${before.split(/\r\n?|\n/).length} is not ${encoding}. ${remedy}`);
  };
  if (/^utf/i.test(encoding) || isUtf8) {
    // A Unicode file may hold U+FFFD itself, so the test is whether the text gives the same bytes again.
    const sound = text.replace(/\p{Surrogate}/gu, "\ufffd");
    const again = isUtf8 ? Buffer.from(sound) : iconv().encode(sound, encoding as "utf8", { addBOM: false });
    const wrong = bytes.findIndex((byte, index) => byte !== again[index]);
    if (!again.equals(bytes)) refuse(decode(bytes.subarray(0, wrong < 0 ? undefined : wrong)));
  } else if (text.includes("\ufffd")) refuse(text.slice(0, text.indexOf("\ufffd")));
  return text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
}

/** The text of a UTF-8, UTF-16 or UTF-32 file, without a byte-order mark and with `\n` for every line ending. */
export const decodeText = (bytes: Uint8Array): string =>
  decodeAs(markedEncoding(bytes) ?? "UTF-8", bufferOf(bytes), "Save the file as UTF-8");

/** As `decodeText`, for Python, where a comment may declare the encoding. A mark outranks it: the editor wrote that last. */
export function decodePython(bytes: Uint8Array): string {
  if (markedEncoding(bytes)) return decodeText(bytes);
  const buffer = bufferOf(bytes);
  const declared = DECLARATION.exec(buffer.toString("latin1", 0, 4096))?.[1].replace(/-(unix|dos|mac)$/, "");
  if (declared === undefined) {
    return decodeAs(
      "UTF-8",
      buffer,
      "Save the file as UTF-8, or name its encoding on line 1, as in `# coding: cp1252`",
    );
  }
  const remedy = "Correct the `coding` comment, or remove it and save the file as UTF-8";
  if (UTF_8.test(declared)) return decodeAs("UTF-8", buffer, remedy);
  // The comment was read as ASCII, so only an encoding that extends ASCII can be the file's.
  const name = declared.replace(/^mac[-_]?roman$/i, "macintosh").replace(/^iso-latin-/i, "latin");
  if (!iconv().encodingExists(name) || iconv().decode(Buffer.from("# coding"), name) !== "# coding") {
    throw new EncodingError(`it declares the encoding ${declared}, which it cannot be read in. ${remedy}`);
  }
  return decodeAs(name, buffer, remedy);
}
