// Changesets as a file: out of one state directory, and into an older copy of it.
import { toHex } from "../bytes.js";
import { ChainError, quote } from "../errors.js";
import { Database, requireState } from "../store/database.js";
import { KeyMap } from "../store/key-map.js";
import { readParameters } from "../store/layout.js";
import type { StoredState } from "../store/state.js";
import { readText, writeText } from "../store/text-files.js";
import type { StateView } from "../store/view.js";
import { type Changeset, type ChangesetEntry, readChangesets, writeChangeset } from "./format.js";
import { ChangeLog, tipOf } from "./log.js";

export interface HeightRange {
  from: number;
  to: number;
}

/** Writes the changesets of a range of blocks, by default all that are kept. "-" is standard output. */
export function exportChanges(view: StateView, file: string, range: Partial<HeightRange> = {}): HeightRange {
  const { directory } = view.database;
  const log = new ChangeLog(view.database);
  const extent = log.extent();
  if (!extent) throw new ChainError("directory", `${directory} is not the state of a chain, so it has no changesets`);
  const { first, last } = extent;
  if (first > last) {
    const remedy = "a node keeps those of its next blocks if changesets_to_keep is above 0";
    throw new ChainError("directory", `${directory} has no changesets up to its height, ${last}: ${remedy}`);
  }
  const { from = first, to = last } = range;
  if (!(first <= from && from <= to && to <= last) || !Number.isInteger(from) || !Number.isInteger(to)) {
    throw new ChainError(
      "input",
      `${directory} has the changesets of blocks ${first} to ${last}, not ${from} to ${to}`,
    );
  }
  function* pieces(): Generator<Buffer> {
    for (let height = from; height <= to; height++) yield* writeChangeset(log.read(height));
  }
  writeText(file, pieces());
  return { from, to };
}

export interface Applied {
  /** How many changesets were new to the state. */
  blocks: number;
  /** Of the block whose state the directory now holds. */
  height: number;
  root: Uint8Array;
}

/**
 * Brings a state forward by the changesets in a file, all in one transaction. "-" is standard input. Those that the
 * state has passed are skipped. A chain's state goes on as that chain, and an imported one stays without blocks.
 */
export async function applyChanges(
  directory: string,
  file: string,
  { onBlock }: { onBlock?: (height: number) => void } = {},
): Promise<Applied> {
  requireState(directory);
  const source = file === "-" ? "standard input" : file;
  const database = Database.openWriter(directory);
  const pieces = readText(file, source);
  try {
    const { state, tip } = database.latest();
    const log = tip && new ChangeLog(database);
    const chainId = readParameters(state)?.chainId;
    const rootNow = (): string => toHex(Buffer.from(state.root(), "latin1"));
    let height = tip?.height;
    let [blocks, seen] = [0, 0];
    database.transact(() => {
      for (const changeset of readChangesets(pieces, source)) {
        const { chain_id, block, previous } = changeset.header;
        const refuse = (problem: string): ChainError => new ChainError("input", `${source}: ${problem}`);
        seen++;
        if (chainId !== undefined && chain_id !== chainId) {
          throw refuse(`block ${block.height} is of chain ${quote(chain_id)}, and the state of ${quote(chainId)}`);
        }
        // An imported state has no height, so its root must show where it stands.
        height ??= [previous, block].find(({ root }) => root === rootNow())?.height;
        if (height === undefined || (blocks === 0 && block.height < height)) continue;
        const expected = blocks === 0 && block.height === height ? block : previous;
        if (expected.height !== height) throw refuse(`block ${height + 1} must come next, not block ${block.height}`);
        if (expected.root !== rootNow()) {
          throw refuse(`block ${height} left the root ${expected.root}, and the state has ${rootNow()}`);
        }
        if (expected === block) continue;
        const update = state.prepare(writesOf(changeset, state, log));
        const root = toHex(Buffer.from(update.root, "latin1"));
        if (root !== block.root)
          throw refuse(`the changes of block ${block.height} give the root ${root}, not its own`);
        database.store(state, update, tip && tipOf(block));
        height = block.height;
        blocks++;
        onBlock?.(height);
      }
      if (seen === 0) throw new ChainError("input", `${source} has no changesets`);
      if (height === undefined)
        throw new ChainError("input", `no block in ${source} has the state's root, ${rootNow()}`);
    });
    return { blocks, height: height!, root: Buffer.from(rootNow(), "hex") };
  } finally {
    pieces.return(undefined);
    await database.close();
  }
}

/** Reads a changeset to its end, into the log if there is one. */
function writesOf(
  { header, entries }: Changeset,
  state: StoredState,
  log: ChangeLog | undefined,
): KeyMap<string | null> {
  const writes = new KeyMap<string | null>();
  let misfit: string | undefined;
  function* gathered(): Generator<ChangesetEntry> {
    for (const entry of entries) {
      if (entry.kind === "change") {
        if (entry.old !== (state.get(entry.key) ?? null)) misfit ??= entry.key;
        writes.set(entry.key, entry.new);
      }
      yield entry;
    }
  }
  if (log) log.append({ header, entries: gathered() });
  else for (const _ of gathered());
  if (misfit === undefined) return writes;
  throw new ChainError(
    "input",
    `block ${header.block.height} has an old value for ${quote(misfit)} that is not the state's`,
  );
}
