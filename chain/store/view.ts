import type { Environment, StateStore } from "../../vm/index.js";
import { type Proof, prove } from "../merkle/proof.js";
import { Database, type Tip } from "./database.js";
import { nextNonce, type Parameters, readParameters, readRules } from "./layout.js";
import type { Entry } from "./state.js";

export interface Head {
  height: number;
  root: Uint8Array;
  time: Date;
  blockHash: string;
}

export function headOf({ height, time, blockHash }: Tip, root: string): Head {
  return { height, root: Buffer.from(root, "latin1"), time: new Date(time), blockHash };
}

/** What contracts see of a block. */
export function environmentOf({ height, time, blockHash }: Tip, chainId: string): Environment {
  return { now: new Date(time), block_num: height, block_hash: blockHash, chain_id: chainId };
}

/** Committed state. Each call reads the latest commit. */
export class StateView {
  /** @internal */
  constructor(readonly database: Database) {}

  /** Undefined unless the state is that of a chain. */
  head(): Head | undefined {
    const { state, tip } = this.database.latest();
    return tip && headOf(tip, state.root());
  }

  /** Whether the state is that of a block or a snapshot, and not that of genesis. */
  hasBlock(): boolean {
    const { tip } = this.database.latest();
    return tip !== undefined && !tip.genesis;
  }

  root(): Uint8Array {
    return Buffer.from(this.database.latest().state.root(), "latin1");
  }

  parameters(): Parameters | undefined {
    return readParameters(this.database.latest().state);
  }

  /** The version of the rules that the state names, if it names one. */
  rules(): number | undefined {
    return readRules(this.database.latest().state)?.version;
  }

  get(key: string): string | undefined {
    return this.database.latest().state.get(key);
  }

  nextNonce(sender: string): number {
    return nextNonce(this.database.latest().state, sender);
  }

  keys(prefix: string, { after, limit = 100 }: { after?: string; limit?: number } = {}): string[] {
    return limit >= 1 ? this.database.latest().state.keys(prefix, after, Math.floor(limit)) : [];
  }

  /** All of one commit, in key order, if nothing else reads or awaits meanwhile. */
  entries(prefix = ""): Generator<Entry> {
    return this.database.latest().state.entries(prefix);
  }

  /** The last commit and its block, for an engine that simulates. They hold until the next read or await. */
  held(): { store: StateStore; environment: Environment } {
    const { state, tip } = this.database.latest();
    const store: StateStore = {
      get: (key) => state.get(key),
      nextKey: (prefix, after) => state.nextKey(prefix, after),
      apply: () => {
        throw new TypeError("a view of the state cannot be written to");
      },
    };
    return { store, environment: tip ? environmentOf(tip, readParameters(state)!.chainId) : {} };
  }

  prove(key: string): Proof {
    return prove(this.database.latest().state.tree.reader(), key);
  }
}

/** Reads a state directory from any thread or process, while its writer works. */
export function openView(directory: string): StateView & { close(): Promise<void> } {
  const database = Database.openReader(directory);
  return Object.assign(new StateView(database), { close: () => database.close() });
}
