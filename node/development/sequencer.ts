import { createHash } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { type Chain, Turns } from "../../chain/index.js";
import {
  type Application,
  CODES,
  type Request,
  type Response,
  type TransactionResult,
  toHex,
  toTimestamp,
} from "../abci/index.js";
import { NodeError } from "../errors.js";
import { MAX_BLOCK_BYTES } from "../genesis.js";
import type { Settings } from "../settings.js";
import type { Clock } from "./clock.js";
import { RpcError } from "./parameters.js";
import type { BlockStore, StoredBlock, StoredTransaction } from "./store.js";

/** Transactions that arrive within this time of the first share its block. */
const BATCH_MILLISECONDS = 2;

export interface Submission {
  hash: string;
  check: TransactionResult;
  /** Absent if the check failed. A transaction that is evicted has the height 0, and the reason as its result. */
  outcome?: Promise<Outcome>;
}

type Outcome = Pick<StoredTransaction, "height" | "result">;
type Header = Pick<StoredBlock, "height" | "time" | "hash">;

/** Takes CometBFT's place on a development chain: it keeps a pool, and makes a block of each batch in it. */
export class Sequencer {
  private readonly pool = new Map<string, { bytes: Uint8Array; settle(outcome: Outcome): void }>();
  private poolBytes = 0;
  /** No transaction is checked between a commit and the end of its recheck. */
  private readonly checking = new Turns();
  /** Blocks are made one at a time, and a test steers the chain only between them. */
  private readonly making = new Turns();
  private producing: Promise<void> | undefined;
  private stopped = false;
  private readonly chain: Chain;
  private readonly application: Application;
  private readonly store: BlockStore;
  private readonly clock: Clock;

  constructor(
    parts: { chain: Chain; application: Application; store: BlockStore; clock: Clock },
    private readonly limits: Settings["mempool"],
    private readonly observer: { made(block: StoredBlock): void; failed(error: Error): void },
  ) {
    ({ chain: this.chain, application: this.application, store: this.store, clock: this.clock } = parts);
  }

  get pending(): { count: number; bytes: number } {
    return { count: this.pool.size, bytes: this.poolBytes };
  }

  /** A block is stored before it is committed, so the history may be ahead of the state. It is never behind. */
  async start(genesis: Request<"initChain">): Promise<void> {
    if (!this.chain.state.hasBlock()) await this.application.call("initChain", genesis);
    for (let block = this.nextStored(); block; block = this.nextStored()) {
      const txs = this.store.transactionsAt(block.height).map(({ bytes }) => bytes);
      if (toHex((await this.finalize(block, txs)).appHash) !== block.root) {
        throw new NodeError(`the stored block ${block.height} does not follow from this genesis and state`);
      }
      await this.application.call("commit", {});
    }
    const base = this.store.earliest()?.height ?? 0;
    if (base > this.chain.head!.height) throw new NodeError(`the state is older than the earliest block, ${base}`);
    // A clock that a test has put forward goes on from the last block.
    this.clock.ahead = Math.max(this.chain.head!.time.getTime() - Date.now(), 0);
    // Clients expect a latest block, and a new or restored state has none.
    if (!this.store.block(this.chain.head!.height)) await this.makeBlock([]);
  }

  submit(bytes: Uint8Array): Promise<Submission> {
    return this.checking.take(async () => {
      const hash = this.chain.hashOf(bytes);
      this.demandRoom(hash, bytes.length);
      const check = await this.application.call("checkTx", { tx: bytes, recheck: false });
      if (check.code !== CODES.ok) return { hash, check };
      const outcome = new Promise<Outcome>((settle) => this.pool.set(hash, { bytes, settle }));
      this.poolBytes += bytes.length;
      this.producing ??= this.produce().catch(this.observer.failed);
      return { hash, check, outcome };
    });
  }

  /** What the pool has accepted still gets its block. */
  async stop(): Promise<void> {
    this.stopped = true;
    await this.checking.idle();
    await this.producing;
    await this.making.idle();
  }

  between<T>(operation: () => T | Promise<T>): Promise<T> {
    if (this.stopped) return Promise.reject(new RpcError("internal", "the node is stopping"));
    return this.making.take(operation);
  }

  makeEmptyBlock(): Promise<void> {
    return this.between(() => this.makeBlock([]));
  }

  /**
   * Call it `between` blocks. The state goes back first: if the node dies then, it runs the stored blocks again, as if
   * nothing had been asked.
   */
  revert(height: number): Promise<void> {
    return this.checking.take(async () => {
      if (!this.store.block(height))
        throw new RpcError("internal", `block ${height} has been pruned: raise blocks_to_keep`);
      await this.chain.revert(height);
      this.store.removeAbove(height);
      this.application.forgetPending();
      const result = { code: CODES.nonce, log: "the chain has returned to a snapshot" };
      for (const hash of this.pool.keys()) this.remove(hash, { height: 0, result });
    });
  }

  /** Clients match on CometBFT's words for these. */
  private demandRoom(hash: string, length: number): void {
    const { size, max_txs_bytes, max_tx_bytes } = this.limits;
    const largest = Math.min(max_tx_bytes, MAX_BLOCK_BYTES);
    if (this.stopped) throw new RpcError("internal", "the node is stopping");
    if (length > largest) throw new RpcError("internal", `Tx too large. Max size is ${largest}, but got ${length}`);
    // CometBFT remembers only what succeeded, so a transaction that a block refused can be sent again.
    if (this.pool.has(hash) || this.store.transaction(hash)?.result.code === CODES.ok)
      throw new RpcError("internal", "tx already exists in cache");
    if (this.pool.size >= size || this.poolBytes + length > max_txs_bytes) {
      throw new RpcError(
        "internal",
        `mempool is full: it holds at most ${size} transactions and ${max_txs_bytes} bytes`,
      );
    }
  }

  private async produce(): Promise<void> {
    do {
      await setTimeout(BATCH_MILLISECONDS);
      await this.making.take(async () => {
        const txs = Array.from(this.pool.values(), ({ bytes }) => bytes);
        if (txs.length === 0) return;
        await this.makeBlock(
          (await this.application.call("prepareProposal", { txs, maxTxBytes: MAX_BLOCK_BYTES })).txs,
        );
      });
    } while (this.pool.size > 0);
    this.producing = undefined;
  }

  private async makeBlock(txs: Uint8Array[]): Promise<void> {
    const head = this.chain.head!;
    const height = head.height + 1;
    const time = this.clock.after(head.time);
    const hashes = txs.map((bytes) => this.chain.hashOf(bytes));
    const previous = {
      previousHash: this.chain.state.hasBlock() ? head.blockHash : "",
      previousRoot: toHex(head.root),
    };
    const hash = toHex(
      createHash("sha256")
        .update(JSON.stringify([height, time, previous, hashes]))
        .digest(),
    );

    const { results, events, appHash } = await this.finalize({ height, time, hash }, txs);
    const executed = txs.map((bytes, index) => ({ hash: hashes[index], height, index, bytes, result: results[index] }));
    const block = { height, time, hash, ...previous, root: toHex(appHash), events };
    this.store.add(block, executed);
    await this.checking.take(async () => {
      const { retainHeight } = await this.application.call("commit", {});
      for (const transaction of executed) this.remove(transaction.hash, transaction);
      for (const [hash, { bytes }] of this.pool) {
        const result = await this.application.call("checkTx", { tx: bytes, recheck: true });
        if (result.code !== CODES.ok) this.remove(hash, { height: 0, result });
      }
      this.store.removeBelow(retainHeight);
    });
    this.observer.made(block);
  }

  private finalize({ height, time, hash }: Header, txs: Uint8Array[]): Promise<Response<"finalizeBlock">> {
    const request = { txs, height, time: toTimestamp(new Date(time)), hash: Buffer.from(hash, "hex") };
    return this.application.call("finalizeBlock", request);
  }

  private nextStored(): StoredBlock | undefined {
    return this.store.block(this.chain.head!.height + 1);
  }

  private remove(hash: string, outcome: Outcome): void {
    const { bytes, settle } = this.pool.get(hash)!;
    this.pool.delete(hash);
    this.poolBytes -= bytes.length;
    settle(outcome);
  }
}
