import { type Database, open, type RootDatabase } from "lmdb";
import { ChainError, checkDataFile } from "../../chain/index.js";
import type { AbciEvent, TransactionResult } from "../abci/index.js";

/** Hashes are in upper-case hexadecimal, and the time is in milliseconds. */
export interface StoredBlock {
  height: number;
  time: number;
  hash: string;
  previousHash: string;
  /** The state's root before the block, which is what a header of CometBFT's carries. */
  previousRoot: string;
  root: string;
  events: AbciEvent[];
}

export interface StoredTransaction {
  hash: string;
  height: number;
  index: number;
  bytes: Uint8Array;
  result: TransactionResult;
}

const PAGE_TRANSACTIONS = 64;

type Place = [height: number, index: number];

/** The development chain's history, which CometBFT would otherwise keep. */
export class BlockStore {
  private readonly root: RootDatabase;
  private readonly blocks: Database<StoredBlock, number>;
  private readonly transactions: Database<StoredTransaction, Place>;
  private readonly places: Database<Place, string>;
  private readonly heights: Database<number, string>;

  constructor(private readonly directory: string) {
    checkDataFile(directory);
    this.root = open({ path: directory, noSubdir: false, overlappingSync: false });
    this.blocks = this.root.openDB({ name: "blocks" });
    this.transactions = this.root.openDB({ name: "transactions" });
    this.places = this.root.openDB({ name: "places" });
    this.heights = this.root.openDB({ name: "heights" });
    // The first release kept no table of blocks by their hashes.
    this.write(() => {
      for (const { value } of this.blocks.getRange({ reverse: true })) {
        if (this.heights.doesExist(value.hash)) break;
        this.heights.putSync(value.hash, value.height);
      }
    });
  }

  earliest(): StoredBlock | undefined {
    return [...this.blocks.getRange({ limit: 1 })][0]?.value;
  }

  block(height: number): StoredBlock | undefined {
    return this.blocks.get(height);
  }

  blockWithHash(hash: string): StoredBlock | undefined {
    const height = hash.length === 64 ? this.heights.get(hash) : undefined;
    return height === undefined ? undefined : this.block(height);
  }

  /** Those of a range of blocks, ends included. It holds nothing open, so its reader may take its time. */
  *transactionsBetween(first: number, last: number, reverse = false): Generator<StoredTransaction> {
    const [low, high]: Place[] = [
      [first, -1],
      [last + 1, -1],
    ];
    for (let start = reverse ? high : low; first <= last; ) {
      const page = [
        ...this.transactions.getRange({ start, end: reverse ? low : high, reverse, limit: PAGE_TRANSACTIONS }),
      ];
      for (const { value } of page) yield value;
      if (page.length < PAGE_TRANSACTIONS) return;
      const [height, index] = page.at(-1)!.key;
      start = [height, reverse ? index - 1 : index + 1];
    }
  }

  transactionsAt(height: number): StoredTransaction[] {
    return Array.from(this.transactions.getRange({ start: [height, 0], end: [height + 1, 0] }), ({ value }) => value);
  }

  transaction(hash: string): StoredTransaction | undefined {
    const place = hash.length === 64 ? this.places.get(hash) : undefined;
    return place && this.transactions.get(place);
  }

  add(block: StoredBlock, transactions: readonly StoredTransaction[]): void {
    this.write(() => {
      this.blocks.putSync(block.height, block);
      this.heights.putSync(block.hash, block.height);
      for (const transaction of transactions) {
        const place: Place = [transaction.height, transaction.index];
        this.transactions.putSync(place, transaction);
        this.places.putSync(transaction.hash, place);
      }
    });
  }

  removeBelow(retained: number): void {
    this.remove([...this.blocks.getKeys({ end: retained })]);
  }

  removeAbove(height: number): void {
    this.remove([...this.blocks.getKeys({ start: height + 1 })]);
  }

  close(): Promise<void> {
    return this.root.close();
  }

  private remove(heights: readonly number[]): void {
    if (heights.length === 0) return;
    this.write(() => {
      for (const height of heights) {
        for (const { hash, index } of this.transactionsAt(height)) {
          this.transactions.removeSync([height, index]);
          // A transaction that was refused may have been sent again, and be in a later block too.
          if (this.places.get(hash)?.[0] === height) this.places.removeSync(hash);
        }
        this.heights.removeSync(this.block(height)!.hash);
        this.blocks.removeSync(height);
      }
    });
  }

  private write(changes: () => void): void {
    try {
      this.root.transactionSync(changes);
    } catch (error) {
      throw new ChainError("write", `cannot write to ${this.directory}: ${(error as Error).message}`, { cause: error });
    }
  }
}
