import { remedyFor } from "../../compiler/index.js";
import {
  type Arguments,
  type CallRequest,
  type ContractEvent,
  keysOf,
  type Receipt,
  type Value,
  type ValueInput,
} from "../../vm/index.js";
import type { Profile } from "../profile/index.js";
import { type CallOptions, type Ledger, mergeOptions, type Trace } from "./ledger.js";

export type { CallOptions };

export type KeyPart = string | bigint | number;

/** A contract as types. `kiln types` writes one for a file; this one allows anything. */
export interface ContractShape {
  readonly constructorArgs: Arguments;
  readonly functions: { readonly [name: string]: { readonly args: Arguments; readonly result: unknown } };
  /** The parts of each store's keys. */
  readonly stores: { readonly [name: string]: readonly KeyPart[] };
  readonly events: { readonly [name: string]: { readonly [field: string]: Value } };
}

type Name<Members> = keyof Members & string;
type Result<
  Shape extends ContractShape,
  F extends Name<Shape["functions"]>,
> = unknown extends Shape["functions"][F]["result"] ? Value : Shape["functions"][F]["result"];

/** The arguments may be left out only if the function needs none. */
type Call<Shape extends ContractShape, F extends Name<Shape["functions"]>> =
  Record<never, never> extends Shape["functions"][F]["args"]
    ? [args?: Shape["functions"][F]["args"], options?: CallOptions]
    : [args: Shape["functions"][F]["args"], options?: CallOptions];

const fieldsOf = ({ data_indexed, data }: ContractEvent): Record<string, Value> => ({ ...data_indexed, ...data });

/** A contract on a `TestChain`. */
export class Contract<Shape extends ContractShape = ContractShape> {
  readonly #ledger: Ledger;
  readonly #options: CallOptions;

  constructor(
    ledger: Ledger,
    readonly name: string,
    options: CallOptions = {},
  ) {
    this.#ledger = ledger;
    this.#options = options;
  }

  /** The same contract, called by another signer. */
  as(signer: string): Contract<Shape> {
    return new Contract(this.#ledger, this.name, { ...this.#options, signer });
  }

  /** Runs a transaction and gives its result. Throws a `ContractError` if it fails. */
  call<F extends Name<Shape["functions"]>>(name: F, ...rest: Call<Shape, F>): Result<Shape, F> {
    return this.#ledger.resultOf(this.send(name, ...rest)) as Result<Shape, F>;
  }

  /** Runs a transaction and gives its receipt, whether it succeeds or fails. */
  send<F extends Name<Shape["functions"]>>(name: F, ...rest: Call<Shape, F>): Receipt {
    return this.#ledger.send(this.#request(name, rest));
  }

  /** As `send`, but nothing is kept. */
  simulate<F extends Name<Shape["functions"]>>(name: F, ...rest: Call<Shape, F>): Receipt {
    return this.#ledger.simulate(this.#request(name, rest));
  }

  /** As `simulate`, with the gas of each function and line. */
  profile<F extends Name<Shape["functions"]>>(name: F, ...rest: Call<Shape, F>): Profile & { receipt: Receipt } {
    return this.#ledger.profile(this.#request(name, rest));
  }

  /** As `simulate`, with the tree of its calls, reads, writes and events. */
  trace<F extends Name<Shape["functions"]>>(name: F, ...rest: Call<Shape, F>): Trace {
    return this.#ledger.trace(this.#request(name, rest));
  }

  /** What is stored in a Variable, or in a Hash under these keys. Null if nothing is: no default applies. */
  get<S extends Name<Shape["stores"]>>(store: S, ...keys: Shape["stores"][S]): Value {
    return this.#ledger.read(this.#key(store, keys));
  }

  /** Writes state without a transaction. Null deletes. */
  set<S extends Name<Shape["stores"]>>(store: S, keys: Shape["stores"][S], value: ValueInput): void {
    this.#ledger.engine.set(this.#key(store, keys), value);
  }

  /** All that a Hash holds. The parts of each key are joined by colons. */
  entries(store: Name<Shape["stores"]>): Record<string, Value> {
    const prefix = `${this.#key(store, [])}:`;
    return Object.fromEntries(
      Array.from(keysOf(this.#ledger.store, prefix), (key) => [key.slice(prefix.length), this.#ledger.read(key)]),
    );
  }

  /** The fields, indexed or not, of each event of this name that the contract has emitted, oldest first. */
  events<E extends Name<Shape["events"]>>(name: E): Shape["events"][E][] {
    const emitted = this.#ledger.events.filter(({ contract, event }) => contract === this.name && event === name);
    return emitted.map(fieldsOf) as Shape["events"][E][];
  }

  /** A misspelt store would read as null, and a test of it would pass. Keys such as `__owner__` are no stores. */
  #requireStore(store: string): void {
    const [name] = store.split(":", 1);
    const stores = name.startsWith("__") ? undefined : this.#ledger.storesOf(this.name);
    const kind = stores?.get(name);
    if (!stores || kind === "Hash" || kind === "Variable") return;
    const remedy = kind ? `it is a ${kind}, so read it from its own contract` : remedyFor(name, stores, "it has none");
    throw new TypeError(`${this.name} has no store ${JSON.stringify(name)}; ${remedy}`);
  }

  #key(store: string, keys: readonly KeyPart[]): string {
    this.#requireStore(store);
    return [`${this.name}.${store}`, ...keys].join(":");
  }

  #request(name: string, [kwargs, options = {}]: [Arguments?, CallOptions?]): CallRequest {
    return this.#ledger.complete({ contract: this.name, function: name, kwargs }, mergeOptions(this.#options, options));
  }
}
