import { type Entry, signTransaction } from "../../chain/index.js";
import type { Goal, SuiteOptions } from "../goal.js";
import { median } from "../samples.js";
import { atLeast, BenchChain, CHAIN_ID, keysOf, perSecond } from "./harness.js";
import { rewardEntries } from "./rewards.js";

/** These start the workers and warm the engines. */
const UNTIMED_ROUNDS = 2;

const WORK = `
results = Hash(default_value=1)


@export
def churn(key: str, rounds: int):
    value = results[key]
    for step in range(rounds):
        value = (value * 31 + step) % 1000003
    results[key] = value
`;

const WORKLOADS = [
  { name: "independent heavy calls", calls: 600, steps: 100_000, hot: false, least: 1.5 },
  { name: "independent heavy calls with rewards", calls: 600, steps: 100_000, hot: false, least: 1.5, rewards: true },
  { name: "heavy calls on one key", calls: 600, steps: 100_000, hot: true, least: 0.9 },
  { name: "light calls on one key", calls: 3000, steps: 1, hot: true, least: 0.9 },
];

export async function benchSpeculation({ quick, progress }: SuiteOptions): Promise<Goal[]> {
  const goals: Goal[] = [];
  for (const workload of WORKLOADS) {
    progress(`blocks of ${workload.name}`);
    goals.push(await compare(quick ? { ...workload, calls: workload.calls / 4 } : workload, quick ? 1 : 9));
  }
  return goals;
}

/** The same blocks on a chain with no workers and on one with the defaults, turn about. */
async function compare(workload: (typeof WORKLOADS)[number], rounds: number): Promise<Goal> {
  const { name, calls, steps, hot, least, rewards } = workload;
  const senders = Array.from({ length: calls }, (_, index) => keysOf(index));
  const entries: Entry[] = [
    ...senders.map(({ publicKey }): Entry => [`currency.balances:${publicKey}`, "1000000"]),
    ["con_work.__source__", JSON.stringify(WORK)],
    ...(rewards ? rewardEntries("con_work") : []),
  ];
  const serial = await BenchChain.start({ entries }, { workers: 0 });
  const parallel = await BenchChain.start({ entries });
  const rates: [serial: number, parallel: number][] = [];
  try {
    for (let nonce = 0; nonce < UNTIMED_ROUNDS + rounds; nonce++) {
      const block = senders.map((keys, index) => {
        const kwargs = JSON.stringify({ key: hot ? "hot" : `${index}`, rounds: steps });
        const call = { contract: "con_work", function: "churn", kwargs, chiSupplied: 100_000 };
        return signTransaction({ ...call, chainId: CHAIN_ID, nonce }, keys);
      });
      const pair: [number, number] = [(await serial.run([block])).rate, (await parallel.run([block])).rate];
      if (Buffer.compare(serial.chain.head!.root, parallel.chain.head!.root) !== 0) throw new Error("the roots differ");
      if (nonce >= UNTIMED_ROUNDS) rates.push(pair);
    }
  } finally {
    await serial.close();
    await parallel.close();
  }
  const typical = (side: 0 | 1): string => perSecond(median(rates.map((pair) => pair[side])));
  return atLeast(least, {
    name: `Parallel blocks of ${calls} ${name}`,
    measured: median(rates.map(([one, many]) => many / one)),
    unit: "× serial",
    detail: `serial ${typical(0)}, parallel ${typical(1)}`,
  });
}
