import { quote } from "../errors.js";
import { nextNonce, type Parameters } from "../store/layout.js";
import type { ReadableState } from "../store/state.js";
import { balanceKey, formatAmount, priceOf, readBalance } from "./fees.js";
import type { Refusal, Transaction } from "./wire.js";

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

/** Checks what depends on neither the state nor the other transactions. */
export function checkTerms({ chainId, chiSupplied }: Transaction, parameters: Parameters): Refusal | undefined {
  if (chainId !== parameters.chainId) {
    return {
      code: "chain",
      message: `the transaction is for chain ${quote(chainId)}, not ${quote(parameters.chainId)}`,
    };
  }
  const cap = parameters.maxTransactionChi;
  if (chiSupplied <= cap) return undefined;
  return { code: "chi", message: `chi_supplied is ${chiSupplied}; a transaction may have at most ${cap}` };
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
  { fees }: Parameters,
  state: ReadableState,
): Refusal | undefined {
  if (!fees) return undefined;
  const balance = readBalance(state.get(balanceKey(sender)));
  const price = priceOf(chiSupplied);
  if (balance >= price) return undefined;
  const message = `${chiSupplied} chi cost ${formatAmount(price)}, but the sender's balance is ${formatAmount(balance)}`;
  return { code: "balance", message };
}
