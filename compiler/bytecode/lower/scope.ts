import type { Rules } from "../../../gas/index.js";
import type { Probe } from "../probes.js";
import type { Constant, Signature } from "../types.js";
import { BUILTINS } from "./builtins.js";

/** What the module's body has made of a global that is bound once, by a statement at the top level. */
export type Definition =
  | { readonly kind: "constant"; readonly value: Constant }
  | { readonly kind: "function"; readonly index: number; readonly signature: Signature; readonly direct: boolean }
  | { readonly kind: "value" };

export interface Global {
  bindings: number;
  definition?: Definition;
  /** Defined before any function of the module could run, so functions need not check that it is bound. */
  settled: boolean;
  slot?: number;
}

export class ModuleScope {
  readonly globals = new Map<string, Global>();
  readonly functionNames = new Set<string>();
  slots = 0;
  /** Whether the module's body has named one of its functions yet. Until it does, none can run. */
  functionsReachable = false;
  usesZk = false;

  /** `privateNames` are those that hide a parameter. */
  constructor(
    readonly privateNames: ReadonlySet<string>,
    readonly rules: Rules,
    readonly probes?: Probe[],
  ) {}

  /** What a name means where the contract has not bound it. A use of `zk` is noted. */
  builtin(name: string): Constant | undefined {
    if (name === "zk") {
      if (!this.rules.has("zk")) return undefined;
      this.usesZk = true;
    }
    return BUILTINS.get(name);
  }

  bind(name: string): void {
    const global = this.globals.get(name) ?? { bindings: 0, settled: false };
    global.bindings++;
    this.globals.set(name, global);
  }

  slotOf(global: Global): number {
    global.slot ??= this.slots++;
    return global.slot;
  }

  /** Gives the global if this is its only binding. */
  define(name: string, definition: Definition): Global | undefined {
    const global = this.globals.get(name)!;
    if (global.bindings !== 1) return undefined;
    global.definition = definition;
    global.settled = !this.functionsReachable;
    return global;
  }
}
