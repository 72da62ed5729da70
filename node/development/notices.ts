// What CometBFT tells its subscribers of a block, in the order in which it does.
import type { AbciEvent } from "../abci/index.js";
import { type Tags, tagsOf } from "./event-query.js";
import { type BlockJson, base64, resultJson } from "./json.js";
import type { BlockStore, StoredBlock } from "./store.js";

export interface Notice {
  tags: Tags;
  /** It is worked out only if a subscription matches. */
  data(): object;
}

function notice(kind: string, events: readonly AbciEvent[], value: () => object, own: [string, string][] = []): Notice {
  const tags = tagsOf(events);
  for (const [tag, text] of [["tm.event", kind], ...own]) tags.set(tag, [text]);
  return { tags, data: () => ({ type: `tendermint/event/${kind}`, value: value() }) };
}

export function* noticesOf(
  block: StoredBlock,
  store: BlockStore,
  jsonOf: (block: StoredBlock) => BlockJson,
): Generator<Notice> {
  const { height, events, root } = block;
  const results = (): object[] => store.transactionsAt(height).map(({ result }) => resultJson(result));
  yield notice("NewBlock", events, () => ({
    ...jsonOf(block),
    result_finalize_block: {
      events,
      tx_results: results(),
      validator_updates: [],
      app_hash: base64(Buffer.from(root, "hex")),
    },
  }));
  yield notice("NewBlockHeader", [], () => ({ header: jsonOf(block).block.header }));
  yield notice("NewBlockEvents", events, () => ({ height: String(height), events, num_txs: String(results().length) }));
  for (const { hash, index, bytes, result } of store.transactionsBetween(height, height)) {
    const value = (): object => ({
      TxResult: { height: String(height), index, tx: base64(bytes), result: resultJson(result) },
    });
    yield notice("Tx", result.events ?? [], value, [
      ["tx.hash", hash],
      ["tx.height", String(height)],
    ]);
  }
}
