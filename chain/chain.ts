import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { findRules, type Rules } from "../gas/index.js";
import type { EncodedReceipt, Writes } from "../vm/index.js";
import { BlockExecution, type Outcome } from "./blocks/execute.js";
import { type Genesis, isBlockTime, parametersOf } from "./blocks/genesis.js";
import { HookNetwork, type Network, runHook } from "./blocks/network.js";
import { chooseProposal, judgeProposal } from "./blocks/proposal.js";
import { rehearse } from "./blocks/rehearsal.js";
import { Runner } from "./blocks/runner.js";
import { type SimulationRequest, Simulator } from "./blocks/simulate.js";
import { checkSchedule, parametersAt, readSchedule } from "./blocks/upgrades.js";
import { ContractCode, type EngineSettings } from "./code/index.js";
import { ChainError } from "./errors.js";
import { Pool } from "./parallel/pool.js";
import type { SpeculationMode } from "./parallel/speculation.js";
import { shareSubtrees } from "./parallel/subtrees.js";
import { SnapshotFile } from "./snapshots/file.js";
import type { Manifest } from "./snapshots/format.js";
import { checkManifest, type Expectations, install, Restore } from "./snapshots/restore.js";
import { type SnapshotOptions, Snapshots } from "./snapshots/snapshots.js";
import { Database, type Tip } from "./store/database.js";
import {
  nextNonce,
  type Parameters,
  readParameters,
  readRules,
  rulesNamed,
  type Upgrade,
  writeParameters,
} from "./store/layout.js";
import { Overlay } from "./store/overlay.js";
import type { ReadableState, StateUpdate, StoredState } from "./store/state.js";
import { environmentOf, type Head, headOf, StateView } from "./store/view.js";
import {
  checkBalance,
  checkNonce,
  checkPolicy,
  checkTerms,
  type PendingNonces,
  type Terms,
} from "./transactions/admission.js";
import { Intake, type TransactionHash } from "./transactions/intake.js";
import { isRefusal, type Refusal, type Transaction } from "./transactions/wire.js";

export interface BlockHeader {
  height: number;
  time: Date;
  hash: string;
}

export interface Block extends BlockHeader {
  transactions: readonly Uint8Array[];
}

export interface BlockResult {
  height: number;
  /** The version of the rules that the block ran under. */
  rules: number;
  root: Uint8Array;
  outcomes: Outcome[];
  /** The encoded events of the end-of-block hook. */
  events: string[];
  statistics: { speculated: number; accepted: number; executeMs: number; rootMs: number };
}

/** Hooks are part of consensus: every node of a network needs the same ones, and they must be deterministic. */
export interface Hooks {
  genesis?(network: Network): void;
  endBlock?(network: Network, block: BlockHeader): void;
}

export interface ChainOptions {
  /** Threads besides the caller's. By default one for each further core. */
  workers?: number;
  speculation?: SpeculationMode;
  engine?: EngineSettings;
  transactionHash?: TransactionHash;
  hooks?: Hooks;
  snapshots?: SnapshotOptions;
  /** The heights at which the chain moves to newer rules. Every node of a network needs the same. */
  upgrades?: readonly Upgrade[];
}

interface Committed {
  state: StoredState;
  /** The same, for the nonces and balances that the pool and proposals ask for again and again. */
  cached: ReadableState;
  head: Head;
  parameters: Parameters;
  /** Those of the next block. If an `obstacle` keeps this build from running it, they are the last block's. */
  terms: Terms;
  obstacle: ChainError | undefined;
}

/** A chain's execution layer: the one writer of a state directory. */
export class Chain {
  /** Committed state. */
  readonly state: StateView;
  readonly snapshots: Snapshots;
  private readonly pool: Pool;
  private readonly intake: Intake;
  private readonly upgrades: readonly Upgrade[];
  private readonly code: ContractCode;
  private readonly runner: Runner;
  private simulator: Simulator | undefined;
  private committed: Committed | undefined;
  private pending: { update: StateUpdate; tip: Tip; writes: Writes } | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private closing: Promise<void> | undefined;

  private constructor(
    private readonly database: Database,
    private readonly options: ChainOptions,
  ) {
    const { workers = availableParallelism() - 1, engine = {} } = options;
    if (!Number.isInteger(workers) || workers < 0) throw new ChainError("input", "workers must be a whole number");
    this.upgrades = readSchedule(options.upgrades ?? []);
    this.code = new ContractCode(database.directory, engine, "writer");
    this.runner = new Runner(this.code);
    this.state = new StateView(database);
    this.snapshots = new Snapshots(database, options.snapshots);
    this.pool = new Pool(workers, { directory: database.directory, engine });
    this.intake = new Intake(this.pool, options.transactionHash);
  }

  static async open(directory: string, options: ChainOptions = {}): Promise<Chain> {
    const database = Database.openWriter(directory);
    try {
      const chain = new Chain(database, options);
      await chain.takeUp();
      return chain;
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  /** The last commit; undefined before genesis. */
  get head(): Head | undefined {
    return this.committed?.head;
  }

  get parameters(): Parameters | undefined {
    return this.committed?.parameters;
  }

  /** The version of the rules that the last commit ran under. */
  get rules(): number | undefined {
    return rulesNamed(this.parameters?.engine)?.version;
  }

  /** Why this build cannot run the next block, if it cannot: an upgrade to rules that it lacks. */
  get obstacle(): ChainError | undefined {
    return this.committed?.obstacle;
  }

  /** Commits the genesis state. Until the first block is committed it may be done again, and then replaces it. */
  initialize(genesis: Genesis): Promise<Head> {
    return this.inTurn(async () => {
      await this.snapshots.beforeCommit();
      const { database } = this;
      const current = database.latest();
      if (current.tip ? !current.tip.genesis : current.state.size() > 0) {
        const held = current.tip ? `a chain at height ${current.tip.height}` : "a state that is not a chain's";
        throw new ChainError("genesis", `genesis needs a new directory, and ${database.directory} holds ${held}`);
      }
      parametersOf(genesis);
      const tip: Tip = { height: genesis.height ?? 0, time: Number(genesis.time ?? 0), blockHash: "0", genesis: true };
      database.replace(genesis.entries ?? [], (state) => {
        const parameters = parametersOf(genesis, () => readRules(state));
        checkSchedule(this.upgrades, parameters, tip.height);
        const overlay = new Overlay(state);
        writeParameters(overlay, parameters);
        const network = new HookNetwork(this.runner, overlay, "genesis");
        this.runner.enter(environmentOf(tip, parameters.chainId), rulesNamed(parameters.engine)!);
        for (const { name, code, args = "{}", owner } of genesis.contracts ?? []) {
          network.deployEncoded(name, code, args, owner);
        }
        runHook("genesis", () => this.options.hooks?.genesis?.(network));
        database.commit(state, state.prepare(overlay.writes), tip);
      });
      return (await this.takeUp())!;
    });
  }

  hashOf(transaction: Uint8Array): string {
    return this.intake.hashOf(transaction);
  }

  /** As `state.nextNonce`, at less cost when it is asked often. */
  nextNonce(sender: string): number {
    return nextNonce(this.started().cached, sender);
  }

  /** Whether a transaction may enter the pool, by committed state. One that may is counted in `pending`. */
  check(bytes: Uint8Array, pending?: PendingNonces, { recheck = false } = {}): Transaction | Refusal {
    const { cached: state, terms } = this.started();
    const reading = recheck ? this.intake.recall(bytes) : this.intake.submit([bytes], "again")[0].redeem();
    if (isRefusal(reading)) return reading;
    const { transaction } = reading;
    const refusal =
      checkTerms(reading, terms) ??
      checkPolicy(reading, bytes.length) ??
      checkNonce(transaction, state, pending) ??
      checkBalance(transaction, terms.parameters, state);
    if (!refusal) pending?.admit(transaction);
    return refusal ?? transaction;
  }

  /** Has the workers begin to read and verify transactions that are soon to be checked or executed. */
  anticipate(transactions: readonly Uint8Array[]): void {
    this.intake.submit(transactions, "again");
  }

  /** Those of the transactions that can make up the next block, in their order. */
  async select(transactions: readonly Uint8Array[], { maxBytes = Infinity } = {}): Promise<Uint8Array[]> {
    const { cached: state, terms, head } = this.next();
    const tickets = this.intake.submit(transactions, "again");
    const chosen = chooseProposal(tickets, state, terms, { height: head.height + 1, maxBytes });
    return transactions.filter((_, index) => chosen.has(index));
  }

  /** The first reason why the next block may not hold these transactions, if there is one. */
  async validate(transactions: readonly Uint8Array[]): Promise<(Refusal & { index: number }) | undefined> {
    const { cached: state, terms } = this.next();
    return judgeProposal(this.intake.submit(transactions, "again"), state, terms);
  }

  /** Executes the next block and stores nothing. It takes the place of any block executed and not committed. */
  execute({ transactions, ...header }: Block): Promise<BlockResult> {
    return this.inTurn(async () => {
      const { state, terms, head } = this.next();
      const { parameters, rules } = terms;
      const { height, time, hash } = header;
      if (height !== head.height + 1)
        throw new ChainError("block", `the next height is ${head.height + 1}, not ${height}`);
      if (!isBlockTime(time)) throw new ChainError("block", "a block's time must be a date in the years 1 to 9999");
      if (typeof hash !== "string") throw new ChainError("block", "a block's hash must be a string");
      this.pending = undefined;
      const tip: Tip = { height, time: time.getTime(), blockHash: hash };
      const { intake, pool, options } = this;
      const machinery = { runner: this.runner, intake, pool, speculation: options.speculation ?? "auto" };

      const started = performance.now();
      const environment = environmentOf(tip, parameters.chainId);
      const execution = new BlockExecution(machinery, state, terms, environment, transactions);
      if (parameters !== this.parameters) writeParameters(execution.overlay, parameters);
      const outcomes = await execution.run();
      const network = new HookNetwork(machinery.runner, execution.overlay, "block");
      runHook("end-of-block", () => options.hooks?.endBlock?.(network, header));
      const executed = performance.now();
      const update = state.prepare(execution.overlay.writes, shareSubtrees(pool, state.root()));

      this.pending = { update, tip, writes: execution.overlay.writes };
      const { speculated, accepted } = execution.speculation;
      const statistics = { speculated, accepted, executeMs: executed - started, rootMs: performance.now() - executed };
      return {
        height,
        rules: rules.version,
        root: Buffer.from(update.root, "latin1"),
        outcomes,
        events: network.events,
        statistics,
      };
    });
  }

  /** Stores the executed block, atomically and durably. If that fails, nothing has changed and it may be tried again. */
  commit(): Promise<Head> {
    return this.inTurn(async () => {
      await this.snapshots.beforeCommit();
      if (!this.pending) throw new ChainError("block", "no block has been executed since the last commit");
      const { update, tip, writes } = this.pending;
      this.database.commit(this.started().state, update, tip);
      const head = this.reload()!;
      this.snapshots.afterCommit(head.height);
      await this.code.committed(writes, this.rulesAhead());
      return head;
    });
  }

  simulate(request: SimulationRequest, { maxChi }: { maxChi?: number } = {}): EncodedReceipt {
    this.simulator ??= new Simulator(this.state, { engine: this.options.engine });
    return this.simulator.simulate(request, maxChi);
  }

  /** Begins to replace the state by a snapshot's. */
  restore(manifest: Manifest, expectations: Expectations = {}): Restore {
    checkManifest(manifest, expectations);
    return new Restore(manifest, this.snapshots.directory, (chunks) => this.install(manifest, chunks));
  }

  async restoreFile(file: string, expectations: Expectations & { sha256?: string } = {}): Promise<Head> {
    const snapshot = new SnapshotFile(file);
    try {
      checkManifest(snapshot.manifest, expectations);
      return await this.install(snapshot.manifest, snapshot.chunks(expectations.sha256));
    } finally {
      snapshot.close();
    }
  }

  /** Waits for what is under way, snapshots included, and drops a block that has not been committed. */
  close(): Promise<void> {
    this.closing ??= this.inTurn(async () => {
      await Promise.all([this.snapshots.idle(), this.pool.close(), this.code.close()]);
      await this.database.close();
    });
    return this.closing;
  }

  private install(manifest: Manifest, chunks: Iterable<Buffer>): Promise<Head> {
    return this.inTurn(async () => {
      await this.snapshots.beforeCommit();
      install(this.database, manifest, chunks, this.upgrades);
      return (await this.takeUp())!;
    });
  }

  /** Goes on from a state that no block of this run has made, with its code and the workers ready for the first. */
  private async takeUp(): Promise<Head | undefined> {
    const head = this.reload();
    if (!head) return undefined;
    const { state, terms } = this.started();
    await Promise.all([this.code.prepare(state, this.rulesAhead()), this.pool.idle()]);
    if (this.options.engine?.mode === "interpreter") return head;
    if (this.options.speculation !== "never") this.pool.broadcast({ kind: "rehearse", rules: terms.rules.version });
    for (const _ of rehearse(this.runner, state, terms.rules)) await setImmediate();
    await this.pool.idle();
    return head;
  }

  private reload(): Head | undefined {
    const { state, tip } = this.database.latest();
    this.pending = undefined;
    if (!tip) return undefined;
    const parameters = readParameters(state)!;
    checkSchedule(this.upgrades, parameters, tip.height);
    const next = parametersAt(this.upgrades, parameters, tip.height + 1);
    const [coming, obstacle] = next instanceof ChainError ? [parameters, next] : [next, undefined];
    const terms = { parameters: coming, rules: rulesNamed(coming.engine)! };
    this.committed = {
      state,
      cached: new Overlay(state),
      head: headOf(tip, state.root()),
      parameters,
      terms,
      obstacle,
    };
    return this.committed.head;
  }

  private started(): Committed {
    if (!this.committed) throw new ChainError("block", "the chain has had no genesis");
    return this.committed;
  }

  /** What the next block starts from, unless this build cannot run it. */
  private next(): Committed {
    if (this.obstacle) throw this.obstacle;
    return this.started();
  }

  /** The rules of the next block, and of each upgrade after it that this build has. */
  private rulesAhead(): Rules[] {
    const first = this.started().terms.rules;
    return [
      first,
      ...this.upgrades.flatMap((upgrade) => (upgrade.rules > first.version && findRules(upgrade.rules)) || []),
    ];
  }

  /** Operations that change the chain run one at a time, in the order they were asked for. */
  private inTurn<T>(operation: () => Promise<T>): Promise<T> {
    if (this.closing) return Promise.reject(new ChainError("directory", "the chain is closed"));
    const result = this.queue.then(operation);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
