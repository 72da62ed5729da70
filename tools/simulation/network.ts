// Does for several applications what CometBFT and its peers would: the handshake, proposals, blocks and state sync.
// The first application to run a block sets its results, and every later run of it, anywhere, must give the same.
import { hash } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Upgrade } from "../../chain/index.js";
import { rulesOf } from "../../gas/index.js";
import { CODES, encodeResponse, Proposal, type Request, type Response } from "../../node/index.js";
import type { Random } from "../fuzz/random.js";
import { checkSupply, supplyOf, ValidatorSet } from "./economy.js";
import { demand } from "./fault.js";
import { describe } from "./mempool.js";
import { Replica, type ReplicaPlan, type Tamper } from "./replica.js";
import { stateSync } from "./state-sync.js";
import { FIRST_VALIDATORS, GENESIS_SECONDS, genesisRequest, type Sent } from "./traffic.js";

export interface NetworkPlan {
  directory: string;
  size: number;
  rules: number;
  upgrade?: Upgrade;
  tamper?: Tamper;
  /** Hears of each thing that happens, for the summary. */
  count(event: string): void;
}

interface Decided {
  request: Request<"finalizeBlock">;
  response?: Response<"finalizeBlock">;
}

type Way = "restart" | "replay" | "sync";

/** Unwinds whatever a replica was doing when it was killed. */
class Killed extends Error {}

/** One in so many of the places between two calls kills the replica. */
const KILL_ODDS = 60;

export class Network {
  /** Milliseconds since genesis. */
  now = 0;
  /** Those that are running. Each has committed every block. */
  replicas: Replica[] = [];
  /** When false, nothing is killed. */
  isRough = true;
  private readonly stopped: ReplicaPlan[];
  private readonly blocks: Decided[] = [];
  private readonly genesis: Request<"initChain">;
  private readonly validators = new ValidatorSet(FIRST_VALIDATORS);
  private genesisRoot: Uint8Array | undefined;

  constructor(
    private readonly random: Random,
    private readonly plan: NetworkPlan,
  ) {
    this.genesis = genesisRequest(random, plan.rules);
    this.stopped = Array.from({ length: plan.size }, (_, index) => ({
      name: `node${index}`,
      directory: join(plan.directory, `node${index}`),
      clock: () => this.now,
      tamper: plan.tamper,
      options: {
        upgrades: plan.upgrade && [plan.upgrade],
        genesisValidators: FIRST_VALIDATORS,
        // Starting a thread takes longer than many blocks, so workers and snapshots are kept few.
        workers: index === 1 && random.oneIn(3) ? 1 : 0,
        speculation: "always",
        engine: { mode: index % 3 === 2 ? "interpreter" : "wasm" },
        snapshots: { interval: [6, 0, 17][index] ?? 0, keep: 2, chunkBytes: 1500 },
      },
    }));
  }

  get height(): number {
    return this.blocks.length;
  }

  /** Starts one stopped replica, on its own state, on none, or on a peer's snapshot. False if none is stopped. */
  async revive(way = this.random.pick<Way>(["restart", "restart", "replay", "sync", "sync"])): Promise<boolean> {
    const plan = this.stopped.shift();
    if (!plan) return false;
    if (way !== "restart") rmSync(plan.directory, { recursive: true, force: true });
    const replica = await Replica.start(plan);
    this.replicas.push(replica);
    await this.mortal(replica, async () => {
      const isRestored = way === "sync" && (await this.restore(replica));
      await this.handshake(replica);
      this.plan.count(isRestored ? "restores" : way === "restart" ? "starts" : "replays from genesis");
    });
    return true;
  }

  /** The replica may be killed here, unless it is the last. */
  hazard(): void {
    if (this.random.oneIn(KILL_ODDS) && this.isRough && this.replicas.length > 1) throw new Killed();
  }

  async mortal(replica: Replica, action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof Killed)) throw error;
      await this.kill(replica);
    }
  }

  async kill(replica: Replica): Promise<void> {
    this.replicas = this.replicas.filter((other) => other !== replica);
    this.stopped.push(replica.plan);
    this.plan.count("kills");
    await replica.kill();
  }

  /** What a replica proposes from its pool. */
  async propose({ application, mempool, name }: Replica): Promise<Sent[]> {
    const maxTxBytes = this.random.pick([4000, 1 << 20, 1 << 20]);
    const { entries } = mempool;
    const { txs } = await application.call("prepareProposal", { txs: entries.map(({ bytes }) => bytes), maxTxBytes });
    const size = encodeResponse("prepareProposal", { txs }).length;
    // The response's own tag and lengths are beyond what CometBFT counts.
    demand(size <= maxTxBytes + 8, `${name} proposed ${size} bytes, where ${maxTxBytes} fit`);
    return txs.map((tx) => entries.find(({ bytes }) => bytes.equals(tx))!);
  }

  /** Whether the replicas accept a proposal. They must agree. */
  async vote(proposal: readonly Sent[]): Promise<boolean> {
    const verdicts = new Set<number>();
    for (const { application } of this.replicas) {
      verdicts.add((await application.call("processProposal", this.header(proposal))).result);
    }
    demand(verdicts.size === 1, `the replicas disagree on a proposal for height ${this.height + 1}`);
    return verdicts.has(Proposal.accept);
  }

  /** Runs an accepted proposal everywhere. `meanwhile` is what strangers do to a replica between two of its calls. */
  async decide(proposal: readonly Sent[], meanwhile: (replica: Replica) => Promise<void>): Promise<void> {
    const block: Decided = { request: { ...this.header(proposal), misbehavior: this.evidence() } };
    this.blocks.push(block);
    for (const replica of this.replicas) {
      const pause = async (): Promise<void> => {
        this.hazard();
        await meanwhile(replica);
      };
      await this.mortal(replica, async () => {
        await this.run(replica, block, pause);
        for (const _ of await replica.mempool.update(block.request.txs, pause)) this.plan.count("evictions");
      });
    }
    this.plan.count("blocks");
    this.govern(block.response!);
    for (const [index, { code, log }] of block.response!.results.entries()) {
      const hasRun = code === CODES.ok || code === CODES.failed;
      demand(hasRun || !proposal[index].account.isRich, `a block refused the ${describe(proposal[index])}: ${log}`);
      this.plan.count(`transactions ${hasRun ? (code === CODES.ok ? "done" : "failed") : "refused in a block"}`);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.replicas.splice(0).map((replica) => replica.kill()));
  }

  /** Now and then a validator has signed twice. */
  private evidence(): Request<"finalizeBlock">["misbehavior"] {
    if (!this.random.oneIn(25)) return [];
    this.plan.count("pieces of evidence");
    const address = hash("sha256", Buffer.from(this.random.pick(this.validators.keys), "hex"), "buffer").subarray(
      0,
      20,
    );
    return [{ type: 1, validator: { address }, height: this.height }];
  }

  private govern(response: Response<"finalizeBlock">): void {
    const [{ chain, block }] = this.replicas;
    this.validators.update(response);
    if (rulesOf(chain.rules).has("governedNetwork")) this.validators.checkAgainst(chain);
    else
      demand(response.validatorUpdates.length === 0, "a block under rules without governance changes the validators");
    for (const _ of response.validatorUpdates) this.plan.count("validator updates");
    for (const each of block!.outcomes) if (!each.refusal && each.rewards.length > 0) this.plan.count("shared fees");
  }

  private header(proposal: readonly Sent[]): Request<"finalizeBlock"> {
    const height = this.height + 1;
    const time = { seconds: GENESIS_SECONDS + height + Math.floor(this.now / 1000), nanos: (this.now % 1000) * 1e6 };
    return { txs: proposal.map(({ bytes }) => bytes), height, time, hash: Buffer.alloc(32, height) };
  }

  private rootAt(height: number): Uint8Array {
    return height === 0 ? this.genesisRoot! : this.blocks[height - 1].response!.appHash;
  }

  private async run(replica: Replica, block: Decided, pause: () => Promise<void>): Promise<void> {
    const { application, chain, name } = replica;
    const { height } = block.request;
    await pause();
    const response = await application.call("finalizeBlock", block.request);
    block.response ??= response;
    demand(isSame(response.appHash, block.response.appHash), `${name} has another root at height ${height}`);
    const [ours, first] = [response, block.response].map((each) => encodeResponse("finalizeBlock", each));
    demand(isSame(ours, first), `${name} has other results at height ${height}`);
    await pause();
    // A snapshot is skipped while earlier ones are being written, and a history must not depend on their speed.
    if (height % replica.plan.options.snapshots!.interval === 0) await chain.snapshots.idle();
    const supply = supplyOf(chain);
    await application.call("commit", {});
    checkSupply(name, replica.block!, supply, supplyOf(chain));
    const { rules, upgrade } = this.plan;
    const expected = upgrade && height >= upgrade.height ? upgrade.rules : rules;
    demand(chain.rules === expected, `${name} is under rules ${chain.rules} at height ${height}, not ${expected}`);
  }

  private async handshake(replica: Replica): Promise<void> {
    const { application, name } = replica;
    let { height, appHash } = await application.call("info", {});
    demand(height <= this.height, `${name} reports height ${height}, which the chain has not reached`);
    if (height === 0) ({ appHash } = await application.call("initChain", this.genesis));
    this.genesisRoot ??= appHash;
    demand(isSame(appHash, this.rootAt(height)), `${name} starts with another root at height ${height}`);
    for (const block of this.blocks.slice(height)) await this.run(replica, block, async () => this.hazard());
  }

  /** False if no peer has a snapshot. */
  private async restore(replica: Replica): Promise<boolean> {
    for (const peer of this.replicas.filter((other) => other !== replica)) {
      // Otherwise the history would depend on how fast the snapshot's thread is.
      await peer.chain.snapshots.idle();
      const { snapshots } = await peer.application.call("listSnapshots", {});
      if (snapshots.length === 0) continue;
      const snapshot = this.random.pick(snapshots);
      const appHash = this.rootAt(snapshot.height);
      await stateSync(this.random, replica, peer, { snapshot, appHash }, () => this.hazard());
      const { height } = await replica.application.call("info", {});
      demand(height === snapshot.height, `${replica.name} restored height ${snapshot.height}, and reports ${height}`);
      return true;
    }
    return false;
  }
}

export const isSame = (first: Uint8Array, second: Uint8Array): boolean => Buffer.compare(first, second) === 0;
