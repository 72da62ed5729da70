// What a block owes to the currency and to the consensus engine, whatever its transactions did.
import { addAmounts, type BlockResult, type Chain, type Seat } from "../../chain/index.js";
import type { Response } from "../../node/index.js";
import { demand } from "./fault.js";

export function supplyOf(chain: Chain): string {
  return Array.from(chain.state.entries("currency.balances:"), ([, text]) => text).reduce(addAmounts, "0");
}

/** No transaction of a simulation issues currency, so the supply falls by the fees and rises by the rewards alone. */
export function checkSupply(name: string, { height, outcomes }: BlockResult, before: string, after: string): void {
  const executed = outcomes.flatMap((outcome) => (outcome.refusal ? [] : outcome));
  const withFees = executed.map(({ fee }) => fee).reduce(addAmounts, after);
  const withRewards = executed.flatMap(({ rewards }) => rewards.map(({ value }) => value)).reduce(addAmounts, before);
  demand(withFees === withRewards, `the supply of ${name} went from ${before} to ${after} at height ${height}`);
}

/** The validators as CometBFT keeps them. It stops at the updates that this refuses. */
export class ValidatorSet {
  private readonly powers: Map<string, number>;

  constructor(first: readonly Seat[]) {
    this.powers = new Map(first.map(({ key, power }) => [key, power]));
  }

  get keys(): string[] {
    return [...this.powers.keys()];
  }

  update({ validatorUpdates }: Response<"finalizeBlock">): void {
    const seen = new Set<string>();
    for (const update of validatorUpdates) {
      const key = Buffer.from(update.key!.ed25519!).toString("hex");
      demand(!seen.has(key) && update.power >= 0, `an update repeats ${key}, or gives it a negative power`);
      seen.add(key);
      if (update.power > 0) this.powers.set(key, update.power);
      else demand(this.powers.delete(key), `an update removes ${key}, which is no validator`);
    }
    demand(this.powers.size > 0, "the updates leave no validator");
  }

  /** The simulation's `validators` contract stores only good sets, so the two must agree after every block. */
  checkAgainst({ state }: Chain): void {
    const listed: string[] = JSON.parse(state.get("validators.active_validators")!);
    const isSeated = (key: string): boolean => String(this.powers.get(key)) === state.get(`validators.powers:${key}`);
    demand(
      listed.length === this.powers.size && listed.every(isSeated),
      "consensus has other validators than the state",
    );
  }
}
