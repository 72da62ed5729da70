// From files as people save them to the source that the engine is given. The command and the testing client share it.
import { basename } from "node:path";
import { decodePython } from "./encoding.js";
import { expandIndentation } from "./tabs.js";

export { decodePython, decodeText, EncodingError, markedEncoding } from "./encoding.js";
export { MOST_FILE_BYTES, sizeFault, sourceSizeFault } from "./size.js";
export { expandIndentation };

/** The source to deploy. Neither it nor its gas depends on the encoding, the line endings or the use of tabs. */
export const decodeContract = (bytes: Uint8Array): string => expandIndentation(decodePython(bytes));

/** `token` for `contracts/token.py`. */
export const stemOf = (path: string): string => basename(path).replace(/(?<=.)\.[^.]*$/, "");

/** The name that a file's contract is deployed under: `con_my_token` for `My Token.s.py`. */
export function contractNameOf(path: string): string {
  const name = stemOf(path)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\.s$|\p{Mark}/gu, "")
    .replace(/[^a-z0-9_]+/g, " ")
    .trim()
    .replaceAll(" ", "_");
  return (name.startsWith("con_") ? name : `con_${name || "contract"}`).slice(0, 64);
}
