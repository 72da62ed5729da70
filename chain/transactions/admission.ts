import { GAS_PER_CHI, type Rules } from "../../gas/index.js";
import { quote } from "../errors.js";
import { nextNonce, type Parameters } from "../store/layout.js";
import type { ReadableState } from "../store/state.js";
import { balanceKey, formatAmount, leastChi, priceOf, readBalance } from "./fees.js";
import type { Reading, Refusal, Transaction } from "./wire.js";

/** The next nonce of each sender whose transactions have been admitted and not yet committed. */
export class PendingNonces {
  private readonly nonces = new Map<string, number>();

  get size(): number {
    return this.nonces.size;
  }

  next(sender: string): number | undefined {
    return this.nonces.get(sender);
  }

  admit({ sender, nonce }: Transaction): void {
    this.nonces.set(sender, nonce + 1);
  }

  clear(): void {
    this.nonces.clear();
  }
}

/** What a block is held to. */
export interface Terms {
  readonly parameters: Parameters;
  readonly rules: Rules;
  /** The chi that a unit of the currency buys, scaled as an amount is. */
  readonly rate: bigint;
}

/** Checks what depends on neither the state nor the other transactions. */
export function checkTerms({ transaction, spelling }: Reading, { parameters, rules }: Terms): Refusal | undefined {
  const { chainId, chiSupplied } = transaction;
  if (chainId !== parameters.chainId) {
    return {
      code: "chain",
      message: `the transaction is for chain ${quote(chainId)}, not ${quote(parameters.chainId)}`,
    };
  }
  const cap = parameters.maxTransactionChi;
  if (chiSupplied > cap) {
    return { code: "chi", message: `chi_supplied is ${chiSupplied}; a transaction may have at most ${cap}` };
  }
  if (spelling === "padded" && rules.has("paidTransactions")) return PADDED;
  return checkLeastChi(chiSupplied, leastChi(transaction, rules));
}

const RESPELL = "send it as compact JSON in lower-case hexadecimal";
const PADDED: Refusal = { code: "size", message: `the transaction is padded to over twice its length: ${RESPELL}` };
const RESPELT: Refusal = {
  code: "shape",
  message: `the transaction has white space, escapes or capitals that its signature does not cover: ${RESPELL}`,
};

function checkLeastChi(supplied: number, least: number): Refusal | undefined {
  if (supplied >= least) return undefined;
  return { code: "chi", message: `chi_supplied is ${supplied}; a transaction of this size needs at least ${least}` };
}

/**
 * What a node asks of a transaction before it passes it on or proposes it, under any rules. A block that holds one
 * which fails here is still valid, so this may be changed freely.
 */
export function checkPolicy({ transaction, spelling }: Reading, size: number): Refusal | undefined {
  if (spelling !== "plain") return spelling === "padded" ? PADDED : RESPELT;
  return checkLeastChi(transaction.chiSupplied, Math.floor(size / GAS_PER_CHI));
}

export function checkNonce(
  { sender, nonce }: Transaction,
  state: ReadableState,
  pending?: PendingNonces,
): Refusal | undefined {
  const expected = Math.max(nextNonce(state, sender), pending?.next(sender) ?? 0);
  if (nonce === expected) return undefined;
  return { code: "nonce", message: `the nonce is ${nonce}, but the sender's next is ${expected}` };
}

export function checkBlockChi(
  { chiSupplied }: Transaction,
  { maxBlockChi }: Parameters,
  taken: number,
): Refusal | undefined {
  if (maxBlockChi === null || taken + chiSupplied <= maxBlockChi) return undefined;
  return {
    code: "block-chi",
    message: `chi_supplied is ${chiSupplied}, but the block has ${maxBlockChi - taken} left`,
  };
}

export function checkBalance(
  { sender, chiSupplied }: Transaction,
  { parameters, rate }: Terms,
  state: ReadableState,
): Refusal | undefined {
  if (!parameters.fees) return undefined;
  const balance = readBalance(state.get(balanceKey(sender)));
  const price = priceOf(chiSupplied, rate);
  if (balance >= price) return undefined;
  const message = `${chiSupplied} chi cost ${formatAmount(price)}, but the sender's balance is ${formatAmount(balance)}`;
  return { code: "balance", message };
}
