import { keccak_256 } from "@noble/hashes/sha3.js";
import type { Ballot } from "../ballot.js";
import type { EvmLog } from "./provider.js";

export const CREDIT_TOPIC = `0x${Buffer.from(keccak_256(Buffer.from("Credit(address,uint256)"))).toString("hex")}`;

/** The address and the amount, whether neither is indexed, the address is, or both are. */
const ARGUMENTS = /^0{24}([0-9a-f]{40})([0-9a-f]{64})$/;

function decimalText(units: bigint, decimals: number): string {
  const digits = units.toString().padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  return `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "");
}

/**
 * The ballots for the `Credit` logs of whole blocks. A log is named by its transaction and its place among that
 * transaction's credits. Its block and its `logIndex` would change if a reorganisation moved the transaction.
 */
export function creditBallots(
  logs: readonly EvmLog[],
  { type, chain, decimals }: { type: string; chain: number; decimals: number },
  warn: (message: string) => void,
): Ballot[] {
  const distinct = new Map(logs.map((log) => [`${log.transactionHash} ${log.logIndex}`, log]));
  const ordered = [...distinct.values()].sort((a, b) => a.blockNumber - b.blockNumber || a.logIndex - b.logIndex);
  const counts = new Map<string, number>();
  return ordered.flatMap(({ address: contract, transactionHash: transaction, topics, data }) => {
    const index = counts.get(transaction) ?? 0;
    counts.set(transaction, index + 1);
    const [, account, units] = ARGUMENTS.exec([...topics.slice(1), data].map((part) => part.slice(2)).join("")) ?? [];
    if (account === undefined) warn(`A Credit log of ${transaction} is not an address and an amount, and is left out`);
    if (account === undefined || BigInt(`0x${units}`) === 0n) return [];
    const amount = decimalText(BigInt(`0x${units}`), decimals);
    return { type, body: { chain, contract, transaction, index, account: `0x${account}`, amount } };
  });
}
