import { verify } from "../../vm/platform/index.js";
import type { Transaction } from "../transactions/wire.js";

const KEY_BYTES = 32;
const HEADER_BYTES = KEY_BYTES + 64;
const [UNKNOWN, GOOD, BAD] = [0, 1, 2];

/**
 * Signatures in shared memory, which any thread may take its turn at. No thread ever waits for another, so a slow or
 * dead worker costs only time.
 *
 *     32-bit words: count, next to claim, `count` verdicts, `count + 1` offsets; then for each: key, signature, message
 */
export class SignatureBatch {
  private readonly count: number;
  private readonly claims: Int32Array;
  private readonly verdicts: Int32Array;
  private readonly offsets: Int32Array;

  constructor(readonly memory: SharedArrayBuffer) {
    this.count = new Int32Array(memory, 0, 1)[0]!;
    this.claims = new Int32Array(memory, 4, 1);
    this.verdicts = new Int32Array(memory, 8, this.count);
    this.offsets = new Int32Array(memory, 8 + 4 * this.count, this.count + 1);
  }

  static of(transactions: readonly Transaction[]): SignatureBatch {
    let offset = 12 + 8 * transactions.length;
    const size = transactions.reduce((sum, { payload }) => sum + HEADER_BYTES + Buffer.byteLength(payload), offset);
    const memory = new SharedArrayBuffer(size);
    new Int32Array(memory, 0, 1)[0] = transactions.length;
    const batch = new SignatureBatch(memory);
    const bytes = Buffer.from(memory);
    batch.offsets[0] = offset;
    for (const [index, { sender, signature, payload }] of transactions.entries()) {
      offset += bytes.write(sender, offset, "hex");
      offset += bytes.write(signature, offset, "hex");
      offset += bytes.write(payload, offset);
      batch.offsets[index + 1] = offset;
    }
    return batch;
  }

  /** Verifies until nothing is left to claim. */
  work(): void {
    while (this.verifyNext());
  }

  isGood(index: number): boolean {
    while (Atomics.load(this.verdicts, index) === UNKNOWN) {
      if (!this.verifyNext()) this.verifyAt(index);
    }
    return Atomics.load(this.verdicts, index) === GOOD;
  }

  private verifyNext(): boolean {
    const index = Atomics.add(this.claims, 0, 1);
    if (index < this.count) this.verifyAt(index);
    return index < this.count;
  }

  private verifyAt(index: number): void {
    const start = this.offsets[index]!;
    const size = this.offsets[index + 1]! - start;
    // libsodium's binding does not take shared memory.
    const item = Buffer.allocUnsafe(size);
    item.set(new Uint8Array(this.memory, start, size));
    const good = verify(
      item.subarray(0, KEY_BYTES),
      item.subarray(HEADER_BYTES),
      item.subarray(KEY_BYTES, HEADER_BYTES),
    );
    Atomics.store(this.verdicts, index, good ? GOOD : BAD);
  }
}
