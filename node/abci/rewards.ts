// What rewards add to a result, in Xian's form. It goes into the results hash. Most transactions of a block share their
// list of rewards with many others, so all but the balances is worked out once for each list.
import { addAmounts, balanceKey, type Reward } from "../../chain/index.js";
import { compareKeys } from "../../vm/index.js";

export interface RewardsForm {
  /** The recipients' keys in order, each with the start of its entry in `state` and the index of its last reward. */
  balances: { key: string; opening: string; index: number }[];
  /** The members `rewards` and `reward_records`, and the end of the result. */
  ending: Buffer;
}

export const UNSHARED: RewardsForm = { balances: [], ending: Buffer.from("}") };
export const UNREWARDED: RewardsForm = { balances: [], ending: Buffer.from(',"rewards":null,"reward_records":null}') };

const TYPES = ["delegator_reward", "developer_reward", "foundation_reward", "validator_reward"] as const;

const forms = new WeakMap<readonly Reward[], RewardsForm>();

export const entryOpening = (key: string): string => `{"key":${JSON.stringify(key)},"value":`;

export function rewardsForm(rewards: readonly Reward[]): RewardsForm {
  let form = forms.get(rewards);
  if (!form) {
    const last = new Map(rewards.map(({ recipientKey }, index) => [balanceKey(recipientKey), index]));
    const balances = [...last.keys()].sort().map((key) => ({ key, opening: entryOpening(key), index: last.get(key)! }));
    const totals = TYPES.map((type) => `"${type}":${totalsJson(rewards.filter((reward) => reward.type === type))}`);
    const records = JSON.stringify(rewards.map(recordOf));
    form = { balances, ending: Buffer.from(`,"rewards":{${totals.join(",")}},"reward_records":${records}}`) };
    forms.set(rewards, form);
  }
  return form;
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
