import { createHash } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import type { Chain } from "../../chain/index.js";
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
import { MAX_BLOCK_BYTES } from "../init.js";
import type { Settings } from "../settings.js";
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
  private turn: Promise<unknown> = Promise.resolve();
  private producing: Promise<void> | undefined;
  private stopped = false;

  constructor(
    private readonly chain: Chain,
    private readonly application: Application,
    private readonly store: BlockStore,
    private readonly limits: Settings["mempool"],
    private readonly onError: (error: Error) => void,
  ) {}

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
    // Clients expect a latest block, and a new or restored state has none.
    if (!this.store.block(this.chain.head!.height)) await this.makeBlock([]);
  }

  submit(bytes: Uint8Array): Promise<Submission> {
    return this.inTurn(async () => {
      const hash = this.chain.hashOf(bytes);
      this.demandRoom(hash, bytes.length);
      const check = await this.application.call("checkTx", { tx: bytes, recheck: false });
      if (check.code !== CODES.ok) return { hash, check };
      const outcome = new Promise<Outcome>((settle) => this.pool.set(hash, { bytes, settle }));
      this.poolBytes += bytes.length;
      this.producing ??= this.produce().catch(this.onError);
      return { hash, check, outcome };
    });
  }

  /** What the pool has accepted still gets its block. */
  async stop(): Promise<void> {
    this.stopped = true;
    await this.turn;
    await this.producing;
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
      const txs = Array.from(this.pool.values(), ({ bytes }) => bytes);
      await this.makeBlock((await this.application.call("prepareProposal", { txs, maxTxBytes: MAX_BLOCK_BYTES })).txs);
    } while (this.pool.size > 0);
    this.producing = undefined;
  }

  private async makeBlock(txs: Uint8Array[]): Promise<void> {
    const head = this.chain.head!;
    const height = head.height + 1;
    const time = Math.max(Date.now(), head.time.getTime() + 1);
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
    this.store.add({ height, time, hash, ...previous, root: toHex(appHash), events }, executed);
    await this.inTurn(async () => {
      const { retainHeight } = await this.application.call("commit", {});
      for (const transaction of executed) this.remove(transaction.hash, transaction);
      for (const [hash, { bytes }] of this.pool) {
        const result = await this.application.call("checkTx", { tx: bytes, recheck: true });
        if (result.code !== CODES.ok) this.remove(hash, { height: 0, result });
      }
      this.store.removeBelow(retainHeight);
    });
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

  private inTurn<T>(operation: () => Promise<T>): Promise<T> {
    const result = this.turn.then(operation);
    this.turn = result.catch(() => undefined);
    return result;
  }
}
