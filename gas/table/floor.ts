/**
 * A chain reads, verifies, keeps and answers a transaction whatever its call does. Ordinary calls use enough gas to
 * cover that, so it is a floor under the chi of the call and no addition to it. Bytes are those of the contract's
 * name, the function's and the arguments, as they were signed, and cost what written bytes do.
 */
export const TRANSACTION_FLOOR = { chi: 14, freeBytes: 256, gasPerByte: 25 } as const;
