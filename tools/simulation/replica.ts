import { type BlockResult, CHI_PER_UNIT, Chain, type ChainOptions, Simulator } from "../../chain/index.js";
import { type Application, answerQuery, createApplication, type Observer } from "../../node/index.js";
import { Fault } from "./fault.js";
import { type Ledger, MAX_PENDING_PER_SENDER, Mempool } from "./mempool.js";

/** Stands between an application and its CometBFT. A test plants a fault with it. */
export type Tamper = (call: Application["call"], name: string) => Application["call"];

export interface ReplicaPlan {
  name: string;
  directory: string;
  options: ChainOptions;
  clock(): number;
  tamper?: Tamper;
}

/** One run of a real application on a real state directory, from its start until it is killed. */
export class Replica {
  readonly name: string;
  readonly application: Application;
  readonly mempool: Mempool;
  /** The last that it has committed. */
  block: BlockResult | undefined;
  private failure: Error | undefined;

  private constructor(
    readonly plan: ReplicaPlan,
    readonly chain: Chain,
  ) {
    const { name, clock, options, tamper = (call) => call } = plan;
    const simulator = new Simulator(chain.state, { engine: options.engine });
    const application = createApplication(chain, {
      version: "simulated",
      genesis: { rules: (named) => named! },
      answerElsewhere: async (query) => answerQuery(query, { state: chain.state, simulator }),
      maxPendingPerSender: MAX_PENDING_PER_SENDER,
      clock,
      observer: this.observer(),
    });
    const inner = tamper(application.call, name);
    const call: Application["call"] = async (method, request) => {
      const response = await inner(method, request).catch((error: Error) => {
        throw new Fault(`${name} answered ${method} with an exception: ${error.message}`, { cause: error });
      });
      if (this.failure) throw new Fault(`${name} failed in ${method}: ${this.failure.message}`);
      return response;
    };
    this.name = name;
    this.application = { ...application, call };
    this.mempool = new Mempool(name, this.application, ledgerOf(chain), clock);
  }

  static async start(plan: ReplicaPlan): Promise<Replica> {
    return new Replica(plan, await Chain.open(plan.directory, plan.options));
  }

  /** Commits are atomic, so this leaves what a kill would: no pool, no uncommitted block and no partial restore. */
  kill(): Promise<void> {
    return this.chain.close();
  }

  private observer(): Observer {
    const ignore = (): void => {};
    const failed = (error: Error): void => {
      this.failure ??= error;
    };
    const committed = (block: BlockResult): void => {
      this.block = block;
    };
    const warn = (message: string): void => {
      if (/^A (query|check) failed/.test(message)) failed(new Error(message));
    };
    return { called: ignore, checked: ignore, committed, restored: ignore, ruled: ignore, warn, failed };
  }
}

function ledgerOf(chain: Chain): Ledger {
  return {
    nextNonce: ({ publicKey }) => chain.state.nextNonce(publicKey),
    rate: () => Number(chain.settings?.rate ?? CHI_PER_UNIT),
    balance({ publicKey }) {
      if (!chain.parameters!.fees) return undefined;
      const stored = JSON.parse(chain.state.get(`currency.balances:${publicKey}`) ?? "0");
      return Number(stored.__fixed__ ?? stored);
    },
  };
}
