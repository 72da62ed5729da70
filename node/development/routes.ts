import type { Chain } from "../../chain/index.js";
import { type Answer, APP_VERSION, type Application, type TransactionResult, toHex } from "../abci/index.js";
import type { Identity } from "./identity.js";
import { type Parameters, RpcError } from "./parameters.js";
import type { Sequencer } from "./sequencer.js";
import type { Route, Routes } from "./server.js";
import type { BlockStore, StoredBlock } from "./store.js";

export interface Sources {
  chain: Chain;
  application: Application;
  sequencer: Sequencer;
  store: BlockStore;
  genesisText: string;
  identity: Identity;
}

/** The release of CometBFT whose answers these follow. Clients choose their decoders by it. */
const COMETBFT = { version: "0.38.0", block: "11", p2p: "8" };

const NOT_TEXT: Answer = { code: 1, log: "The query is malformed: its text is not UTF-8" };

/** The routes that SDKs use, in CometBFT's JSON: 64-bit integers as strings, and bytes in base64 or hexadecimal. */
export function createRoutes(sources: Sources): Routes {
  const { chain, application, sequencer, store, genesisText, identity } = sources;
  const route = (parameters: string[], answer: Route["answer"]): Route => ({ parameters, answer });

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
      const { height, index, result, bytes } = found;
      return { hash, height: String(height), index, tx_result: resultJson(result), tx: base64(bytes) };
    }),

    block: route(["height"], (parameters) => {
      const block = blockAt(parameters);
      const txs = store.transactionsAt(block.height).map(({ bytes }) => base64(bytes));
      return blockJson(block, txs, chain.parameters!.chainId, identity.validator.address);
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

/** Nobody votes on a development chain, so the hashes and signatures of consensus are empty. */
const CONSENSUS_FIELDS = [
  "last_commit_hash",
  "data_hash",
  "validators_hash",
  "next_validators_hash",
  "consensus_hash",
  "last_results_hash",
  "evidence_hash",
];

function blockJson(block: StoredBlock, txs: (string | null)[], chainId: string, proposer: string): object {
  // Each block is one part. The first block has none before it, and so an empty id for that.
  const idOf = (hash: string): object => ({ hash, parts: { total: hash ? 1 : 0, hash } });
  const header = {
    version: { block: COMETBFT.block, app: String(APP_VERSION) },
    chain_id: chainId,
    height: String(block.height),
    time: new Date(block.time).toISOString(),
    last_block_id: idOf(block.previousHash),
    app_hash: block.previousRoot,
    proposer_address: proposer,
    ...Object.fromEntries(CONSENSUS_FIELDS.map((name) => [name, ""])),
  };
  const commit = {
    height: String(block.previousHash ? block.height - 1 : 0),
    round: 0,
    block_id: idOf(block.previousHash),
    signatures: [],
  };
  return {
    block_id: idOf(block.hash),
    block: { header, data: { txs }, evidence: { evidence: [] }, last_commit: commit },
  };
}

function resultJson({ code, data, log = "", gasWanted = 0, gasUsed = 0, events = [] }: TransactionResult): object {
  const gas = { gas_wanted: String(gasWanted), gas_used: String(gasUsed) };
  return { code, data: base64(data), log, info: "", ...gas, events, codespace: "" };
}

/** Protobuf cannot tell no bytes from none, and so CometBFT answers null for both. */
function base64(bytes: Uint8Array | undefined): string | null {
  return bytes?.length ? Buffer.from(bytes).toString("base64") : null;
}
