import type { StateStore } from "../../vm/index.js";
import { ChainError, quote } from "../errors.js";
import { Database } from "./database.js";
import { readParameters } from "./layout.js";
import { Overlay } from "./overlay.js";
import type { ReadableState } from "./state.js";

/** A state directory that an engine writes to directly, with no blocks. */
export interface ReplayState {
  /** Its changes, `clear` included, last only once flushed. */
  readonly store: Required<StateStore>;
  /** Commits all that has changed since the last flush, atomically, and returns when it is on disk. */
  flush(): void;
  /** Drops what has not been flushed. */
  close(): Promise<void>;
}

const EMPTY: ReadableState = { get: () => undefined, nextKey: () => undefined };

/** Opens a directory for changes made outside blocks. A chain's is refused, as they would part it from its network. */
export function openOutsideChain(directory: string): Database {
  const database = Database.openWriter(directory);
  const { state, tip } = database.latest();
  if (!tip) return database;
  const chain = quote(readParameters(state)!.chainId);
  void database.close();
  const remedy = "send a transaction, or work on a copy made with `kiln state export` and `import`";
  throw new ChainError("directory", `${directory} is the state of chain ${chain}, which only blocks change: ${remedy}`);
}

export function openReplayState(directory: string): ReplayState {
  const database = openOutsideChain(directory);
  let { state } = database.latest();
  let overlay = new Overlay(state);
  let cleared = false;
  return {
    store: {
      get: (key) => overlay.get(key),
      nextKey: (prefix, after) => overlay.nextKey(prefix, after),
      apply: (writes) => overlay.apply(writes),
      clear() {
        overlay = new Overlay(EMPTY);
        cleared = true;
      },
    },
    flush() {
      if (cleared) database.reset(overlay.writes);
      else if (overlay.writes.size > 0) database.commit(state, state.prepare(overlay.writes));
      else return;
      state = database.latest().state;
      overlay = new Overlay(state);
      cleared = false;
    },
    close: () => database.close(),
  };
}
