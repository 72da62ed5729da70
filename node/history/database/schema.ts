// docs/history.md describes these tables for people who query them. A change is a further migration, never an edit.
import { NodeError } from "../../errors.js";
import { SCHEMA_NAME, type Sql } from "./sql.js";

/** Version N of the schema is what the first N of these make. Indexed text is ordered by its bytes. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE blocks (
    height bigint PRIMARY KEY,
    hash text COLLATE "C" NOT NULL,
    time timestamptz NOT NULL,
    app_hash text NOT NULL,
    tx_count integer,
    total_transactions bigint NOT NULL,
    last_event_id bigint NOT NULL,
    last_change_id bigint NOT NULL
  );
  CREATE INDEX blocks_by_hash ON blocks (hash);

  CREATE TABLE transactions (
    block_height bigint,
    tx_index integer,
    hash text COLLATE "C" NOT NULL,
    sender text COLLATE "C" NOT NULL,
    nonce bigint NOT NULL,
    contract text COLLATE "C" NOT NULL,
    function text NOT NULL,
    success boolean NOT NULL,
    chi_used bigint NOT NULL,
    fee numeric NOT NULL,
    result text NOT NULL,
    payload text NOT NULL,
    signature text NOT NULL,
    PRIMARY KEY (block_height, tx_index)
  );
  CREATE INDEX transactions_by_hash ON transactions (hash);
  CREATE INDEX transactions_by_sender ON transactions (sender, block_height, tx_index);
  CREATE INDEX transactions_by_contract ON transactions (contract, block_height, tx_index);

  CREATE TABLE events (
    id bigint PRIMARY KEY,
    block_height bigint NOT NULL,
    tx_index integer NOT NULL,
    event_index integer NOT NULL,
    tx_hash text,
    contract text COLLATE "C" NOT NULL,
    event text COLLATE "C" NOT NULL,
    whole_event text,
    signer text NOT NULL,
    caller text NOT NULL,
    data_indexed text NOT NULL,
    data text NOT NULL
  );
  CREATE INDEX events_by_name ON events (contract, event, id);
  CREATE INDEX events_by_transaction ON events (block_height, tx_index, event_index);

  CREATE TABLE state_changes (
    id bigint NOT NULL,
    block_height bigint,
    tx_index integer,
    write_index integer,
    tx_hash text,
    origin text NOT NULL,
    key text COLLATE "C" NOT NULL,
    whole_key text,
    value text,
    PRIMARY KEY (block_height, tx_index, write_index)
  );
  CREATE INDEX state_changes_by_key ON state_changes (key, id);

  CREATE TABLE rewards (
    block_height bigint,
    tx_index integer,
    reward_index integer,
    type text NOT NULL,
    recipient_key text COLLATE "C" NOT NULL,
    source_contract text COLLATE "C",
    value numeric NOT NULL,
    validator_key text,
    delegator_key text,
    PRIMARY KEY (block_height, tx_index, reward_index)
  );
  CREATE INDEX rewards_by_developer ON rewards (recipient_key) WHERE type = 'developer_reward';
  CREATE INDEX rewards_by_contract ON rewards (source_contract) WHERE type = 'developer_reward';

  CREATE TABLE state_patches (
    block_height bigint,
    tx_index integer,
    hash text COLLATE "C" NOT NULL,
    content text NOT NULL,
    PRIMARY KEY (block_height, tx_index)
  );
  CREATE INDEX state_patches_by_hash ON state_patches (hash);

  CREATE TABLE state (
    key text COLLATE "C" PRIMARY KEY,
    whole_key text,
    value text NOT NULL,
    block_height bigint NOT NULL,
    tx_hash text
  ) WITH (fillfactor = 80);

  CREATE TABLE addresses (
    address text COLLATE "C" PRIMARY KEY,
    tx_count bigint NOT NULL,
    first_block_height bigint NOT NULL,
    last_block_height bigint NOT NULL,
    last_tx_index integer NOT NULL
  );
  CREATE INDEX addresses_by_activity ON addresses (last_block_height, last_tx_index);

  CREATE TABLE contracts (
    name text COLLATE "C" PRIMARY KEY,
    xsc001 boolean NOT NULL
  );
  CREATE INDEX tokens ON contracts (name) WHERE xsc001;
  `,
];

/** Rows are only ever added to these, each with its `block_height`. */
export const RECORD_TABLES = ["transactions", "events", "state_changes", "rewards", "state_patches"] as const;
/** These follow from the others. */
export const SUMMARY_TABLES = ["state", "addresses", "contracts"] as const;

/** Makes the schema, or brings it up to date. It is for one chain, and refuses another. */
export async function migrate(sql: Sql, chainId: string, migrations = MIGRATIONS): Promise<void> {
  const [found] = await sql.query<{ has_schema: boolean; has_meta: boolean }>(
    "SELECT to_regnamespace($1) IS NOT NULL AS has_schema, to_regclass('meta') IS NOT NULL AS has_meta",
    [SCHEMA_NAME],
  );
  // An administrator may have made the schema for a role that cannot.
  if (!found.has_schema) await sql.script(`CREATE SCHEMA ${SCHEMA_NAME}`);
  const name = JSON.stringify(chainId);
  if (!found.has_meta) {
    await sql.script("CREATE TABLE meta (version integer NOT NULL, chain_id json NOT NULL)");
    await sql.query("INSERT INTO meta VALUES (0, $1::text::json)", [name]);
  }
  const [meta] = await sql.query<{ version: number; chain: string }>(
    "SELECT version, chain_id::text AS chain FROM meta",
  );
  if (meta.version > migrations.length) {
    const versions = `version ${meta.version}, and this Kiln knows up to ${migrations.length}`;
    throw new NodeError(`a newer Kiln wrote the index: its schema has ${versions}`);
  }
  if (meta.chain !== name) {
    throw new NodeError(`the index is of chain ${meta.chain}, not ${name}: give each chain a database of its own`);
  }
  for (const statements of migrations.slice(meta.version)) await sql.script(statements);
  if (meta.version < migrations.length) await sql.query("UPDATE meta SET version = $1", [migrations.length]);
}
