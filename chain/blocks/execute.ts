import { setImmediate } from "node:timers/promises";
import type { BareReceipt, Call, Environment, Writes } from "../../vm/index.js";
import type { Pool } from "../parallel/pool.js";
import { Speculation, type SpeculationMode } from "../parallel/speculation.js";
import { NONCE_PREFIX } from "../store/layout.js";
import { Overlay } from "../store/overlay.js";
import type { StoredState } from "../store/state.js";
import { checkBalance, checkBlockChi, checkNonce, checkTerms, type Terms } from "../transactions/admission.js";
import {
  balanceKey,
  formatAmount,
  leastChi,
  priceOf,
  readBalance,
  withLeastChi,
  writeBalance,
} from "../transactions/fees.js";
import type { Intake, Ticket } from "../transactions/intake.js";
import { isRefusal, type Refusal, type Transaction } from "../transactions/wire.js";
import type { Runner } from "./runner.js";

/** An engine's receipt, whose writes are kept beside it. */
export type BlockReceipt = BareReceipt;

export interface Executed {
  hash: string;
  refusal?: undefined;
  transaction: Transaction;
  /** The version of the rules that it ran under. */
  rules: number;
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
    private readonly terms: Terms,
    private readonly environment: Environment,
    private readonly transactions: readonly Uint8Array[],
  ) {
    const { intake, pool, speculation } = machinery;
    this.tickets = intake.submit(transactions, "last");
    this.overlay = new Overlay(state);
    this.speculation = new Speculation(pool, speculation, this.overlay, transactions.length, (first) => ({
      root: state.root(),
      environment,
      rules: terms.rules.version,
      calls: this.tickets.map((ticket, index) => (index < first ? undefined : this.likelyCall(ticket))),
    }));
  }

  async run(): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    this.machinery.runner.enter(this.environment, this.terms.rules);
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
    const { overlay, terms, speculation } = this;
    const { parameters, rules } = terms;
    const hash = this.machinery.intake.hashOf(this.transactions[index], ticket.sha256);
    const reading = ticket.redeem();
    if (isRefusal(reading)) return { hash, refusal: reading };
    const { transaction } = reading;
    const refusal =
      checkTerms(reading, terms) ??
      checkNonce(transaction, overlay) ??
      checkBlockChi(transaction, parameters, this.chiTaken) ??
      checkBalance(transaction, parameters, overlay);
    if (refusal) return { hash, refusal };

    const attempt = speculation.take(index) ?? this.machinery.runner.call(overlay, callOf(transaction));
    const receipt = withLeastChi(attempt.receipt, leastChi(transaction, rules));
    speculation.observe(index, attempt, receipt.gas);
    this.chiTaken += transaction.chiSupplied;
    overlay.set(NONCE_PREFIX + transaction.sender, String(transaction.nonce));
    const executed: Executed = {
      hash,
      transaction,
      rules: rules.version,
      receipt,
      writes: attempt.writes,
      fee: "0",
      balance: undefined,
    };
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

  private likelyCall(ticket: Ticket): Call | undefined {
    const reading = ticket.redeem();
    if (isRefusal(reading)) return undefined;
    const { transaction } = reading;
    const refusal = checkTerms(reading, this.terms) ?? checkBalance(transaction, this.terms.parameters, this.overlay);
    return refusal ? undefined : callOf(transaction);
  }
}

/** The signature seeds `random`: unlike the hash, it does not change when someone else respells the transaction. */
function callOf({ sender, contract, function: name, kwargs, chiSupplied, signature }: Transaction): Call {
  return { sender, contract, function: name, kwargs, chi: chiSupplied, inputHash: signature };
}
