// CometBFT's JSON: 64-bit integers as strings, and bytes in base64 or hexadecimal.
import { APP_VERSION, type TransactionResult } from "../abci/index.js";
import type { StoredBlock, StoredTransaction } from "./store.js";

/** The release of CometBFT whose answers these follow. Clients choose their decoders by it. */
export const COMETBFT = { version: "0.38.0", block: "11", p2p: "8" };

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

export interface BlockJson {
  block_id: object;
  block: { header: object; [part: string]: object };
}

export function blockJson(
  block: StoredBlock,
  transactions: readonly StoredTransaction[],
  chainId: string,
  proposer: string,
): BlockJson {
  const txs = transactions.map(({ bytes }) => base64(bytes));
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

export function transactionJson({ hash, height, index, result, bytes }: StoredTransaction): object {
  return { hash, height: String(height), index, tx_result: resultJson(result), tx: base64(bytes) };
}

export function resultJson({
  code,
  data,
  log = "",
  gasWanted = 0,
  gasUsed = 0,
  events = [],
}: TransactionResult): object {
  const gas = { gas_wanted: String(gasWanted), gas_used: String(gasUsed) };
  return { code, data: base64(data), log, info: "", ...gas, events, codespace: "" };
}

/** Protobuf cannot tell no bytes from none, and so CometBFT answers null for both. */
export function base64(bytes: Uint8Array | undefined): string | null {
  return bytes?.length ? Buffer.from(bytes).toString("base64") : null;
}
