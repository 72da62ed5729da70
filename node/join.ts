import { genesisOf, seatsOf } from "./abci/index.js";
import { formatAddress, isHost, LOOPBACK, parseAddress } from "./address.js";
import { demand } from "./errors.js";
import { rulesNumbered } from "./genesis.js";
import { inGenesisFile, parseGenesisFile } from "./home.js";
import { demandPorts, PORTS, refuseOccupied, writeHome } from "./home-files.js";
import { type Account, cometKeyOf, newAccount, nodeIdOf, nodeKeyOf } from "./keys.js";
import { listeningOn } from "./template.js";

export interface JoinOptions {
  genesis: { file: string; text: string };
  /** The operator's key. Without it the node gets a new one. */
  account?: Account;
  /** Each is `ID@HOST:PORT`. */
  peers?: string[];
  /** The name or address by which peers reach this host. Without it the node listens on loopback. */
  host?: string;
  name?: string;
  basePort?: number;
  metricsPort?: number;
}

export interface JoinedHome {
  chainId: string;
  publicKey: string;
  isValidator: boolean;
  /** What other operators give as their `--peer`. */
  peer: string;
}

/** Writes the home of one node of a network whose genesis someone else has made. */
export function joinNetwork(home: string, options: JoinOptions): JoinedHome {
  const {
    genesis,
    account = newAccount(),
    host,
    name = "kiln",
    basePort = PORTS.peer,
    metricsPort = PORTS.metrics,
  } = options;
  demand(host === undefined || isHost(host), `${JSON.stringify(host)} is not a host name or an IP address`);
  demand(/^[\w.-]{1,64}$/.test(name), "a node's name has 1 to 64 letters, digits, dots, hyphens and underscores");
  demandPorts(basePort, metricsPort, 1);
  const id = nodeIdOf(account);
  const peers = [...new Set(options.peers?.map(checkedPeer))].filter((peer) => !peer.startsWith(id));
  const { request, xianState } = parseGenesisFile(genesis.text, genesis.file);
  const local = { xianState, rules: (named?: number) => rulesNumbered(named).version };
  const rules = rulesNumbered(inGenesisFile(genesis.file, () => genesisOf(request, local).rules));
  refuseOccupied(home);

  const address = { host: host ?? LOOPBACK, port: basePort };
  const plan = { name, ...listeningOn(address, host !== undefined), metricsPort, peers, rules, exchangesPeers: true };
  writeHome(home, { validatorKey: cometKeyOf(account), nodeKey: nodeKeyOf(account), genesis: genesis.text, plan });
  return {
    chainId: request.chainId,
    publicKey: account.public_key,
    isValidator: seatsOf(request.validators).some(({ key }) => key === account.public_key),
    peer: `${id}@${formatAddress(address, "")}`,
  };
}

function checkedPeer(peer: string): string {
  const [, id, place] = /^([0-9a-f]{40})@([^/]+:\d+)$/i.exec(peer.trim()) ?? [];
  const address = place === undefined ? undefined : parseAddress(place);
  const form = "ID@HOST:PORT, with the node id that `kiln key show` prints";
  demand(address && "port" in address && address.port > 0, `a peer is ${form}, not ${JSON.stringify(peer)}`);
  return `${id.toLowerCase()}@${formatAddress(address, "")}`;
}
