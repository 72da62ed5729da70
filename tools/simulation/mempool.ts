// CometBFT's pool for one application, and what the application owes to those who use it. The expectations come from
// the pool's real contents and from committed state, never from the application's own record of pending nonces.
import { type Application, CODES, LEASE_MS } from "../../node/index.js";
import { demand } from "./fault.js";
import type { Account, Sent } from "./traffic.js";

export const MAX_PENDING_PER_SENDER = 6;

export interface Ledger {
  nextNonce(account: Account): number;
  /** Undefined on a chain without fees. */
  balance(account: Account): number | undefined;
  /** The chi that a unit buys in the next block. */
  rate(): number;
}

/** Checks that succeeded and did not put a transaction in line. The application cannot tell them from those that did. */
interface Doubt {
  strays: Sent[];
  /** Until then, or until the next commit, a stray may keep another transaction from its nonce. */
  until: number;
}

export class Mempool {
  entries: Sent[] = [];
  private readonly doubts = new Map<Account, Doubt>();
  /** Until when an account's next nonce may count a stray, even past a commit. */
  private readonly inflatedUntil = new Map<Account, number>();
  /** When each transaction that no recheck has seen yet was first checked. */
  private readonly leases = new Map<string, number>();

  constructor(
    private readonly name: string,
    private readonly application: Application,
    private readonly ledger: Ledger,
    private readonly clock: () => number,
  ) {}

  /** The nonce that follows the account's transactions in this pool. */
  nextNonce(account: Account): number {
    return this.ledger.nextNonce(account) + this.line(account).length;
  }

  /** A first check: by `broadcast`, which puts the transaction in the pool, or by /check_tx, which does not. */
  async offer(sent: Sent, way: "broadcast" | "check"): Promise<boolean> {
    if (way === "broadcast" && this.entries.some(({ bytes }) => bytes.equals(sent.bytes))) return false;
    const isNext = sent.nonce === this.nextNonce(sent.account);
    const isOwed = isNext && this.isOwedAdmission(sent);
    const { code, log } = await this.application.call("checkTx", { tx: sent.bytes, recheck: false });
    demand(code === CODES.ok || !isOwed, `${this.name} refused the payable ${describe(sent)}: ${log}`);
    if (code !== CODES.ok) return false;
    demand(sent.nonce >= this.ledger.nextNonce(sent.account), `${this.name} admitted the spent ${describe(sent)}`);
    const isInLine = this.line(sent.account).some(({ signature }) => signature === sent.signature);
    if (!this.leases.has(sent.signature)) this.leases.set(sent.signature, this.clock());
    if (way === "broadcast" ? !isNext : !isInLine) {
      const isHarmless = way === "check" && sent.nonce >= this.nextNonce(sent.account);
      this.doubt(sent, isHarmless ? this.clock() + LEASE_MS : Infinity);
    }
    if (way === "broadcast") this.entries.push(sent);
    return true;
  }

  /** Drops a block's transactions and rechecks the rest. `meanwhile` runs before each recheck. Gives the evicted. */
  async update(block: readonly Uint8Array[], meanwhile: () => Promise<void>): Promise<Sent[]> {
    const waiting = this.entries.filter(({ bytes }) => !block.some((included) => bytes.equals(included)));
    const evicted: Sent[] = [];
    this.entries = [];
    this.doubts.clear();
    this.leases.clear();
    for (const sent of waiting) {
      await meanwhile();
      const isGood = sent.nonce === this.nextNonce(sent.account) && this.isPayable(sent);
      const { code, log } = await this.application.call("checkTx", { tx: sent.bytes, recheck: true });
      demand(code === CODES.ok || !isGood, `${this.name} evicted the payable ${describe(sent)}: ${log}`);
      demand(code !== CODES.ok || isGood, `${this.name} kept the ${describe(sent)}, which cannot run`);
      (isGood ? this.entries : evicted).push(sent);
    }
    return evicted;
  }

  /** A nonce that is too low makes a client sign a rival to its own transaction, and one too high is refused. */
  async checkNextNonce(account: Account): Promise<void> {
    const path = `/get_next_nonce/${account.publicKey}`;
    const { value } = await this.application.call("query", { path, height: 0, prove: false });
    const [given, expected, now] = [Number(String(value)), this.nextNonce(account), this.clock()];
    const doubt = this.doubts.get(account);
    if (doubt?.until === Infinity) return;
    const hasLapsed = this.line(account).some(({ signature }) => now >= (this.leases.get(signature) ?? now) + LEASE_MS);
    const fits = given < expected ? hasLapsed : given === expected || now < (this.inflatedUntil.get(account) ?? 0);
    demand(fits, `${this.name} gives the next nonce ${given}, but its pool leads up to ${expected}`);
  }

  /** The account's transactions that can run one after another. */
  private line(account: Account): Sent[] {
    let next = this.ledger.nextNonce(account);
    return this.entries.filter((sent) => sent.account === account && sent.nonce === next && ++next);
  }

  private isPayable({ account, chi }: Sent): boolean {
    return (this.ledger.balance(account) ?? Infinity) >= chi / this.ledger.rate();
  }

  private isOwedAdmission(sent: Sent): boolean {
    const line = [...this.line(sent.account), sent];
    const { strays = [], until = 0 } = this.doubts.get(sent.account) ?? {};
    const isRival = (stray: Sent): boolean =>
      stray.nonce <= sent.nonce && !line.some(({ signature }) => signature === stray.signature);
    const isContested = this.clock() < until && strays.some(isRival);
    return !sent.isCopy && !isContested && line.length <= MAX_PENDING_PER_SENDER && this.isPayable(sent);
  }

  private doubt(stray: Sent, until: number): void {
    const { strays = [], until: earlier = 0 } = this.doubts.get(stray.account) ?? {};
    this.doubts.set(stray.account, { strays: [...strays, stray], until: Math.max(until, earlier) });
    this.inflatedUntil.set(stray.account, this.clock() + LEASE_MS);
  }
}

export function describe({ account, nonce }: Sent): string {
  return `transaction ${nonce} of ${account.publicKey.slice(0, 8)}`;
}
