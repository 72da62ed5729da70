// The queries of history, in the shapes that Xian's SDKs read.
import { type Answer, QUERY_LIMITS, splitPath } from "../../abci/index.js";
import type { IndexDatabase } from "../database/index.js";
import { Arguments, QueryError } from "./arguments.js";
import { BLOCK_ROUTES } from "./blocks.js";
import { CONTRACT_ROUTES } from "./contracts.js";
import { EVENT_ROUTES } from "./events.js";
import { PAGED, type Route, tooLarge } from "./select.js";
import { STATE_ROUTES } from "./state.js";

export { isoTime, nanoseconds } from "./select.js";

/** A feed that Xian's node derives from particular contracts. Kiln knows no contract by name, and has none of them. */
const absent = (options: string[], more: (given: Arguments) => object = () => ({})): Route => ({
  options: [...PAGED, ...options],
  answer: async (given) => ({ available: false, items: [], ...given.paging(), ...more(given) }),
});

const ROUTES: Record<string, Route> = {
  ...{ ...BLOCK_ROUTES, ...EVENT_ROUTES, ...STATE_ROUTES, ...CONTRACT_ROUTES },
  dex_candles: absent(["interval", "source", "contract", "start", "end"], (given) => ({
    ...{ market_id: given.subject, pair_id: null, interval_seconds: null },
    ...{ source: given.option("source") ?? null, contract: given.option("contract") ?? null },
  })),
  shielded_output_tags: absent(["kind", "after_id"]),
  shielded_wallet_history: absent(["kind", "after_note_index"], (given) => ({
    after_note_index: given.whole("after_note_index") ?? 0,
  })),
};

export const isIndexRoute = (route: string): boolean => Object.hasOwn(ROUTES, route);

export function answerOf(value: object | undefined): Answer {
  if (value === undefined) return { code: 0 };
  const bytes = Buffer.from(JSON.stringify(value));
  if (bytes.length > QUERY_LIMITS.answer) throw tooLarge();
  return { code: 0, info: Array.isArray(value) ? "list" : "dict", value: bytes };
}

/** A mistake in the query is an answer with the code 1. A fault of the database is thrown. */
export async function answerFromIndex(path: string, database: Pick<IndexDatabase, "read">): Promise<Answer> {
  const { route, argument } = splitPath(path);
  const { options = [], answer } = ROUTES[route];
  try {
    return answerOf(await database.read((sql) => answer(new Arguments(argument, options), sql)));
  } catch (error) {
    if (error instanceof QueryError) return { code: 1, log: error.message };
    throw error;
  }
}
