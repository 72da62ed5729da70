import { naturalOf, parseJson, toAscii } from "../../vm/index.js";
import { ChainError, quote } from "../errors.js";
import { JsonStream } from "../json-stream.js";
import { NO_NODE } from "../merkle/node.js";
import { checkDataFile } from "./data-file.js";
import { openOutsideChain } from "./direct.js";
import { NONCE_PREFIX } from "./layout.js";
import type { LoadObserver } from "./load.js";
import type { Entry } from "./state.js";
import { readText, writeText } from "./text-files.js";
import type { StateView } from "./view.js";

const PIECE_SIZE = 1 << 16;

/** Members under which a CometBFT genesis file keeps the application's part. */
const WRAPPERS = new Set(["abci_genesis", "app_state"]);

/** Writes the last commit as `{"genesis": [entries]}`, an entry to a line. "-" is standard output. */
export function exportState(view: StateView, file: string): void {
  checkDataFile(view.database.directory, { whole: true });
  writeText(file, exportText(view));
}

function* exportText(view: StateView): Generator<string> {
  let piece = '{"genesis":[';
  let separator = "\n";
  for (const [key, text] of view.entries()) {
    piece += `${separator}{"key":${toAscii(JSON.stringify(key))},"value":${text}}`;
    separator = ",\n";
    if (piece.length < PIECE_SIZE) continue;
    yield piece;
    piece = "";
  }
  yield `${piece}\n]}\n`;
}

/** Makes the entries the whole state of a directory, or fails and leaves it as it was. */
export async function importState(
  directory: string,
  entries: Iterable<Entry>,
  { replace = false, onLoad }: { replace?: boolean; onLoad?: LoadObserver } = {},
): Promise<{ keys: number; root: Uint8Array }> {
  const database = openOutsideChain(directory);
  database.onLoad = onLoad;
  try {
    if (!replace && database.latest().state.root() !== NO_NODE) {
      throw new ChainError("directory", `${directory} already holds a state: use a new directory, or replace it`);
    }
    database.replace(entries, (state) => database.commit(state, state.prepare(new Map())));
    const { state } = database.latest();
    return { keys: state.size(), root: Buffer.from(state.root(), "latin1") };
  } finally {
    await database.close();
  }
}

/** Streams the entries of an export, Kiln's or Xian's, or of a bare list of them. "-" is standard input. */
export function* readStateFile(file: string): Generator<Entry> {
  const source = file === "-" ? "standard input" : file;
  const pieces = readText(file, source);
  try {
    const stream = new JsonStream(pieces, source);
    const first = stream.peek();
    if (first === "") throw new ChainError("input", `${source} is empty`);
    if (first === "[") yield* readEntries(stream, "genesis");
    else if (!(yield* readLists(stream))) throw new ChainError("input", `${source} has no "genesis" list of entries`);
    stream.end();
  } finally {
    pieces.return(undefined);
  }
}

/** Returns whether the object, or one that it wraps, has a `genesis` list. */
function* readLists(stream: JsonStream): Generator<Entry, boolean> {
  let found = false;
  for (const name of stream.members()) {
    if (name === "genesis" || name === "nonces") yield* readEntries(stream, name);
    else if (WRAPPERS.has(name) && stream.peek() === "{") found = (yield* readLists(stream)) || found;
    else stream.value();
    found ||= name === "genesis";
  }
  return found;
}

/** A list of `{"key", "value"}`. A null value is no entry. Xian lists nonces apart, each under "SENDER:". */
export function* readEntries(stream: JsonStream, list: "genesis" | "nonces"): Generator<Entry> {
  for (const _ of stream.items()) {
    let key: unknown;
    let text: string | undefined;
    for (const name of stream.members()) {
      if (name === "key" && key === undefined) key = stream.value();
      else if (name === "value" && text === undefined) text = stream.storedText();
      else if (name === "key" || name === "value") throw stream.error(`an entry has "${name}" twice`);
      else stream.value();
    }
    if (typeof key !== "string" || key === "") throw stream.error('an entry needs a "key" that is a non-empty string');
    if (text === undefined) throw stream.error(`the entry for ${quote(key)} has no "value"`);
    if (text === "null") continue;
    if (list === "genesis" && !key.startsWith(NONCE_PREFIX)) {
      yield [key, text];
      continue;
    }
    if (naturalOf(parseJson(text, { stored: true })) === undefined) {
      throw stream.error(`the nonce of ${quote(key)} is not a whole number`);
    }
    yield [(key.startsWith(NONCE_PREFIX) ? "" : NONCE_PREFIX) + key.replace(/:$/, ""), text];
  }
}
