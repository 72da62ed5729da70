// Votes for the listeners' ballots, with the validator's key. The chain is the only record of what has been voted: a
// ballot stays in its outbox until it is confirmed, and is voted for whenever the state lacks this validator's vote. So
// a lost transaction, a restart and an expiry all need no care of their own.
import { setTimeout } from "node:timers/promises";
import type { Chain, KeyPair } from "../../chain/index.js";
import { toAscii } from "../../vm/index.js";
import type { NodeClient } from "../client/index.js";
import type { Log } from "../log.js";
import type { Ballot } from "./ballot.js";
import type { Outbox } from "./outbox.js";

/** As in resolutions.py. */
const MOST_VOTES = 50;
/** A vote may write each body twice, and a transaction can write 128 KiB. Any one body fits. */
const MOST_BATCH_BYTES = 32 << 10;
/** Ballots are looked up on the thread that runs blocks, so a round takes only so many of each outbox. */
const MOST_EXAMINED = 500;
/** The pause doubles while there is a problem. It grows longer after votes that failed in a block, as each costs a fee. */
const PAUSE_MS = { usual: 250, most: 4000, mostAfterFailure: 120_000 };

/** Well above what a vote takes, for all that it writes and for reading each validator's vote. */
const chiFor = (ballots: readonly Ballot[], validators: number): number =>
  100 + ballots.length * (100 + 15 * validators) + Math.ceil(toAscii(JSON.stringify(ballots)).length / 5);

function batchOf(ballots: readonly Ballot[], most: number): Ballot[] {
  let size = 0;
  return ballots.slice(0, most).filter((ballot) => {
    size += toAscii(JSON.stringify(ballot)).length;
    return size <= MOST_BATCH_BYTES;
  });
}

export class Voter {
  /** Why ballots that wait are not being voted for, if they are not. */
  problem: string | undefined;
  private hasFailed = false;
  private batchSize = MOST_VOTES;
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;

  constructor(
    private readonly chain: Chain,
    private readonly outboxes: readonly Outbox[],
    private readonly client: NodeClient,
    private readonly keys: KeyPair,
    private readonly log: Log,
  ) {
    this.running = this.run();
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    for (let pause = PAUSE_MS.usual; !signal.aborted; ) {
      const problem = await this.round().catch((error: Error) => error.message);
      if (problem && problem !== this.problem && !signal.aborted) this.log("WARNING", `Cannot vote: ${problem}`);
      this.problem = problem;
      const most = this.hasFailed ? PAUSE_MS.mostAfterFailure : PAUSE_MS.most;
      pause = problem ? Math.min(2 * pause, most) : PAUSE_MS.usual;
      await setTimeout(pause, undefined, { signal }).catch(() => undefined);
    }
  }

  /** Gives what is wrong, if anything is. */
  private async round(): Promise<string | undefined> {
    if (!this.chain.head) return undefined;
    const wanted = new Map<string, Ballot>();
    for (const outbox of this.outboxes) await this.examine(outbox, wanted);
    const validators = this.chain.settings?.validators ?? [];
    if (validators.length > 0 && !validators.some(({ key }) => key === this.keys.publicKey)) return undefined;

    const isDefined = ({ type }: Ballot): boolean => this.chain.state.get(`resolutions.types:${type}`) !== undefined;
    const ballots = batchOf([...wanted.values()].filter(isDefined), this.batchSize);
    if (ballots.length === 0) {
      const [stray] = wanted.values();
      return stray && `the chain's \`resolutions\` contract has no type ${stray.type}`;
    }
    const call = { contract: "resolutions", function: "vote", kwargs: JSON.stringify({ ballots }) };
    const options = { chi: chiFor(ballots, validators.length), signal: this.stopping.signal };
    const sending = await this.client.send(call, this.keys, options);
    this.hasFailed = sending.outcome === "failed";
    // A smaller batch reserves less chi, which a low balance may still pay for.
    this.batchSize = sending.outcome === "done" ? MOST_VOTES : Math.ceil(ballots.length / 2);
    if (sending.outcome !== "done") return sending.reason;
    this.log("INFO", "Voted for resolutions", { ballots: ballots.length, height: sending.height });
    return undefined;
  }

  /** Drops the ballots that are confirmed, and collects those that lack this validator's vote. */
  private async examine(outbox: Outbox, wanted: Map<string, Ballot>): Promise<void> {
    const { pending } = outbox;
    const { size } = pending;
    const state = this.chain.state.pinned();
    for (const id of [...pending.keys()].slice(0, MOST_EXAMINED)) {
      const ballot = pending.get(id)!;
      const record = state.get(`resolutions.records:${id}`);
      pending.delete(id);
      if (record !== undefined && JSON.parse(record).status !== "open") continue;
      // It goes to the back, so that ballots which wait for other validators hide none behind them.
      pending.set(id, ballot);
      if (state.get(`resolutions.votes:${id}:${this.keys.publicKey}`) === undefined) wanted.set(id, ballot);
    }
    if (pending.size < size) await outbox.save();
  }
}
