import type { Point } from "../../../chain/changes/index.js";
import type { Sql } from "../database/index.js";
import { labelOf } from "../text.js";

/** Xian's name for the block and the transaction that a genesis would be. */
export const GENESIS = "GENESIS";

/** A row of `blocks`. Its counts include every block before it, so the next block can go on from it alone. */
export interface IndexedBlock {
  height: number;
  hash: string;
  /** Milliseconds since 1970. */
  time: number;
  app_hash: string;
  /** Null for the block at which history starts, unless that is genesis. */
  tx_count: number | null;
  total_transactions: number;
  last_event_id: number;
  last_change_id: number;
}

export const milliseconds = (column: string): string => `(extract(epoch FROM ${column}) * 1000)::bigint`;

/** A block as the index names it. */
export function identityOf({
  height,
  time,
  hash,
  root,
  genesis,
}: Point): Pick<IndexedBlock, "height" | "hash" | "time" | "app_hash"> {
  return { height, hash: genesis ? GENESIS : labelOf(hash.toLowerCase()), time, app_hash: root.toUpperCase() };
}

export function isBlockAt(block: IndexedBlock, point: Point | undefined): boolean {
  const other = point && identityOf(point);
  return block.height === other?.height && block.hash === other.hash && block.app_hash === other.app_hash;
}

/** The last block at or below a height. */
export async function blockUpTo(sql: Sql, height = Number.MAX_SAFE_INTEGER): Promise<IndexedBlock | undefined> {
  const [block] = await sql.query<IndexedBlock>(
    `SELECT height, hash, ${milliseconds("time")} AS time, app_hash, tx_count, total_transactions, last_event_id,
      last_change_id FROM blocks WHERE height <= $1 ORDER BY height DESC LIMIT 1`,
    [height],
  );
  return block;
}

export async function firstHeight(sql: Sql): Promise<number | null> {
  return (await sql.query<{ height: number | null }>("SELECT min(height) AS height FROM blocks"))[0].height;
}

/** The height is the table's key, so no block can be indexed twice. */
export async function addBlock(sql: Sql, block: IndexedBlock): Promise<void> {
  const { height, hash, time, app_hash, tx_count, total_transactions, last_event_id, last_change_id } = block;
  await sql.query("INSERT INTO blocks VALUES ($1, $2, $3::text::timestamptz, $4, $5, $6, $7, $8)", [
    ...[height, hash, new Date(time).toISOString(), app_hash],
    ...[tx_count, total_transactions, last_event_id, last_change_id],
  ]);
}
