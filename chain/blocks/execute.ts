import { setImmediate } from "node:timers/promises";
import type { BareReceipt, Call, Environment, Writes } from "../../vm/index.js";
import { type Credits, isVote, NO_CREDITS, type Standing, Treasury } from "../network/index.js";
import type { Pool } from "../parallel/pool.js";
import { Speculation, type SpeculationMode } from "../parallel/speculation.js";
import { NONCE_PREFIX } from "../store/layout.js";
import { Overlay } from "../store/overlay.js";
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
import type { Outlook } from "./outlook.js";
import type { Attempt, Runner } from "./runner.js";

/** An engine's receipt, whose writes are kept beside it. */
export type BlockReceipt = BareReceipt;

export interface Executed extends Credits {
  hash: string;
  refusal?: undefined;
  transaction: Transaction;
  /** The version of the rules that it ran under. */
  rules: number;
  receipt: BlockReceipt;
  /** What the call changed, without the nonce, the fee and the rewards. */
  writes: Writes;
  /** In units of the currency, as decimal text. */
  fee: string;
  /** The sender's stored balance once the fee is paid and the rewards are credited, on a chain with fees. */
  balance?: string;
  /** Whether the network shares fees. A failure rewards nobody even then. */
  sharesFees: boolean;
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
const MOST_NOTICES = 100;

/** The transactions of one block, executed in order into an overlay. */
export class BlockExecution {
  readonly overlay: Overlay;
  readonly speculation: Speculation;
  /** The network's settings, which each transaction finds as the one before has left them. */
  standing: Standing | undefined;
  readonly notices = new Set<string>();
  private terms: Terms;
  private treasury: Treasury | undefined;
  private readonly tickets: Ticket[];
  private chiTaken = 0;

  constructor(
    private readonly machinery: Machinery,
    { state, terms, network }: Outlook,
    private readonly environment: Environment,
    private readonly transactions: readonly Uint8Array[],
  ) {
    const { intake, pool, speculation } = machinery;
    this.tickets = intake.submit(transactions, "last");
    this.overlay = new Overlay(state);
    this.terms = terms;
    if (network) this.takeUp(network.standing);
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
    const hash = this.machinery.intake.hashOf(this.transactions[index], ticket.sha256);
    const transaction = this.admit(ticket);
    if (isRefusal(transaction)) return { hash, refusal: transaction };
    const attempt = this.speculation.take(index) ?? this.machinery.runner.call(this.overlay, callOf(transaction));
    this.speculation.observe(index, attempt, attempt.receipt.gas);
    const executed = this.pay(hash, transaction, attempt);
    const standing = this.standing?.after(executed.writes, this.overlay);
    if (standing !== this.standing) this.takeUp(standing!);
    return executed;
  }

  private admit(ticket: Ticket): Transaction | Refusal {
    const { overlay, terms } = this;
    const reading = ticket.redeem();
    if (isRefusal(reading)) return reading;
    const { transaction } = reading;
    return (
      checkTerms(reading, terms) ??
      checkNonce(transaction, overlay) ??
      checkBlockChi(transaction, terms.parameters, this.chiTaken) ??
      checkBalance(transaction, terms, overlay) ??
      transaction
    );
  }

  /** Uses the nonce, applies the writes, takes the fee and shares it. */
  private pay(hash: string, transaction: Transaction, attempt: Attempt): Executed {
    const { overlay, treasury } = this;
    const { parameters, rules, rate } = this.terms;
    this.chiTaken += transaction.chiSupplied;
    overlay.set(NONCE_PREFIX + transaction.sender, String(transaction.nonce));
    const executed: Executed = {
      hash,
      transaction,
      rules: rules.version,
      receipt: withLeastChi(attempt.receipt, leastChi(transaction, rules)),
      writes: attempt.writes,
      fee: "0",
      balance: undefined,
      sharesFees: treasury !== undefined,
      rewards: NO_CREDITS.rewards,
      rewardBalances: NO_CREDITS.rewardBalances,
    };
    if (!parameters.fees) {
      overlay.apply(attempt.writes);
      return executed;
    }
    const fee = priceOf(executed.receipt.chi, rate);
    const key = balanceKey(transaction.sender);
    this.applyWithFee(executed, key, fee);
    if (!treasury || executed.receipt.status !== 0 || isVote(transaction, overlay)) return executed;
    const { rewards, rewardBalances } = treasury.share(fee, transaction.contract, attempt.receipt.gas, attempt.called!);
    executed.rewards = rewards;
    executed.rewardBalances = rewardBalances;
    executed.balance = overlay.get(key);
    return executed;
  }

  /** A transaction that spends what its fee needs fails. Otherwise emptying an account would make any call free. */
  private applyWithFee(executed: Executed, key: string, fee: bigint): void {
    const { writes } = executed;
    const { gas, chi } = executed.receipt;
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

  private takeUp(standing: Standing): void {
    const { settings, problems } = standing;
    this.standing = standing;
    this.terms = { ...this.terms, rate: readBalance(settings.rate) };
    this.treasury = settings.shares && this.terms.parameters.fees ? new Treasury(settings, this.overlay) : undefined;
    for (const problem of problems) if (this.notices.size < MOST_NOTICES) this.notices.add(problem);
  }

  private likelyCall(ticket: Ticket): Call | undefined {
    const reading = ticket.redeem();
    if (isRefusal(reading)) return undefined;
    const { transaction } = reading;
    const refusal = checkTerms(reading, this.terms) ?? checkBalance(transaction, this.terms, this.overlay);
    return refusal ? undefined : callOf(transaction);
  }
}

/** The signature seeds `random`: unlike the hash, it does not change when someone else respells the transaction. */
function callOf({ sender, contract, function: name, kwargs, chiSupplied, signature }: Transaction): Call {
  return { sender, contract, function: name, kwargs, chi: chiSupplied, inputHash: signature };
}
