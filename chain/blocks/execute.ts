import { setImmediate } from "node:timers/promises";
import type { Rules } from "../../gas/index.js";
import type { EncodedReceipt, Environment, Writes } from "../../vm/index.js";
import type { Pool } from "../parallel/pool.js";
import { Speculation, type SpeculationMode } from "../parallel/speculation.js";
import { NONCE_PREFIX, type Parameters } from "../store/layout.js";
import { Overlay } from "../store/overlay.js";
import type { StoredState } from "../store/state.js";
import { checkBalance, checkBlockChi, checkNonce, checkTerms } from "../transactions/admission.js";
import { balanceKey, formatAmount, priceOf, readBalance, writeBalance } from "../transactions/fees.js";
import type { Intake, Ticket } from "../transactions/intake.js";
import { isRefusal, type Refusal, type Transaction } from "../transactions/wire.js";
import { callStep, type Runner } from "./runner.js";

type WithoutWrites<Receipt> = Receipt extends unknown ? Omit<Receipt, "writes"> : never;

/** An engine's receipt, whose writes are kept beside it. */
export type BlockReceipt = WithoutWrites<EncodedReceipt>;

export interface Executed {
  hash: string;
  refusal?: undefined;
  transaction: Transaction;
  receipt: BlockReceipt;
  /** What the call changed, without the nonce and the fee. */
  writes: Writes;
  /** In units of the currency, as decimal text. */
  fee: string;
  /** The sender's stored balance once the fee is paid, on a chain with fees. */
  balance?: string;
}

export type Outcome = Executed | { hash: string; refusal: Refusal };

export interface Machinery {
  runner: Runner;
  intake: Intake;
  pool: Pool;
  speculation: SpeculationMode;
}

/** How long a block keeps the event loop before it lets a node answer its peers. */
const SLICE_MILLISECONDS = 25;

/** The transactions of one block, executed in order into an overlay. */
export class BlockExecution {
  readonly overlay: Overlay;
  readonly speculation: Speculation;
  private readonly tickets: Ticket[];
  private chiTaken = 0;

  constructor(
    private readonly machinery: Machinery,
    state: StoredState,
    private readonly parameters: Parameters,
    private readonly rules: Rules,
    private readonly environment: Environment,
    transactions: readonly Uint8Array[],
  ) {
    const { intake, pool, speculation } = machinery;
    this.tickets = intake.submit(transactions, "last");
    this.overlay = new Overlay(state);
    this.speculation = new Speculation(pool, speculation, this.overlay, transactions.length, (first) => ({
      root: state.root(),
      environment,
      rules: rules.version,
      steps: this.tickets.map((ticket, index) => (index < first ? undefined : this.likelyStep(ticket))),
    }));
  }

  async run(): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    this.machinery.runner.enter(this.environment, this.rules);
    try {
      await this.speculation.begin();
      let deadline = performance.now() + SLICE_MILLISECONDS;
      for (const [index, ticket] of this.tickets.entries()) {
        outcomes.push(this.execute(ticket, index));
        if (performance.now() < deadline) continue;
        await setImmediate();
        deadline = performance.now() + SLICE_MILLISECONDS;
      }
    } finally {
      this.speculation.stop();
    }
    return outcomes;
  }

  private execute(ticket: Ticket, index: number): Outcome {
    const { overlay, parameters, speculation } = this;
    const hash = this.machinery.intake.hashOf(ticket.bytes, ticket.sha256);
    const transaction = ticket.redeem();
    if (isRefusal(transaction)) return { hash, refusal: transaction };
    const refusal =
      checkTerms(transaction, parameters) ??
      checkNonce(transaction, overlay) ??
      checkBlockChi(transaction, parameters, this.chiTaken) ??
      checkBalance(transaction, parameters, overlay);
    if (refusal) return { hash, refusal };

    const attempt = speculation.take(index) ?? this.machinery.runner.attempt(overlay, stepOf(transaction));
    const receipt = parseReceipt(attempt.receipt);
    speculation.observe(index, attempt, receipt.gas);
    this.chiTaken += transaction.chiSupplied;
    overlay.set(NONCE_PREFIX + transaction.sender, String(transaction.nonce));
    const executed: Executed = { hash, transaction, receipt, writes: attempt.writes, fee: "0", balance: undefined };
    if (parameters.fees) this.applyWithFee(executed);
    else overlay.apply(attempt.writes);
    return executed;
  }

  /** A transaction that spends what its fee needs fails. Otherwise emptying an account would make any call free. */
  private applyWithFee(executed: Executed): void {
    const { writes } = executed;
    const { gas, chi } = executed.receipt;
    const key = balanceKey(executed.transaction.sender);
    const fee = priceOf(chi);
    executed.fee = formatAmount(fee);
    let balance = readBalance(writes.has(key) ? writes.get(key) : this.overlay.get(key));
    if (balance >= fee) this.overlay.apply(writes);
    else {
      const message = `the transaction leaves a balance of ${formatAmount(balance)}, less than its fee of ${executed.fee}`;
      executed.receipt = { status: 1, error: "AssertionError", message, traceback: [], events: [], gas, chi };
      executed.writes = new Map();
      balance = readBalance(this.overlay.get(key));
    }
    executed.balance = writeBalance(balance - fee);
    this.overlay.set(key, executed.balance);
  }

  private likelyStep(ticket: Ticket): string | undefined {
    const transaction = ticket.redeem();
    if (isRefusal(transaction)) return undefined;
    const refusal =
      checkTerms(transaction, this.parameters) ?? checkBalance(transaction, this.parameters, this.overlay);
    return refusal ? undefined : stepOf(transaction);
  }
}

/**
 * An object keyed by the state's keys would cost V8 a hidden class for each, and more time than the call took. Every
 * quotation mark inside a string is escaped, so these names can only be the receipt's own.
 */
function parseReceipt(text: string): BlockReceipt {
  return JSON.parse(text.slice(0, text.indexOf(',"writes":{')) + text.slice(text.lastIndexOf(',"events":[')));
}

/** The signature seeds `random`: unlike the hash, it does not change when someone else respells the transaction. */
function stepOf(transaction: Transaction): string {
  return callStep(transaction, transaction.chiSupplied, transaction.signature);
}
