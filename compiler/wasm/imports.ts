// Every function that a contract can import.
import { type Operation, operations } from "../../gas/index.js";
import { natives } from "../../runtime-asm/abi/index.js";

export interface Import extends Pick<Operation, "parameters" | "result"> {
  readonly namespace: string;
  readonly name: string;
}

export const OUT_OF_GAS: Import = { namespace: "runtime", name: "failOutOfGas", parameters: "", result: "never" };
export const TOO_DEEP: Import = { ...OUT_OF_GAS, name: "failTooDeep" };

export const OPERATIONS: ReadonlyMap<string, Import> = new Map(
  Object.entries(operations).map(([name, operation]) => [name, { ...operation, name }]),
);

/** For two decimals. */
export const DECIMAL_OPERATIONS: ReadonlyMap<string, Import> = new Map(
  ["add", "subtract", "multiply", "divide"].map((name) => [name, { ...OPERATIONS.get(name)!, namespace: "decimal" }]),
);

export const NATIVES: readonly Import[] = natives.map(({ namespace, symbol, arity }) => ({
  namespace,
  name: symbol,
  parameters: "v".repeat(arity),
  result: "value",
}));
