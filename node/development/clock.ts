import { RpcError } from "./parameters.js";

/** The last moment that a contract's `now` can show, less a day in which blocks can still follow it. */
const LATEST = Date.UTC(9999, 11, 30);

/** The development chain's time. It runs with the machine's clock, as far ahead of that as a test has put it. */
export class Clock {
  /** In milliseconds. */
  ahead = 0;

  now(): number {
    return Date.now() + this.ahead;
  }

  /** The time of a block that is made now, after one of this time. */
  after(previous: Date): number {
    return Math.max(this.now(), previous.getTime() + 1);
  }

  /** No block may be earlier than the one before it. */
  set(time: number, previous: Date): void {
    if (time > LATEST)
      throw new RpcError("parameters", `the clock goes no further than ${new Date(LATEST).toISOString()}`);
    if (time <= previous.getTime()) {
      throw new RpcError("parameters", `the time must be after that of the last block, ${previous.toISOString()}`);
    }
    this.ahead = time - Date.now();
  }
}
