// The built-in listener: it hands over a ballot for each `Credit(address,uint256)` log of one contract on an EVM chain.
//
//     start ──────── read ────────▶ checkpoint ── next range ──▶│◀── confirmations ──▶ head
//
// A range counts only if the blocks at both of its ends are the same after its logs are read as before. If a checkpoint's
// block changes, the reorganisation was deeper than the confirmations, and reading goes back to one that still stands.
// Reading a log twice does no harm, since it gives the same ballot.
import { setTimeout } from "node:timers/promises";
import { RpcCallError } from "../../client/json-rpc.js";
import type { EvmDepositSettings } from "../../settings.js";
import type { ListenerContext } from "../context.js";
import { CREDIT_TOPIC, creditBallots } from "./credits.js";
import { type EvmLog, Provider } from "./provider.js";

type Checkpoint = [number: number, hash: string];

interface Cursor {
  chain: number;
  contract: string;
  start: number;
  /** The last blocks of ranges that have been read, oldest first. */
  checkpoints: Checkpoint[];
}

const MOST_CHECKPOINTS = 128;
/** Some providers cut a longer answer short without saying so. */
const SUSPECT_LOGS = 1000;
/** A range that had to be narrowed is widened again after so many good ones. */
const WIDEN_AFTER = 20;
/** A reorganisation explains one range that does not stand. So many in a row are a fault of the provider's. */
const MOST_DISAGREEMENTS = 5;

export default async function listen(context: ListenerContext<EvmDepositSettings, Cursor>): Promise<void> {
  const { settings, cursor } = context;
  const provider = new Provider(settings.rpc_url);
  const source = { chain: settings.chain_id, contract: settings.contract.toLowerCase(), start: settings.start_block };
  const isSameSource =
    cursor?.chain === source.chain && cursor.contract === source.contract && cursor.start === source.start;
  const reader = new DepositReader(context, provider, isSameSource ? cursor : { ...source, checkpoints: [] });
  for (;;) if (!(await reader.step())) await setTimeout(settings.poll_ms);
}

class DepositReader {
  private width: number;
  private streak = 0;
  private disagreements = 0;
  private hasReported = false;

  constructor(
    private readonly context: ListenerContext<EvmDepositSettings, Cursor>,
    private readonly provider: Provider,
    private readonly cursor: Cursor,
  ) {
    this.width = context.settings.max_range;
  }

  /** Reads one range. Gives whether there may be more to read at once. */
  async step(): Promise<boolean> {
    const { context, provider, cursor } = this;
    const { confirmations, decimals, type } = context.settings;
    const chain = await provider.chainId();
    if (chain !== cursor.chain) throw new Error(`the provider serves chain ${chain}, and chain_id is ${cursor.chain}`);
    const confirmed = (await provider.height()) - confirmations;
    if (!(await this.rewind())) return false;
    const from = (cursor.checkpoints.at(-1)?.[0] ?? cursor.start - 1) + 1;
    if (from > confirmed) return this.idle();

    const to = Math.min(confirmed, from + this.width - 1);
    const hash = await provider.blockHash(to);
    if (hash === undefined) return false;
    const logs = await this.logs(from, to);
    if (!logs) return true;
    if (!(await this.stillStand(logs, [to, hash]))) {
      if (++this.disagreements < MOST_DISAGREEMENTS) return false;
      throw new Error(`the provider's logs of blocks ${from} to ${to} do not fit its blocks`);
    }
    this.disagreements = 0;
    cursor.checkpoints = [...cursor.checkpoints.slice(1 - MOST_CHECKPOINTS), [to, hash]];
    await context.submit(creditBallots(logs, { type, chain, decimals }, context.warn), cursor);
    return to < confirmed;
  }

  /** The first submission tells the node that the listener works again, though it has nothing new. */
  private async idle(): Promise<false> {
    if (!this.hasReported) await this.context.submit([]);
    this.hasReported = true;
    return false;
  }

  /** Drops the checkpoints whose blocks have been replaced. False if the provider has not reached the last one. */
  private async rewind(): Promise<boolean> {
    const { checkpoints } = this.cursor;
    while (checkpoints.length > 0) {
      const [number, hash] = checkpoints.at(-1)!;
      const present = await this.provider.blockHash(number);
      if (present === hash || present === undefined) return present === hash;
      checkpoints.pop();
      this.context.warn(`Block ${number} was reorganised although it had its confirmations: raise \`confirmations\``);
    }
    return true;
  }

  /** Undefined if the range has been narrowed. Providers word their limits in many ways, so any refusal counts as one. */
  private async logs(from: number, to: number): Promise<EvmLog[] | undefined> {
    const { contract } = this.cursor;
    const logs = await this.provider.logs(contract, CREDIT_TOPIC, from, to).catch((error) => {
      if (from === to || !(error instanceof RpcCallError) || error.failure === "unreachable") throw error;
    });
    if (!logs || (logs.length >= SUSPECT_LOGS && from < to)) {
      [this.width, this.streak] = [Math.ceil((to - from) / 2), 0];
      return undefined;
    }
    if (++this.streak % WIDEN_AFTER === 0) this.width = Math.min(2 * this.width, this.context.settings.max_range);
    const isAskedFor = ({ address, topics, blockNumber }: EvmLog): boolean =>
      address === contract && topics[0] === CREDIT_TOPIC && blockNumber >= from && blockNumber <= to;
    return logs.filter((log) => isAskedFor(log) && !log.removed);
  }

  /** Whether the logs' blocks, the last checkpoint and the range's end are all on the provider's chain. */
  private async stillStand(logs: readonly EvmLog[], end: Checkpoint): Promise<boolean> {
    const blocks = new Map(logs.map(({ blockNumber, blockHash }) => [blockHash, blockNumber]));
    const claims = Array.from(blocks, ([hash, number]): Checkpoint => [number, hash]);
    for (const [number, hash] of [...claims, ...this.cursor.checkpoints.slice(-1), end]) {
      if ((await this.provider.blockHash(number)) !== hash) return false;
    }
    return true;
  }
}
