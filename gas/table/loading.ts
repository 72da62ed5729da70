import type { TableSection } from "./rows.js";

/** A transaction pays these once for each contract that it uses, whether or not the contract has to be loaded. */
export const loading: TableSection = {
  natives: [],
  prices: {
    // Loading a small contract takes up to 100 µs, and a unit of weight up to 6 ns.
    loadContract: [30_000, "contract that a transaction uses after its first 32", "paidLoading"],
    loadWeight: [
      2,
      "unit of a contract's constants (about a character) beyond 16,384 and 3 for each stored byte of its source",
      "paidLoading",
    ],
  },
};
