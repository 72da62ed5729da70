/**
 * A chain reads, verifies, keeps and answers a transaction whatever its call does. Ordinary calls use enough gas to
 * cover that, so it is a floor under the chi of the call and no addition to it. Bytes are those of the contract's
 * name, the function's and the arguments, as they were signed, and cost what written bytes do. The floor is
 * the cost of the cheapest call among the examples, which reads one record.
 */
export const TRANSACTION_FLOOR = { chi: 12, freeBytes: 256, gasPerByte: 25 } as const;
