import { ChangeLog, type Point } from "../../../chain/changes/index.js";
import type { StateView } from "../../../chain/store/index.js";
import type { IndexDatabase, Sql } from "../database/index.js";
import { migrate, RECORD_TABLES, SUMMARY_TABLES } from "../database/schema.js";
import { SCHEMA_NAME } from "../database/sql.js";
import { indexBlock } from "./block.js";
import { rewind } from "./rewind.js";
import { startHistory } from "./start.js";
import { blockUpTo, firstHeight, type IndexedBlock, isBlockAt } from "./tip.js";

export { GENESIS, type IndexedBlock, milliseconds } from "./tip.js";

/** What an index holds: the state as of its first height, and every block from there to its tip. */
export interface Extent {
  first: number;
  tip: IndexedBlock;
}

export interface IndexerOptions {
  /** Whether the chain can take blocks back. Otherwise an index that is ahead of it waits to be caught up with. */
  mayRevert: boolean;
  indexed(extent: Extent): void;
  /** While the first state is read, which takes a while if it is large. */
  starting(keys: number): void;
  warn(message: string): void;
}

/** Keeps an index in step with the changesets of a state directory. After an error, make a new one. */
export class Indexer {
  private readonly log: ChangeLog;
  private extent: Extent | undefined;

  constructor(
    private readonly database: IndexDatabase,
    private readonly view: StateView,
    private readonly options: IndexerOptions,
  ) {
    this.log = new ChangeLog(view.database);
  }

  /** Indexes the blocks that are committed now, each in a transaction of its own. `verify` asks the database even so. */
  async catchUp({ verify = false } = {}): Promise<Extent> {
    const { height } = this.head();
    if (verify) this.extent = undefined;
    for (;;) {
      if (!this.extent || !this.fits(this.extent.tip)) await this.advance((sql) => this.align(sql));
      const { first, tip } = this.extent!;
      if (tip.height >= Math.min(height, this.head().height)) return this.extent!;
      await this.advance(async (sql) => {
        // Someone may have restored the database or emptied it, and the chain may have gone back.
        const stored = await blockUpTo(sql);
        const changeset = tip.height < this.head().height ? this.log.read(tip.height + 1) : undefined;
        if (!stored || !changeset || !isBlockAt(stored, changeset.header.previous)) return this.align(sql);
        return { first, tip: await indexBlock(sql, stored, changeset) };
      });
      await this.database.maintain();
    }
  }

  /** Empties the index, for `catchUp` to fill again. */
  restart(): Promise<void> {
    return this.advance(async (sql) => {
      await migrate(sql, this.chainId());
      return this.startAnew(sql, true);
    });
  }

  private async advance(step: (sql: Sql) => Promise<Extent>): Promise<void> {
    this.extent = await this.database.write(step);
    this.options.indexed(this.extent);
  }

  private fits(tip: IndexedBlock): boolean {
    return (tip.height > this.head().height && !this.options.mayRevert) || isBlockAt(tip, this.log.point(tip.height));
  }

  /** Brings the index to a block from which the changesets go on. */
  private async align(sql: Sql): Promise<Extent> {
    await migrate(sql, this.chainId());
    const [first, tip] = [(await firstHeight(sql))!, await blockUpTo(sql)];
    if (tip && this.fits(tip)) return { first, tip };
    let block = this.options.mayRevert ? await blockUpTo(sql, this.head().height) : undefined;
    for (; block && this.log.point(block.height); block = await blockUpTo(sql, block.height - 1)) {
      if (!this.fits(block)) continue;
      await rewind(sql, block.height);
      return { first, tip: block };
    }
    return this.startAnew(sql, false);
  }

  /** Rows that the changesets cannot bring back are kept, under another name. */
  private async startAnew(sql: Sql, isAskedFor: boolean): Promise<Extent> {
    const [first, tip] = [await firstHeight(sql), await blockUpTo(sql)];
    if (tip && isAskedFor && this.log.point(first!) && isBlockAt(tip, this.log.point(tip.height))) {
      await sql.script(`TRUNCATE blocks, ${[...RECORD_TABLES, ...SUMMARY_TABLES].join(", ")}`);
    } else if (tip) {
      const name = `${SCHEMA_NAME}_until_${tip.height}_${new Date().toISOString().replace(/\D/g, "")}`;
      await sql.script(`ALTER SCHEMA ${SCHEMA_NAME} RENAME TO ${name}`);
      await migrate(sql, this.chainId());
      const blocks = `blocks ${first} to ${tip.height}`;
      this.options.warn(`The changesets do not cover the index's ${blocks}, which are kept in the schema ${name}`);
    }
    const start = await startHistory(sql, this.view, this.log, this.options.starting);
    return { first: start.height, tip: start };
  }

  private head(): Point {
    return this.log.head()!;
  }

  private chainId(): string {
    return this.view.parameters()!.chainId;
  }
}
