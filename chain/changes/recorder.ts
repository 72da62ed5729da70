import type { PendingBlock } from "../blocks/block.js";
import type { Executed } from "../blocks/execute.js";
import { toHex } from "../bytes.js";
import { ChainError } from "../errors.js";
import type { Reward } from "../network/index.js";
import type { Database } from "../store/database.js";
import { KeyMap } from "../store/key-map.js";
import { balanceKey } from "../transactions/fees.js";
import {
  CHANGESET_FORMAT,
  type ChangesetEntry,
  type ChangesetHeader,
  type RewardEntry,
  type TransactionEntry,
} from "./format.js";
import { ChangeLog, pointOf, tipOf } from "./log.js";

export interface ChangesetOptions {
  /** How many of the latest blocks have their changesets kept. */
  keep: number;
}

/** The writer's side of the changesets: it commits each block with its own, and can take blocks back by them. */
export class Recorder {
  readonly log: ChangeLog;
  private readonly holds = new Map<unknown, number>();

  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly options: ChangesetOptions | undefined,
  ) {
    if (options && !(options.keep >= 0 && (Number.isInteger(options.keep) || options.keep === Infinity))) {
      throw new ChainError("input", "changesets: keep must be a whole number, or Infinity");
    }
    this.log = new ChangeLog(database);
  }

  /** Keeps the changesets above a height for a holder, however old they get, until it names another or none. */
  hold(holder: unknown, height: number | undefined): void {
    if (height === undefined) this.holds.delete(holder);
    else this.holds.set(holder, height);
  }

  /** @internal */
  commit(block: PendingBlock, chainId: string): void {
    const { database, log } = this;
    const { result, tip, update } = block;
    const { state } = database.latest();
    const keep = this.options?.keep ?? 0;
    const oldest = Math.min(tip.height - keep, ...this.holds.values()) + 1;
    const header: ChangesetHeader = {
      ...{ kind: "changeset", format: CHANGESET_FORMAT, chain_id: chainId, rules: result.rules },
      ...{ block: pointOf(tip, update.root), previous: log.head()!, first_event: 1 },
    };
    database.transact(() => {
      // The old values are read from the state, so this comes before the state is changed.
      const parts = oldest <= tip.height ? log.append({ header, entries: entriesOf(block) }) : 0;
      if (this.options) log.prune(oldest, parts);
      database.store(state, update, tip);
    });
  }

  /** @internal Takes back every block above a height, all in one transaction. */
  revert(height: number): void {
    const { database, log } = this;
    const { state, tip } = database.latest();
    if (!log.point(height)) throw new ChainError("input", `no changesets lead back to height ${height}`);
    database.transact(() => {
      for (let last = tip!.height; last > height; last--) {
        const { header, entries } = log.read(last);
        const writes = new KeyMap<string | null>();
        for (const entry of entries) if (entry.kind === "change") writes.set(entry.key, entry.old);
        const update = state.prepare(writes);
        if (toHex(Buffer.from(update.root, "latin1")) !== header.previous.root) {
          throw new ChainError("format", `the changeset of block ${last} does not lead back to the root before it`);
        }
        log.removeLast(header);
        database.store(state, update, tipOf(header.previous));
      }
    });
  }
}

function* entriesOf({ result, writes, before }: PendingBlock): Generator<ChangesetEntry> {
  const splits = new Map<readonly Reward[], number>();
  for (const outcome of result.outcomes) {
    if (outcome.refusal) {
      yield { kind: "refusal", hash: outcome.hash, ...outcome.refusal };
      continue;
    }
    const { rewards } = outcome;
    if (rewards.length > 0 && !splits.has(rewards)) {
      splits.set(rewards, splits.size);
      yield { kind: "split", rewards: rewards.map(rewardEntry) };
    }
    yield transactionEntry(outcome, splits.get(rewards));
  }
  for (const { origin, events, writes, patch } of result.steps) {
    const applied = patch && { hash: patch.hash, content: patch.content };
    yield { kind: "system", origin, patch: applied, events, writes: [...writes] };
  }
  for (const [key, text] of writes) {
    const old = before(key) ?? null;
    if (old !== text) yield { kind: "change", key, old, new: text };
  }
}

function rewardEntry({ type, recipientKey, sourceContract, validatorKey, delegatorKey, value }: Reward): RewardEntry {
  const keys = { validator_key: validatorKey, delegator_key: delegatorKey };
  return { type, recipient_key: recipientKey, source_contract: sourceContract, value, ...keys };
}

function transactionEntry(executed: Executed, split: number | undefined): TransactionEntry {
  const { hash, transaction, receipt, fee, balance } = executed;
  const payer = balance === undefined ? undefined : balanceKey(transaction.sender);
  const writes = [...executed.writes].filter(([key]) => key !== payer);
  if (payer !== undefined) writes.push([payer, balance!]);
  return {
    kind: "transaction",
    hash,
    payload: transaction.payload,
    signature: transaction.signature,
    result: receipt.status === 0 ? receipt.result : undefined,
    error: receipt.status === 0 ? undefined : { name: receipt.error, message: receipt.message },
    chi: receipt.chi,
    fee,
    events: receipt.events,
    writes,
    split,
    credited: split === undefined ? undefined : executed.rewardBalances,
  };
}
