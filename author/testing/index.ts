export {
  type ContractEvent,
  Datetime,
  Decimal,
  type Receipt,
  Timedelta,
  type Value,
  type ValueInput,
} from "../../vm/index.js";
export type { Profile } from "../profile/index.js";
export { type TestAccount, testAccount } from "./account.js";
export { type DeployFileOptions, type DeployOptions, type Snapshot, type Span, TestChain } from "./chain.js";
export type { CallOptions, Contract, ContractShape, KeyPart } from "./contract.js";
export { ContractError } from "./error.js";
