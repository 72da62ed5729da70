import { readFileSync } from "node:fs";

/**
 * `currency` is the token of a new chain, to the XSC-0001 interface. Fees are taken from its `balances`. The others
 * govern a network and keep its verifying keys, under the rules that let them.
 */
export type SystemContract =
  | "currency"
  | "validators"
  | "chi_cost"
  | "rewards"
  | "foundation"
  | "governance"
  | "deposits"
  | "resolutions"
  | "zk_registry";

/** The source of a contract in node/contracts, which the genesis of a new chain deploys. */
export function systemContract(name: SystemContract): string {
  return readFileSync(new URL(`../../node/contracts/${name}.py`, import.meta.url), "utf8");
}
