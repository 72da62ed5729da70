import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

export function scratch() {
  const directory = mkdtempSync(join(tmpdir(), "kiln-chain-"));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function closedAfter<T extends { close(): Promise<void> }>(resource: T) {
  onTestFinished(() => resource.close());
  return resource;
}

export const hex = (bytes) => Buffer.from(bytes).toString("hex");

/** A seeded source of whole numbers below a bound. */
export function randomBelow(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
