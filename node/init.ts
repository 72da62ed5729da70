import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ALL_RULES, findRules, NEWEST_RULES, type Rules } from "../gas/index.js";
import { APP_VERSION, enginePolicy } from "./abci/index.js";
import { formatAddress, isHost, LOOPBACK } from "./address.js";
import { NodeError } from "./errors.js";
import { FILES } from "./home.js";
import { type Account, type CometKey, newAccount, newCometKey } from "./keys.js";
import { isKey } from "./settings.js";
import { systemContract } from "./system-contracts.js";
import { renderSettings } from "./template.js";

export interface InitOptions {
  chainId?: string;
  validators?: number;
  /** Nodes that follow the chain and do not vote. */
  followers?: number;
  /** The address of each node's host. Without it, all nodes are on loopback. */
  hosts?: string[];
  /** The first node's port for peers. On loopback each further node's ports are 10 higher. */
  basePort?: number;
  metricsPort?: number;
  /** Public keys and their balances, as decimal text. Without it, new development keys are funded. */
  funds?: [account: string, amount: string][];
  fees?: boolean;
  /** The version of the rules at genesis; the newest unless given. */
  rules?: number;
}

export interface InitializedNetwork {
  chainId: string;
  homes: string[];
  accounts: Account[];
}

export const MAX_BLOCK_BYTES = 8 * 1024 * 1024;
const DEVELOPMENT = { accounts: 5, balance: "1000000000" };
const MAX_NODES = 100;
const PORTS_PER_NODE = 10;

/** Writes the home of one node, or the homes `node0`, `node1`, … of a network. It never replaces a file. */
export function initializeHomes(directory: string, options: InitOptions = {}): InitializedNetwork {
  const { chainId = "kiln-local", hosts, followers = 0, basePort = 26_656, metricsPort = 9108, fees = true } = options;
  const validators = options.validators ?? (hosts ? hosts.length - followers : 1);
  const count = validators + followers;
  check({ ...options, chainId, validators, followers, basePort, metricsPort });
  const rules = findRules(options.rules ?? NEWEST_RULES.version);
  if (!rules) {
    const known = ALL_RULES.map(({ version }) => version).join(", ");
    throw new NodeError(`this Kiln has no rules ${JSON.stringify(options.rules)}; its versions are ${known}`);
  }

  const accounts = options.funds ? [] : Array.from({ length: DEVELOPMENT.accounts }, newAccount);
  const funds = options.funds ?? accounts.map(({ public_key }): [string, string] => [public_key, DEVELOPMENT.balance]);
  const nodes = Array.from({ length: count }, (_, index) => ({
    name: `node${index}`,
    home: count === 1 ? directory : join(directory, `node${index}`),
    address: { host: hosts?.[index] ?? LOOPBACK, port: basePort + (hosts ? 0 : index * PORTS_PER_NODE) },
    metricsPort: metricsPort + (hosts ? 0 : index),
    nodeKey: newCometKey(),
    validatorKey: newCometKey(),
  }));
  for (const { home } of nodes) refuseOccupied(home);
  const genesis = genesisDocument(chainId, nodes.slice(0, validators), funds, fees, rules);

  for (const node of nodes) {
    const { name, address, metricsPort } = node;
    const peers = nodes
      .filter((other) => other !== node)
      .map((other) => `${other.nodeKey.address.toLowerCase()}@${formatAddress(other.address, "")}`);
    const peerAddress = hosts ? { host: address.host.includes(":") ? "::" : "0.0.0.0", port: address.port } : address;
    const externalAddress = hosts ? formatAddress(address, "") : "";
    const write = (file: string, content: string | object, mode: number): void =>
      writeNew(
        join(node.home, file),
        typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`,
        mode,
      );
    write(FILES.validatorKey, node.validatorKey, 0o600);
    write(FILES.nodeKey, { priv_key: node.nodeKey.priv_key }, 0o600);
    write(FILES.validatorState, { height: "0", round: 0, step: 0 }, 0o600);
    if (node === nodes[0] && accounts.length > 0) write(FILES.accounts, accounts, 0o600);
    write(FILES.genesis, genesis, 0o644);
    write(FILES.settings, renderSettings({ name, peerAddress, externalAddress, metricsPort, peers, rules }), 0o644);
    if (!existsSync(join(node.home, ".gitignore"))) write(".gitignore", "/config/*_key*.json\n/data/\n", 0o644);
  }
  return { chainId, homes: nodes.map(({ home }) => home), accounts };
}

function check(options: InitOptions & Required<Omit<InitOptions, "hosts" | "funds" | "fees" | "rules">>): void {
  const { chainId, validators, followers, hosts, basePort, metricsPort, funds } = options;
  const count = validators + followers;
  const demand = (condition: boolean, problem: string): void => {
    if (!condition) throw new NodeError(problem);
  };
  demand(/^[!-~]{1,50}$/.test(chainId), "a chain id has 1 to 50 ASCII characters and no spaces");
  demand(validators >= 1 && count <= MAX_NODES, `a network has at least one validator and at most ${MAX_NODES} nodes`);
  demand(!hosts || hosts.length === count, `there are ${count} nodes, but ${hosts?.length} hosts`);
  for (const [index, host] of hosts?.entries() ?? []) {
    demand(isHost(host), `${JSON.stringify(host)} is not a host name or an IP address`);
    demand(hosts!.indexOf(host) === index, `the host ${host} is given twice`);
  }
  const spread = hosts ? 1 : count;
  demand(basePort >= 1 && basePort + spread * PORTS_PER_NODE <= 65_536, `the ports from ${basePort} do not fit`);
  demand(metricsPort >= 1 && metricsPort + spread <= 65_536, `the ports from ${metricsPort} do not fit`);
  const funded = new Set<string>();
  for (const [account, amount] of funds ?? []) {
    demand(isKey(account), `${JSON.stringify(account)} is not a public key of 64 hexadecimal digits`);
    demand(/^\d{1,40}(\.\d{1,30})?$/.test(amount), `${JSON.stringify(amount)} is not an amount such as 1000 or 2.5`);
    demand(!funded.has(account.toLowerCase()), `${account} is funded twice`);
    funded.add(account.toLowerCase());
  }
}

function refuseOccupied(home: string): void {
  if (existsSync(home) && !statSync(home).isDirectory()) throw new NodeError(`${home} is not a directory`);
  for (const folder of ["config", "data"].map((name) => join(home, name))) {
    if (!existsSync(folder) || (statSync(folder).isDirectory() && readdirSync(folder).length === 0)) continue;
    throw new NodeError(`${folder} exists, and may hold a node's keys or state: choose another home, or remove it`);
  }
}

function writeNew(file: string, content: string, mode: number): void {
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(file, content, { mode, flag: "wx" });
  } catch (error) {
    throw new NodeError(`cannot write ${file}: ${(error as Error).message}`);
  }
}

function genesisDocument(
  chainId: string,
  validators: { name: string; validatorKey: CometKey }[],
  funds: [string, string][],
  fees: boolean,
  rules: Rules,
): object {
  const holdings = funds.map(([account, amount]) => [
    account.toLowerCase(),
    /^\d{1,15}$/.test(amount) ? Number(amount) : { __fixed__: amount },
  ]);
  const args = { holdings: Object.fromEntries(holdings), operator: holdings[0]?.[0] ?? "" };
  return {
    genesis_time: new Date().toISOString(),
    chain_id: chainId,
    initial_height: "1",
    consensus_params: {
      block: { max_bytes: String(MAX_BLOCK_BYTES), max_gas: "-1" },
      evidence: { max_age_num_blocks: "100000", max_age_duration: "172800000000000", max_bytes: "1048576" },
      validator: { pub_key_types: ["ed25519"] },
      version: { app: String(APP_VERSION) },
      abci: { vote_extensions_enable_height: "0" },
    },
    validators: validators.map(({ name, validatorKey: { address, pub_key } }) => ({
      address,
      pub_key,
      power: "10",
      name,
    })),
    app_hash: "",
    app_state: {
      fees,
      max_transaction_chi: 10_000_000,
      max_block_chi: 20_000_000,
      engine: enginePolicy(rules),
      contracts: [{ name: "currency", code: systemContract("currency"), args }],
    },
  };
}
