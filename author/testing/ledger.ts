// What a chain and its contracts share, and neither shows.

import { readSurface } from "../../compiler/index.js";
import {
  type CallRequest,
  type ContractEvent,
  compareKeys,
  type DeployRequest,
  decodeReceipt,
  decodeValue,
  type Engine,
  type Environment,
  encodeValue,
  MemoryStore,
  type Receipt,
  type StateStore,
  type Value,
} from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { coverageEngine, type TestEngine } from "../coverage/setting.js";
import { fund, hasStandIn, missingFrom, removeStandIn, supplyStandIn } from "../currency.js";
import type { Fork } from "../fork/index.js";
import { type Profile, profileStep, type Rerun, type TracedCall, traceStep } from "../profile/index.js";
import { type SourceOf, storedSource } from "../traceback.js";
import { ContractError } from "./error.js";

/** Who signs, in which block, and with what limit. */
export interface CallOptions extends Environment {
  readonly signer?: string;
  readonly chi?: number;
}

/** The root of a transaction's tree of calls. */
export interface Trace extends TracedCall {
  readonly receipt: Receipt;
  /** The tree as `--trace` prints it. */
  format(): string;
}

const OPTIONS = ["signer", "chi", "now", "block_num", "block_hash", "chain_id", "input_hash"];

/** A misspelt option would silently test something else. */
export function refuseUnknown(given: readonly string[], known: readonly string[]): void {
  const unknown = given.find((name) => !known.includes(name));
  if (unknown) throw new TypeError(`There is no option ${JSON.stringify(unknown)}; there are ${known.join(", ")}`);
}

export const setStep = (key: string, text: string): string =>
  `{"op":"set","key":${JSON.stringify(key)},"value":${text}}`;

/** Later options win, unless they are undefined. */
export function mergeOptions(...layers: readonly CallOptions[]): CallOptions {
  const entries = layers.flatMap((layer) => Object.entries(layer));
  refuseUnknown(
    entries.map(([name]) => name),
    OPTIONS,
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** An engine keeps nothing of a store between transactions, so chains under the same rules share one. */
const engines = new Map<number, TestEngine>();

function stepOf(request: CallRequest | DeployRequest, { encoded }: Receipt): string {
  const { status, writes } = encoded;
  const expect = encoded.status === 0 ? { status, result: encoded.result, writes } : { status, error: encoded.error };
  return `${encodeValue({ op: "code" in request ? "deploy" : "call", ...request }).slice(0, -1)},"expect":${JSON.stringify(expect)}}`;
}

export class Ledger {
  store!: StateStore;
  /** The node whose state lies under the store's own entries. */
  fork: Fork | undefined;
  events: ContractEvent[] = [];
  /** The files that contracts were deployed from. */
  paths = new Map<string, string>();
  #ownEntries!: () => Iterable<readonly [string, string]>;
  #recorded: string[] | undefined;
  #stores = new Map<string, ReadonlyMap<string, string> | undefined>();

  constructor(
    public defaults: CallOptions,
    readonly rules: number,
    fork: Fork | undefined,
  ) {
    this.load(new Map(), fork);
  }

  /** Replaces the state. Over a fork, the text `null` hides the node's value. */
  load(state: ReadonlyMap<string, string>, fork: Fork | undefined): void {
    this.fork = fork;
    if (fork) {
      const overlay = fork.overlay();
      for (const [key, text] of state) overlay.set(key, text === "null" ? null : text);
      [this.store, this.#ownEntries] = [
        overlay,
        () => Array.from(overlay.writes, ([key, text]) => [key, text ?? "null"]),
      ];
    } else {
      const store = new MemoryStore(state);
      [this.store, this.#ownEntries] = [store, () => store.entries()];
    }
  }

  /** What `load` takes. */
  save(): Map<string, string> {
    return new Map(this.#ownEntries());
  }

  /** The whole state in the order of its keys, or of a fork as much as has been read. */
  known(): [key: string, text: string][] {
    const entries = [...new Map([...(this.fork?.known() ?? []), ...this.#ownEntries()])];
    return entries.filter(([, text]) => text !== "null").sort(([left], [right]) => compareKeys(left, right));
  }

  get #shared(): TestEngine {
    const { rules } = this;
    if (!engines.has(rules)) engines.set(rules, coverageEngine({ rules }) ?? { engine: createEngine({ rules }) });
    return engines.get(rules)!;
  }

  get engine(): Engine {
    const { engine } = this.#shared;
    engine.store = this.store;
    return engine;
  }

  /** Tells a run that measures coverage which file holds a source. */
  noteFile(source: string, path: string): void {
    this.#shared.counter?.noteFile(source, path);
  }

  readonly sourceOf: SourceOf = (contract) => {
    const stored = storedSource(this.store, contract);
    return stored && { ...stored, path: this.paths.get(contract) ?? contract };
  };

  /** The kind of each store that a contract declares, if it is deployed. */
  storesOf(contract: string): ReadonlyMap<string, string> | undefined {
    const source = this.sourceOf(contract)?.source;
    if (source === undefined) return undefined;
    if (!this.#stores.has(source)) this.#stores.set(source, readSurface(source)?.stores);
    return this.#stores.get(source);
  }

  read(key: string): Value {
    return decodeValue(this.store.get(key) ?? "null");
  }

  /** Adds the signer, the limit and the block. */
  complete<Request extends CallRequest | DeployRequest>(request: Request, options: CallOptions): Request {
    const { signer, chi, ...env } = mergeOptions(this.defaults, options);
    return { ...request, signer, chi, env };
  }

  send(request: CallRequest | DeployRequest): Receipt {
    if ("code" in request && request.name === "currency" && hasStandIn(this.store)) removeStandIn(this.store);
    const receipt = this.#funded(request, () =>
      "code" in request ? this.engine.deploy(request) : this.engine.call(request),
    );
    for (const event of receipt.events) this.events.push(event);
    this.#recorded?.push(stepOf(request, receipt));
    return receipt;
  }

  simulate(request: CallRequest): Receipt {
    return this.#funded(request, () => this.engine.simulate(request));
  }

  /** Adds to `steps` a script of the transactions that an action sends, each with the receipt to expect. */
  recording<Result>(steps: string[], action: () => Result): Result {
    this.#recorded = steps;
    try {
      return action();
    } finally {
      this.#recorded = undefined;
    }
  }

  /** Runs a transaction, with the stand-in for `currency` if it turns out to need one. A failure changes nothing. */
  #funded(request: CallRequest | DeployRequest, run: () => Receipt): Receipt {
    const supplied: StateStore = {
      get: (key) => this.store.get(key),
      nextKey: (prefix, after) => this.store.nextKey(prefix, after),
      apply: (writes) => {
        this.store.apply(writes);
        for (const [key, text] of writes) this.#recorded?.push(setStep(key, text ?? "null"));
      },
    };
    if (hasStandIn(supplied)) fund(supplied, request.signer!);
    const receipt = run();
    this.#shared.counter?.save();
    if (missingFrom(receipt) !== "currency" || this.sourceOf("currency")) return receipt;
    supplyStandIn(supplied);
    return this.#funded(request, run);
  }

  resultOf(receipt: Receipt, sourceOf = this.sourceOf): Value {
    if (receipt.status === 1) throw new ContractError(receipt, sourceOf);
    return receipt.result;
  }

  profile(request: CallRequest): Profile & { receipt: Receipt } {
    const { receipt, profile } = profileStep(this.#rerun(request));
    return {
      ...profile,
      receipt: decodeReceipt(JSON.parse(receipt)),
      flameGraph: (pathOf = (contract) => this.paths.get(contract)) => profile.flameGraph(pathOf),
    };
  }

  trace(request: CallRequest): Trace {
    const { receipt, trace, format } = traceStep(this.#rerun(request));
    return { ...trace, receipt: decodeReceipt(JSON.parse(receipt)), format };
  }

  #rerun(request: CallRequest): Rerun {
    // This supplies `currency` if the call needs it.
    this.simulate(request);
    return { store: this.store, step: encodeValue({ ...request, op: "call" }), chi: request.chi, rules: this.rules };
  }
}
