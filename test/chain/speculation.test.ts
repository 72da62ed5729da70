import { describe, expect, it } from "vitest";
import { Board } from "#dist/chain/parallel/board.js";
import { Speculation } from "#dist/chain/parallel/speculation.js";
import { Overlay } from "#dist/chain/store/overlay.js";

/** For each transaction of a block, whether the workers are running once it is done. */
function decisions(transactions: [gas: number, key: string][]) {
  let board: Board;
  const pool = { size: 1, nextSerial: () => 1, collect: () => {}, broadcast: (job) => (board = new Board(job.memory)) };
  const overlay = new Overlay({ get: () => undefined, nextKey: () => undefined });
  const speculation = new Speculation(pool, "auto", overlay, transactions.length, () => ({}));
  return transactions.map(([gas, key], index) => {
    speculation.observe(index, { reads: [key] }, gas);
    overlay.set(key, "1");
    return board !== undefined && !board.stopped;
  });
}

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe("the decision to speculate", () => {
  it("is never taken for light transactions, or for too little work", () => {
    expect(decisions(many(500, (index) => [15_000, `k${index}`]))).not.toContain(true);
    expect(decisions(many(5, (index) => [100_000, `k${index}`]))).not.toContain(true);
  });

  it("stands for heavy independent transactions", () => {
    expect(decisions(many(100, (index) => [1e6, `k${index}`]))).not.toContain(false);
  });

  it("is soon dropped on a hot key, and taken again when independent work follows", () => {
    const running = decisions([...many(100, () => [1e6, "hot"]), ...many(100, (index) => [1e6, `k${index}`])]);
    expect(running.slice(5, 100)).not.toContain(true);
    expect(running.slice(110)).not.toContain(false);
  });
});
