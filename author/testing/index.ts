export {
  type ContractEvent,
  Datetime,
  Decimal,
  type Receipt,
  Timedelta,
  type Value,
  type ValueInput,
} from "../../vm/index.js";
export type { Profile, TracedCall, TraceEntry } from "../profile/index.js";
export { type TestAccount, testAccount } from "./account.js";
export { type ChainOptions, type DeployFileOptions, type DeployOptions, type Snapshot, TestChain } from "./chain.js";
export type { CallOptions, Contract, ContractShape, KeyPart } from "./contract.js";
export { ContractError } from "./error.js";
export { checkGas, type GasSnapshotOptions } from "./gas-snapshot.js";
export { InvariantError, type InvariantOptions, type InvariantReport, type RandomCall } from "./invariants.js";
export type { Trace } from "./ledger.js";
export { byValue, matchers, type ValueMatchers } from "./matchers.js";
export type { Span } from "./span.js";
