// What the benchmarks and the tools share with the command. The command itself is main.ts.
export { attempt, ExitCode, UserError } from "./errors.js";
export { printable } from "./receipts.js";
export { rulesOption } from "./rules.js";
export { readText } from "./source.js";
