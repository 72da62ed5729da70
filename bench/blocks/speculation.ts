import { signTransaction } from "../../chain/index.js";
import { against, BenchChain, CHAIN_ID, keysOf, median, perSecond } from "./harness.js";

const ROUNDS = 7;

const WORK = `
results = Hash(default_value=1)


@export
def churn(key: str, rounds: int):
    value = results[key]
    for step in range(rounds):
        value = (value * 31 + step) % 1000003
    results[key] = value
`;

const WORKLOADS = {
  "independent heavy calls": { calls: 400, rounds: 100_000, hot: false, goal: 1.5 },
  "heavy calls on one key": { calls: 400, rounds: 100_000, hot: true, goal: 0.9 },
  "light calls on one key": { calls: 3000, rounds: 1, hot: true, goal: 0.9 },
};

/** The same blocks on a chain with no workers and on one with the defaults, turn about. */
export async function benchSpeculation(name: keyof typeof WORKLOADS): Promise<void> {
  const { calls, rounds, hot, goal } = WORKLOADS[name];
  const senders = Array.from({ length: calls }, (_, index) => keysOf(index));
  const genesis = {
    entries: senders.map(({ publicKey }): [string, string] => [`currency.balances:${publicKey}`, "1000000"]),
    contracts: [{ name: "con_work", code: WORK }],
  };
  const serial = await BenchChain.start(genesis, { workers: 0 });
  const parallel = await BenchChain.start(genesis);
  const rates: [serial: number, parallel: number][] = [];
  try {
    // Two rounds come first to start the workers and warm the engines.
    for (let nonce = 0; nonce < 2 + ROUNDS; nonce++) {
      const block = senders.map((keys, index) => {
        const kwargs = JSON.stringify({ key: hot ? "hot" : `${index}`, rounds });
        const call = { contract: "con_work", function: "churn", kwargs, chiSupplied: 100_000 };
        return signTransaction({ ...call, chainId: CHAIN_ID, nonce }, keys);
      });
      const pair: [number, number] = [(await serial.run([block])).rate, (await parallel.run([block])).rate];
      if (Buffer.compare(serial.chain.head!.root, parallel.chain.head!.root) !== 0) throw new Error("the roots differ");
      if (nonce >= 2) rates.push(pair);
    }
  } finally {
    await serial.close();
    await parallel.close();
  }
  const typical = (side: 0 | 1): string => perSecond(median(rates.map((pair) => pair[side])));
  const ratio = median(rates.map(([one, many]) => many / one));
  console.log(`Blocks of ${calls} ${name} (median of ${ROUNDS})`);
  console.log(`  serial ${typical(0)}, parallel ${typical(1)}: ${against(ratio, goal)}`);
}
