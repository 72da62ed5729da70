import type { TableSection } from "./rows.js";

export const execution: TableSection = {
  natives: [
    ["ctx.caller", 4, "contextCaller"],
    ["ctx.signer", 4, "contextSigner"],
    ["ctx.this", 4, "contextThis"],
    ["ctx.owner", 4, "contextOwner"],
    ["ctx.entry", 8, "contextEntry"],
    ["ctx.submission_name", 4, "contextSubmissionName"],
    ["Exception(*args)", 10, "exceptionNew"],
    ["Exception.args", 4, "exceptionArguments"],
  ],
  prices: {
    copy: [1 / 8, "byte copied or filled"],
    transaction: [300, "transaction"],
    byteSent: [1, "byte of a transaction's arguments"],
    byteReturned: [1, "byte of a result or an error's message"],
    bindParameter: [2, "parameter bound in an indirect call"],
    matchKeyword: [2, "comparison of a keyword with a parameter's name, and each 16 characters of it"],
    indirectCall: [20, "call of a function value"],
    contractCall: [10_000, "call to another contract"],
    importContract: [2_000, "import, beside reading the source"],
    moduleGlobal: [1, "global of an imported contract"],
    findExport: [3, "function passed over in a search by name"],
    typecheckValue: [8, "value checked against an annotation"],
    deployment: [2_000_000, "deployment"],
    compileByte: [6_000, "byte of source deployed"],
  },
};
