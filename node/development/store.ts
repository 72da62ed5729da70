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

type Place = [height: number, index: number];

/** The development chain's history, which CometBFT would otherwise keep. */
export class BlockStore {
  private readonly root: RootDatabase;
  private readonly blocks: Database<StoredBlock, number>;
  private readonly transactions: Database<StoredTransaction, Place>;
  private readonly places: Database<Place, string>;

  constructor(private readonly directory: string) {
    checkDataFile(directory);
    this.root = open({ path: directory, noSubdir: false, overlappingSync: false });
    this.blocks = this.root.openDB({ name: "blocks" });
    this.transactions = this.root.openDB({ name: "transactions" });
    this.places = this.root.openDB({ name: "places" });
  }

  earliest(): StoredBlock | undefined {
    return [...this.blocks.getRange({ limit: 1 })][0]?.value;
  }

  block(height: number): StoredBlock | undefined {
    return this.blocks.get(height);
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
      for (const transaction of transactions) {
        const place: Place = [transaction.height, transaction.index];
        this.transactions.putSync(place, transaction);
        this.places.putSync(transaction.hash, place);
      }
    });
  }

  removeBelow(retained: number): void {
    const heights = [...this.blocks.getKeys({ end: retained })];
    if (heights.length === 0) return;
    this.write(() => {
      for (const height of heights) {
        for (const { hash, index } of this.transactionsAt(height)) {
          this.transactions.removeSync([height, index]);
          // A transaction that was refused may have been sent again, and be in a later block too.
          if (this.places.get(hash)?.[0] === height) this.places.removeSync(hash);
        }
        this.blocks.removeSync(height);
      }
    });
  }

  close(): Promise<void> {
    return this.root.close();
  }

  private write(changes: () => void): void {
    try {
      this.root.transactionSync(changes);
    } catch (error) {
      throw new ChainError("write", `cannot write to ${this.directory}: ${(error as Error).message}`, { cause: error });
    }
  }
}
