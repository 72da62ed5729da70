// The tables that follow from the others: each key's present value, each sender's activity, and the contracts.
import { CompileError, describe } from "../../../compiler/index.js";
import { readValue } from "../../../vm/index.js";
import type { Sql } from "../database/index.js";

/** A statement that adds rows to `state_changes`, and has `state` follow them. */
export const addChanges = (rows: string): string => `
  WITH added AS (INSERT INTO state_changes ${rows} RETURNING *),
    latest AS (SELECT DISTINCT ON (key) * FROM added ORDER BY key, id DESC),
    removed AS (DELETE FROM state WHERE key = ANY (ARRAY(SELECT key FROM latest WHERE value IS NULL)))
  INSERT INTO state SELECT key, whole_key, value, block_height, tx_hash FROM latest WHERE value IS NOT NULL
  ON CONFLICT (key) DO UPDATE
  SET value = excluded.value, block_height = excluded.block_height, tx_hash = excluded.tx_hash`;

/** A statement that adds one block's rows to `transactions`, and has `addresses` follow them. */
export const addTransactions = (rows: string): string => `
  WITH added AS (INSERT INTO transactions ${rows} RETURNING sender, block_height, tx_index)
  INSERT INTO addresses AS known
  SELECT sender, count(*), min(block_height), max(block_height), max(tx_index) FROM added GROUP BY sender
  ON CONFLICT (address) DO UPDATE
  SET tx_count = known.tx_count + excluded.tx_count, last_block_height = excluded.last_block_height,
    last_tx_index = excluded.last_tx_index`;

/** The key of a contract's source, in a form that JavaScript and PostgreSQL read alike. */
export const SOURCE_KEY = /^([^.:]+)[.]__source__$/;

/** The functions of Xian's standard for fungible tokens, XSC-0001. */
const TOKEN_EXPORTS = [
  "approve(amount,to)",
  "balance_of(address)",
  "change_metadata(key,value)",
  "transfer(amount,to)",
  "transfer_from(amount,to,main_account)",
];

/** Has `contracts` agree with what `state` holds under these keys of sources. */
export async function updateContracts(sql: Sql, keys: Iterable<string>): Promise<void> {
  for (const key of keys) {
    const name = SOURCE_KEY.exec(key)![1];
    const [source] = await sql.query<{ value: string }>("SELECT value FROM state WHERE key = $1", [key]);
    await sql.query("DELETE FROM contracts WHERE name = $1", [name]);
    if (source) await sql.query("INSERT INTO contracts VALUES ($1, $2)", [name, isToken(source.value)]);
  }
}

function isToken(encoded: string): boolean {
  // Parsing takes milliseconds, and most contracts are no tokens.
  const source = encoded.includes("transfer_from") && readValue(encoded);
  if (typeof source !== "string") return false;
  try {
    const exported = describe(source).functions.map(
      ({ name, parameters }) => `${name}(${parameters.map((each) => each.name)})`,
    );
    return TOKEN_EXPORTS.every((signature) => exported.includes(signature));
  } catch (error) {
    // A genesis or a patch may write a source that was never deployed.
    if (error instanceof CompileError) return false;
    throw error;
  }
}
