import type { Parameters } from "../store/layout.js";
import type { ReadableState } from "../store/state.js";
import { checkBlockChi, checkNonce, checkTerms, PendingNonces } from "../transactions/admission.js";
import type { Ticket } from "../transactions/intake.js";
import { isRefusal, type Refusal } from "../transactions/wire.js";

/** Judges the transactions of a block in order without executing them, and so without regard to balances. */
export class Proposal {
  private readonly nonces = new PendingNonces();
  private chiTaken = 0;

  constructor(
    private readonly state: ReadableState,
    private readonly parameters: Parameters,
  ) {}

  add(ticket: Ticket): Refusal | undefined {
    const transaction = ticket.redeem();
    if (isRefusal(transaction)) return transaction;
    const refusal =
      checkTerms(transaction, this.parameters) ??
      checkNonce(transaction, this.state, this.nonces) ??
      checkBlockChi(transaction, this.parameters, this.chiTaken);
    if (refusal) return refusal;
    this.nonces.admit(transaction);
    this.chiTaken += transaction.chiSupplied;
    return undefined;
  }
}
