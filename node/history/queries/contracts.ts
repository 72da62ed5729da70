// Tokens, contracts and what their developers have earned.
import { plainJson } from "../../abci/index.js";
import type { Sql } from "../database/index.js";
import { milliseconds } from "../indexing/index.js";
import { escapeText, labelOf, unescapeText } from "../text.js";
import type { Paging } from "./arguments.js";
import { isoTime, type Listing, list, PAGED, pageOf, type Route } from "./select.js";

/** An entry of the state that belongs to a token, with the token's metadata as stored. */
interface TokenRow extends Record<"token_name" | "token_symbol" | "token_logo_url", string | null> {
  name: string;
  value: string;
  block_height: number;
  tx_hash: string | null;
}

const METADATA = ["token_name", "token_symbol", "token_logo_url"];
const ZERO = '^(-?0([.]0*)?|[{] *"__fixed__": *"-?0([.]0*)?" *[}])$';

/** Each token that has a key which ends in the first parameter. */
const TOKEN_ENTRIES = `(
  SELECT name, value, block_height, tx_hash, ${METADATA.map((field) => `(SELECT value FROM state WHERE key = name || '.metadata:${field}') AS ${field}`)}
  FROM contracts JOIN state ON key = name || $1::text WHERE xsc001)`;

async function tokenPage(
  sql: Sql,
  suffix: string,
  withZero: boolean,
  paging: Paging,
  show: Listing<TokenRow>["show"],
): Promise<object> {
  const [where, values] = [`($2 OR value !~ '${ZERO}')`, [suffix, withZero]];
  const listing: Listing<TokenRow> = {
    table: TOKEN_ENTRIES,
    large: ["value", ...METADATA],
    show: (row) => ({
      ...{
        contract: unescapeText(row.name),
        name: row.token_name,
        symbol: row.token_symbol,
        logo_url: row.token_logo_url,
      },
      ...{ last_tx_hash: row.tx_hash, ...show(row) },
    }),
  };
  const items = await list(sql, listing, { where, values, order: ["name"], ...paging });
  const [{ total }] = await sql.query<{ total: number }>(
    `SELECT count(*) AS total FROM ${TOKEN_ENTRIES} AS item WHERE ${where}`,
    values,
  );
  return { ...pageOf(items, paging), total };
}

interface Earnings extends Record<"reward_count" | "tx_count" | "contract_count", number> {
  total_rewards: string;
  first_block_height: number | null;
  last_block_height: number | null;
  first_reward_at: string | null;
  last_reward_at: string | null;
}

async function earnings(sql: Sql, column: "recipient_key" | "source_contract", name: string): Promise<Earnings> {
  const timeAt = (height: string): string => `(SELECT ${milliseconds("time")} FROM blocks WHERE height = ${height})`;
  const [{ first, last, ...totals }] = await sql.query<Earnings & Record<"first" | "last", number | null>>(
    `SELECT *, ${timeAt("first_block_height")} AS first, ${timeAt("last_block_height")} AS last FROM (
      SELECT trim_scale(coalesce(sum(value), 0))::text AS total_rewards, count(*) AS reward_count,
        count(DISTINCT block_height * 1e9 + tx_index) AS tx_count, count(DISTINCT source_contract) AS contract_count,
        min(block_height) AS first_block_height, max(block_height) AS last_block_height
      FROM rewards WHERE type = 'developer_reward' AND ${column} = $1) AS totals`,
    [labelOf(name)],
  );
  return { ...totals, first_reward_at: isoTime(first), last_reward_at: isoTime(last) };
}

const CONTRACTS: Listing<{
  xsc001: boolean;
  block_height: number;
  tx_hash: string | null;
  creator: string | null;
  tx_count: number;
}> = {
  table: "(SELECT name, xsc001, block_height, tx_hash FROM contracts JOIN state ON key = name || '.__source__')",
  more: `(SELECT value FROM state WHERE key = item.name || '.__deployer__') AS creator,
    (SELECT count(*) FROM transactions WHERE contract = item.name) AS tx_count`,
  show: ({ xsc001, block_height, tx_hash, creator, tx_count, block_time }) => ({
    ...{ creator: JSON.parse(plainJson(creator ?? '"sys"')), xsc001, tx_count },
    ...{ last_tx_hash: tx_hash, submitted_at_block: block_height, submitted_at: isoTime(block_time) },
  }),
};

export const CONTRACT_ROUTES = {
  token_contracts: {
    options: PAGED,
    answer(given, sql) {
      given.nothing();
      return tokenPage(sql, ".__source__", true, given.paging(), ({ block_height, block_time }) => ({
        submitted_at_block: block_height,
        submitted_at: isoTime(block_time),
      }));
    },
  },
  token_balances: {
    options: [...PAGED, "include_zero"],
    async answer(given, sql) {
      const address = given.text("an address");
      const suffix = `.balances:${escapeText(address)}`;
      const page = await tokenPage(sql, suffix, given.flag("include_zero"), given.paging(), (row) => ({
        balance: plainJson(row.value).replace(/^"(.*)"$/s, "$1"),
        last_block_height: row.block_height,
        updated_at: isoTime(row.block_time),
      }));
      return { ...page, address };
    },
  },
  developer_rewards: {
    async answer(given, sql) {
      const key = given.text("a developer's key");
      return { recipient_key: key, ...(await earnings(sql, "recipient_key", key)) };
    },
  },
  contract_summary: {
    async answer(given, sql) {
      const name = given.name("a contract");
      const [contract] = await list(sql, CONTRACTS, { where: "name = $1", values: [labelOf(name)], order: ["name"] });
      if (!contract) return undefined;
      const { tx_count: _, contract_count: __, ...earned } = await earnings(sql, "source_contract", name);
      return { name, ...contract, ...earned };
    },
  },
} satisfies Record<string, Route>;
