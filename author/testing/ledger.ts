// What a chain and its contracts share, and neither shows.

import {
  type CallRequest,
  type ContractEvent,
  type DeployRequest,
  decodeReceipt,
  decodeValue,
  type Engine,
  type Environment,
  encodeValue,
  MemoryStore,
  type Receipt,
  type Value,
} from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { type Profile, profileStep } from "../profile/index.js";
import type { SourceOf } from "../traceback.js";
import { ContractError } from "./error.js";

/** Who signs, in which block, and with what limit. */
export interface CallOptions extends Environment {
  readonly signer?: string;
  readonly chi?: number;
}

const OPTIONS = ["signer", "chi", "now", "block_num", "block_hash", "chain_id", "input_hash"];

/** Later options win, unless they are undefined. A misspelt one would silently test something else, so it is refused. */
export function mergeOptions(...layers: readonly CallOptions[]): CallOptions {
  const entries = layers.flatMap((layer) => Object.entries(layer));
  const [unknown] = entries.find(([name]) => !OPTIONS.includes(name)) ?? [];
  if (unknown) throw new TypeError(`There is no option ${JSON.stringify(unknown)}; there are ${OPTIONS.join(", ")}`);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** An engine keeps nothing of a store between transactions, so chains under the same rules share one. */
const engines = new Map<number, Engine>();

export class Ledger {
  store = new MemoryStore();
  events: ContractEvent[] = [];
  /** The files that contracts were deployed from. */
  paths = new Map<string, string>();

  constructor(
    public defaults: CallOptions,
    readonly rules: number,
  ) {}

  get engine(): Engine {
    const engine = engines.get(this.rules) ?? createEngine({ rules: this.rules });
    engines.set(this.rules, engine);
    engine.store = this.store;
    return engine;
  }

  readonly sourceOf: SourceOf = (contract) => {
    const source = this.read(`${contract}.__source__`);
    return typeof source === "string" ? { path: this.paths.get(contract) ?? contract, source } : undefined;
  };

  read(key: string): Value {
    return decodeValue(this.store.get(key) ?? "null");
  }

  /** Adds the signer, the limit and the block. */
  complete<Request extends CallRequest | DeployRequest>(request: Request, options: CallOptions): Request {
    const { signer, chi, ...env } = mergeOptions(this.defaults, options);
    return { ...request, signer, chi, env };
  }

  send(request: CallRequest | DeployRequest): Receipt {
    const receipt = "code" in request ? this.engine.deploy(request) : this.engine.call(request);
    for (const event of receipt.events) this.events.push(event);
    return receipt;
  }

  resultOf(receipt: Receipt, sourceOf = this.sourceOf): Value {
    if (receipt.status === 1) throw new ContractError(receipt, sourceOf);
    return receipt.result;
  }

  profile(request: CallRequest): Profile & { receipt: Receipt } {
    const { receipt, profile } = profileStep(
      this.store,
      encodeValue({ ...request, op: "call" }),
      request.chi,
      this.rules,
    );
    return {
      ...profile,
      receipt: decodeReceipt(JSON.parse(receipt)),
      flameGraph: (pathOf = (contract) => this.paths.get(contract)) => profile.flameGraph(pathOf),
    };
  }
}
