import { readFileSync, statSync } from "node:fs";
import {
  decodeContract,
  decodeText,
  EncodingError,
  MOST_FILE_BYTES,
  sizeFault,
  sourceSizeFault,
} from "../compiler/source/index.js";
import { attempt, ExitCode, UserError } from "./errors.js";

export { contractNameOf, stemOf } from "../compiler/source/index.js";

/** A file's text, with `\n` for every line ending and no byte-order mark. It may be in UTF-8, UTF-16 or UTF-32. */
export function readText(path: string, decode: (bytes: Uint8Array) => string = decodeText): string {
  try {
    return decode(attempt(`read ${path}`, () => readFileSync(path)));
  } catch (error) {
    throw error instanceof EncodingError ? new UserError(`Cannot read ${path}: ${error.message}`) : error;
  }
}

/** Why a contract's file is too large to be worth reading, if it is. */
export function fileSizeFault(path: string): string | undefined {
  const { size } = attempt(`read ${path}`, () => statSync(path));
  return size > MOST_FILE_BYTES ? sizeFault(size) : undefined;
}

/**
 * A contract's source, as it is deployed. One that is too large is refused before anything parses it, unless a program
 * is waiting for the receipt that says so.
 */
export function readSource(path: string, { wantsReceipt = false } = {}): string {
  const refuse = (fault: string | undefined): void => {
    if (fault) throw new UserError(`Cannot use ${path}. ${fault}`, ExitCode.failure);
  };
  refuse(fileSizeFault(path));
  const source = readText(path, decodeContract);
  if (!wantsReceipt) refuse(sourceSizeFault(source));
  return source;
}
