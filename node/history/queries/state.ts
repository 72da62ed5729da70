// The state: as it is at the index's height, and each change to it.
import type { Sql } from "../database/index.js";
import { GENESIS } from "../indexing/index.js";
import { escapeText, labelOf, stemOf, unescapeText } from "../text.js";
import type { Paging } from "./arguments.js";
import {
  type Dated,
  equal,
  heightOf,
  isoTime,
  type Listing,
  list,
  nanoseconds,
  OF_TRANSACTION,
  PAGED,
  type Route,
  rowsOf,
  whole,
} from "./select.js";

interface StateRow {
  key: string;
  whole_key: string | null;
  value: string | null;
  block_height: number;
  tx_hash: string | null;
}

interface ChangeRow extends StateRow, Record<"id" | "tx_index" | "write_index", number> {
  origin: string;
}

const LARGE = ["whole_key", "value"];
/** A deletion shows as JSON's null, which is what the contract wrote. */
const entryOf = (row: StateRow): { key: string; value: string } => ({
  key: unescapeText(row.whole_key ?? row.key),
  value: row.value ?? "null",
});

const STATE: Listing<StateRow> = {
  table: "state",
  large: LARGE,
  show: (row) => ({
    ...entryOf(row),
    last_tx_hash: row.tx_hash,
    last_block_height: row.block_height,
    updated_at: isoTime(row.block_time),
  }),
};

const CHANGES: Listing<ChangeRow> = {
  table: "state_changes",
  large: LARGE,
  show(row) {
    const { tx_hash, block_height, block_hash, block_time, tx_index, write_index, origin } = row;
    const place = { tx_hash, block_height, block_hash, block_time: nanoseconds(block_time), tx_index, write_index };
    return { ...entryOf(row), ...place, origin_type: origin, created_at: isoTime(block_time) };
  },
};

const IN_ORDER = ["block_height", "tx_index", "write_index"];

async function changesOf(sql: Sql, key: string, paging: Paging): Promise<(ChangeRow & Dated)[]> {
  const selection = { where: equal("key", 1), values: [labelOf(key)], order: ["key", "id"], newestFirst: true };
  return whole(await rowsOf(sql, CHANGES, { ...selection, ...paging }), CHANGES);
}

export const STATE_ROUTES = {
  state: {
    options: PAGED,
    answer(given, sql) {
      const prefix = escapeText(given.subject);
      const where = "key LIKE $1 AND starts_with(coalesce(whole_key, key), $2)";
      const values = [`${stemOf(prefix).replace(/[\\%_]/g, "\\$&")}%`, prefix];
      return list(sql, STATE, { where, values, order: ["key"], ...given.paging() });
    },
  },
  state_history: {
    options: PAGED,
    async answer(given, sql) {
      const { limit, offset } = given.paging();
      const rows = await changesOf(sql, given.text("a key"), { limit: limit! + 1, offset });
      return rows.slice(0, limit!).map((row, index) => {
        const previous = rows.at(index + 1);
        return {
          ...CHANGES.show(row),
          previous_change_id: previous?.id ?? null,
          previous_tx_hash: previous?.tx_hash ?? null,
        };
      });
    },
  },
  state_previous: {
    async answer(given, sql) {
      const [last, previous] = await changesOf(sql, given.text("a key"), { limit: 2, offset: 0 });
      if (!last) return undefined;
      const facts = (prefix: string, row: (ChangeRow & Dated) | undefined): object => ({
        [`${prefix}_value`]: row ? entryOf(row).value : null,
        [`${prefix}_block_hash`]: row?.block_hash ?? null,
        [`${prefix}_block_time`]: row ? nanoseconds(row.block_time) : null,
        [`${prefix}_tx_index`]: row?.tx_index ?? null,
        [`${prefix}_write_index`]: row?.write_index ?? null,
        [`${prefix}_origin_type`]: row?.origin ?? null,
      });
      return {
        ...{ key: entryOf(last).key, ...facts("current", last), updated_at: isoTime(last.block_time) },
        ...{ last_change_id: last.id, last_tx_hash: last.tx_hash, last_block_height: last.block_height },
        ...{ ...facts("previous", previous), previous_created_at: isoTime(previous?.block_time ?? null) },
        previous_change_id: previous?.id ?? null,
        previous_tx_hash: previous?.tx_hash ?? null,
        previous_block_height: previous?.block_height ?? null,
      };
    },
  },
  state_for_tx: {
    options: PAGED,
    answer(given, sql) {
      const hash = given.hash("upper");
      const where =
        hash === GENESIS ? "block_height = (SELECT height FROM blocks WHERE hash = $1 LIMIT 1)" : OF_TRANSACTION;
      return list(sql, CHANGES, { where, values: [hash], order: IN_ORDER, ...given.paging(null) });
    },
  },
  state_for_block: {
    options: PAGED,
    answer: async (given, sql) =>
      list(sql, CHANGES, {
        where: "block_height = $1",
        values: [await heightOf(given, sql)],
        order: IN_ORDER,
        ...given.paging(null),
      }),
  },
  state_changes_for_patch: {
    options: PAGED,
    answer(given, sql) {
      const where =
        "(block_height, tx_index) = (SELECT block_height, tx_index FROM state_patches WHERE hash = $1 LIMIT 1)";
      return list(sql, CHANGES, { where, values: [given.hash("lower")], order: IN_ORDER, ...given.paging(null) });
    },
  },
} satisfies Record<string, Route>;
