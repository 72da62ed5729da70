import type { Chain } from "../../chain/index.js";
import { type Answer, APP_VERSION, type Application, toHex } from "../abci/index.js";
import type { Identity } from "./identity.js";
import { type BlockJson, base64, COMETBFT, resultJson, transactionJson } from "./json.js";
import { type Parameters, RpcError } from "./parameters.js";
import { createSearch } from "./search.js";
import type { Sequencer } from "./sequencer.js";
import { type Routes, route } from "./server.js";
import type { BlockStore, StoredBlock } from "./store.js";

export interface Sources {
  chain: Chain;
  application: Application;
  sequencer: Sequencer;
  store: BlockStore;
  genesisText: string;
  identity: Identity;
  jsonOf(block: StoredBlock): BlockJson;
}

const NOT_TEXT: Answer = { code: 1, log: "The query is malformed: its text is not UTF-8" };

/** Those of CometBFT's routes that SDKs use. */
export function createRoutes(sources: Sources): Routes {
  const { chain, application, sequencer, store, genesisText, jsonOf } = sources;

  const broadcast = route(["tx"], async (parameters) => {
    const { hash, check } = await sequencer.submit(parameters.bytes("tx"));
    return { code: check.code, data: "", log: check.log ?? "", codespace: "", hash };
  });

  function blockAt(parameters: Parameters): StoredBlock {
    const latest = chain.head!.height;
    const height = parameters.whole("height") ?? latest;
    const block = height <= latest && store.block(height);
    if (block) return block;
    throw new RpcError(
      "internal",
      `height ${height} is not available: there are ${store.earliest()!.height} to ${latest}`,
    );
  }

  return {
    health: route([], () => ({})),
    status: route([], () => status(sources)),
    net_info: route([], () => ({ listening: false, listeners: [], n_peers: "0", peers: [] })),
    genesis: route([], () => `{"genesis":${genesisText}}`),

    abci_info: route([], async () => {
      const { data, version, appVersion, height, appHash } = await application.call("info", {});
      const last = { last_block_height: String(height), last_block_app_hash: base64(appHash) };
      return { response: { data, version, app_version: String(appVersion), ...last } };
    }),

    abci_query: route(["path", "data", "height", "prove"], async (parameters) => {
      const [path, height, prove] = [
        parameters.text("path"),
        parameters.whole("height") ?? 0,
        parameters.flag("prove"),
      ];
      const answer = path === undefined ? NOT_TEXT : await application.call("query", { path, height, prove });
      const { code, log = "", info = "", key, value } = answer;
      const ops = answer.proofOps?.ops.map((op) => ({ type: op.type, key: base64(op.key), data: base64(op.data) }));
      const found = { key: base64(key), value: base64(value), proofOps: ops ? { ops } : null };
      return { response: { code, log, info, index: "0", ...found, height: String(answer.height ?? 0), codespace: "" } };
    }),

    broadcast_tx_async: broadcast,
    broadcast_tx_sync: broadcast,
    broadcast_tx_commit: route(["tx"], async (parameters) => {
      const { hash, check, outcome } = await sequencer.submit(parameters.bytes("tx"));
      const { height, result } = (await outcome) ?? { height: 0, result: { code: 0 } };
      return { check_tx: resultJson(check), tx_result: resultJson(result), hash, height: String(height) };
    }),

    num_unconfirmed_txs: route([], () => {
      const { count, bytes } = sequencer.pending;
      return { n_txs: String(count), total: String(count), total_bytes: String(bytes), txs: null };
    }),

    tx: route(["hash", "prove"], (parameters) => {
      const hash = toHex(parameters.bytes("hash"));
      const found = store.transaction(hash);
      if (!found || found.height > chain.head!.height) throw new RpcError("internal", `tx (${hash}) not found`);
      return transactionJson(found);
    }),

    tx_search: createSearch(store, () => chain.head!.height),

    block: route(["height"], (parameters) => jsonOf(blockAt(parameters))),

    block_by_hash: route(["hash"], (parameters) => {
      const block = store.blockWithHash(toHex(parameters.bytes("hash")));
      const none = { block_id: { hash: "", parts: { total: 0, hash: "" } }, block: null };
      return block && block.height <= chain.head!.height ? jsonOf(block) : none;
    }),

    block_results: route(["height"], (parameters) => {
      const { height, events, root } = blockAt(parameters);
      const results = store.transactionsAt(height).map(({ result }) => resultJson(result));
      return {
        height: String(height),
        txs_results: results.length > 0 ? results : null,
        finalize_block_events: events.length > 0 ? events : null,
        validator_updates: null,
        consensus_param_updates: null,
        app_hash: base64(Buffer.from(root, "hex")),
      };
    }),
  };
}

function status({ chain, store, identity }: Sources): object {
  const describe = (end: string, { hash, previousRoot, height, time }: StoredBlock): object => ({
    [`${end}_block_hash`]: hash,
    [`${end}_app_hash`]: previousRoot,
    [`${end}_block_height`]: String(height),
    [`${end}_block_time`]: new Date(time).toISOString(),
  });
  return {
    node_info: {
      protocol_version: { p2p: COMETBFT.p2p, block: COMETBFT.block, app: String(APP_VERSION) },
      id: identity.id,
      listen_addr: identity.url(),
      network: chain.parameters!.chainId,
      version: COMETBFT.version,
      channels: "",
      moniker: identity.moniker,
      other: { tx_index: "on", rpc_address: identity.url() },
    },
    sync_info: {
      ...describe("latest", store.block(chain.head!.height)!),
      ...describe("earliest", store.earliest()!),
      catching_up: false,
    },
    validator_info: { ...identity.validator, voting_power: "10" },
  };
}
