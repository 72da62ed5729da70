import type { ReadableState } from "./state.js";

/** The chain's own keys begin with an underscore, which no contract's name does. */
export const PARAMETERS_KEY = "__chain__";
export const NONCE_PREFIX = "__n.";

/** The rules of a chain, fixed at genesis and kept under the root. */
export interface Parameters {
  chainId: string;
  fees: boolean;
  maxTransactionChi: number;
  /** A cap on the sum of `chi_supplied`; null for none. */
  maxBlockChi: number | null;
  engine: Record<string, string>;
}

export function readParameters(state: ReadableState): Parameters | undefined {
  const text = state.get(PARAMETERS_KEY);
  return text === undefined ? undefined : JSON.parse(text);
}

/** A sender's key holds the last nonce that it used. */
export function nextNonce(state: ReadableState, sender: string): number {
  const last = state.get(NONCE_PREFIX + sender);
  return last === undefined ? 0 : Number(last) + 1;
}
