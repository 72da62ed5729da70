import { keyPair, signTransaction } from "#dist/chain/index.js";

export const sender = keyPair(Buffer.alloc(32, 1));
export const GENESIS = { chainId: "test", entries: [[`currency.balances:${sender.publicKey}`, "1000000"]] };

/** Each block adds, changes and removes keys all over the tree, with values short and long. */
export const hooks = {
  endBlock(network, { height }) {
    network.set("log.height", height);
    for (let index = 0; index < 60; index++) {
      const value = index % 9 === 0 ? null : `${height}`.repeat(index % 20 === 1 ? 3000 : 2);
      network.set(`log.cells:${(height * 37 + index * 101) % 20_000}`, value);
    }
  },
};

/** The transaction fails, and so uses a nonce and pays a fee. */
export function blockAt(height) {
  const call = { chainId: "test", nonce: height - 1, contract: "con_none", function: "f", chiSupplied: 100 };
  return { height, time: new Date(height * 1000), hash: `${height}`, transactions: [signTransaction(call, sender)] };
}
