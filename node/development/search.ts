// tx_search. A development chain is short, so this reads its transactions in turn and keeps no index of attributes.
import { setImmediate } from "node:timers/promises";
import { Turns } from "../../chain/index.js";
import { type Condition, matches, parseQuery, tagsOf } from "./event-query.js";
import { transactionJson } from "./json.js";
import { type Parameters, RpcError } from "./parameters.js";
import { type Route, route } from "./server.js";
import type { BlockStore, StoredTransaction } from "./store.js";

const PAGE = { usual: 30, most: 100 };
/** Blocks are made between the slices of a search. The whole of it includes its wait for those before it. */
const MILLISECONDS = { slice: 5, whole: 10_000 };

export function createSearch(store: BlockStore, latest: () => number): Route {
  const turns = new Turns();
  return route(["query", "prove", "page", "per_page", "order_by"], (parameters) => {
    const deadline = performance.now() + MILLISECONDS.whole;
    return turns.take(() => search(parameters, store, latest(), deadline));
  });
}

async function search(parameters: Parameters, store: BlockStore, latest: number, deadline: number): Promise<object> {
  const conditions = parseQuery(parameters.text("query"));
  const order = parameters.text("order_by") || "asc";
  if (order !== "asc" && order !== "desc")
    throw new RpcError("internal", "expected order_by to be either `asc` or `desc` or empty");
  const page = parameters.whole("page") ?? 1;
  const size = Math.min(parameters.whole("per_page") || PAGE.usual, PAGE.most);

  const txs: object[] = [];
  let total = 0;
  let pause = performance.now() + MILLISECONDS.slice;
  const isWanted = filterOf(conditions);
  for (const transaction of candidates(conditions, store, latest, order === "desc")) {
    if (isWanted(transaction) && Math.floor(total++ / size) === page - 1) txs.push(transactionJson(transaction));
    if (performance.now() < pause) continue;
    if (pause > deadline)
      throw new RpcError("internal", `the search took over ${MILLISECONDS.whole} ms: narrow it by tx.height`);
    await setImmediate();
    pause = performance.now() + MILLISECONDS.slice;
  }
  const pages = Math.max(Math.ceil(total / size), 1);
  if (page < 1 || page > pages)
    throw new RpcError("internal", `page should be within [1, ${pages}] range, given ${page}`);
  return { txs, total_count: String(total) };
}

const hashIn = (conditions: readonly Condition[]): string | undefined =>
  conditions.find(({ tag }) => tag === "tx.hash")?.operand.toUpperCase();

function candidates(
  conditions: readonly Condition[],
  store: BlockStore,
  latest: number,
  reverse: boolean,
): Iterable<StoredTransaction> {
  const hash = hashIn(conditions);
  if (hash !== undefined) return [store.transaction(hash) ?? []].flat().filter(({ height }) => height <= latest);
  let [first, last] = [0, latest];
  for (const { tag, operator, operand } of conditions) {
    if (tag !== "tx.height" || !/^\d+$/.test(operand)) continue;
    if (/^[=>]/.test(operator)) first = Math.max(first, Number(operand));
    if (/^[=<]/.test(operator)) last = Math.min(last, Number(operand));
  }
  return store.transactionsBetween(first, last, reverse);
}

/** As in CometBFT, a hash decides alone, only indexed attributes count, and one event must meet all conditions on them. */
function filterOf(conditions: readonly Condition[]): (transaction: StoredTransaction) => boolean {
  if (hashIn(conditions) !== undefined) return () => true;
  const onHeight = conditions.filter(({ tag }) => tag === "tx.height");
  const others = conditions.filter(({ tag }) => tag !== "tx.height");
  return ({ height, result: { events = [] } }) =>
    onHeight.every(({ holds }) => holds(String(height))) &&
    (others.length === 0 || events.some((event) => matches(others, tagsOf([event], { onlyIndexed: true }))));
}
