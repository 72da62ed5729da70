// What the node does for the `validators` contract: it reports evidence, begins epochs, and tells consensus of changes.
import { hexDigest } from "../bytes.js";
import type { Seat } from "./settings.js";
import { demandAt, orElse, textAt, valueAt, wholeOf } from "./stored.js";
import type { SystemSteps } from "./system.js";

/** A validator's misbehaviour, as the consensus engine reports it. */
export interface Evidence {
  type: "DUPLICATE_VOTE" | "LIGHT_CLIENT_ATTACK";
  /** In lower-case hexadecimal. */
  address: string;
  height: number;
  seconds: number;
  nanos: number;
  totalPower: number;
}

/** Evidence names a validator by its address, and may come after it has left. So a leaver's key is kept under this. */
const FORMER_PREFIX = "__former_validator.";

const addressOf = (key: string): string => hexDigest(Buffer.from(key, "hex")).slice(0, 40);

export function reportEvidence(system: SystemSteps, evidence: readonly Evidence[], known: readonly Seat[]): void {
  const { state, notices } = system;
  if (evidence.length === 0 || state.get("validators.__source__") === undefined) return;
  const keys = new Map(known.map(({ key }) => [addressOf(key), key]));
  for (const { type, address, height, seconds, nanos, totalPower } of evidence) {
    const member = keys.get(address) ?? textAt(state, FORMER_PREFIX + address);
    if (member === undefined || !system.hasChi("evidence")) {
      const reason = member ? "the block's evidence has used up its chi" : "no validator has had that address";
      notices.push(`The evidence against ${address} at height ${height} is dropped: ${reason}`);
      continue;
    }
    system.call("evidence", "validators.apply_evidence_penalty", {
      member,
      infraction_type: type,
      evidence_id: hexDigest([type, member, address, height, seconds, nanos, totalPower].join(":")),
      evidence_height: BigInt(height),
    });
  }
}

/** Gives the epoch whose rebalancing ran out of chi. That one is not tried again, as it would slow every block. */
export function beginEpoch(system: SystemSteps, height: number, exhausted: number | undefined): number | undefined {
  const { state, notices } = system;
  if ((valueAt(state, "validators.config:selection_mode") ?? "manual") === "manual") return undefined;
  const dueEpoch = (): number | undefined => {
    const positive = demandAt(state, "validators.config:rebalance_interval", "a whole number above 0", (value) =>
      wholeOf(value) ? wholeOf(value) : undefined,
    );
    const epoch = Math.floor(height / (positive ?? 1));
    return epoch > (wholeOf(valueAt(state, "validators.last_rebalance_epoch")) ?? -1) ? epoch : undefined;
  };
  const epoch = orElse(undefined, notices, dueEpoch, "No epoch begins");
  if (epoch === undefined || epoch === exhausted) return epoch;
  const receipt = system.call("epoch", "validators.rebalance");
  return receipt.status === 1 && receipt.error === "ChiExceededError" ? epoch : undefined;
}

export const seatsOf = (validators: readonly Seat[]): Seat[] => validators.map(({ key, power }) => ({ key, power }));

/** What turns one set into another. */
export function updatesBetween(before: readonly Seat[], after: readonly Seat[]): Seat[] {
  const powers = new Map(before.map(({ key, power }) => [key, power]));
  const staying = new Set(after.map(({ key }) => key));
  const leavers = before.filter(({ key }) => !staying.has(key)).map(({ key }) => ({ key, power: 0 }));
  return [...seatsOf(after.filter(({ key, power }) => powers.get(key) !== power)), ...leavers];
}

/** The writes by which evidence can still find the leavers among these updates. */
export const formerValidators = (updates: readonly Seat[]): [key: string, text: string][] =>
  updates.filter(({ power }) => power === 0).map(({ key }) => [FORMER_PREFIX + addressOf(key), `"${key}"`]);
