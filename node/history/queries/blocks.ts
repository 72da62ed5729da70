// Blocks, transactions, their senders, and patches.
import { splitPayload } from "../../../chain/changes/index.js";
import type { IndexedBlock } from "../indexing/index.js";
import { milliseconds } from "../indexing/index.js";
import { labelOf, unescapeText } from "../text.js";
import { equal, heightOf, isoTime, type Listing, list, nanoseconds, PAGED, pageOf, type Route } from "./select.js";

const PLACE = ["block_height", "tx_index"];

const BLOCKS: Listing<IndexedBlock> = {
  table: "blocks",
  height: "height",
  show: ({ height, block_hash, block_time, tx_count, app_hash }) => ({
    ...{ height, block_hash, block_time: nanoseconds(block_time), block_time_iso: isoTime(block_time) },
    ...{ tx_count, app_hash, created_at: isoTime(block_time) },
  }),
};

interface TransactionRow {
  hash: string;
  block_height: number;
  tx_index: number;
  success: boolean;
  chi_used: number;
  fee: string;
  result: string;
  payload: string;
  signature: string;
}

const TRANSACTIONS: Listing<TransactionRow> = {
  table: "transactions",
  large: ["result", "payload"],
  show(row) {
    const { hash, block_height, block_hash, block_time, tx_index, success, chi_used, fee, result, payload, signature } =
      row;
    const { sender, nonce, contract, function: name } = splitPayload(payload, signature);
    return {
      ...{ tx_hash: hash, block_height, block_hash, block_time: nanoseconds(block_time), tx_index },
      ...{ sender, nonce, contract, function: name, success, status_code: success ? 0 : 1, chi_used, fee },
      result: result === "null" ? null : result,
      payload,
      envelope: `{"metadata":{"signature":"${signature}"},"payload":${payload}}`,
      created_at: isoTime(block_time),
    };
  },
};

interface AddressRow extends Record<"tx_count" | "first_block_height" | "last_block_height" | "last_tx_index", number> {
  address: string;
  first_time: number;
  last: [hash: string, contract: string, name: string];
}

const ADDRESSES: Listing<AddressRow> = {
  table: "addresses",
  height: "last_block_height",
  more: `(SELECT ${milliseconds("time")} FROM blocks WHERE height = item.first_block_height) AS first_time,
    (SELECT ARRAY[hash, contract, function] COLLATE "C" FROM transactions
      WHERE block_height = item.last_block_height AND tx_index = item.last_tx_index) AS last`,
  show: ({
    address,
    tx_count,
    first_block_height,
    first_time,
    last_block_height,
    last_tx_index,
    last,
    block_time,
  }) => ({
    ...{ address, tx_count, first_block_height, first_seen: isoTime(first_time) },
    ...{ last_block_height, last_tx_index, last_seen: isoTime(block_time), updated_at: isoTime(block_time) },
    ...{ last_tx_hash: last[0], last_contract: unescapeText(last[1]), last_function: unescapeText(last[2]) },
  }),
};

const PATCHES: Listing<{ hash: string; block_height: number; content: string }> = {
  table: "state_patches",
  large: ["content"],
  show: ({ hash, block_height, block_hash, block_time, content }) => ({
    ...{ hash, block_height, block_hash, block_time: nanoseconds(block_time), created_at: isoTime(block_time) },
    ...{ patch_count: 1, patches: `[{"bundle_hash":"${hash}",${content.slice(1)}]` },
  }),
};

const byHash = <Row>(listing: Listing<Row>, letters: "upper" | "lower"): Route => ({
  answer: async (given, sql) =>
    (await list(sql, listing, { where: "hash = $1", values: [given.hash(letters)], order: ["hash"], limit: 1 }))[0],
});

const newest = <Row>(listing: Listing<Row>, order: string[]): Route => ({
  options: PAGED,
  answer(given, sql) {
    given.nothing();
    return list(sql, listing, { order, newestFirst: true, ...given.paging() });
  },
});

const inBlock = <Row>(listing: Listing<Row>): Route => ({
  options: PAGED,
  answer: async (given, sql) =>
    list(sql, listing, {
      where: "block_height = $1",
      values: [await heightOf(given, sql)],
      order: PLACE,
      ...given.paging(null),
    }),
});

const transactionsBy = (column: "sender" | "contract"): Route => ({
  options: PAGED,
  answer(given, sql) {
    const selection = {
      where: equal(column, 1),
      values: [labelOf(given.name(`a ${column}`))],
      order: [column, ...PLACE],
    };
    return list(sql, TRANSACTIONS, { ...selection, newestFirst: true, ...given.paging() });
  },
});

const addresses = newest(ADDRESSES, ["last_block_height", "last_tx_index"]);

export const BLOCK_ROUTES = {
  blocks: newest(BLOCKS, ["height"]),
  block: {
    answer: async (given, sql) =>
      (await list(sql, BLOCKS, { where: "height = $1", values: [given.height()], order: ["height"] }))[0],
  },
  block_by_hash: byHash(BLOCKS, "lower"),
  tx: byHash(TRANSACTIONS, "upper"),
  txs_for_block: inBlock(TRANSACTIONS),
  txs_by_sender: transactionsBy("sender"),
  txs_by_contract: transactionsBy("contract"),
  addresses: {
    options: PAGED,
    answer: async (given, sql) => pageOf((await addresses.answer(given, sql)) as object[], given.paging()),
  },
  state_patches: newest(PATCHES, PLACE),
  state_patches_for_block: inBlock(PATCHES),
  state_patch: byHash(PATCHES, "lower"),
} satisfies Record<string, Route>;
