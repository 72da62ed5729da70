import { QUERY_LIMITS } from "../../abci/index.js";
import type { Sql } from "../database/index.js";
import { milliseconds } from "../indexing/index.js";
import { type Arguments, type Paging, QueryError } from "./arguments.js";

export interface Route {
  options?: readonly string[];
  /** Undefined if there is no such thing. */
  answer(given: Arguments, sql: Sql): Promise<object | undefined>;
}

export const PAGED = ["limit", "offset"];

/** What a table's rows look like to clients. Every text here is ours: a client's reach SQL only as parameters. */
export interface Listing<Row, Shown = object> {
  table: string;
  /** The column with the height of the row's block. */
  height?: string;
  /** The columns that can be large. */
  large?: readonly string[];
  /** More columns of a row, which is named `item`. They are worked out only for the rows of the page. */
  more?: string;
  show(row: Row & Dated): Shown;
}

/** Every row comes with these, of its block. */
export interface Dated {
  block_hash: string;
  /** Milliseconds since 1970. */
  block_time: number;
}

export interface Selection extends Partial<Paging> {
  where?: string;
  values?: readonly unknown[];
  /** The columns of an index. */
  order: readonly string[];
  newestFirst?: boolean;
}

/** A test of equality that leaves its column in the order, so that only an index which begins with it will do. */
export const equal = (column: string, parameter: number): string => `${column} BETWEEN $${parameter} AND $${parameter}`;

/**
 * The rows of a page. Their sizes are added up before any large value is fetched, and the rows end with the first that
 * passes the limit of an answer: whoever has more than fits therefore finds so, without holding all of it.
 */
export async function rowsOf<Row>(
  sql: Sql,
  listing: Listing<Row, unknown>,
  selection: Selection,
): Promise<(Row & Dated)[]> {
  const { table, height = "block_height", large = [], more } = listing;
  const { where = "true", values = [], limit = null, offset = 0 } = selection;
  const order = selection.order.map((column) => `item.${column}${selection.newestFirst ? " DESC" : ""}`).join(", ");
  const size = ["100", ...large.map((column) => `coalesce(octet_length(item.${column}), 0)`)].join(" + ");
  const most = Math.min(limit ?? Infinity, Math.ceil(QUERY_LIMITS.answer / 100) + 1);
  return sql.query(
    `SELECT item.*, block.hash AS block_hash, ${milliseconds("block.time")} AS block_time ${more ? `, ${more}` : ""}
    FROM (
      SELECT *, sum(${size}) OVER (ORDER BY ${order} ROWS UNBOUNDED PRECEDING) - (${size}) AS bytes_before
      FROM (
        SELECT * FROM ${table} AS item WHERE ${where} ORDER BY ${order}
        LIMIT $${values.length + 1} OFFSET $${values.length + 2}
      ) AS item
    ) AS item
    JOIN blocks AS block ON block.height = item.${height}
    WHERE bytes_before <= ${QUERY_LIMITS.answer} ORDER BY ${order}`,
    [...values, most, offset],
  );
}

export async function list<Row, Shown>(sql: Sql, listing: Listing<Row, Shown>, selection: Selection): Promise<Shown[]> {
  return whole(await rowsOf(sql, listing, selection), listing).map((row) => listing.show(row));
}

/** Refuses rows that may have been cut off. */
export function whole<Row>(rows: Row[], { large = [] }: Pick<Listing<Row>, "large">): Row[] {
  const last = rows.at(-1) as Record<string, string | number | null> | undefined;
  const size = large.reduce((sum, column) => sum + Buffer.byteLength(String(last?.[column] ?? "")), 100);
  if (last && Number(last.bytes_before) + size > QUERY_LIMITS.answer) throw tooLarge();
  return rows;
}

export const tooLarge = (): QueryError =>
  new QueryError(`The answer has more than ${QUERY_LIMITS.answer} bytes: ask for fewer rows with /limit=N/offset=N`);

/** As Python's `isoformat` writes a time in UTC. */
export const isoTime = (time: number | null): string | null =>
  time === null
    ? null
    : new Date(time)
        .toISOString()
        .replace(/\.000Z$/, "+00:00")
        .replace(/Z$/, "000+00:00");

/** A time has at most 15 digits, so JSON writes this product exactly. */
export const nanoseconds = (time: number): number => time * 1e6;

export const pageOf = (items: readonly object[], { limit, offset }: Paging): object => ({
  available: true,
  items,
  limit,
  offset,
});

/** The height of a block that a query names by its height or its hash. It is null if there is no such block. */
export async function heightOf(given: Arguments, sql: Sql): Promise<number | null> {
  const name = given.heightOrHash();
  if (typeof name === "number") return name;
  const [block] = await sql.query<{ height: number }>("SELECT height FROM blocks WHERE hash = $1 LIMIT 1", [name]);
  return block?.height ?? null;
}

/** Selects the rows that belong to the transaction whose hash is the first parameter. */
export const OF_TRANSACTION =
  "(block_height, tx_index) = (SELECT block_height, tx_index FROM transactions WHERE hash = $1 LIMIT 1)";
