import type { Server, Socket } from "node:net";
import { Chain } from "../chain/index.js";
import { findRules } from "../gas/index.js";
import {
  type Application,
  createAbciServer,
  createApplication,
  genesisOf,
  type LocalGenesis,
  policyDifference,
  seatsOf,
  toHex,
} from "./abci/index.js";
import { type Address, formatAddress, listen, parseAddress, parseAddresses, reachedAt } from "./address.js";
import { Clock, DevelopmentChain } from "./development/index.js";
import { demand, NodeError } from "./errors.js";
import { History } from "./history/index.js";
import { type GenesisFile, type Home, inGenesisFile } from "./home.js";
import { Listeners } from "./listeners/index.js";
import { createLog, type Log } from "./log.js";
import { type Health, Monitor } from "./monitor.js";
import { patchHealth } from "./patches.js";
import { QueryProcesses } from "./queries/index.js";
import { NodeRules } from "./rules.js";
import type { Settings } from "./settings.js";
import { restoreSnapshot, type SnapshotSource, vouchedHash } from "./snapshot-file.js";

export interface NodeOptions {
  home: Home;
  /** Who orders the transactions: the node itself, or CometBFT over ABCI. */
  role: "development" | "abci";
  /** Of the RPC or of ABCI, by the role. These two take the place of the settings' addresses. */
  address?: Address;
  metrics?: Address;
  snapshot?: SnapshotSource;
  version: string;
  writeLog(line: string): void;
}

/** Kiln with its servers around it: a development chain, or the application of a CometBFT node. */
export class Node {
  /** Settles if the node meets a fault after which it must not go on. */
  readonly failed: Promise<Error>;
  readonly addresses: { service?: string; metrics?: string } = {};
  private readonly settings: Settings;
  private readonly log: Log;
  private readonly monitor: Monitor;
  /** In the order of opening. */
  private readonly closers: (() => Promise<void>)[] = [];
  private readonly clock = new Clock();
  private fault: Error | undefined;
  private isConnected = (): boolean => true;

  private constructor(private readonly options: NodeOptions) {
    this.settings = options.home.settings();
    const { app_log_level, app_log_json, transaction_trace_logging } = this.settings.xian;
    this.log = createLog(app_log_level, app_log_json, options.writeLog);
    let fail!: (error: Error) => void;
    this.failed = new Promise((resolve) => (fail = resolve));
    this.monitor = new Monitor(this.log, transaction_trace_logging, (error) => {
      this.fault ??= error;
      fail(error);
    });
  }

  static async start(options: NodeOptions): Promise<Node> {
    const node = new Node(options);
    try {
      await node.open();
      return node;
    } catch (error) {
      await node.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    for (const close of this.closers.splice(0).reverse()) await close();
  }

  private async open(): Promise<void> {
    const { home, role, version } = this.options;
    const { xian } = this.settings;
    // CometBFT sends its genesis, so a node that it drives needs no file of its own.
    const genesis = role === "development" || home.has("genesis") ? home.genesis() : undefined;
    refuseOtherRole(home, role, genesis);
    const chain = await this.openChain(genesis);
    const localGenesis = this.takeUpRules(chain, genesis);

    const queries = new QueryProcesses([home.path("state"), home.path("patches")], chain.state, xian, (...event) =>
      this.monitor.queried(...event),
    );
    this.closers.push(() => queries.close());
    const history = new History(chain, { home, settings: xian, isDevelopment: role === "development", log: this.log });
    this.closers.push(() => history.close());
    this.monitor.history = history;
    const core = createApplication(chain, {
      version,
      genesis: localGenesis,
      nodeName: this.settings.moniker,
      // An idle development chain makes no blocks, and the next one will have the time at which it is made.
      answerElsewhere: (query) =>
        queries.answer(role === "development" ? { ...query, now: new Date(this.clock.now()) } : query),
      maxGas: role === "abci" ? genesis?.maxGas : undefined,
      maxSnapshotBytes: xian.snapshot_max_bytes,
      maxPendingPerSender: xian.max_pending_nonces_per_sender,
      blocksToKeep: xian.pruning_enabled ? xian.blocks_to_keep : undefined,
      observer: this.monitor,
    });
    const application = history.around(core);
    if (role === "development") await this.serveRpc(chain, application, genesis!);
    else await this.serveAbci(application, genesis?.maxGas);
    this.startListeners(chain);
    await this.serveMetrics(chain, application);
    const { service, metrics } = this.addresses;
    this.log("INFO", "Listening", { [role === "abci" ? "abci" : "rpc"]: service, metrics, height: chain.head?.height });
  }

  private async openChain(genesis: GenesisFile | undefined): Promise<Chain> {
    const chainId = genesis?.request.chainId;
    const { home, role, snapshot } = this.options;
    const { xian } = this.settings;
    const sha256 = snapshot && vouchedHash(snapshot, chainId, xian.snapshot_trusted_keys);
    const chain = await Chain.open(home.path("state"), {
      workers: xian.parallel_execution_workers,
      speculation: xian.parallel_execution_enabled ? "auto" : "never",
      upgrades: xian.upgrades,
      changesets: { keep: xian.changesets_to_keep },
      patchDirectory: home.path("patches"),
      genesisValidators: seatsOf(genesis?.request.validators),
      onLoad: (progress) => this.log("INFO", "Loading the state", { ...progress }),
      snapshots: {
        interval: xian.snapshot_interval,
        keep: xian.snapshot_keep_recent,
        onError: (error) => this.monitor.warn(error.message),
      },
    });
    this.closers.push(() => chain.close());
    if (snapshot) {
      const head = await restoreSnapshot(chain, snapshot.file, sha256!);
      if (head) this.monitor.restored(head);
      else this.log("INFO", "The state has reached the snapshot's height already", { height: chain.head!.height });
    }
    if (snapshot && role === "abci" && !home.has("cometBlocks")) {
      this.monitor.warn(
        "CometBFT will need blocks up to the snapshot's height: copy a peer's blockstore.db and state.db",
      );
    }
    const state = `the state in ${home.path("state")}`;
    const difference = policyDifference(chain.parameters?.engine);
    if (difference) throw new NodeError(`${state} ${difference}`);
    if (chain.state.hasBlock() && chainId !== undefined && chain.parameters!.chainId !== chainId) {
      const [ours, theirs] = [chain.parameters!.chainId, chainId].map((id) => JSON.stringify(id));
      throw new NodeError(`${state} is of chain ${ours}, but ${home.path("genesis")} is of ${theirs}`);
    }
    return chain;
  }

  /** Says which rules apply, and finds what is wrong with a genesis that is still to be used before CometBFT sends it. */
  private takeUpRules(chain: Chain, file: GenesisFile | undefined): LocalGenesis {
    const rules = new NodeRules(chain, this.settings.xian, this.log);
    this.monitor.watch(chain, rules);
    const local: LocalGenesis = { xianState: file?.xianState, rules: (named) => rules.ofGenesis(named) };
    if (!file || chain.state.hasBlock()) {
      rules.announce(chain.rules);
      if (chain.obstacle) throw chain.obstacle;
      return local;
    }
    const path = this.options.home.path("genesis");
    if (file.xianState && file.hasAppState) {
      this.monitor.warn(`${path} has a state in app_state, so its abci_genesis is not loaded: keep only one of them`);
    }
    const first = inGenesisFile(path, () => genesisOf(file.request, local));
    rules.announce(first.rules);
    return local;
  }

  private async serveRpc(chain: Chain, application: Application, genesis: GenesisFile): Promise<void> {
    const { settings, clock } = this;
    const { laddr } = settings.rpc;
    const surroundings = {
      home: this.options.home,
      url: () => this.addresses.service ?? laddr,
      failed: this.monitor.failed,
    };
    const development = new DevelopmentChain({ chain, application, clock, settings, genesis, ...surroundings });
    this.closers.push(() => development.close());
    await development.start();
    for (const address of this.addressesFor(parseAddresses(laddr)!, "rpc.laddr")) {
      const url = await this.serve(development.createServer(), address, "http://", "--rpc or rpc.laddr");
      this.addresses.service ??= url;
    }
    this.closers.push(() => development.stop());
  }

  private async serveAbci(application: Application, maxGas: number | undefined): Promise<void> {
    for (const file of this.options.home.misencoded()) {
      this.monitor.warn(`CometBFT will not read ${file}: save it as UTF-8 without a byte-order mark`);
    }
    if (maxGas === 0) {
      this.monitor.warn("No transaction can enter a block: set the genesis's consensus_params.block.max_gas to -1");
    }
    const server = createAbciServer(application, (error) => this.log("ERROR", `An ABCI call failed: ${error.message}`));
    let connections = 0;
    server.on("peer", (socket: Socket) => {
      if (connections++ === 0) this.log("INFO", "CometBFT has connected");
      socket.once("close", () => --connections === 0 && this.log("INFO", "CometBFT has disconnected"));
    });
    this.isConnected = () => connections > 0;
    const configured = parseAddress(this.settings.proxy_app);
    const [address] = this.addressesFor(configured ? [configured] : [], "proxy_app");
    this.addresses.service = await this.serve(server, address, "tcp://", "--abci or proxy_app");
  }

  /** Their votes go through the node's own RPC, as any transaction does. */
  private startListeners(chain: Chain): void {
    const { home, role } = this.options;
    const { xian, rpc } = this.settings;
    if (Object.keys(xian.listeners).length === 0) return;
    const [address] = parseAddresses(role === "development" ? this.addresses.service! : rpc.laddr)!;
    demand(address, `${home.path("settings")}: listeners vote through CometBFT's RPC, so rpc.laddr must be set`);
    const listeners = new Listeners(
      home,
      xian.listeners,
      chain,
      formatAddress(reachedAt(address), "http://"),
      this.log,
    );
    this.monitor.listeners = listeners;
    this.closers.push(() => listeners.close());
  }

  private async serveMetrics(chain: Chain, application: Application): Promise<void> {
    const { metrics, role, home } = this.options;
    const { metrics_enabled, metrics_host: host, metrics_port: port } = this.settings.xian;
    if (!metrics && !metrics_enabled) return;
    const server = this.monitor.createServer(
      () => chain.head,
      () => this.health(chain, application),
    );
    try {
      this.addresses.metrics = await this.serve(
        server,
        metrics ?? { host, port },
        "http://",
        "--metrics or metrics_port",
      );
    } catch (error) {
      // A port that nobody chose must not keep a second node off a laptop.
      if (metrics || (role === "abci" && home.has("settings"))) throw error;
      this.monitor.warn(`No metrics: ${(error as Error).message}`);
    }
  }

  private health(chain: Chain, application: Application): Health {
    const { head, parameters, obstacle } = chain;
    const patches = patchHealth(chain);
    const consensus = this.options.role === "development" ? "development" : this.isConnected() ? "connected" : "absent";
    const { version, coming } = this.monitor.rules!;
    const fault = this.fault ?? obstacle;
    const running = application.isSyncing() ? "syncing" : head ? "ok" : "waiting";
    return {
      status: fault ? "stopping" : this.isConnected() ? running : "waiting",
      reason: fault?.message,
      consensus,
      chain_id: parameters?.chainId,
      height: head?.height,
      app_hash: head && toHex(head.root),
      block_time: head?.time,
      rules: version,
      upgrade: coming && { ...coming, supported: findRules(coming.rules) !== undefined },
      patches: patches.length > 0 ? patches : undefined,
      listeners: this.monitor.listeners?.health,
      voting_error: this.monitor.listeners?.votingProblem,
    };
  }

  private addressesFor(configured: Address[], setting: string): Address[] {
    if (this.options.address) return [this.options.address];
    if (configured.length > 0) return configured;
    throw new NodeError(`${this.options.home.path("settings")}: ${setting} is not an address to listen on`);
  }

  private async serve(server: Server, address: Address, scheme: string, remedy: string): Promise<string> {
    const listener = await listen(server, address, remedy);
    this.closers.push(listener.close);
    return formatAddress(listener.address, scheme);
  }
}

/** Blocks made in one role are unknown to the other, and would leave the state on a chain of its own. */
function refuseOtherRole(home: Home, role: NodeOptions["role"], genesis: GenesisFile | undefined): void {
  if (role === "abci" && home.has("developmentBlocks")) {
    throw new NodeError(`${home.directory} holds a development chain, whose blocks CometBFT lacks: use another --home`);
  }
  if (role === "abci") return;
  // Anyone may try out the state of a Xian network, except in the home of one of its validators.
  const { validators, xianState } = genesis!;
  const isGuest = xianState !== undefined && !validators.includes(home.identity("validatorKey")?.address ?? "");
  if (home.has("cometBlocks") || (validators.length > 1 && !isGuest)) {
    throw new NodeError(`${home.directory} is the home of a CometBFT node: add --abci, or use another --home`);
  }
}
