import { LRUCache } from "lru-cache";
import { hexDigest, toHex } from "../bytes.js";
import type { Pool } from "../parallel/pool.js";
import { ReadingBatch } from "../parallel/reading.js";
import {
  decodeTransaction,
  isRefusal,
  MAX_TRANSACTION_BYTES,
  type Reading,
  type Refusal,
  readTransaction,
} from "./wire.js";

export interface TransactionHash {
  /** SHA-256 by default. */
  digest?(bytes: Uint8Array): Uint8Array;
  /** Upper-case hexadecimal by default. */
  format?(digest: Uint8Array): string;
}

const MOST_IN_BATCH = { count: 256, bytes: 4 << 20 };
/** Fewer transactions than this are read sooner than a worker wakes. */
const LEAST_BATCH = 4;
const REMEMBERED = { max: 100_000, maxSize: 128 << 20 };

/** A transaction that may still be with a worker. */
export class Ticket {
  /** Where the reading will come from, and then the reading. */
  source: { bytes: Uint8Array } | { batch: ReadingBatch; index: number } | { reading: Reading | Refusal };
  readonly size: number;

  constructor(
    bytes: Uint8Array,
    readonly sha256: string,
  ) {
    this.source = { bytes };
    this.size = bytes.length;
  }

  redeem(): Reading | Refusal {
    const { source } = this;
    if ("reading" in source) return source.reading;
    const reading = "bytes" in source ? readTransaction(source.bytes) : source.batch.reading(source.index);
    this.source = { reading };
    return reading;
  }
}

/** Turns bytes into authentic transactions, reading and verifying each once however often a node asks about it. */
export class Intake {
  private readonly tickets = new LRUCache<string, Ticket>({
    ...REMEMBERED,
    sizeCalculation: (ticket) => 2 * ticket.size + 1,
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

  /** Sets the workers on the transactions. What is wanted for the "last" time is forgotten. */
  submit(transactions: readonly Uint8Array[], time: "again" | "last"): Ticket[] {
    let [waiting, waitingBytes] = [new Map<Ticket, Uint8Array>(), 0];
    const dispatch = (): void => {
      this.dispatch(waiting, time);
      [waiting, waitingBytes] = [new Map(), 0];
    };
    const tickets = transactions.map((bytes) => {
      const sha256 = hexDigest(bytes);
      const known = this.tickets.get(sha256);
      if (known && time === "last") this.tickets.delete(sha256);
      if (known) return known;
      const ticket = new Ticket(bytes, sha256);
      if (bytes.length > MAX_TRANSACTION_BYTES || bytes.length % 2 === 1) return ticket;
      if (time === "again") this.tickets.set(sha256, ticket);
      waiting.set(ticket, bytes);
      waitingBytes += bytes.length;
      if (waiting.size === MOST_IN_BATCH.count || waitingBytes >= MOST_IN_BATCH.bytes) dispatch();
      return ticket;
    });
    dispatch();
    return tickets;
  }

  /** A transaction that the pool has admitted. If it has been forgotten here, it is read without being verified again. */
  recall(bytes: Uint8Array): Reading | Refusal {
    const known = this.tickets.get(hexDigest(bytes));
    if (known) return known.redeem();
    const transaction = decodeTransaction(bytes);
    return isRefusal(transaction) ? transaction : { transaction, spelling: "plain" };
  }

  private dispatch(waiting: ReadonlyMap<Ticket, Uint8Array>, time: "again" | "last"): void {
    if (waiting.size < LEAST_BATCH || this.pool.size === 0) {
      // The caller's bytes may be a view of a much larger buffer, or be reused, so a ticket that stays has a copy.
      if (time === "again") for (const [ticket, bytes] of waiting) ticket.source = { bytes: Buffer.from(bytes) };
      return;
    }
    const batch = ReadingBatch.of([...waiting.values()]);
    for (const [index, ticket] of [...waiting.keys()].entries()) ticket.source = { batch, index };
    this.pool.broadcast({ kind: "verify", memory: batch.memory });
  }
}
