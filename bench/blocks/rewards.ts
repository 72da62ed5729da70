import type { Entry } from "../../chain/index.js";
import type { Goal, SuiteOptions } from "../goal.js";
import { median } from "../samples.js";
import { CURRENCY, Economy } from "./economy.js";
import { atLeast, BenchChain, keysOf, perSecond, type Timing } from "./harness.js";

const FULL = { accounts: 20_000, blockSize: 5000, untimed: 4, blocks: 2, rounds: 9 };
const QUICK = { accounts: 1000, blockSize: 500, untimed: 1, blocks: 1, rounds: 1 };

/** Four validators, a foundation and the contract's developer, who all have a part of every fee. */
export function rewardEntries(contract: string): Entry[] {
  const validators = [1, 2, 3, 4].map((index) => keysOf(-index).publicKey);
  const state = {
    "rewards.S:value": ["0.3", "0.01", "0.01", "0.68"].map((share) => ({ __fixed__: share })),
    "foundation.owner": keysOf(-5).publicKey,
    [`${contract}.__developer__`]: keysOf(-6).publicKey,
    "validators.active_validators": validators,
    ...Object.fromEntries(validators.map((key, index) => [`validators.powers:${key}`, 10 + index])),
  };
  return Object.entries(state).map(([key, value]) => [key, JSON.stringify(value)]);
}

/** The same blocks of transfers on a chain that burns its fees and on one that shares them, turn about. */
export async function benchRewards({ quick, progress }: SuiteOptions): Promise<Goal[]> {
  const { accounts, blockSize, untimed, blocks, rounds } = quick ? QUICK : FULL;
  progress("blocks with rewards");
  const economy = new Economy(
    accounts,
    Array.from({ length: accounts }, (_, index) => keysOf(index)),
  );
  const entries: Entry[] = [...economy.entries(), ["currency.__source__", JSON.stringify(CURRENCY)]];
  const burning = await BenchChain.start({ entries });
  const sharing = await BenchChain.start({ entries: [...entries, ...rewardEntries("currency")] });
  const pairs: [without: Timing, withRewards: Timing][] = [];
  try {
    for (let round = 0; round <= rounds; round++) {
      const work = economy.blocks(round === 0 ? untimed : blocks, blockSize);
      pairs.push([await burning.run(work, true), await sharing.run(work, true)]);
    }
    if (!sharing.chain.state.get(`currency.balances:${keysOf(-1).publicKey}`)) throw new Error("nobody was rewarded");
  } finally {
    await burning.close();
    await sharing.close();
  }
  const timed = pairs.slice(1);
  const typical = (side: 0 | 1): string => {
    const processor = median(timed.map((pair) => pair[side].processor)).toFixed(1);
    return `${perSecond(median(timed.map((pair) => pair[side].rate)))} and ${processor} µs of processor time each`;
  };
  const measured = median(timed.map(([without, withRewards]) => withRewards.rate / without.rate));
  const detail = `without: ${typical(0)}; with: ${typical(1)}`;
  return [
    atLeast(0.8, { name: "Signed transfers with rewards for four validators", measured, unit: "× without", detail }),
  ];
}
