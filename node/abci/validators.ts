// Validators and evidence, between CometBFT's messages and the chain's terms.
import type { Evidence, Seat } from "../../chain/index.js";
import type { Misbehavior, ValidatorUpdate } from "./messages.js";

const EVIDENCE_TYPES: Record<number, Evidence["type"]> = { 1: "DUPLICATE_VOTE", 2: "LIGHT_CLIENT_ATTACK" };

const hex = (bytes: Uint8Array): string => Buffer.from(bytes).toString("hex");

/** A validator with another kind of key has no account, and is left out. */
export const seatsOf = (validators: readonly ValidatorUpdate[] = []): Seat[] =>
  validators.flatMap(({ key, power }) => (key?.ed25519?.length === 32 ? { key: hex(key.ed25519), power } : []));

export const updateOf = ({ key, power }: Seat): ValidatorUpdate => ({
  key: { ed25519: Buffer.from(key, "hex") },
  power,
});

export function evidenceOf(misbehavior: readonly Misbehavior[] = []): Evidence[] {
  return misbehavior.flatMap(({ type, validator, height, time, totalPower = 0 }) => {
    if (!EVIDENCE_TYPES[type] || !validator) return [];
    const { seconds = 0, nanos = 0 } = time ?? {};
    return { type: EVIDENCE_TYPES[type], address: hex(validator.address), height, seconds, nanos, totalPower };
  });
}
