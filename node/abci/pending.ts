// The application cannot see CometBFT's pool. A first CheckTx may come from /check_tx, whose transaction never enters
// it, and may come at any moment, even between a commit and its rechecks. Only a recheck proves that a transaction is
// in the pool. So a recheck is judged by earlier rechecks alone, and a first check takes its nonce on lease:
//
//     first check ─▶ leased ── a recheck ──▶ held until the next commit
//                      └────── no recheck ─▶ free at the next commit, or when the lease ends
import {
  type Chain,
  decodeTransaction,
  isRefusal,
  type Outcome,
  PendingNonces,
  type Refusal,
  type Transaction,
} from "../../chain/index.js";
import type { TransactionResult } from "./messages.js";
import { CODES, refusalResult } from "./results.js";

/** A transaction in the pool brings on a block, and with it a recheck, well within this time. */
export const LEASE_MS = 10_000;
/** Nothing marks the end of the rechecks, and an empty pool has none. They are over after a silence this long. */
export const RECHECK_SILENCE_MS = 1000;
/** Far more than a pool holds. Beyond it, the senders who came first are forgotten until their rechecks. */
const MAX_CLAIMS = 200_000;

interface Claim {
  nonce: number;
  hash: string;
  signature: string;
  expires: number;
}

/** A sender's claims have consecutive nonces. */
type Claims = Map<string, Claim[]>;

export interface AdmissionOptions {
  maxPerSender: number;
  /** In milliseconds, from any start. */
  clock?: () => number;
}

/** Admits transactions to the consensus engine's pool, and knows which nonces are taken there. */
export class Admission {
  /** The genesis's `max_gas`, or -1. CometBFT drops a transaction that wants more, yet tells its sender of success. */
  maxGas = -1;
  private claims: Claims = new Map();
  private claimCount = 0;
  private rechecked = new PendingNonces();
  /** The claims before the last commit. They answer until the pool is rechecked, so that no client's nonce goes back. */
  private carried: Claims = new Map();
  private carriedUntil = 0;
  private readonly now: () => number;

  constructor(
    private readonly chain: Chain,
    private readonly options: AdmissionOptions,
  ) {
    this.now = options.clock ?? (() => performance.now());
  }

  check(bytes: Uint8Array, recheck: boolean): TransactionResult {
    // CometBFT takes transactions while it is still looking for a snapshot, and an exception would stop it.
    if (!this.chain.head) return refusalResult({ code: "chain", message: "the node has no state yet" });
    const { obstacle } = this.chain;
    if (obstacle) return refusalResult({ code: "chain", message: `the node is stopping: ${obstacle.message}` });
    const transaction = recheck ? this.recheck(bytes) : this.checkNew(bytes);
    if (isRefusal(transaction)) return refusalResult(transaction);
    const refusal = recheck ? undefined : this.refusalByLimits(transaction);
    if (refusal) return refusal;
    this.claim(transaction, this.chain.hashOf(bytes), recheck);
    return { code: CODES.ok, gasWanted: transaction.chiSupplied };
  }

  nextNonce(sender: string): number {
    const carried = this.now() < this.carriedUntil ? this.pastHeld(this.carried.get(sender)) : 0;
    return Math.max(this.chain.nextNonce(sender), this.pastHeld(this.claims.get(sender)), carried);
  }

  afterCommit(outcomes: readonly Outcome[]): void {
    const carried = this.claims;
    // A transaction that its block refused has left the pool without a recheck, and those behind it will follow.
    const refused = new Set(outcomes.flatMap(({ hash, refusal }) => (refusal ? hash : [])));
    for (const claims of refused.size > 0 ? carried.values() : []) {
      const first = claims.findIndex(({ hash }) => refused.has(hash));
      if (first >= 0) claims.length = first;
    }
    this.clear();
    this.carried = carried;
    this.carriedUntil = this.now() + RECHECK_SILENCE_MS;
  }

  clear(): void {
    this.claims = new Map();
    this.claimCount = 0;
    this.carried = new Map();
    this.rechecked = new PendingNonces();
  }

  private recheck(bytes: Uint8Array): Transaction | Refusal {
    this.carriedUntil = this.now() + RECHECK_SILENCE_MS;
    const verdict = this.chain.check(bytes, this.rechecked, { recheck: true });
    const evicted = isRefusal(verdict) ? decodeTransaction(bytes) : undefined;
    if (evicted && !isRefusal(evicted)) this.carried.delete(evicted.sender);
    return verdict;
  }

  private checkNew(bytes: Uint8Array): Transaction | Refusal {
    const pastAll = (sender: string): number => (this.claims.get(sender)?.at(-1)?.nonce ?? -1) + 1;
    const verdict = this.chain.check(bytes, new ExpectedNonces(pastAll));
    if (!isRefusal(verdict) || verdict.code !== "nonce") return verdict;
    const sent = decodeTransaction(bytes);
    if (isRefusal(sent) || !this.mayRetake(sent, bytes)) return verdict;
    return this.chain.check(bytes, new ExpectedNonces(() => sent.nonce));
  }

  /**
   * A claimed nonce is open to the same transaction, which may only have been checked before, and to any once the
   * lease has ended. So that nobody blocks a transaction by checking a respelt copy first, it is also open to the two
   * spellings of SDKs. Any other copy is refused, or copies could fill the pool.
   */
  private mayRetake(sent: Transaction, bytes: Uint8Array): boolean {
    const claims = this.claims.get(sent.sender);
    const claim = claims?.[sent.nonce - claims[0].nonce];
    if (!claim) return false;
    if (sent.nonce >= this.pastHeld(claims) || claim.hash === this.chain.hashOf(bytes)) return true;
    return claim.signature === sent.signature && claim.expires !== Infinity && isSpeltAsBySdks(sent, bytes);
  }

  private refusalByLimits({ sender, nonce, chiSupplied }: Transaction): TransactionResult | undefined {
    const { maxPerSender } = this.options;
    if (this.maxGas >= 0 && chiSupplied > this.maxGas) {
      const message = `chi_supplied is ${chiSupplied}, but the genesis's max_gas lets a block have ${this.maxGas}`;
      return refusalResult({ code: "chi", message });
    }
    if (nonce - this.chain.nextNonce(sender) < maxPerSender) return undefined;
    const message = `the sender already has ${maxPerSender} pending transactions: wait for a block`;
    return refusalResult({ code: "pending", message });
  }

  private claim({ sender, nonce, signature }: Transaction, hash: string, inPool: boolean): void {
    const now = this.now();
    const claims = this.claims.get(sender) ?? [];
    const index = nonce - (claims[0]?.nonce ?? nonce);
    const earlier: Claim | undefined = claims[index];
    const isRepeat = earlier?.signature === signature;
    if (isRepeat && !inPool && earlier.expires > now) return;
    // A slice of a string would keep the whole transaction's text in memory.
    const copy = Buffer.from(signature).toString();
    const claim = { nonce, hash, signature: copy, expires: inPool ? Infinity : now + LEASE_MS };
    this.claimCount -= claims.length;
    // A nonce lies apart from the claims only if it is checked while a commit moves the state on.
    const start = index >= 0 && index <= claims.length ? index : 0;
    claims.splice(start, isRepeat ? 1 : claims.length, claim);
    this.claimCount += claims.length;
    this.claims.set(sender, claims);
    if (this.claimCount > MAX_CLAIMS) this.forgetEarliest();
  }

  private forgetEarliest(): void {
    for (const [sender, { length }] of this.claims) {
      if (this.claimCount <= MAX_CLAIMS / 2) return;
      this.claims.delete(sender);
      this.claimCount -= length;
    }
  }

  /** The nonce that follows the last claim that still holds. */
  private pastHeld(claims: Claim[] = []): number {
    const now = this.now();
    return (claims.findLast(({ expires }) => expires > now)?.nonce ?? -1) + 1;
  }
}

/** Tells the chain which nonce to expect, and records nothing. */
class ExpectedNonces extends PendingNonces {
  constructor(private readonly expected: (sender: string) => number) {
    super();
  }

  override next(sender: string): number {
    return this.expected(sender);
  }

  override admit(): void {}
}

const STRING_OR_SEPARATOR = /"[^"\\]*(?:\\.[^"\\]*)*"|[,:]/g;

/** SDKs send the members in sorted order: compact, or with Python's space after each comma and colon. */
function isSpeltAsBySdks({ signature, payload }: Transaction, bytes: Uint8Array): boolean {
  const compact = `{"metadata":{"signature":"${signature}"},"payload":${payload}}`;
  const spaced = compact.replace(STRING_OR_SEPARATOR, (token) => (token.length === 1 ? `${token} ` : token));
  return [compact, spaced].some((text) => Buffer.from(Buffer.from(text).toString("hex"), "latin1").equals(bytes));
}
