import { QUERY_LIMITS } from "../../abci/index.js";
import { labelOf, unescapeText } from "../text.js";
import { QueryError } from "./arguments.js";
import { equal, isoTime, type Listing, list, OF_TRANSACTION, PAGED, pageOf, type Route, rowsOf } from "./select.js";

interface EventRow extends Record<"id" | "block_height" | "tx_index" | "event_index", number> {
  tx_hash: string | null;
  contract: string;
  event: string;
  whole_event: string | null;
  signer: string;
  caller: string;
  data_indexed: string;
  data: string;
}

const EVENTS: Listing<EventRow> = {
  table: "events",
  large: ["whole_event", "data_indexed", "data"],
  show({ id, block_height, tx_hash, tx_index, event_index, data_indexed, data, block_time, ...row }) {
    const [contract, event, signer, caller] = [row.contract, row.whole_event ?? row.event, row.signer, row.caller].map(
      unescapeText,
    );
    const place = { id, block_height, tx_hash, tx_index, event_index };
    return { ...place, contract, event, signer, caller, data_indexed, data, created_at: isoTime(block_time) };
  },
};

const BY_NAME = ["contract", "event", "id"];

/** As many of the first as fit in an answer. A follower must get on, however large someone has made the events. */
function fitting(events: object[]): object[] {
  let size = 1;
  return events.filter((event, index) => {
    size += Buffer.byteLength(JSON.stringify(event)) + 1;
    return index === 0 || size <= QUERY_LIMITS.answer;
  });
}

export const EVENT_ROUTES = {
  events: {
    options: [...PAGED, "after_id"],
    async answer(given, sql) {
      const [contract, event] = given.subject.split(/\/(.*)/s);
      if (!contract || event === undefined)
        throw new QueryError("This query needs a contract and an event: /events/CONTRACT/EVENT");
      const [after, paging] = [given.whole("after_id"), given.paging()];
      const names = [labelOf(contract), labelOf(event)];
      // Only the last column of a range bounds a scan at both ends, so the contract is a plain equality.
      const where = `contract = $1 AND ${equal("event", 2)}`;
      if (after === undefined)
        return list(sql, EVENTS, { where, values: names, order: BY_NAME, newestFirst: true, ...paging });
      const selection = { where: `${where} AND id > $3`, values: [...names, after], order: BY_NAME, ...paging };
      return fitting((await rowsOf(sql, EVENTS, selection)).map((row) => EVENTS.show(row)));
    },
  },
  events_for_tx: {
    options: PAGED,
    answer(given, sql) {
      const order = ["block_height", "tx_index", "event_index"];
      return list(sql, EVENTS, { where: OF_TRANSACTION, values: [given.hash("upper")], order, ...given.paging(null) });
    },
  },
  recent_events: {
    options: PAGED,
    async answer(given, sql) {
      given.nothing();
      return pageOf(await list(sql, EVENTS, { order: ["id"], newestFirst: true, ...given.paging() }), given.paging());
    },
  },
} satisfies Record<string, Route>;
