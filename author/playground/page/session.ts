// The open project and what is known of it. Views change it through its methods, and are told what to draw again.
import { type Contract, MOST_TRANSACTIONS, type Transaction, type Work } from "../work.js";
import type { Outcome } from "../worker/outcomes.js";
import type { Inspection } from "../worker/runner.js";
import type { Analysis } from "../worker/services.js";
import type { Unsent } from "../worker/steps.js";
import { PROJECTS } from "./examples.js";
import { notify, withdraw } from "./notices.js";
import { coalesced, Remote, Stopped } from "./remote.js";
import { load, remember, save } from "./storage.js";

/** Keys that are typed within this time share one analysis and one run. */
const PAUSE_MS = 250;

/** `work` is the contracts, the open one or the whole project. `cursor` is its line or the text around it. */
export type Change = "work" | "analysis" | "cursor" | "status" | "outcomes" | "inspection";

/** `waiting` is for a deployed contract's errors to be corrected, and `stopped` for the author to run it again. */
export type Status = "running" | "done" | "waiting" | "stopped";

/**
 * A deployment takes the place of its contract's earlier one, so that the calls after it run again. If no call follows,
 * it goes last, for the earlier one may have lacked a contract that was deployed since.
 */
function withPending(transactions: readonly Transaction[], pending: Transaction | undefined): Transaction[] {
  if (!pending) return [...transactions];
  const earlier = transactions.find(({ contract, function: called }) => !called && contract === pending.contract);
  if (pending.function || !earlier) return [...transactions, pending];
  const place = transactions.indexOf(earlier);
  const isCalled = transactions.slice(place).some(({ function: called }) => called);
  return isCalled ? transactions.with(place, pending) : [...transactions.toSpliced(place, 1), pending];
}

export class Session {
  readonly analyser = new Remote();
  readonly runner = new Remote();
  project!: string;
  work!: Work;
  status: Status = "running";
  /** The index of the transaction whose receipt is open, or -1. */
  selected = -1;
  inspection: Inspection = { lines: [] };
  analyses = new WeakMap<Contract, Analysis>();
  outcomes = new Map<Transaction, Outcome>();
  /** The sources that the outcomes are of. */
  #ran = new WeakMap<Contract, string>();
  /** A transaction that joins the work once it has run. One that is stopped never does. */
  #pending: Transaction | undefined;
  #pause: ReturnType<typeof setTimeout> | undefined;
  readonly #listeners: [Change[], () => unknown][] = [];

  on(changes: Change[], listener: () => unknown): void {
    this.#listeners.push([changes, listener]);
  }

  emit(change: Change): void {
    for (const [changes, listener] of this.#listeners) if (changes.includes(change)) listener();
  }

  get contract(): Contract {
    return this.work.contracts.find(({ name }) => name === this.work.open) ?? this.work.contracts[0];
  }

  /** Whether the outcomes are of this contract as it now reads. */
  isCurrent(contract: Contract): boolean {
    return this.#ran.get(contract) === contract.source;
  }

  open(project: string): void {
    if (this.status === "running") this.runner.stop();
    this.project = project;
    remember("project", project);
    withdraw("undo");
    this.#take(load(project) ?? structuredClone(PROJECTS.get(project)!.work));
  }

  save(): void {
    save(this.project, this.work);
  }

  /** Changes the contracts or the transactions. With `lost`, which says what is gone, the change can be undone. */
  change(action: (work: Work) => void, lost?: string): void {
    const before = structuredClone(this.work);
    action(this.work);
    if (lost)
      notify("undo", lost, { Undo: () => this.change((work) => Object.assign(work, before), "That is undone.") });
    this.save();
    this.#take(this.work);
  }

  show(name: string): void {
    this.work.open = name;
    this.save();
    this.emit("work");
  }

  edited(source: string): void {
    this.contract.source = source;
    withdraw("undo");
    this.save();
    clearTimeout(this.#pause);
    this.#pause = setTimeout(async () => {
      await this.#analyse();
      this.emit("cursor");
      if (this.status === "stopped") return;
      const isBroken = this.work.transactions.some(({ contract }) => this.#isBroken(contract));
      if (!isBroken) await this.run();
      else if (this.status !== "running") this.#setStatus("waiting");
    }, PAUSE_MS);
  }

  select(index: number): void {
    this.selected = index;
    this.inspection = { lines: [] };
    this.emit("outcomes");
    void this.#inspect();
  }

  /** Gives the reason if the transaction cannot be sent. */
  async send(sent: Transaction): Promise<Unsent | undefined> {
    const { work } = this;
    if (work.transactions.length >= MOST_TRANSACTIONS) {
      return { reason: `A project holds ${MOST_TRANSACTIONS} transactions. Remove some under Receipts` };
    }
    const unsent = await this.analyser.ask("check", work.contracts, sent);
    if (unsent || work !== this.work) return unsent;
    if (this.#pending) return { reason: "Another transaction is running. Wait for it, or stop it" };
    withdraw("undo");
    this.#pending = sent;
    await this.run();
    if (work !== this.work || work.transactions.includes(sent)) return undefined;
    // The worker went with the transaction, so the state is built again.
    await this.run();
    return { reason: "It did not finish, and changed nothing" };
  }

  readonly run = coalesced(async () => {
    const { work } = this;
    const pending = this.#pending;
    const transactions = withPending(work.transactions, pending);
    const sources = new WeakMap(work.contracts.map((contract) => [contract, contract.source]));
    this.#setStatus("running");
    try {
      const outcomes = await this.runner.ask("run", work.contracts, transactions);
      if (work !== this.work) return;
      if (pending) {
        work.transactions = withPending(work.transactions, pending);
        this.selected = work.transactions.indexOf(pending);
        this.save();
      }
      this.outcomes = new Map(transactions.map((sent, index) => [sent, outcomes[index]]));
      this.#ran = sources;
      withdraw("fault");
      this.#setStatus("done");
      this.select(this.selected);
    } catch (error) {
      if (!(error instanceof Stopped)) {
        // After a fault the engine's memory cannot be trusted, so the next run gets a new worker.
        this.runner.stop();
        notify("fault", `The transactions could not be run: ${(error as Error).message}`);
      }
      if (work !== this.work || pending) return;
      this.outcomes = new Map();
      this.#setStatus("stopped");
      this.select(this.selected);
    } finally {
      if (this.#pending === pending) this.#pending = undefined;
    }
  });

  readonly #analyse = coalesced(async () => {
    const { contracts } = this.work;
    for (const contract of new Set([this.contract, ...contracts])) {
      const { source } = contract;
      const analysis = await this.analyser.ask("analyse", source, contracts);
      if (source !== contract.source) continue;
      this.analyses.set(contract, analysis);
      this.emit("analysis");
    }
  });

  readonly #inspect = coalesced(async () => {
    const { selected, outcomes } = this;
    const index = [...outcomes.keys()].indexOf(this.work.transactions[selected]);
    const inspection = index < 0 ? { lines: [] } : await this.runner.ask("inspect", index);
    if (selected !== this.selected || outcomes !== this.outcomes) return;
    this.inspection = inspection;
    this.emit("inspection");
  });

  #isBroken(name: string): boolean {
    const contract = this.work.contracts.find((each) => each.name === name);
    return contract !== undefined && !this.analyses.get(contract)?.abi;
  }

  #take(work: Work): void {
    if (work !== this.work) this.#pending = undefined;
    this.work = work;
    this.status = "running";
    this.emit("work");
    this.select(work.transactions.length - 1);
    void this.#analyse();
    void this.run();
  }

  #setStatus(status: Status): void {
    this.status = status;
    this.emit("status");
  }
}
