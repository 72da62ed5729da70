import type { Rules } from "../../gas/index.js";
import type { Engine, StateStore, Writes } from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import type { StoredState } from "../store/state.js";

export interface EngineSettings {
  mode?: "wasm" | "interpreter";
  cacheDirectory?: string | false;
}

/** One thread's compiled code for the contracts of a state directory. */
export class ContractCode {
  /** The directory's writer keeps its code. Workers and simulators are readers. */
  constructor(
    readonly directory: string,
    private readonly settings: EngineSettings,
    readonly role: "writer" | "reader",
  ) {}

  engine(rules: Rules, store: StateStore): Engine {
    return createEngine({ ...this.settings, rules: rules.version, store });
  }

  /** Resolves when every contract of the state is ready under these rules: those of the next block, and any to come. */
  async prepare(_state: StoredState, _rules: readonly Rules[]): Promise<void> {}

  /** Hears of a block's writes once they are committed, with the rules that `prepare` would now be given. */
  async committed(_writes: Writes, _rules: readonly Rules[]): Promise<void> {}

  async close(): Promise<void> {}
}
