// The members `rewards` and `reward_records` of a result, in Xian's form. They go into the results hash.
import { addAmounts, type Reward } from "../../chain/index.js";
import { compareKeys } from "../../vm/index.js";

export const NO_REWARDS_JSON = ',"rewards":null,"reward_records":null';

const TYPES = ["delegator_reward", "developer_reward", "foundation_reward", "validator_reward"] as const;

/** Most transactions of a block share their list of rewards with many others. */
const written = new WeakMap<readonly Reward[], string>();

/** Both members, each after a comma. */
export function rewardsJson(rewards: readonly Reward[]): string {
  let text = written.get(rewards);
  if (text === undefined) {
    const totals = TYPES.map((type) => `"${type}":${totalsJson(rewards.filter((reward) => reward.type === type))}`);
    text = `,"rewards":{${totals.join(",")}},"reward_records":${JSON.stringify(rewards.map(recordOf))}`;
    written.set(rewards, text);
  }
  return text;
}

function totalsJson(rewards: readonly Reward[]): string {
  const totals = new Map<string, string>();
  for (const { recipientKey, value } of rewards) {
    totals.set(recipientKey, totals.has(recipientKey) ? addAmounts(totals.get(recipientKey)!, value) : value);
  }
  const keys = [...totals.keys()].sort(compareKeys);
  return `{${keys.map((key) => `${JSON.stringify(key)}:"${totals.get(key)}"`).join(",")}}`;
}

const recordOf = (reward: Reward): object => ({
  delegator_key: reward.delegatorKey,
  recipient_key: reward.recipientKey,
  source_contract: reward.sourceContract ?? null,
  type: reward.type,
  validator_key: reward.validatorKey,
  value: reward.value,
});
