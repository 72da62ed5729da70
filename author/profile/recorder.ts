// Gives every unit of a transaction's gas to the line and the call that spent it.
import { gasOf, type Routine } from "../../compiler/index.js";
import type { Memory } from "../../vm/index.js";
import { gasLeft, type Observer } from "../../vm/interpreter/index.js";
import { nameOfModule, nameOfRoutine } from "./values.js";

/** A function, and what all its calls spent apart from their callees. */
export interface Site {
  readonly contract: string;
  readonly function: string;
  readonly line: number;
  readonly gasByLine: Map<number, number>;
  calls: number;
}

/** All calls of one function that were reached through the same callers. */
export interface CallNode {
  readonly site: Site;
  readonly callees: Map<Site, CallNode>;
  gas: number;
}

interface Activation {
  readonly node: CallNode;
  readonly code: Routine["code"];
  /** The instruction that is running. */
  index: number;
}

const newSite = (contract: string, name: string, line: number): Site => ({
  contract,
  function: name,
  line,
  gasByLine: new Map(),
  calls: 0,
});

function entryOf<Key, Entry>(map: Map<Key, Entry>, key: Key, create: () => Entry): Entry {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

export class Recorder implements Observer {
  /** Holds what is spent outside any contract: on the arguments, on reading the contract, and on the result. */
  readonly #root: CallNode = { site: { ...newSite("", "<transaction>", 0), calls: 1 }, callees: new Map(), gas: 0 };
  readonly #sites = new Map<Routine, Site>();
  readonly #stack: Activation[] = [];
  #memory: Memory | undefined;
  #spent = 0;

  /** `limit` is the transaction's, in gas. */
  constructor(private readonly limit: number) {}

  enter(routine: Routine, module: number, memory: Memory): void {
    this.#memory = memory;
    this.#settle();
    const name = nameOfRoutine(routine);
    const site = entryOf(this.#sites, routine, () => newSite(nameOfModule(memory, module), name, routine.line));
    site.calls++;
    const { callees } = this.#stack.at(-1)?.node ?? this.#root;
    const node = entryOf(callees, site, () => ({ site, callees: new Map(), gas: 0 }));
    this.#stack.push({ node, code: routine.code, index: 0 });
  }

  step(index: number): void {
    this.#settle();
    this.#stack.at(-1)!.index = index;
  }

  leave(): void {
    this.#stack.pop();
  }

  /** What the meter took after the last step was spent where the transaction ended or failed. */
  finish(gas: number): CallNode {
    this.#settle(gas);
    return this.#root;
  }

  #settle(spent = this.limit - gasLeft(this.#memory!)): void {
    let gas = spent - this.#spent;
    if (gas === 0) return;
    this.#spent = spent;
    const running = this.#stack.at(-1);
    if (!running) {
      this.#root.gas += gas;
      return;
    }
    const { node, code, index } = running;
    const credit = (line: number, share: number): void => {
      if (share > 0) node.site.gasByLine.set(line, (node.site.gasByLine.get(line) ?? 0) + share);
      gas -= share;
    };
    node.gas += gas;
    if (code[index].op !== "charge") {
      credit(code[index].line, gas);
      return;
    }
    // One charge pays for a whole basic block, which may span lines. The first also pays for entering the function.
    for (let at = index + 1; at < code.length && code[at].op !== "charge"; at++) {
      credit(code[at].line, Math.min(gasOf(code[at]), gas));
    }
    credit(node.site.line, gas);
  }
}
