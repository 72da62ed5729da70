import { ChainError } from "../errors.js";
import type { Evidence, Seat, SystemStep } from "../network/index.js";
import { shareSubtrees } from "../parallel/subtrees.js";
import type { Tip } from "../store/database.js";
import type { Overlay } from "../store/overlay.js";
import type { StateUpdate } from "../store/state.js";
import { environmentOf } from "../store/view.js";
import { type EndingOptions, endBlock } from "./ending.js";
import { BlockExecution, type Machinery, type Outcome } from "./execute.js";
import { isBlockTime } from "./genesis.js";
import type { Outlook } from "./outlook.js";

export interface BlockHeader {
  height: number;
  time: Date;
  hash: string;
}

export interface Block extends BlockHeader {
  transactions: readonly Uint8Array[];
  /** The misbehaviour of validators that the block proves. */
  evidence?: readonly Evidence[];
}

export interface BlockResult {
  height: number;
  /** The version of the rules that the block ran under. */
  rules: number;
  root: Uint8Array;
  outcomes: Outcome[];
  /** What changed the state after the transactions, in order. With the outcomes, they account for every write. */
  steps: SystemStep[];
  /** The encoded events of all those steps. */
  events: string[];
  /** For the consensus engine. A power of 0 removes a validator. */
  validatorUpdates: Seat[];
  /** For the operator: what the state asked for and the chain did not do, and why. They are no part of consensus. */
  notices: string[];
  statistics: { speculated: number; accepted: number; executeMs: number; rootMs: number };
}

/** A block that has run, with all that a commit stores. */
export interface PendingBlock {
  result: BlockResult;
  tip: Tip;
  writes: Overlay["writes"];
  /** The value that a key had before the block. */
  before: Overlay["original"];
  update: StateUpdate;
}

export function checkHeader({ height, time, hash }: BlockHeader, { head }: Outlook): void {
  if (height !== head.height + 1) throw new ChainError("block", `the next height is ${head.height + 1}, not ${height}`);
  if (!isBlockTime(time)) throw new ChainError("block", "a block's time must be a date in the years 1 to 9999");
  if (typeof hash !== "string") throw new ChainError("block", "a block's hash must be a string");
}

/** Each transaction is admitted, runs and pays. Then the block ends with the network's own steps, and gets its root. */
export async function runBlock(
  block: Block,
  outlook: Outlook,
  machinery: Machinery,
  options: EndingOptions,
): Promise<PendingBlock> {
  const { state, terms } = outlook;
  const tip: Tip = { height: block.height, time: block.time.getTime(), blockHash: block.hash };
  const environment = environmentOf(tip, terms.parameters.chainId);

  const started = performance.now();
  const execution = new BlockExecution(machinery, outlook, environment, block.transactions);
  const outcomes = await execution.run();
  const ending = endBlock({ block, outlook, execution, outcomes, runner: machinery.runner }, options);
  const ended = performance.now();
  const { writes } = execution.overlay;
  const update = state.prepare(writes, shareSubtrees(machinery.pool, state.root()));

  const { speculated, accepted } = execution.speculation;
  const statistics = { speculated, accepted, executeMs: ended - started, rootMs: performance.now() - ended };
  const root = Buffer.from(update.root, "latin1");
  const result = { height: tip.height, rules: terms.rules.version, root, outcomes, ...ending, statistics };
  return { result, tip, writes, before: (key) => execution.overlay.original(key), update };
}
