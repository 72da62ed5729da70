import type { Call, Environment } from "../../vm/index.js";
import type { Attempt } from "../blocks/runner.js";
import type { ByteString } from "../bytes.js";
import type { Overlay } from "../store/overlay.js";
import { Board } from "./board.js";
import type { Pool } from "./pool.js";

export type SpeculationMode = "auto" | "always" | "never";

export interface SpeculationJob {
  kind: "speculate";
  serial: number;
  /** The root of the committed state that the block starts from. */
  root: ByteString;
  environment: Environment;
  rules: number;
  /** By place in the block; undefined for what is not worth trying. */
  calls: (Call | undefined)[];
  memory: SharedArrayBuffer;
}

/** Gas is about a nanosecond. Below this, passing a transaction between threads costs much of what it saves. */
const WORTHWHILE_GAS = 60_000;
const LEAST_REMAINING_GAS = 1_000_000;
/** The weight of the latest transaction in the running averages. */
const SMOOTHING = 1 / 8;
/** The share of gas spent in independent transactions at which workers start, and that at which they stop. */
const START_SHARE = 0.5;
const STOP_SHARE = 0.2;
const MAX_STARTS = 4;

/**
 * Speculation on one block. The main thread executes from the front, in order, while workers execute from the back
 * against the committed state. A transaction's receipt follows from what it reads, so a worker's attempt stands if
 * the block has not changed any of that by its turn; otherwise the main thread executes it again.
 *
 * The main thread sees, of each transaction that it executes, what it cost and whether an attempt would have stood.
 * That decides when the workers start and stop.
 */
export class Speculation {
  speculated = 0;
  accepted = 0;
  private readonly serial: number;
  private readonly attempts = new Map<number, Attempt>();
  private board: Board | undefined;
  private running = false;
  private starts = 0;
  private startedAt = { time: 0, index: 0 };
  private weight = 0;
  private gas = 0;
  private independentGas = 0;

  constructor(
    private readonly pool: Pool,
    private readonly mode: SpeculationMode,
    private readonly overlay: Overlay,
    private readonly length: number,
    private readonly plan: (first: number) => Pick<SpeculationJob, "root" | "environment" | "rules" | "calls">,
  ) {
    this.serial = pool.nextSerial();
  }

  /** In the mode "always", has the workers attempt the whole block first. */
  async begin(): Promise<void> {
    if (this.mode !== "always" || this.pool.size === 0) return;
    this.start(0);
    await this.pool.idle();
  }

  /** A worker's attempt at a transaction, if there is one and it stands. */
  take(index: number): Attempt | undefined {
    if (!this.board || this.board.claim(index)) return undefined;
    if (this.running && !this.attempts.has(index)) {
      // Waiting longer than a transaction or two would be worse than doing it again.
      const pace = (performance.now() - this.startedAt.time) / (index - this.startedAt.index + 1);
      this.board.wait(index, 2 * pace);
    }
    if (!this.attempts.has(index)) this.pool.collect(this.serial, this.attempts);
    const attempt = this.attempts.get(index);
    if (!attempt) return undefined;
    this.attempts.delete(index);
    this.speculated++;
    const stands =
      this.isIndependent(attempt) &&
      attempt.scans.every(([prefix, after, found]) => this.overlay.nextKey(prefix, after) === found);
    if (stands) this.accepted++;
    return stands ? attempt : undefined;
  }

  /** Learns from a transaction, before its writes are applied. */
  observe(index: number, attempt: Attempt, gas: number): void {
    if (this.mode !== "auto" || this.pool.size === 0) return;
    const useful = gas >= WORTHWHILE_GAS && this.isIndependent(attempt) ? gas : 0;
    this.weight += SMOOTHING * (1 - this.weight);
    this.gas += SMOOTHING * (gas - this.gas);
    this.independentGas += SMOOTHING * (useful - this.independentGas);
    const share = this.independentGas / this.gas;
    if (this.running) {
      if (share < STOP_SHARE) this.stop();
      return;
    }
    // The next transaction is the main thread's in any case.
    const remainingGas = ((this.length - index - 2) * this.independentGas) / this.weight;
    if (share >= START_SHARE && remainingGas >= LEAST_REMAINING_GAS && this.starts < MAX_STARTS) this.start(index + 1);
  }

  stop(): void {
    if (this.board) this.board.stopped = true;
    this.running = false;
  }

  private start(first: number): void {
    const plan = this.plan(first);
    this.board ??= Board.of(this.length);
    this.board.stopped = false;
    this.running = true;
    this.starts++;
    this.startedAt = { time: performance.now(), index: first };
    this.pool.broadcast({ kind: "speculate", serial: this.serial, memory: this.board.memory, ...plan });
  }

  private isIndependent({ reads }: Attempt): boolean {
    return !reads.some((key) => this.overlay.writes.has(key));
  }
}
