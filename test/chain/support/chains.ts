import { readFileSync } from "node:fs";
import { Chain, keyPair, signTransaction } from "#dist/chain/index.js";
import { closedAfter, scratch } from "./directories.js";

export const sourceOf = (name) => readFileSync(new URL(`${name}.py`, import.meta.url), "utf8");

export const accounts = Array.from({ length: 12 }, (_, index) => keyPair(Buffer.alloc(32, index + 1)));
export const [ann, bea] = accounts;
export const stranger = keyPair(Buffer.alloc(32, 99));

export const balanceKey = (keys) => `currency.balances:${keys.publicKey}`;

export function genesisWith(changes = {}) {
  return {
    chainId: "test",
    entries: accounts.map((keys) => [balanceKey(keys), "100000"]),
    contracts: ["currency", "con_board"].map((name) => ({ name, code: sourceOf(name) })),
    ...changes,
  };
}

export async function startChain(options = {}, genesis = {}, directory = scratch()) {
  const chain = closedAfter(await Chain.open(directory, { workers: 0, ...options }));
  await chain.initialize(genesisWith(genesis));
  return chain;
}

export function sign(keys, nonce, target, kwargs = {}, changes = {}) {
  const [contract, name] = target.split(".");
  const text = typeof kwargs === "string" ? kwargs : JSON.stringify(kwargs);
  return signTransaction(
    { chainId: "test", nonce, contract, function: name, kwargs: text, chiSupplied: 1000, ...changes },
    keys,
  );
}

export const toWire = (json) => Buffer.from(Buffer.from(json).toString("hex"));
export const fromWire = (bytes) => Buffer.from(Buffer.from(bytes).toString(), "hex").toString();

export function nextBlock(chain, transactions) {
  const height = chain.head.height + 1;
  return { height, time: new Date(Date.UTC(2030, 0, 2, 3, 4, height, 678)), hash: `HASH${height}`, transactions };
}

export async function addBlock(chain, transactions) {
  const result = await chain.execute(nextBlock(chain, transactions));
  await chain.commit();
  return result;
}
