import { type Chain, isRefusal, PendingNonces } from "../../chain/index.js";
import type { TransactionResult } from "./messages.js";
import { CODES, refusalResult } from "./results.js";

/** Admits transactions to the consensus engine's pool, and knows which nonces are taken there. */
export class Admission {
  private nonces = new PendingNonces();
  /** The nonces before the last commit. They answer until the pool is rechecked, so that no client's nonce goes back. */
  private unchecked = new PendingNonces();

  constructor(
    private readonly chain: Chain,
    private readonly maxPerSender: number,
  ) {}

  check(bytes: Uint8Array, recheck: boolean): TransactionResult {
    // CometBFT takes transactions while it is still looking for a snapshot, and an exception would stop it.
    if (!this.chain.head) return refusalResult({ code: "chain", message: "the node has no state yet" });
    const transaction = this.chain.check(bytes, this.nonces, { recheck });
    // Rechecks come before any new transaction. After an eviction, what is not yet rechecked may follow it out.
    if (!recheck || isRefusal(transaction)) this.unchecked.clear();
    if (isRefusal(transaction)) return refusalResult(transaction);
    if (!recheck && transaction.nonce - this.chain.state.nextNonce(transaction.sender) >= this.maxPerSender) {
      // The check has taken the nonce: give it back.
      this.nonces.admit({ ...transaction, nonce: transaction.nonce - 1 });
      const message = `the sender already has ${this.maxPerSender} pending transactions: wait for a block`;
      return refusalResult({ code: "pending", message });
    }
    return { code: CODES.ok, gasWanted: transaction.chiSupplied };
  }

  nextNonce(sender: string): number {
    const committed = this.chain.state.nextNonce(sender);
    return Math.max(committed, this.nonces.next(sender) ?? 0, this.unchecked.next(sender) ?? 0);
  }

  afterCommit(): void {
    this.unchecked = this.nonces;
    this.nonces = new PendingNonces();
  }

  clear(): void {
    this.nonces.clear();
    this.unchecked.clear();
  }
}
