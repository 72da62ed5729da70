import { hash, randomInt } from "node:crypto";
import { once } from "node:events";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { decodeTransaction, type Entry, type KeyPair, signTransaction, type Transaction } from "../../chain/index.js";
import { against, BenchChain, CHAIN_ID, keysOf, median, perSecond, type Timing } from "./harness.js";

const BLOCK_SIZE = 10_000;
const BLOCKS_PER_ROUND = 5;
const ROUNDS = 3;
/** Accounts beyond these only receive. Paths are hashes, so the senders are still spread over the whole state. */
const SENDERS = 100_000;

const CURRENCY = `
balances = Hash(default_value=0)

Transfer = LogEvent(
    event="Transfer",
    params={
        "from": {"type": str, "idx": True},
        "to": {"type": str, "idx": True},
        "amount": {"type": (int, float, decimal)},
    },
)


@export
def transfer(amount: float, to: str):
    assert amount > 0, "Amount must be positive"
    assert balances[ctx.caller] >= amount, "Balance is too low"
    balances[ctx.caller] -= amount
    balances[to] += amount
    Transfer({"from": ctx.caller, "to": to, "amount": amount})
`;

/** Accounts that each have a balance and a nonce, and transfers between them at random, with fees. */
class Economy {
  private readonly nonces = new Uint32Array(SENDERS).fill(1);

  constructor(
    readonly size: number,
    private readonly senders: KeyPair[],
  ) {}

  *entries(): Generator<Entry> {
    for (let index = 0; index < this.size; index++) {
      const account = this.account(index);
      yield [`currency.balances:${account}`, '{"__fixed__":"100000.25"}'];
      yield [`__n.${account}`, "0"];
    }
  }

  blocks(count: number): Uint8Array[][] {
    return Array.from({ length: count }, () => Array.from({ length: BLOCK_SIZE }, () => this.transfer()));
  }

  private transfer(): Uint8Array {
    const sender = randomInt(SENDERS);
    const kwargs = `{"amount":{"__fixed__":"${randomInt(1, 100)}.5"},"to":"${this.account(randomInt(this.size))}"}`;
    const call = { contract: "currency", function: "transfer", kwargs, chiSupplied: 100 };
    return signTransaction({ ...call, chainId: CHAIN_ID, nonce: this.nonces[sender]!++ }, this.senders[sender]!);
  }

  private account(index: number): string {
    return this.senders[index]?.publicKey ?? hash("sha256", `${index}`);
  }
}

/** The rate at which all the cores verify a transfer's signature and do nothing else. */
async function signatureRate(sample: Uint8Array): Promise<number> {
  const { sender, payload, signature } = decodeTransaction(sample) as Transaction;
  const workerData = {
    key: Buffer.from(sender, "hex"),
    message: Buffer.from(payload),
    signature: Buffer.from(signature, "hex"),
  };
  const file = createRequire(import.meta.url).resolve("#dist/bench/blocks/verifier.js");
  const workers = Array.from({ length: availableParallelism() }, () => new Worker(file, { workerData }));
  const measure = (milliseconds: number): Promise<number[]> =>
    Promise.all(
      workers.map(async (worker) => {
        worker.postMessage(milliseconds);
        return (await once(worker, "message"))[0];
      }),
    );
  await measure(100);
  const rates = await measure(700);
  await Promise.all(workers.map((worker) => worker.terminate()));
  return rates.reduce((sum, rate) => sum + rate);
}

/** Each round measures the signatures alone and then every size of state, so that their ratios share the conditions. */
export async function benchTransfers(sizes: number[]): Promise<void> {
  const senders = Array.from({ length: SENDERS }, (_, index) => keysOf(index));
  const subjects = [];
  const baselines: number[] = [];
  try {
    for (const size of sizes) {
      const economy = new Economy(size, senders);
      const contracts = [{ name: "currency", code: CURRENCY }];
      const bench = await BenchChain.start({ entries: economy.entries(), contracts });
      subjects.push({ economy, bench, ahead: [] as Timing[], singly: [] as Timing[] });
      await bench.run(economy.blocks(2));
    }
    for (let round = 0; round < ROUNDS; round++) {
      const work = subjects.map(({ economy }) => economy.blocks(BLOCKS_PER_ROUND + 1));
      baselines.push(await signatureRate(work[0]![0]![0]!));
      for (const [index, { bench, ahead, singly }] of subjects.entries()) {
        ahead.push(await bench.run(work[index]!.slice(0, -1), true));
        singly.push(await bench.run(work[index]!.slice(-1)));
      }
    }
  } finally {
    for (const { bench } of subjects) await bench.close();
  }

  console.log(`Signed transfers in blocks of ${BLOCK_SIZE}, with fees, root and durable commit (median of ${ROUNDS})`);
  console.log(`  signatures alone on ${availableParallelism()} cores: ${perSecond(median(baselines))}`);
  const ratio = (timings: Timing[], rates: number[]): number =>
    median(timings.map(({ rate }, at) => rate / rates[at]!));
  const smallest = subjects[0]!.ahead.map(({ rate }) => rate);
  for (const [index, { economy, ahead, singly }] of subjects.entries()) {
    const typical = (name: keyof Timing): number => median(ahead.map((timing) => timing[name]));
    const stages = (["execute", "root", "commit"] as const).map((name) => `${name} ${typical(name).toFixed(1)} µs`);
    console.log(
      `  ${economy.size.toLocaleString("en-US")} accounts: ${perSecond(typical("rate"))} (${stages.join(", ")})`,
    );
    const share = ratio(ahead, baselines);
    console.log(`    of the signatures' rate: ${index === 0 ? against(share, 0.4) : share.toFixed(2)}`);
    if (index > 0) console.log(`    of the smaller state's rate: ${against(ratio(ahead, smallest), 0.7)}`);
    console.log(`    of the signatures' rate, with no block known ahead: ${ratio(singly, baselines).toFixed(2)}`);
  }
}
