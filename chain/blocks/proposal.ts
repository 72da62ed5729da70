import type { ReadableState } from "../store/state.js";
import {
  checkBlockChi,
  checkNonce,
  checkPolicy,
  checkTerms,
  PendingNonces,
  type Terms,
} from "../transactions/admission.js";
import type { Ticket } from "../transactions/intake.js";
import { isRefusal, type Refusal, type Transaction } from "../transactions/wire.js";

/** One block in this many is filled in the order of arrival, so that a large reservation gets its turn too. */
const ARRIVAL_PERIOD = 8;

/** Judges the transactions of a block in order without executing them, and so without regard to balances. */
class Proposal {
  private readonly nonces = new PendingNonces();
  private chiTaken = 0;

  constructor(
    private readonly state: ReadableState,
    private readonly terms: Terms,
  ) {}

  add(transaction: Transaction): Refusal | undefined {
    const refusal =
      checkNonce(transaction, this.state, this.nonces) ??
      checkBlockChi(transaction, this.terms.parameters, this.chiTaken);
    if (refusal) return refusal;
    this.nonces.admit(transaction);
    this.chiTaken += transaction.chiSupplied;
    return undefined;
  }
}

/** The first reason why a block may not hold these transactions, if there is one. */
export function judgeProposal(
  tickets: readonly Ticket[],
  state: ReadableState,
  terms: Terms,
): (Refusal & { index: number }) | undefined {
  const proposal = new Proposal(state, terms);
  for (const [index, ticket] of tickets.entries()) {
    const reading = ticket.redeem();
    const refusal = isRefusal(reading) ? reading : (checkTerms(reading, terms) ?? proposal.add(reading.transaction));
    if (refusal) return { ...refusal, index };
  }
  return undefined;
}

/**
 * The indices of the transactions that make up the block at a height.
 *
 * A block's cap is on the chi that is reserved, and what is reserved and not used costs nothing. So room is not given
 * out by arrival, but by fair queueing: each transaction has the share of the block, in chi or in bytes, that its
 * sender has asked for up to and including it, and the least shares go first. To keep a transaction out, others must
 * fill the block from accounts that each ask for less than it does, and each must hold the price of what it reserves.
 */
export function chooseProposal(
  tickets: readonly Ticket[],
  state: ReadableState,
  terms: Terms,
  { height, maxBytes }: { height: number; maxBytes: number },
): Set<number> {
  const maxChi = terms.parameters.maxBlockChi ?? Number.POSITIVE_INFINITY;
  const shares = new Map<string, number>();
  const candidates = tickets.flatMap((ticket, index) => {
    const { size } = ticket;
    const reading = ticket.redeem();
    if (isRefusal(reading) || checkTerms(reading, terms) || checkPolicy(reading, size)) return [];
    const { transaction } = reading;
    const share = (shares.get(transaction.sender) ?? 0) + Math.max(transaction.chiSupplied / maxChi, size / maxBytes);
    shares.set(transaction.sender, share);
    return [{ index, transaction, size, share }];
  });
  if (height % ARRIVAL_PERIOD !== 0) candidates.sort((first, second) => first.share - second.share);

  const proposal = new Proposal(state, terms);
  const chosen = new Set<number>();
  let bytesTaken = 0;
  for (const { index, transaction, size } of candidates) {
    if (bytesTaken + size > maxBytes || proposal.add(transaction)) continue;
    bytesTaken += size;
    chosen.add(index);
  }
  return chosen;
}
