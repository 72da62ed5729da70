import { hash } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Chain, type ChainOptions, type Genesis, type KeyPair, keyPair } from "../../chain/index.js";
import type { Goal } from "../goal.js";

export const CHAIN_ID = "bench";

export function keysOf(index: number): KeyPair {
  return keyPair(hash("sha256", `account ${index}`, "buffer"));
}

export interface Timing {
  /** Transactions a second. */
  rate: number;
  /** Microseconds of the main thread's time for each transaction. */
  execute: number;
  root: number;
  commit: number;
  /** Microseconds of processor time for each transaction, on all threads. */
  processor: number;
}

/** A chain in a directory of its own. It is on the project's disk, since the system's /tmp may be in memory. */
export class BenchChain {
  private constructor(
    readonly chain: Chain,
    private readonly directory: string,
  ) {}

  static async start(genesis: Omit<Genesis, "chainId">, options: ChainOptions = {}): Promise<BenchChain> {
    mkdirSync(".cache", { recursive: true });
    const directory = mkdtempSync(join(".cache", "blocks-"));
    const bench = new BenchChain(await Chain.open(directory, options), directory);
    await bench.chain.initialize({ chainId: CHAIN_ID, ...genesis });
    return bench;
  }

  /**
   * Takes blocks from their bytes to a durable commit. With `lookAhead` the chain is told of each block while it has
   * the one before, as a node's pool tells it; every signature is still verified within the time measured.
   */
  async run(blocks: Uint8Array[][], lookAhead = false): Promise<Timing> {
    const { chain } = this;
    const spent = { root: 0, commit: 0 };
    const usage = process.cpuUsage();
    const started = performance.now();
    if (lookAhead) chain.anticipate(blocks[0]!);
    for (const [index, transactions] of blocks.entries()) {
      if (lookAhead) chain.anticipate(blocks[index + 1] ?? []);
      const height = chain.head!.height + 1;
      const result = await chain.execute({ height, time: new Date(height * 1000), hash: `${height}`, transactions });
      const failed = result.outcomes.find((outcome) => outcome.refusal || outcome.receipt.status !== 0);
      if (failed) throw new Error(`a transaction did not succeed: ${JSON.stringify(failed)}`);
      const executed = performance.now();
      await chain.commit();
      spent.commit += performance.now() - executed;
      spent.root += result.statistics.rootMs;
    }
    const total = performance.now() - started;
    const { user, system } = process.cpuUsage(usage);
    const count = blocks.reduce((sum, { length }) => sum + length, 0);
    const each = (milliseconds: number): number => (1000 * milliseconds) / count;
    const execute = each(total - spent.root - spent.commit);
    return {
      rate: 1e6 / each(total),
      execute,
      root: each(spent.root),
      commit: each(spent.commit),
      processor: (user + system) / count,
    };
  }

  async close(): Promise<void> {
    await this.chain.close();
    rmSync(this.directory, { recursive: true });
  }
}

export function perSecond(rate: number): string {
  return `${Math.round(rate).toLocaleString("en-US")}/s`;
}

export function atLeast(least: number, figure: Omit<Goal, "goal" | "met">): Goal {
  return { ...figure, goal: `at least ${least}`, met: figure.measured >= least };
}
