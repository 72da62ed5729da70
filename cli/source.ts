import { readFileSync } from "node:fs";
import { decodeContract, decodeText, EncodingError } from "../compiler/source/index.js";
import { attempt, UserError } from "./errors.js";

export { contractNameOf, stemOf } from "../compiler/source/index.js";

/** A file's text, with `\n` for every line ending and no byte-order mark. It may be in UTF-8, UTF-16 or UTF-32. */
export function readText(path: string, decode: (bytes: Uint8Array) => string = decodeText): string {
  try {
    return decode(attempt(`read ${path}`, () => readFileSync(path)));
  } catch (error) {
    throw error instanceof EncodingError ? new UserError(`Cannot read ${path}: ${error.message}`) : error;
  }
}

/** A contract's source, as it is deployed. */
export const readSource = (path: string): string => readText(path, decodeContract);
