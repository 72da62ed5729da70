// Text files of any size, a piece at a time. The name "-" is standard input or output.
import { closeSync, openSync } from "node:fs";
import { markedEncoding } from "../../compiler/source/index.js";
import { ChainError, messageOf } from "../errors.js";
import { readBytes, writeAll, writeWhole } from "../files/index.js";

const PIECE_SIZE = 1 << 16;

export function writeText(file: string, pieces: Iterable<Uint8Array | string>): void {
  try {
    if (file !== "-") writeWhole(file, pieces);
    else for (const piece of pieces) writeAll(1, piece);
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    const target = file === "-" ? "standard output" : file;
    throw new ChainError("write", `cannot write ${target}: ${messageOf(error)}`, { cause: error });
  }
}

/** `source` names the file in errors. */
export function* readText(file: string, source: string): Generator<string> {
  let descriptor: number | undefined;
  let line = 1;
  let bytes: Buffer = Buffer.alloc(0);
  try {
    descriptor = file === "-" ? 0 : openSync(file, "r");
    bytes = readBytes(descriptor, PIECE_SIZE);
    const encoding = markedEncoding(bytes) ?? "UTF-8";
    if (encoding.startsWith("UTF-32")) throw new Error("it is in UTF-32; save it as UTF-8");
    const decoder = new TextDecoder(encoding, { fatal: true });
    for (; bytes.length > 0; bytes = readBytes(descriptor, PIECE_SIZE)) {
      const text = decoder.decode(bytes, { stream: true });
      line += text.split("\n").length - 1;
      yield text;
    }
    yield decoder.decode();
  } catch (error) {
    if (!(error instanceof TypeError)) throw new ChainError("input", `cannot read ${source}: ${messageOf(error)}`);
    // The piece may begin in the middle of a good character.
    const sound = bytes
      .toString()
      .replace(/^\ufffd{1,3}/, "")
      .split("\ufffd")[0]!;
    const place = `${source}, line ${line + sound.split("\n").length - 1}`;
    throw new ChainError("input", `${place}: this is not UTF-8 text; unpack the file, or save it as UTF-8`);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}
