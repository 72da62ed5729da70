// Shares a fee. Every part is cut to 30 places, and what a cut leaves goes to the last who shares in that amount, or is
// burnt, so the credits and the burnt part add up to the fee exactly.
//
//     fee ─┬─ foundation
//          ├─ developers ── by the gas spent in each contract ── that of a contract without one ─┐
//          ├─ validators ── by power ── commission, then by stake among operator and delegators ◀┘
//          └─ burnt, with whatever has nobody to go to
import type { ContractGas } from "../blocks/runner.js";
import type { Overlay } from "../store/overlay.js";
import {
  balanceKey,
  formatAmount,
  LARGEST_DECIMAL,
  readAmount,
  readBalance,
  UNIT,
  writeBalance,
} from "../transactions/fees.js";
import { BASIS_POINTS, type Settings } from "./settings.js";
import { isAccount, textAt } from "./stored.js";

export interface Reward {
  readonly type: "foundation_reward" | "validator_reward" | "delegator_reward" | "developer_reward";
  readonly recipientKey: string;
  /** The contract for which a developer is paid. */
  readonly sourceContract?: string;
  readonly validatorKey?: string;
  readonly delegatorKey?: string;
  /** In units of the currency, as decimal text. */
  readonly value: string;
}

export interface Credits {
  /** Transactions that paid alike share one list. */
  rewards: readonly Reward[];
  /** For each reward, its recipient's stored balance once it is credited. */
  rewardBalances: readonly string[];
}

export const NO_CREDITS: Credits = { rewards: [], rewardBalances: [] };

/** The stored balances that a transaction's rewards left, by key. */
export const creditedBalances = ({ rewards, rewardBalances }: Credits): Map<string, string> =>
  new Map(rewards.map(({ recipientKey }, index) => [balanceKey(recipientKey), rewardBalances[index]]));

/** A recipient's balance as it was last credited. While the state still has that text, it need not be parsed again. */
interface Purse {
  readonly key: string;
  text: string | undefined;
  amount: bigint | undefined;
}

interface Split {
  rewards: Reward[];
  parts: { purse: Purse; amount: bigint }[];
}

interface Earner {
  contract: string;
  gas: number;
  developer: string | undefined;
}

const MOST_REMEMBERED_SPLITS = 1000;
const MOST_DEVELOPER_CHARACTERS = 2048;

/** Divides an amount by weights. The last with any weight takes the remainder. Without weights nobody has anything. */
function divide(amount: bigint, weights: readonly bigint[]): bigint[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0n);
  const parts = weights.map((weight) => (amount * weight) / (total || 1n));
  const last = weights.findLastIndex((weight) => weight > 0n);
  if (last >= 0) parts[last] += parts.reduce((rest, part) => rest - part, amount);
  return parts;
}

/** Credits the rewards of a block's transactions, for as long as the settings stay the same. */
export class Treasury {
  private readonly shares: { validators: bigint; foundation: bigint; developers: bigint };
  private readonly splits = new Map<string, Split>();
  private readonly purses = new Map<string, Purse>();
  private readonly developers = new Map<string, { key: string; text?: string; developer?: string }>();

  constructor(
    private readonly settings: Settings,
    private readonly overlay: Overlay,
  ) {
    const [validators, , foundation, developers] = settings.shares!.map(readBalance);
    this.shares = { validators, foundation, developers };
  }

  /** `called` has the gas spent in other contracts than the transaction's own, which has the rest of `gas`. */
  share(fee: bigint, contract: string, gas: number, called: ContractGas): Credits {
    const earners = this.shares.developers > 0n ? this.earners(contract, gas, called) : [];
    const { rewards, parts } = earners.length > 1 ? this.split(fee, earners) : this.rememberedSplit(fee, earners);
    const balances = parts.map(({ purse, amount }) => this.credit(purse, amount));
    if (!balances.includes(undefined)) return { rewards, rewardBalances: balances as string[] };
    return {
      rewards: rewards.filter((_, index) => balances[index] !== undefined),
      rewardBalances: balances.filter((balance) => balance !== undefined),
    };
  }

  /** Undefined if the balance is no amount or has no room, and the credit is burnt: adding to it would destroy it. */
  private credit(purse: Purse, amount: bigint): string | undefined {
    const stored = this.overlay.get(purse.key);
    const before = stored === purse.text ? purse.amount : readAmount(stored ?? "0");
    const after = before === undefined ? undefined : before + amount;
    if (after === undefined || after > LARGEST_DECIMAL) return undefined;
    purse.amount = after;
    purse.text = writeBalance(after);
    this.overlay.set(purse.key, purse.text);
    return purse.text;
  }

  private earners(own: string, total: number, called: ContractGas): Earner[] {
    const spent: ContractGas = [[own, called.reduce((rest, [, gas]) => rest - gas, total)], ...called];
    return spent.map(([contract, gas]) => ({ contract, gas, developer: this.developerOf(contract) }));
  }

  private developerOf(contract: string): string | undefined {
    let known = this.developers.get(contract);
    if (!known) {
      known = { key: `${contract}.__developer__` };
      this.developers.set(contract, known);
    }
    const text = this.overlay.get(known.key);
    if (text === known.text) return known.developer;
    const name = text && text.length <= MOST_DEVELOPER_CHARACTERS && textAt(this.overlay, known.key);
    known.text = text;
    known.developer = isAccount(name) && name !== "sys" ? name : undefined;
    return known.developer;
  }

  /** With at most one earner, the gas makes no difference. */
  private rememberedSplit(fee: bigint, earners: Earner[]): Split {
    const [earner] = earners;
    const key = earner?.developer ? `${fee.toString(32)}:${earner.contract}:${earner.developer}` : fee.toString(32);
    let split = this.splits.get(key);
    if (!split) {
      split = this.split(fee, earners);
      if (this.splits.size < MOST_REMEMBERED_SPLITS) this.splits.set(key, split);
    }
    return split;
  }

  private split(fee: bigint, earners: Earner[]): Split {
    const { foundation, validators } = this.settings;
    const partOf = (share: keyof Treasury["shares"]): bigint => (fee * this.shares[share]) / UNIT;
    const split: Split = { rewards: [], parts: [] };
    const pay = (amount: bigint, reward: Omit<Reward, "value">): void => {
      if (amount === 0n) return;
      split.rewards.push({ ...reward, value: formatAmount(amount) });
      split.parts.push({ purse: this.purseOf(reward.recipientKey), amount });
    };

    if (foundation !== undefined) pay(partOf("foundation"), { type: "foundation_reward", recipientKey: foundation });
    const earned = divide(
      partOf("developers"),
      earners.map(({ gas }) => BigInt(gas)),
    );
    const unclaimed = earned.reduce((sum, part, index) => (earners[index].developer ? sum : sum + part), 0n);
    const powers = validators.map(({ power }) => BigInt(power));
    for (const [index, part] of divide(partOf("validators") + unclaimed, powers).entries()) {
      const { key: validatorKey, rewardKey, commissionBps, selfBond, delegations } = validators[index];
      const commission = (part * BigInt(commissionBps)) / BigInt(BASIS_POINTS);
      const stakes = [selfBond, ...delegations.map(({ stake }) => stake)].map(readBalance);
      const delegated = divide(part - commission, stakes).slice(1);
      const kept = delegated.reduce((rest, each) => rest - each, part);
      pay(kept, { type: "validator_reward", recipientKey: rewardKey, validatorKey });
      for (const [at, { delegator: delegatorKey, rewardKey: recipientKey }] of delegations.entries()) {
        pay(delegated[at], { type: "delegator_reward", recipientKey, validatorKey, delegatorKey });
      }
    }
    for (const [index, { contract: sourceContract, developer }] of earners.entries()) {
      if (developer) pay(earned[index], { type: "developer_reward", recipientKey: developer, sourceContract });
    }
    return split;
  }

  private purseOf(account: string): Purse {
    if (!this.purses.has(account)) this.purses.set(account, { key: balanceKey(account), text: undefined, amount: 0n });
    return this.purses.get(account)!;
  }
}
