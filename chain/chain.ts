import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { EncodedReceipt } from "../vm/index.js";
import { type Block, type BlockResult, checkHeader, type PendingBlock, runBlock } from "./blocks/block.js";
import type { EndingOptions } from "./blocks/ending.js";
import { genesisWrites } from "./blocks/first-state.js";
import { type Genesis, parametersOf } from "./blocks/genesis.js";
import { Outlook } from "./blocks/outlook.js";
import { chooseProposal, judgeProposal } from "./blocks/proposal.js";
import { rehearse } from "./blocks/rehearsal.js";
import { Runner } from "./blocks/runner.js";
import { type SimulationRequest, Simulator } from "./blocks/simulate.js";
import { readSchedule } from "./blocks/upgrades.js";
import { type ChangesetOptions, Recorder } from "./changes/recorder.js";
import { ContractCode, type EngineSettings } from "./code/index.js";
import { ChainError } from "./errors.js";
import { approvedPatches, type LocatedPatch, locatePatches, PatchFiles, type Settings } from "./network/index.js";
import { Pool } from "./parallel/pool.js";
import type { SpeculationMode } from "./parallel/speculation.js";
import { SnapshotFile } from "./snapshots/file.js";
import type { Manifest } from "./snapshots/format.js";
import { checkManifest, type Expectations, install, Restore } from "./snapshots/restore.js";
import { type SnapshotOptions, Snapshots } from "./snapshots/snapshots.js";
import { Database, type Tip } from "./store/database.js";
import { nextNonce, type Parameters, rulesNamed, type Upgrade } from "./store/layout.js";
import type { LoadObserver } from "./store/load.js";
import { type Head, StateView } from "./store/view.js";
import { checkBalance, checkNonce, checkPolicy, checkTerms, type PendingNonces } from "./transactions/admission.js";
import { Intake, type TransactionHash } from "./transactions/intake.js";
import { isRefusal, type Refusal, type Transaction } from "./transactions/wire.js";
import { Turns } from "./turns.js";

export interface ChainOptions extends EndingOptions {
  /** Threads besides the caller's. By default one for each further core. */
  workers?: number;
  speculation?: SpeculationMode;
  engine?: EngineSettings;
  transactionHash?: TransactionHash;
  snapshots?: SnapshotOptions;
  /** Without it, blocks leave no changesets. */
  changesets?: ChangesetOptions;
  /** The heights at which the chain moves to newer rules. Every node of a network needs the same. */
  upgrades?: readonly Upgrade[];
  /** Where the files of state patches are. */
  patchDirectory?: string;
  /** Follows the loading of a large genesis or snapshot. */
  onLoad?: LoadObserver;
}

/** A chain's execution layer: the one writer of a state directory. */
export class Chain {
  /** Committed state. */
  readonly state: StateView;
  readonly snapshots: Snapshots;
  readonly changesets: Recorder;
  private readonly pool: Pool;
  private readonly intake: Intake;
  private readonly upgrades: readonly Upgrade[];
  private readonly code: ContractCode;
  private readonly runner: Runner;
  private readonly patchFiles: PatchFiles;
  private simulator: Simulator | undefined;
  private committed: Outlook | undefined;
  private pending: PendingBlock | undefined;
  private genesisValidators: ChainOptions["genesisValidators"];
  private readonly turns = new Turns();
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
    this.patchFiles = new PatchFiles(options.patchDirectory);
    this.genesisValidators = options.genesisValidators;
    this.state = new StateView(database);
    this.snapshots = new Snapshots(database, options.snapshots);
    this.changesets = new Recorder(database, options.changesets);
    this.pool = new Pool(workers, { directory: database.directory, engine });
    this.intake = new Intake(this.pool, options.transactionHash);
  }

  static async open(directory: string, options: ChainOptions = {}): Promise<Chain> {
    const database = Database.openWriter(directory);
    database.onLoad = options.onLoad;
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

  /** Why this build cannot run the next block, if it cannot: it lacks the rules, or the file of a patch. */
  get obstacle(): ChainError | undefined {
    return this.committed?.obstacle;
  }

  /** The upgrades to newer rules that are still to come, whether they are set in the options or voted for. */
  get comingUpgrades(): readonly Upgrade[] {
    return this.committed?.upgrades ?? this.upgrades;
  }

  /** The approved patches of later blocks, each with its file or with what the node lacks. */
  comingPatches(): LocatedPatch[] {
    if (!this.committed?.network) return [];
    const { state, head } = this.committed;
    const coming = approvedPatches(state).filter(({ height }) => height > head.height);
    return locatePatches(coming, this.patchFiles);
  }

  /** The settings of the next block, under rules by which the state decides them. */
  get settings(): Settings | undefined {
    return this.committed?.network?.standing.settings;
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
        const makers = { runner: this.runner, upgrades: this.upgrades, hooks: this.options.hooks };
        database.commit(state, state.prepare(genesisWrites(genesis, state, tip, makers)), tip);
      });
      this.genesisValidators = genesis.validators ?? this.genesisValidators;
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
      checkBalance(transaction, terms, state);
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
  execute(block: Block): Promise<BlockResult> {
    return this.inTurn(async () => {
      const outlook = this.next();
      checkHeader(block, outlook);
      this.pending = undefined;
      const { runner, intake, pool, options, genesisValidators } = this;
      const machinery = { runner, intake, pool, speculation: options.speculation ?? "auto" };
      this.pending = await runBlock(block, outlook, machinery, { hooks: options.hooks, genesisValidators });
      return this.pending.result;
    });
  }

  /** Stores the executed block, atomically and durably. If that fails, nothing has changed and it may be tried again. */
  commit(): Promise<Head> {
    return this.inTurn(async () => {
      await this.snapshots.beforeCommit();
      if (!this.pending) throw new ChainError("block", "no block has been executed since the last commit");
      const { writes } = this.pending;
      const before = this.started();
      this.changesets.commit(this.pending, before.parameters.chainId);
      const head = this.reload()!;
      this.snapshots.afterCommit(head.height);
      const { state, rulesAhead } = this.started();
      await this.code.committed(writes, rulesAhead);
      // The block has voted for an upgrade, so every contract is compiled for it now.
      if (rulesAhead.some((rules) => !before.rulesAhead.includes(rules))) await this.code.prepare(state, rulesAhead);
      return head;
    });
  }

  /** Takes back the blocks above a height, by their changesets. It is for tests: a network's blocks are final. */
  revert(height: number): Promise<Head> {
    return this.inTurn(async () => {
      await this.snapshots.idle();
      this.started();
      this.changesets.revert(height);
      this.snapshots.removeAbove(height);
      const head = this.reload()!;
      await this.code.prepare(this.started().state, this.started().rulesAhead);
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
    const { state, terms, rulesAhead } = this.started();
    await Promise.all([this.code.prepare(state, rulesAhead), this.pool.idle()]);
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
    this.committed = new Outlook(state, tip, this.upgrades, this.patchFiles);
    return this.committed.head;
  }

  private started(): Outlook {
    if (!this.committed) throw new ChainError("block", "the chain has had no genesis");
    return this.committed;
  }

  /** What the next block starts from, unless this build cannot run it. */
  private next(): Outlook {
    const { obstacle } = this;
    if (obstacle) throw obstacle;
    return this.started();
  }

  /** Operations that change the chain run one at a time, in the order they were asked for. */
  private inTurn<T>(operation: () => Promise<T>): Promise<T> {
    if (this.closing) return Promise.reject(new ChainError("directory", "the chain is closed"));
    return this.turns.take(operation);
  }
}
