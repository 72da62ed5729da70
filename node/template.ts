import type { Rules } from "../gas/index.js";
import { enginePolicy } from "./abci/index.js";
import { formatAddress, LOOPBACK } from "./address.js";
import { SETTINGS } from "./settings.js";

export interface NodePlan {
  name: string;
  /** Where CometBFT listens for peers. RPC, ABCI and CometBFT's metrics take the ports 1, 2 and 4 above. */
  peerAddress: { host: string; port: number };
  /** Where other hosts reach it. */
  externalAddress: string;
  metricsPort: number;
  peers: string[];
  rules: Rules;
  /** Whether it learns of further peers from those that it has. */
  exchangesPeers?: boolean;
}

/** A node that other hosts reach at this address listens on every interface. */
export function listeningOn(
  address: NodePlan["peerAddress"],
  isPublic: boolean,
): Pick<NodePlan, "peerAddress" | "externalAddress"> {
  if (!isPublic) return { peerAddress: address, externalAddress: "" };
  const host = address.host.includes(":") ? "::" : "0.0.0.0";
  return { peerAddress: { host, port: address.port }, externalAddress: formatAddress(address, "") };
}

/** A home's config.toml. CometBFT has defaults for what is left out. */
export function renderSettings(plan: NodePlan): string {
  const { name, peerAddress, externalAddress, metricsPort, peers, rules, exchangesPeers = false } = plan;
  const { rpc, mempool, xian } = SETTINGS.parse({});
  const local = (offset: number, scheme?: string): string =>
    formatAddress({ host: LOOPBACK, port: peerAddress.port + offset }, scheme);
  const defaults = <T extends object>(table: T, ...names: (keyof T & string)[]): string =>
    names.map((key) => `${key} = ${JSON.stringify(table[key])}`).join("\n");

  return `# Kiln reads [xian]. The rest is CometBFT's; the development chain also obeys [rpc] and [mempool].
moniker = "${name}"
# Where \`kiln node --abci\` listens and CometBFT connects. ABCI has no authentication: keep it private.
proxy_app = "${local(2)}"

[rpc]
laddr = "${local(1)}"
${defaults(rpc, "cors_allowed_origins", "max_open_connections", "max_request_batch_size", "max_body_bytes", "max_header_bytes")}

[mempool]
${defaults(mempool, "size", "max_txs_bytes", "max_tx_bytes")}
recheck_timeout = "5s"

[p2p]
laddr = "${formatAddress(peerAddress)}"
external_address = "${externalAddress}"
persistent_peers = "${peers.join(",")}"
seeds = ""
pex = ${exchangesPeers}
addr_book_strict = false
allow_duplicate_ip = ${peerAddress.host === LOOPBACK}
flush_throttle_timeout = "10ms"

[consensus]
timeout_propose = "3s"
timeout_commit = "100ms"
peer_gossip_sleep_duration = "20ms"
# While idle, a block at this interval keeps the \`now\` of contracts near the present.
create_empty_blocks = false
create_empty_blocks_interval = "10s"

[statesync]
enable = false
rpc_servers = ""
trust_height = 0
trust_hash = ""
discovery_time = "5s"

[instrumentation]
prometheus = false
prometheus_listen_addr = "${local(4, "")}"

[xian]
# TRACE, DEBUG, INFO, WARNING or ERROR. Tracing adds a line for each transaction.
${defaults(xian, "app_log_level", "app_log_json", "transaction_trace_logging")}

# Serves /metrics and /health.
${defaults(xian, "metrics_enabled", "metrics_host")}
metrics_port = ${metricsPort}

${defaults(xian, "simulation_enabled", "simulation_max_concurrency", "simulation_timeout_ms", "simulation_max_chi")}

${defaults(xian, "parallel_execution_enabled")}
# Threads besides the main one. By default there is one for each further core.
# parallel_execution_workers = 3

${defaults(xian, "max_pending_nonces_per_sender")}

# A snapshot every so many blocks, or 0 for none. The keys may sign the manifest of a snapshot file.
${defaults(xian, "snapshot_interval", "snapshot_keep_recent", "snapshot_trusted_keys")}

# State sync rejects a larger snapshot, so that no peer can fill the disk.
${defaults(xian, "snapshot_max_bytes")}

# Lets CometBFT delete older blocks.
${defaults(xian, "pruning_enabled", "blocks_to_keep")}

# How many of the latest blocks keep their changesets, for \`kiln state changes\` and \`kiln node reindex\`.
${defaults(xian, "changesets_to_keep")}

# The index of past blocks, events and values. A development chain has it, and behind CometBFT it is off until asked for.
# history_enabled = true
# Puts it on a PostgreSQL server, as KILN_HISTORY_URL in the environment also does.
# history_url = "postgresql://127.0.0.1/kiln"

# The heights at which the chain moves to newer rules. Every node of a network needs the same.
# upgrades = [{ height = 100, rules = 2 }]

# A listener brings outside events on chain. This one credits deposits on an EVM chain.
# [xian.listeners.evm_deposits]
# rpc_url = "http://127.0.0.1:8545"
# chain_id = 1
# contract = "0x..."
# start_block = 0

# The engine at genesis. It stays as it is after an upgrade.
[xian.execution.engine]
${defaults(enginePolicy(rules), "mode", "bytecode_version", "gas_schedule", "authority")}
`;
}
