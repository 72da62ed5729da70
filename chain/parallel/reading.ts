import type { Refusal } from "../transactions/wire.js";
import {
  BAD_SIGNATURE,
  isRefusal,
  type Reading,
  readTransaction,
  SPELLINGS,
  splitPayload,
} from "../transactions/wire.js";

const SIGNATURE_DIGITS = 128;

/** A verdict from `GOOD` on is the index of a spelling. */
const [UNKNOWN, MISSHAPEN, FORGED, GOOD] = [0, 1, 2, 3];

/**
 * Transactions in shared memory, which any thread may take its turn at reading and verifying. No thread ever waits for
 * another, so a slow or dead worker costs only time. Two that read the same transaction write the same bytes.
 *
 *     32-bit words: count, next to claim, `count` verdicts, `count` sizes of findings, `count + 1` offsets
 *     for each:     its bytes, then half as many for the finding, which is its signature and the payload that was signed
 */
export class ReadingBatch {
  private readonly count: number;
  private readonly claims: Int32Array;
  private readonly verdicts: Int32Array;
  private readonly sizes: Int32Array;
  private readonly offsets: Int32Array;
  private readonly bytes: Buffer;

  constructor(readonly memory: SharedArrayBuffer) {
    this.count = new Int32Array(memory, 0, 1)[0];
    this.claims = new Int32Array(memory, 4, 1);
    this.verdicts = new Int32Array(memory, 8, this.count);
    this.sizes = new Int32Array(memory, 8 + 4 * this.count, this.count);
    this.offsets = new Int32Array(memory, 8 + 8 * this.count, this.count + 1);
    this.bytes = Buffer.from(memory);
  }

  /** Each transaction's length must be even. */
  static of(transactions: readonly Uint8Array[]): ReadingBatch {
    let offset = 12 + 12 * transactions.length;
    const memory = new SharedArrayBuffer(transactions.reduce((size, { length }) => size + 1.5 * length, offset));
    new Int32Array(memory, 0, 1)[0] = transactions.length;
    const batch = new ReadingBatch(memory);
    batch.offsets[0] = offset;
    for (const [index, bytes] of transactions.entries()) {
      batch.bytes.set(bytes, offset);
      offset += 1.5 * bytes.length;
      batch.offsets[index + 1] = offset;
    }
    return batch;
  }

  /** Reads until nothing is left to claim. */
  work(): void {
    while (this.readNext());
  }

  reading(index: number): Reading | Refusal {
    while (Atomics.load(this.verdicts, index) === UNKNOWN) {
      if (!this.readNext()) this.readAt(index);
    }
    const verdict = Atomics.load(this.verdicts, index);
    if (verdict === FORGED) return BAD_SIGNATURE;
    // Such a refusal is rare and comes before the signature, so its message is found again here.
    if (verdict === MISSHAPEN) return readTransaction(this.input(index));
    const start = this.findingOf(index);
    const signature = this.bytes.toString("latin1", start, start + SIGNATURE_DIGITS);
    const payload = this.bytes.toString("utf8", start + SIGNATURE_DIGITS, start + this.sizes[index]);
    return { transaction: splitPayload(payload, signature), spelling: SPELLINGS[verdict - GOOD] };
  }

  private findingOf(index: number): number {
    return this.offsets[index + 1] - (this.offsets[index + 1] - this.offsets[index]) / 3;
  }

  private input(index: number): Buffer {
    return this.bytes.subarray(this.offsets[index], this.findingOf(index));
  }

  private readNext(): boolean {
    const index = Atomics.add(this.claims, 0, 1);
    if (index < this.count) this.readAt(index);
    return index < this.count;
  }

  private readAt(index: number): void {
    const reading = readTransaction(this.input(index));
    if (isRefusal(reading)) {
      Atomics.store(this.verdicts, index, reading === BAD_SIGNATURE ? FORGED : MISSHAPEN);
      return;
    }
    const { signature, payload } = reading.transaction;
    const finding = signature + payload;
    const start = this.findingOf(index);
    // The signed form is never longer than the text that it was read from.
    this.sizes[index] = this.bytes.write(finding, start, this.offsets[index + 1] - start);
    Atomics.store(this.verdicts, index, GOOD + SPELLINGS.indexOf(reading.spelling));
  }
}
