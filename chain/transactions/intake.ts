import { LRUCache } from "lru-cache";
import { hexDigest, toHex } from "../bytes.js";
import type { Pool } from "../parallel/pool.js";
import { SignatureBatch } from "../parallel/signatures.js";
import { authenticate, decodeTransaction, isRefusal, type Refusal, type Transaction } from "./wire.js";

export interface TransactionHash {
  /** SHA-256 by default. */
  digest?(bytes: Uint8Array): Uint8Array;
  /** Upper-case hexadecimal by default. */
  format?(digest: Uint8Array): string;
}

const BATCH_SIZE = 256;
/** Fewer signatures than this are verified sooner than a worker wakes. */
const LEAST_BATCH = 4;
const REMEMBERED = { max: 100_000, maxSize: 128 << 20 };

/** A transaction whose signature may still be with a worker. */
export class Ticket {
  batch: SignatureBatch | undefined;
  index = 0;
  private verdict: Transaction | Refusal | undefined;

  constructor(
    readonly bytes: Uint8Array,
    readonly sha256: string,
    readonly sent: Transaction | Refusal,
  ) {}

  redeem(): Transaction | Refusal {
    if (isRefusal(this.sent)) return this.sent;
    this.verdict ??= authenticate(this.bytes, this.sent, this.batch?.isGood(this.index));
    this.batch = undefined;
    return this.verdict;
  }
}

/** Turns bytes into authentic transactions, verifying each signature once however often a node asks about it. */
export class Intake {
  private readonly tickets = new LRUCache<string, Ticket>({
    ...REMEMBERED,
    sizeCalculation: (ticket) => 2 * ticket.bytes.length + 1,
  });

  constructor(
    private readonly pool: Pool,
    private readonly hash: TransactionHash = {},
  ) {}

  hashOf(bytes: Uint8Array, sha256?: string): string {
    const { digest, format } = this.hash;
    const hex = digest ? toHex(digest(bytes)) : (sha256 ?? hexDigest(bytes));
    return format ? format(Buffer.from(hex, "hex")) : hex.toUpperCase();
  }

  /** Sets the workers on the signatures. What is wanted for the "last" time is forgotten. */
  submit(transactions: readonly Uint8Array[], time: "again" | "last"): Ticket[] {
    let waiting: Ticket[] = [];
    const tickets = transactions.map((bytes) => {
      const sha256 = hexDigest(bytes);
      const known = this.tickets.get(sha256);
      if (known && time === "last") this.tickets.delete(sha256);
      if (known) return known;
      const sent = decodeTransaction(bytes);
      if (isRefusal(sent)) return new Ticket(bytes, sha256, sent);
      // A copy is remembered, as the caller's bytes may be a view of a much larger buffer, or be reused.
      const ticket = new Ticket(time === "again" ? Buffer.from(bytes) : bytes, sha256, sent);
      if (time === "again") this.tickets.set(sha256, ticket);
      if (waiting.push(ticket) === BATCH_SIZE) {
        this.dispatch(waiting);
        waiting = [];
      }
      return ticket;
    });
    this.dispatch(waiting);
    return tickets;
  }

  private dispatch(tickets: readonly Ticket[]): void {
    if (tickets.length < LEAST_BATCH || this.pool.size === 0) return;
    const batch = SignatureBatch.of(tickets.map((ticket) => ticket.sent as Transaction));
    for (const [index, ticket] of tickets.entries()) {
      ticket.batch = batch;
      ticket.index = index;
    }
    this.pool.broadcast({ kind: "verify", memory: batch.memory });
  }
}
