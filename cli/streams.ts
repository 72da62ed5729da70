// Blocking reads and writes. A script's speed depends on them, and a step never waits for anything else.
import { readSync, writeSync } from "node:fs";
import { MOST_STEP_BYTES } from "../vm/index.js";

const CHUNK_BYTES = 256 * 1024;
const NEWLINE = 0x0a;
const pause = new Int32Array(new SharedArrayBuffer(4));

/** A pipe that another process has made non-blocking says "try again" instead of waiting. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(pause, 0, 0, 0.2);
    }
  }
}

export class LineTooLongError extends Error {}

/** Gives whole lines as soon as a read brings them. Each piece is good until the next is asked for. */
export function* readLines(descriptor: number): Generator<Uint8Array> {
  let buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  for (;;) {
    if (filled > MOST_STEP_BYTES) throw new LineTooLongError(`a step may be at most ${MOST_STEP_BYTES} bytes long`);
    if (filled === buffer.length) buffer = Buffer.concat([buffer], filled * 2);
    const count = patiently(() => readSync(descriptor, buffer, filled, buffer.length - filled, null));
    if (count === 0) break;
    const last = buffer.subarray(filled, filled + count).lastIndexOf(NEWLINE);
    const end = filled + last + 1;
    filled += count;
    if (last < 0) continue;
    yield buffer.subarray(0, end);
    filled = buffer.copy(buffer, 0, end, filled);
  }
  if (filled > 0) yield buffer.subarray(0, filled);
}

/** Gathers small writes. `beforeFlush` runs before any byte leaves. */
export class Output {
  readonly #buffer = Buffer.allocUnsafe(CHUNK_BYTES * 2);
  #filled = 0;

  constructor(
    private readonly descriptor: number,
    private readonly beforeFlush: () => void = () => {},
  ) {}

  write(bytes: Uint8Array): void {
    if (this.#filled + bytes.length > this.#buffer.length) this.flush();
    if (bytes.length > this.#buffer.length) this.#send(bytes);
    else {
      this.#buffer.set(bytes, this.#filled);
      this.#filled += bytes.length;
    }
  }

  flush(): void {
    const pending = this.#buffer.subarray(0, this.#filled);
    this.#filled = 0;
    this.#send(pending);
  }

  #send(bytes: Uint8Array): void {
    this.beforeFlush();
    for (let at = 0; at < bytes.length; ) at += patiently(() => writeSync(this.descriptor, bytes, at));
  }
}
