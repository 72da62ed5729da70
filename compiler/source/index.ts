// From files as people save them to the source that the engine is given. The command and the testing client share it.
import { createRequire } from "node:module";
import { basename } from "node:path";
import { decodePython } from "./encoding.js";
import { contractNameFor } from "./name.js";
import { expandTabs } from "./tabs.js";

export { decodePython, decodeText, EncodingError } from "./encoding.js";
export { markedEncoding } from "./marks.js";
export { MOST_FILE_BYTES, sizeFault, sourceSizeFault } from "./size.js";

/** The tokenizer loads only for a source that is indented with tabs. */
export const expandIndentation = (source: string): string =>
  expandTabs(source, (text) => createRequire(import.meta.url)("../syntax/tokenizer.js").tokenize(text));

/** The source to deploy. Neither it nor its gas depends on the encoding, the line endings or the use of tabs. */
export const decodeContract = (bytes: Uint8Array): string => expandIndentation(decodePython(bytes));

/** `token` for `contracts/token.py`. */
export const stemOf = (path: string): string => basename(path).replace(/(?<=.)\.[^.]*$/, "");

export const contractNameOf = (path: string): string => contractNameFor(stemOf(path));
