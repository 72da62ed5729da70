import type { Environment, StateStore } from "../../vm/index.js";
import { digestText } from "../bytes.js";
import { DIGESTED } from "../merkle/node.js";
import { type Proof, prove } from "../merkle/proof.js";
import { Database, type Tip } from "./database.js";
import { keyOwners, nextNonce, type Parameters, readParameters, readRules, SOURCE_SUFFIX } from "./layout.js";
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
  constructor(
    readonly database: Database,
    private readonly latest = (): ReturnType<Database["latest"]> => database.latest(),
  ) {}

  /** A view of one commit, for reads that must agree. It holds until another view reads, or the thread awaits. */
  pinned(): StateView {
    const commit = this.latest();
    return new StateView(this.database, () => commit);
  }

  /** Undefined unless the state is that of a chain. */
  head(): Head | undefined {
    const { state, tip } = this.latest();
    return tip && headOf(tip, state.root());
  }

  /** Whether the state is that of a block or a snapshot, and not that of genesis. */
  hasBlock(): boolean {
    const { tip } = this.latest();
    return tip !== undefined && !tip.genesis;
  }

  root(): Uint8Array {
    return Buffer.from(this.latest().state.root(), "latin1");
  }

  parameters(): Parameters | undefined {
    return readParameters(this.latest().state);
  }

  /** The version of the rules that the state names, if it names one. */
  rules(): number | undefined {
    return readRules(this.latest().state)?.version;
  }

  get(key: string): string | undefined {
    return this.latest().state.get(key);
  }

  /** Whether the key's value is absent or lies within the tree, as one of up to 80 bytes does. It reads no other. */
  isShort(key: string): boolean {
    return this.latest().state.tree.field(digestText(key))?.charCodeAt(0) !== DIGESTED;
  }

  nextNonce(sender: string): number {
    return nextNonce(this.latest().state, sender);
  }

  keys(prefix: string, { after, limit = 100 }: { after?: string; limit?: number } = {}): string[] {
    return limit >= 1 ? this.latest().state.keys(prefix, after, Math.floor(limit)) : [];
  }

  /** All of one commit, in key order, if nothing else reads or awaits meanwhile. */
  entries(prefix = ""): Generator<Entry> {
    return this.latest().state.entries(prefix);
  }

  /** The names of the deployed contracts, in order. */
  *contracts(): Generator<string> {
    const { state } = this.latest();
    for (const name of keyOwners(state)) {
      if (state.tree.field(digestText(name + SOURCE_SUFFIX)) !== undefined) yield name;
    }
  }

  /** The last commit and its block, for an engine that simulates. They hold until the next read or await. */
  held(): { store: StateStore; environment: Environment } {
    const { state, tip } = this.latest();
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
    return prove(this.latest().state.tree.reader(), key);
  }
}

/** Reads a state directory from any thread or process, while its writer works. */
export function openView(directory: string): StateView & { close(): Promise<void> } {
  const database = Database.openReader(directory);
  return Object.assign(new StateView(database), { close: () => database.close() });
}
