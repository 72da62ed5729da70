import { closeSync, fsyncSync, lstatSync, openSync, readSync, renameSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";

/** Makes a directory's entries durable, where the system lets a directory be opened. */
export function syncDirectory(directory: string): void {
  let descriptor: number;
  try {
    descriptor = openSync(directory, "r");
  } catch {
    return;
  }
  try {
    if (process.platform !== "win32") fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes a file durably. It appears whole or not at all, and a file that it replaces is kept until then. */
export function writeWhole(file: string, pieces: Iterable<Uint8Array | string>): void {
  const existing = lstatSync(file, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) {
    // A link, a device or a pipe is written through, and not replaced.
    writeTo(file, pieces, false);
    return;
  }
  const partial = `${file}.${process.pid}.partial`;
  try {
    writeTo(partial, pieces, true);
    renameSync(partial, file);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
  syncDirectory(dirname(file));
}

function writeTo(file: string, pieces: Iterable<Uint8Array | string>, durably: boolean): void {
  const descriptor = openSync(file, "w");
  try {
    for (const piece of pieces) writeAll(descriptor, piece);
    if (durably) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function writeAll(descriptor: number, piece: Uint8Array | string): void {
  const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
  for (let written = 0; written < bytes.length; ) written += patiently(() => writeSync(descriptor, bytes, written));
}

const PAUSE = new Int32Array(new SharedArrayBuffer(4));

/** Waits out a pipe that another process has made non-blocking. On Windows, the end of a pipe is an error. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(PAUSE, 0, 0, 0.2);
    }
  }
}

/** Reads what has arrived into the rest of a buffer, and gives its size: 0 at the end of the file. */
export function readSome(descriptor: number, buffer: Uint8Array, start: number): number {
  return patiently(() => readSync(descriptor, buffer, start, buffer.length - start, null));
}

/** The next `size` bytes, or fewer at the end of the file. */
export function readBytes(descriptor: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  let filled = 0;
  while (filled < size) {
    const count = readSome(descriptor, bytes, filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}
