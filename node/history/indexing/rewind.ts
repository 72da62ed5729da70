import type { Sql } from "../database/index.js";
import { RECORD_TABLES } from "../database/schema.js";
import { SOURCE_KEY, updateContracts } from "./summaries.js";

/** Leaves the index as it was when it had reached a height. A development chain can go back to one. */
export async function rewind(sql: Sql, height: number): Promise<void> {
  await sql.script(`
    CREATE TEMPORARY TABLE keys (key text COLLATE "C") ON COMMIT DROP;
    CREATE TEMPORARY TABLE senders (sender text COLLATE "C") ON COMMIT DROP`);
  await sql.query("INSERT INTO keys SELECT DISTINCT key FROM state_changes WHERE block_height > $1", [height]);
  await sql.query("INSERT INTO senders SELECT DISTINCT sender FROM transactions WHERE block_height > $1", [height]);
  for (const table of RECORD_TABLES) await sql.query(`DELETE FROM ${table} WHERE block_height > $1`, [height]);
  await sql.query("DELETE FROM blocks WHERE height > $1", [height]);
  await sql.script(`
    DELETE FROM state WHERE key IN (SELECT key FROM keys);
    INSERT INTO state SELECT last.key, whole_key, value, block_height, tx_hash FROM keys,
      LATERAL (SELECT * FROM state_changes WHERE key = keys.key ORDER BY id DESC LIMIT 1) AS last
    WHERE value IS NOT NULL;
    DELETE FROM addresses WHERE address IN (SELECT sender FROM senders);
    INSERT INTO addresses
    SELECT sender, count(*), min(block_height), max(block_height),
      (array_agg(tx_index ORDER BY block_height DESC, tx_index DESC))[1]
    FROM transactions WHERE sender IN (SELECT sender FROM senders) GROUP BY sender`);
  const sources = await sql.query<{ key: string }>("SELECT key FROM keys WHERE key ~ $1", [SOURCE_KEY.source]);
  await updateContracts(
    sql,
    sources.map(({ key }) => key),
  );
}
