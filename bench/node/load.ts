// One CometBFT validator, and as many signed transfers as it will take.
import { Sender } from "./client.js";
import { type NetworkNode, planNetwork } from "./network.js";
import { configure } from "./processes.js";

const SENDERS = 50;
const BATCH = 100;
/** Transactions sent and not yet committed. It is below the size of the pool, so that none is turned away. */
const WINDOW = 4000;

export type Transfer = { tx: string; to: string };

export async function startValidator(home: string): Promise<{ node: NetworkNode; senders: Sender[] }> {
  const senders = Array.from({ length: SENDERS + 1 }, (_, index) => new Sender(index.toString(16).padStart(64, "0")));
  const [node] = await planNetwork(home, { funds: senders.map(({ keys }) => [keys.publicKey, "1000000000"]) });
  configure(node.home, { prometheus: true, max_request_batch_size: BATCH });
  await node.start();
  await node.reach(1);
  return { node, senders };
}

/** Each to an account that does not exist yet. */
export function transfers(senders: Sender[], count: number): Transfer[] {
  return Array.from({ length: count }, (_, index) => {
    const sender = senders[index % senders.length];
    const to = sender.keys.publicKey.slice(0, 56) + String(sender.nonce).padStart(8, "0");
    return { tx: Buffer.from(sender.transfer(to, 1)).toString("base64"), to };
  });
}

/** Resolves when every transfer is in a committed block. They keep their order, so each vouches for those before. */
export async function flood({ rpc, comet }: NetworkNode, transactions: Transfer[]): Promise<void> {
  const arrived = (index: number): Promise<string> =>
    comet.until(`transfer ${index}`, () => rpc.query(`/get/currency.balances:${transactions[index].to}`));
  for (let sent = 0; sent < transactions.length; sent += BATCH) {
    if (sent >= WINDOW && sent % (WINDOW / 4) === 0) await arrived(sent - (WINDOW * 3) / 4);
    const batch = transactions.slice(sent, sent + BATCH).map(({ tx }) => ({ tx }));
    await rpc.batch("broadcast_tx_async", batch);
  }
  await arrived(transactions.length - 1);
}
