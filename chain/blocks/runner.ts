import { BASE_CHI, type Rules } from "../../gas/index.js";
import {
  type BareReceipt,
  type Call,
  type EncodedReceipt,
  type Engine,
  type Environment,
  MalformedStepError,
  type StateStore,
  type Writes,
} from "../../vm/index.js";
import type { ContractCode } from "../code/index.js";
import type { ReadableState } from "../store/state.js";

export type ContractGas = ReturnType<Engine["calledGas"]>;

/** One execution that has changed nothing yet, with everything that it depended on. */
export interface Attempt<Receipt = BareReceipt> {
  receipt: Receipt;
  writes: Writes;
  reads: string[];
  scans: [prefix: string, after: string | undefined, found: string | undefined][];
  /** The gas that a successful call spent in other contracts than its own. */
  called?: ContractGas;
}

const NO_WRITES: Writes = new Map();
const UNREADABLE: BareReceipt = {
  status: 1,
  error: "ValueError",
  message: "the arguments cannot be read",
  traceback: [],
  events: [],
  gas: 0,
  chi: BASE_CHI,
};

/** An engine that records what a transaction reads and writes, and applies nothing. */
export class Runner {
  private readonly store: StateStore;
  private engine!: Engine;
  private state!: ReadableState;
  private current!: Omit<Attempt, "receipt">;

  constructor(private readonly code: ContractCode) {
    this.store = {
      get: (key) => {
        this.current.reads.push(key);
        return this.state.get(key);
      },
      nextKey: (prefix, after) => {
        const found = this.state.nextKey(prefix, after);
        this.current.scans.push([prefix, after, found]);
        return found;
      },
      apply: (writes) => {
        this.current.writes = writes;
      },
    };
  }

  enter(environment: Environment, rules: Rules): void {
    if (this.engine?.rules !== rules.version) this.engine = this.code.engine(rules, this.store);
    this.engine.setEnvironment(environment);
  }

  call(state: ReadableState, call: Call): Attempt {
    const attempt = this.record(state, () => this.engine.executeCall(call), UNREADABLE);
    if (attempt.receipt.status === 0) attempt.called = this.engine.calledGas();
    return attempt;
  }

  /** Runs a replay step, which can also be a deployment. */
  step(state: ReadableState, step: string): Attempt<EncodedReceipt> {
    return this.record(state, () => JSON.parse(this.engine.execute(step)), { ...UNREADABLE, writes: {} });
  }

  private record<Receipt>(state: ReadableState, run: () => Receipt, unreadable: Receipt): Attempt<Receipt> {
    const attempt: Attempt<Receipt> = {
      receipt: unreadable,
      writes: NO_WRITES,
      reads: [],
      scans: [],
      called: undefined,
    };
    this.state = state;
    this.current = attempt;
    try {
      attempt.receipt = run();
    } catch (error) {
      // A sender chooses the arguments, so ones that the engine cannot read must fail a transaction and not a node.
      if (!(error instanceof MalformedStepError)) throw error;
    }
    return attempt;
  }
}
