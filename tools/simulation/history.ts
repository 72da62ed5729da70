// One history of one chain. It follows from its seed and round alone: even the applications' clock is the history's.
import { ALL_RULES, NEWEST_RULES } from "../../gas/index.js";
import { CODES, decodeRequest, encodeResponse, LEASE_MS } from "../../node/index.js";
import { Random } from "../fuzz/random.js";
import { demand } from "./fault.js";
import { isSame, Network, type NetworkPlan } from "./network.js";
import type { Replica } from "./replica.js";
import { ACCOUNTS, copyOf, junkFrom, randomQuery, randomTransaction, type Sent } from "./traffic.js";

export interface HistoryPlan extends Pick<NetworkPlan, "directory" | "tamper" | "count"> {
  seed: number;
  round: number;
  /** The version that the chain keeps to. By default the rounds take turns: an upgrade, and then each version. */
  rules?: number;
  /** How many blocks are made before the pools are drained. */
  blocks: number;
}

/** A pool holds at most six transactions of each of five accounts, and each proposer takes at least one. */
const MOST_DRAINING_BLOCKS = 200;
const REMEMBERED_TRANSACTIONS = 20;

/** Throws a `Fault` at the first promise that an application breaks. */
export async function runHistory(plan: HistoryPlan): Promise<void> {
  const random = new Random(`${plan.seed} ${plan.round}`);
  const turn = plan.round % (ALL_RULES.length + 1);
  const upgrades = plan.rules === undefined && turn === 0;
  const upgrade = upgrades ? { height: 1 + random.below(plan.blocks), rules: NEWEST_RULES.version } : undefined;
  const rules = plan.rules ?? ALL_RULES[Math.max(turn - 1, 0)].version;
  const network = new Network(random, { ...plan, size: 3 + random.below(2), rules, upgrade });
  try {
    await new History(random, network, plan.count).run(plan.blocks);
    plan.count(upgrades ? "chains that upgraded" : `chains under rules ${rules}`);
  } finally {
    await network.close();
  }
}

class History {
  /** The latest transactions that strangers have seen. */
  private readonly known: Sent[] = [];

  constructor(
    private readonly random: Random,
    private readonly network: Network,
    private readonly count: NetworkPlan["count"],
  ) {}

  async run(blocks: number): Promise<void> {
    const { random, network } = this;
    const actions: [weight: number, act: (replica: Replica) => Promise<unknown>][] = [
      [12, (replica) => this.send(replica)],
      [6, (replica) => this.meddle(replica, "broadcast")],
      [5, (replica) => this.meddle(replica, "check")],
      [1, (replica) => this.checkOnly(replica)],
      [4, (replica) => replica.mempool.checkNextNonce(random.pick(ACCOUNTS))],
      [3, () => this.query()],
      [2, (replica) => this.makeBlock(replica)],
      [1, (replica) => this.proposeFalsely(replica)],
      [1, () => network.revive()],
    ];
    const lots = actions.flatMap(([weight, act]) => Array<typeof act>(weight).fill(act));
    while (await network.revive("restart"));
    while (network.height < blocks) {
      // Now and then the chain stands still for longer than a lease.
      network.now += random.oneIn(100) ? LEASE_MS : random.below(100);
      await random.pick(lots)(random.pick(network.replicas));
    }
    await this.drain();
    // Whatever chance has done, a replica joins by state sync at the end and must reach the same root.
    await network.kill(network.replicas.find(({ name }) => name === "node1")!);
    await network.revive("sync");
  }

  /** A user sends a few transactions to one node, and may check each first. Peers then hear of them. */
  private async send({ mempool }: Replica): Promise<void> {
    const { random } = this;
    const account = random.pick(ACCOUNTS);
    for (let left = 1 + random.below(3); left > 0; left--) {
      const sent = randomTransaction(random, account, mempool.nextNonce(account));
      if (random.oneIn(4)) await mempool.offer(random.oneIn(2) ? sent : copyOf(random, sent), "check");
      if (!(await mempool.offer(sent, "broadcast"))) return;
      this.count("admissions");
      if (this.known.push(sent) > REMEMBERED_TRANSACTIONS) this.known.shift();
      for (const peer of this.network.replicas) if (!random.oneIn(4)) await peer.mempool.offer(sent, "broadcast");
    }
  }

  /** A user checks a transaction and never sends it. */
  private async checkOnly({ mempool }: Replica): Promise<void> {
    const account = this.random.pick(ACCOUNTS);
    await mempool.offer(randomTransaction(this.random, account, mempool.nextNonce(account)), "check");
  }

  /** A stranger offers someone else's transaction: as it is, respelt, or damaged. */
  private async meddle({ mempool, application, name }: Replica, way: "broadcast" | "check"): Promise<void> {
    const { random, known } = this;
    if (known.length === 0) return;
    const sent = random.pick(known);
    this.count("strangers' offers");
    if (!random.oneIn(6)) return void (await mempool.offer(random.oneIn(3) ? copyOf(random, sent) : sent, way));
    const { code } = await application.call("checkTx", { tx: junkFrom(random, sent), recheck: false });
    demand(code !== CODES.ok, `${name} admitted a damaged transaction`);
  }

  private async query(): Promise<void> {
    const { random, network } = this;
    let request = randomQuery(random);
    if (random.oneIn(6)) {
      const path = Buffer.from(random.several(0, 12, () => random.below(256)));
      const decoded = decodeRequest(Buffer.concat([Buffer.of(0x32, path.length + 2, 0x12, path.length), path]));
      if ("refusal" in decoded) return;
      request = decoded.request as typeof request;
    }
    const answers: Uint8Array[] = [];
    for (const { application } of network.replicas) {
      answers.push(encodeResponse("query", await application.call("query", request)));
    }
    const agree = answers.every((answer) => isSame(answer, answers[0]));
    demand(agree, `the replicas answer ${JSON.stringify(request.path.slice(0, 200))} differently`);
    this.count("queries");
  }

  private async makeBlock(proposer: Replica): Promise<void> {
    const proposal = await this.network.propose(proposer);
    demand(await this.network.vote(proposal), `the proposal of ${proposer.name} was rejected`);
    // A round may fail, and its proposal be forgotten.
    if (!this.random.oneIn(10)) await this.decide(proposal);
  }

  /** A faulty proposer repeats, reorders or respells. If the others accept that, it is a block like any other. */
  private async proposeFalsely(proposer: Replica): Promise<void> {
    const { random } = this;
    const honest = await this.network.propose(proposer);
    const proposal = random.pick([
      honest.toReversed(),
      [...honest, ...honest.slice(0, 1)],
      honest.map((sent) => (sent.isCopy ? sent : copyOf(random, sent))),
    ]);
    if (await this.network.vote(proposal)) await this.decide(proposal);
    else this.count("rejected proposals");
  }

  private decide(proposal: Sent[]): Promise<void> {
    return this.network.decide(proposal, async (replica) => {
      if (this.random.oneIn(3)) await this.meddle(replica, "check");
    });
  }

  /** A transaction leaves a pool only in a block or by a justified eviction, so empty pools mean that none was lost. */
  private async drain(): Promise<void> {
    const { network } = this;
    network.isRough = false;
    while (await network.revive());
    const last = network.height + MOST_DRAINING_BLOCKS;
    for (;;) {
      const waiting = network.replicas.find(({ mempool }) => mempool.entries.length > 0);
      if (!waiting) return;
      demand(network.height < last, `${waiting.name} holds transactions that it never proposes`);
      await this.makeBlock(waiting);
    }
  }
}
