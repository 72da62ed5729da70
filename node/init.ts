import { join } from "node:path";
import { formatAddress, isHost, LOOPBACK } from "./address.js";
import { demand } from "./errors.js";
import { DEFAULT_CHAIN_ID, type GenesisOptions, genesisDocument, rulesNumbered } from "./genesis.js";
import { demandPorts, PORTS, refuseOccupied, writeHome } from "./home-files.js";
import { type Account, cometKeyOf, newAccount, nodeIdOf, nodeKeyOf } from "./keys.js";
import { listeningOn } from "./template.js";

/** Without `funds`, new development keys are funded. */
export interface InitOptions extends GenesisOptions {
  validators?: number;
  /** Nodes that follow the chain and do not vote. */
  followers?: number;
  /** The address of each node's host. Without it, all nodes are on loopback. */
  hosts?: string[];
  /** The first node's port for peers. On loopback each further node's ports are 10 higher. */
  basePort?: number;
  metricsPort?: number;
}

export interface InitializedNetwork {
  chainId: string;
  homes: string[];
  accounts: Account[];
}

const DEVELOPMENT = { accounts: 5, balance: "1000000000" };
const MAX_NODES = 100;

/** Writes the home of one node, or the homes `node0`, `node1`, … of a network. It never replaces a file. */
export function initializeHomes(directory: string, options: InitOptions = {}): InitializedNetwork {
  const {
    chainId = DEFAULT_CHAIN_ID,
    hosts,
    followers = 0,
    basePort = PORTS.peer,
    metricsPort = PORTS.metrics,
  } = options;
  const validators = options.validators ?? (hosts ? hosts.length - followers : 1);
  const count = validators + followers;
  demand(validators >= 1 && count <= MAX_NODES, `a network has at least one validator and at most ${MAX_NODES} nodes`);
  if (hosts) checkHosts(hosts, count);
  demandPorts(basePort, metricsPort, hosts ? 1 : count);

  const accounts = options.funds ? [] : Array.from({ length: DEVELOPMENT.accounts }, newAccount);
  const funds = options.funds ?? accounts.map(({ public_key }): [string, string] => [public_key, DEVELOPMENT.balance]);
  const nodes = Array.from({ length: count }, (_, index) => ({
    name: `node${index}`,
    home: count === 1 ? directory : join(directory, `node${index}`),
    address: { host: hosts?.[index] ?? LOOPBACK, port: basePort + (hosts ? 0 : index * PORTS.perNode) },
    metricsPort: metricsPort + (hosts ? 0 : index),
    account: newAccount(),
  }));
  const members = nodes.slice(0, validators).map(({ name, account }) => ({ name, key: account.public_key }));
  const genesis = genesisDocument(members, { ...options, funds });
  const rules = rulesNumbered(options.rules);
  for (const { home } of nodes) refuseOccupied(home);

  const everyone = nodes.map(({ account, address }) => `${nodeIdOf(account)}@${formatAddress(address, "")}`);
  for (const [index, { name, home, address, metricsPort, account }] of nodes.entries()) {
    const peers = everyone.toSpliced(index, 1);
    writeHome(home, {
      validatorKey: cometKeyOf(account),
      nodeKey: nodeKeyOf(account),
      genesis,
      plan: { name, ...listeningOn(address, hosts !== undefined), metricsPort, peers, rules },
      accounts: index === 0 ? accounts : [],
    });
  }
  return { chainId, homes: nodes.map(({ home }) => home), accounts };
}

function checkHosts(hosts: string[], count: number): void {
  demand(hosts.length === count, `there are ${count} nodes, but ${hosts.length} hosts`);
  for (const [index, host] of hosts.entries()) {
    demand(isHost(host), `${JSON.stringify(host)} is not a host name or an IP address`);
    demand(hosts.indexOf(host) === index, `the host ${host} is given twice`);
  }
}
