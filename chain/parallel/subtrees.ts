import type { ByteString } from "../bytes.js";
import type { Part } from "../merkle/merge.js";
import type { Sharing, Subtree } from "../merkle/update.js";
import { Board } from "./board.js";
import type { Pool } from "./pool.js";

export interface SubtreeJob {
  kind: "hash";
  serial: number;
  /** The root of the committed state that the changes are to. */
  root: ByteString;
  parts: Part[];
  memory: SharedArrayBuffer;
}

/** Changes to about a thousand keys. Fewer are hashed sooner than a worker can help. */
const LEAST_BYTES = 48 << 10;

/** The main thread updates the root's children from the first, while workers do so from the last. */
export function shareSubtrees(pool: Pool, root: ByteString): Sharing {
  return (parts) => {
    const { bytes } = parts[0];
    if (pool.size === 0 || bytes.length < LEAST_BYTES) return () => undefined;
    const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
    shared.set(bytes);
    const [board, serial, started] = [Board.of(parts.length), pool.nextSerial(), performance.now()];
    const sent = parts.map((part) => ({ ...part, bytes: shared }));
    pool.broadcast({ kind: "hash", serial, root, parts: sent, memory: board.memory });
    const subtrees = new Map<number, Subtree>();
    return (index) => {
      if (index === parts.length - 1) board.stopped = true;
      if (board.claim(index)) return undefined;
      board.wait(index, (2 * (performance.now() - started)) / (index + 1));
      pool.collect(serial, subtrees);
      return subtrees.get(index);
    };
  };
}
