// What the node does for the `resolutions` contract. A contract cannot catch a failure, so the node makes one call for
// each confirmed body, and one that fails holds up no other.
import { Decimal, readValue } from "../../vm/index.js";
import type { Executed, Outcome } from "../blocks/execute.js";
import type { ReadableState } from "../store/state.js";
import type { Transaction } from "../transactions/wire.js";
import { type Lookup, valueAt, wholeOf } from "./stored.js";
import type { SystemSteps } from "./system.js";

/** The contract's agenda of deadlines. Each key goes on with the time in seconds, padded to 12 digits, and an id. */
const DEADLINES = "resolutions.deadlines:";
const MOST_MESSAGE_CHARACTERS = 200;

const counter = (state: Lookup, name: "confirmed" | "settled"): number | undefined =>
  wholeOf(valueAt(state, `resolutions.${name}_count`));

/** The fee of a vote is burnt whole, so that a refund brings back no more than was destroyed. */
export const isVote = (transaction: Transaction, state: Lookup): boolean =>
  transaction.contract === "resolutions" && transaction.function === "vote" && counter(state, "settled") !== undefined;

/** `committed` is the state before the block. A deadline always lies after the block that sets it. */
export function settleResolutions(
  system: SystemSteps,
  outcomes: readonly Outcome[],
  committed: ReadableState,
  time: Date,
): void {
  const { state } = system;
  if (counter(state, "settled") === undefined) return;
  for (const outcome of outcomes) if (!outcome.refusal && isVote(outcome.transaction, state)) noteFee(system, outcome);
  expire(system, committed, time);
  while (system.hasChi("resolution") && counter(state, "settled")! < counter(state, "confirmed")!) {
    const before = counter(state, "settled");
    const receipt = system.call("resolution", "resolutions.execute_next");
    if (receipt.status === 1) {
      const reason = `${receipt.error}: ${receipt.message.slice(0, MOST_MESSAGE_CHARACTERS)}`;
      system.call("resolution", "resolutions.abandon_next", { reason });
    }
    if (counter(state, "settled") === before) return;
  }
}

/** A vote gives the ids for which it counted. Only the node knows what it cost. */
function noteFee(system: SystemSteps, { receipt, transaction, fee }: Executed): void {
  const ids = receipt.status === 0 && fee !== "0" ? readValue(receipt.result) : undefined;
  if (!Array.isArray(ids) || ids.length === 0 || !ids.every((id) => typeof id === "string")) return;
  system.call("resolution", "resolutions.note_fee", { voter: transaction.sender, ids, fee: new Decimal(fee) });
}

function expire(system: SystemSteps, committed: ReadableState, time: Date): void {
  const isDue = (key: string | undefined): key is string =>
    key !== undefined && Number(key.split(":")[1]) * 1000 <= time.getTime();
  let key = committed.nextKey(DEADLINES);
  for (; isDue(key) && system.hasChi("resolution"); key = committed.nextKey(DEADLINES, key)) {
    if (system.state.get(key) === undefined) continue;
    system.call("resolution", "resolutions.expire", { id: key.slice(key.lastIndexOf(":") + 1) });
  }
}
