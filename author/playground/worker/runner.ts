// Runs an author's transactions in order. After an edit, only those from the first that changed are run again.
import { engineParts } from "../../../vm/browser/index.js";
import {
  type EncodedReceipt,
  Engine,
  type EngineParts,
  keysOf,
  MalformedStepError,
  MemoryStore,
} from "../../../vm/index.js";
import { fund, supplyStandIn } from "../../currency.js";
import type { Contract, Transaction } from "../work.js";
import { gasByLine, type LineGas } from "./line-gas.js";
import { isData, type Outcome, outcomeOf, type Rows, rowsOf, titleOf, unsent } from "./outcomes.js";
import { pythonText, shown } from "./python-text.js";
import { type Step, stepMaker, type Unsent } from "./steps.js";

export interface Inspection extends LineGas {
  /** The receipt as the engine gave it. */
  readonly receipt?: string;
}

interface Entry {
  /** Everything beside the earlier entries that the outcome depends on. */
  readonly key: string;
  readonly step?: Step;
  /** Makes the state ready for the step. */
  readonly prepare: (store: MemoryStore) => void;
  readonly receipt?: string;
  readonly outcome: Outcome;
}

/** As in `kiln run`, a `currency` in which the signer is funded stands in for a network's. */
function currencyFor(contracts: readonly Contract[]): string[] | undefined {
  const names = contracts.map(({ name }) => name);
  return !names.includes("currency") && contracts.some(({ source }) => /\bcurrency\b/.test(source)) ? names : undefined;
}

export class Runner {
  #entries: Entry[] = [];
  #store = new MemoryStore();
  readonly #engine: Engine;

  constructor(private readonly parts: EngineParts) {
    this.#engine = new Engine(parts);
  }

  static async start(): Promise<Runner> {
    return new Runner(await engineParts());
  }

  run(contracts: readonly Contract[], transactions: readonly Transaction[]): Outcome[] {
    const stepOf = stepMaker(contracts);
    const spenders = currencyFor(contracts);
    const steps = transactions.map((sent, index) => stepOf(sent, index + 1));
    const keys = steps.map((step, index) => JSON.stringify([step, spenders, transactions[index]]));
    const changed = this.#entries.findIndex(({ key }, index) => key !== keys[index]);
    if (changed >= 0) {
      this.#store = this.#stateAfter(changed);
      this.#entries.length = changed;
    }
    this.#engine.store = this.#store;
    for (let index = this.#entries.length; index < steps.length; index++) {
      const sent = transactions[index];
      const prepare = (store: MemoryStore): void => {
        if (!spenders) return;
        supplyStandIn(store);
        fund(store, sent.signer, spenders);
      };
      prepare(this.#store);
      this.#entries.push({ key: keys[index], prepare, ...this.#execute(sent, steps[index], contracts) });
    }
    return this.#entries.map(({ outcome }) => outcome);
  }

  /** The keys that have this text in them, with their values. */
  state(filter: string): Rows {
    const keys = [...keysOf(this.#store)].filter((key) => isData(key) && key.includes(filter));
    return rowsOf(keys, (key) => [shown(key), pythonText(this.#store.get(key)!)]);
  }

  inspect(index: number): Inspection {
    const { step, receipt, prepare } = this.#entries[index] ?? {};
    if (!step) return { lines: [] };
    const store = this.#stateAfter(index);
    prepare(store);
    return { receipt, ...gasByLine({ ...this.parts, store }, step) };
  }

  #execute(
    sent: Transaction,
    step: Step | Unsent,
    contracts: readonly Contract[],
  ): Pick<Entry, "step" | "receipt" | "outcome"> {
    if ("reason" in step) return { outcome: unsent(sent, step) };
    try {
      const receipt = this.#engine.execute(step.text);
      return { step, receipt, outcome: outcomeOf(titleOf(sent, step), JSON.parse(receipt), contracts) };
    } catch (error) {
      if (error instanceof MalformedStepError) return { outcome: unsent(sent, error) };
      throw error;
    }
  }

  #stateAfter(count: number): MemoryStore {
    const store = new MemoryStore();
    for (const { prepare, receipt } of this.#entries.slice(0, count)) {
      prepare(store);
      if (receipt) store.apply(new Map(Object.entries((JSON.parse(receipt) as EncodedReceipt).writes)));
    }
    return store;
  }
}
