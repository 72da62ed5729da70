// The settings that a network's contracts decide, under the keys that Xian's system contracts use. A contract can store
// anything there, so each setting is checked, and a bad one leaves the last good one in force.
import type { Json } from "../../vm/index.js";
import { CHI_PER_UNIT, formatAmount, UNIT } from "../transactions/fees.js";
import { amountOf, demandAt, isAccount, type Lookup, Malformed, namesOf, orElse, wholeOf } from "./stored.js";

/** A validator as the consensus engine knows it. In an update, a power of 0 removes it. */
export interface Seat {
  /** An Ed25519 public key in lower-case hexadecimal, which is also the validator's account. */
  key: string;
  power: number;
}

export interface Delegation {
  delegator: string;
  rewardKey: string;
  stake: string;
}

/** How one validator's part of a fee is divided. */
export interface Payout {
  rewardKey: string;
  commissionBps: number;
  selfBond: string;
  delegations: Delegation[];
}

/** Amounts are decimal text, so that the settings can be stored as JSON. */
export interface Settings {
  /** The chi that one unit of the currency buys. */
  rate: string;
  /** Those of the validators, the fire, the foundation and the developers. Without them, fees are burnt whole. */
  shares?: string[];
  foundation?: string;
  /** Empty if the state has never listed any. */
  validators: (Seat & Payout)[];
}

export const DEFAULT_SETTINGS: Settings = { rate: String(CHI_PER_UNIT), validators: [] };

/** Each validator and each delegation is a credit in every transaction. */
export const MOST = { validators: 200, delegations: 256 };
export const BASIS_POINTS = 10_000;
const DEFAULT_POWER = 10;
/** Below the least rate nobody could pay for the vote that mends it. */
const RATES = { least: UNIT / 10n ** 6n, most: UNIT * 10n ** 18n };

const ACCOUNT = "an account's name of at most 256 characters, with no colon or dot";
const accountOf = (value: Json): string | undefined => (isAccount(value) ? value : undefined);
const isValidatorKey = (value: unknown): value is string => typeof value === "string" && /^[0-9a-f]{64}$/.test(value);

/** The reason for each setting that stays as it was is added to `problems`. */
export function readSettings(state: Lookup, lastGood: Settings, problems: string[]): Settings {
  const rate = orElse(lastGood.rate, problems, () => readRate(state));
  const shares = orElse(lastGood.shares, problems, () => readShares(state));
  const foundation = orElse(lastGood.foundation, problems, () =>
    demandAt(state, "foundation.owner", ACCOUNT, accountOf),
  );
  const seats = orElse<Seat[]>(lastGood.validators, problems, () => readSeats(state) ?? lastGood.validators);
  const earlier = new Map(lastGood.validators.map((validator) => [validator.key, validator]));
  let room = MOST.delegations;
  const validators = seats.map(({ key, power }) => {
    const last = earlier.get(key) ?? { rewardKey: key, commissionBps: 0, selfBond: "0", delegations: [] };
    const { rewardKey, commissionBps, selfBond, ...rest } = orElse(last, problems, () => readPayout(state, key, room));
    const delegations = rest.delegations.length <= room ? rest.delegations : [];
    room -= delegations.length;
    return { key, power, rewardKey, commissionBps, selfBond, delegations };
  });
  return { rate, shares, foundation, validators };
}

function readRate(state: Lookup): string {
  const rate = demandAt(state, "chi_cost.S:value", "a number from 0.000001 to 10^18", (value) => {
    const amount = amountOf(value) ?? 0n;
    return amount >= RATES.least && amount <= RATES.most ? formatAmount(amount) : undefined;
  });
  return rate ?? DEFAULT_SETTINGS.rate;
}

function readShares(state: Lookup): string[] | undefined {
  return demandAt(state, "rewards.S:value", "four shares that are not negative and add up to 1", (value) => {
    if (!Array.isArray(value) || value.length !== 4) return undefined;
    const shares = value.flatMap((share) => amountOf(share) ?? []);
    const isWhole = shares.length === 4 && shares.reduce((sum, share) => sum + share) === UNIT;
    return isWhole ? shares.map(formatAmount) : undefined;
  });
}

function readSeats(state: Lookup): Seat[] | undefined {
  const expected = `a list of 1 to ${MOST.validators} different public keys, each of 64 lower-case hexadecimal digits`;
  const keys = demandAt(state, "validators.active_validators", expected, (value) => {
    const names = namesOf(value, MOST.validators, isValidatorKey);
    return names?.length ? names : undefined;
  });
  // As in Xian, a listed validator whose power is 0 has the default.
  const seats = keys?.map((key) => ({
    key,
    power: demandAt(state, `validators.powers:${key}`, "a whole number from 1 to 2^53 - 1", wholeOf) || DEFAULT_POWER,
  }));
  if (Number.isSafeInteger(seats?.reduce((sum, { power }) => sum + power, 0) ?? 0)) return seats;
  throw new Malformed("validators.powers must add up to less than 2^53");
}

function readPayout(state: Lookup, key: string, room: number): Payout {
  const rewardKeyAt = (name: string): string | undefined =>
    demandAt(state, `validators.${name}`, ACCOUNT, (value) => (value === "" ? value : accountOf(value)));
  const stakeAt = (name: string): string =>
    formatAmount(demandAt(state, `validators.${name}`, "an amount that is not negative", amountOf) ?? 0n);
  const commissionBps = demandAt(state, `validators.commission_bps:${key}`, `from 0 to ${BASIS_POINTS}`, (value) =>
    wholeOf(value)! <= BASIS_POINTS ? wholeOf(value) : undefined,
  );
  const expected = `a list of at most ${room} different accounts (all validators together may have ${MOST.delegations})`;
  const delegators = demandAt(state, `validators.delegator_lists:${key}`, expected, (value) =>
    namesOf(value, room, isAccount),
  );
  return {
    rewardKey: rewardKeyAt(`reward_keys:${key}`) || key,
    commissionBps: commissionBps ?? 0,
    selfBond: stakeAt(`self_bond:${key}`),
    delegations: (delegators ?? []).map((delegator) => ({
      delegator,
      rewardKey: rewardKeyAt(`delegator_reward_keys:${delegator}:${key}`) || delegator,
      stake: stakeAt(`delegations:${delegator}:${key}`),
    })),
  };
}
