import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { contractNameOf, decodeContract, EncodingError, sourceSizeFault } from "../../compiler/source/index.js";
import { type RulesOption, rulesOf } from "../../gas/index.js";
import { type ContractEvent, Datetime, type Receipt, type Value, type ValueInput } from "../../vm/index.js";
import { type Fork, loadFork, nodeUrl } from "../index.js";
import type { SourceOf } from "../traceback.js";
import { Contract, type ContractShape } from "./contract.js";
import { checkInvariants, type InvariantOptions, type InvariantReport } from "./invariants.js";
import { type CallOptions, Ledger, mergeOptions } from "./ledger.js";
import { type Span, secondsOf } from "./span.js";

export interface DeployOptions<Shape extends ContractShape = ContractShape> extends CallOptions {
  /** For the constructor. */
  readonly args?: Shape["constructorArgs"];
  /** If it is given, nobody else may call the contract. */
  readonly owner?: string;
}

export interface DeployFileOptions<Shape extends ContractShape = ContractShape> extends DeployOptions<Shape> {
  /** Unless it is given, `My Token.s.py` becomes `con_my_token`. */
  readonly name?: string;
}

export interface ChainOptions extends CallOptions, RulesOption {
  /** A node's RPC. The chain starts from that node's state and last block, and never sends it a transaction. */
  readonly fork?: string;
}

/** It may be restored any number of times, on any chain. */
export interface Snapshot {
  readonly state: ReadonlyMap<string, string>;
  readonly events: readonly ContractEvent[];
  readonly paths: ReadonlyMap<string, string>;
  readonly defaults: CallOptions;
  /** With a fork, `state` holds only what has changed. */
  readonly fork?: Fork;
}

function openFork(address: string): Fork {
  const url = nodeUrl(address);
  if (url) return new (loadFork().Fork)(url);
  throw new TypeError("`fork` takes a URL such as http://127.0.0.1:26657");
}

function readContract(path: string): string {
  try {
    return decodeContract(readFileSync(path));
  } catch (error) {
    throw error instanceof EncodingError ? new EncodingError(`Cannot read ${path}: ${error.message}`) : error;
  }
}

/** A refused deployment's receipt, with the file's name or the source's size in its message. */
function explained(receipt: Receipt, source: string, place: string): Receipt {
  if (receipt.status === 0) return receipt;
  const tooLarge = sourceSizeFault(source);
  if (tooLarge) return { ...receipt, message: `${receipt.message} ${tooLarge}` };
  const isRefused = receipt.error === "LintingError";
  return isRefused ? { ...receipt, message: receipt.message.replace(/^<source>/gm, () => place) } : receipt;
}

/** State in memory, with a clock and a height that move only when a test moves them. */
export class TestChain {
  readonly #ledger: Ledger;

  /**
   * All options but `rules` and `fork` are defaults of every transaction. Without them, `sys` signs at block 0 on
   * 1970-01-01.
   */
  constructor({ rules, fork: address, ...defaults }: ChainOptions = {}) {
    const fork = address === undefined ? undefined : openFork(address);
    this.#ledger = new Ledger(
      mergeOptions({ signer: "sys", now: new Datetime(1970, 1, 1), block_num: 0 }, fork?.environment ?? {}, defaults),
      rulesOf(rules ?? fork?.rules).version,
      fork,
    );
  }

  /** Of a fork: the node's height when it was made, and whether any later read was of another block. */
  get fork(): { readonly height: number; readonly hasMoved: boolean } | undefined {
    const { fork } = this.#ledger;
    return fork && { height: fork.height, hasMoved: fork.hasMoved };
  }

  /** The version of the rules. Restoring a snapshot does not change it. */
  get rules(): number {
    return this.#ledger.rules;
  }

  get now(): Datetime {
    const now = this.#ledger.defaults.now!;
    return now instanceof Date ? Datetime.fromDate(now) : now;
  }

  get blockNum(): bigint {
    return BigInt(this.#ledger.defaults.block_num!);
  }

  /** Those of every transaction that has succeeded, oldest first. */
  get events(): readonly ContractEvent[] {
    return [...this.#ledger.events];
  }

  /** Changes the defaults that are given. */
  configure(defaults: CallOptions): void {
    this.#ledger.defaults = mergeOptions(this.#ledger.defaults, defaults);
  }

  advance({ blocks = 1, ...time }: Span = {}): void {
    const milliseconds = 1000 * secondsOf(time);
    const { year, month, day, hour, minute, second, microsecond } = Datetime.fromDate(
      new Date(this.now.toDate().getTime() + Math.round(milliseconds)),
    );
    // A Date has no room for the microseconds within its millisecond.
    const now = new Datetime(year, month, day, hour, minute, second, microsecond + (this.now.microsecond % 1000));
    this.configure({ now, block_num: this.blockNum + BigInt(blocks) });
  }

  /** Throws a `ContractError` if the contract is refused, or its constructor fails. */
  deploy<Shape extends ContractShape = ContractShape>(
    name: string,
    source: string,
    options: DeployOptions<NoInfer<Shape>> = {},
  ): Contract<Shape> {
    return this.#deploy(name, source, undefined, options);
  }

  /** As `deploy`. A relative path starts from the working directory. */
  deployFile<Shape extends ContractShape = ContractShape>(
    file: string | URL,
    { name, ...options }: DeployFileOptions<NoInfer<Shape>> = {},
  ): Contract<Shape> {
    const path = typeof file === "string" ? resolve(file) : fileURLToPath(file);
    return this.#deploy(name ?? contractNameOf(path), readContract(path), path, options);
  }

  /** A contract that is there already, such as `submission` or one that a factory has deployed. */
  contract<Shape extends ContractShape = ContractShape>(name: string): Contract<Shape> {
    return new Contract(this.#ledger, name);
  }

  /** By its whole key, such as `con_token.balances:ann`. Null if nothing is stored. */
  get(key: string): Value {
    return this.#ledger.read(key);
  }

  /** Writes state without a transaction. Null deletes. */
  set(key: string, value: ValueInput): void {
    this.#ledger.engine.set(key, value);
  }

  /** The state, the events and the defaults, time and height included. */
  snapshot(): Snapshot {
    const { paths, defaults, fork } = this.#ledger;
    return { state: this.#ledger.save(), events: this.events, paths: new Map(paths), defaults, fork };
  }

  restore({ state, events, paths, defaults, fork }: Snapshot): void {
    this.#ledger.load(state, fork);
    this.#ledger.events = [...events];
    this.#ledger.paths = new Map(paths);
    this.#ledger.defaults = defaults;
  }

  /**
   * Makes random calls from the present state, and checks the invariants after each. If one breaks, it throws an
   * `InvariantError` with the fewest calls that it can find. The chain ends as it began.
   */
  checkInvariants(options: InvariantOptions): InvariantReport {
    return checkInvariants(this, this.#ledger, options);
  }

  #deploy<Shape extends ContractShape>(
    name: string,
    code: string,
    path: string | undefined,
    { args, owner, ...options }: DeployOptions,
  ): Contract<Shape> {
    const ledger = this.#ledger;
    if (path) ledger.noteFile(code, path);
    const receipt = ledger.send(ledger.complete({ name, code, args, owner }, options));
    // A contract that failed to deploy is not in the state, but its lines may be in the traceback.
    const sourceOf: SourceOf = (contract) =>
      contract === name ? { path: path ?? name, source: code } : ledger.sourceOf(contract);
    ledger.resultOf(explained(receipt, code, path ?? name), sourceOf);
    if (path) ledger.paths.set(name, path);
    return this.contract(name);
  }
}
