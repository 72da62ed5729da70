export {
  APP_VERSION,
  type ApplicationOptions,
  createApplication,
  genesisOf,
  hasBlock,
  type Observer,
} from "./application.js";
export {
  type AbciEvent,
  type Answer,
  type Application,
  type Method,
  type Request,
  type Response,
  type TransactionResult,
  toDate,
  toHex,
  toTimestamp,
} from "./messages.js";
export { ENGINE_POLICY, type EnginePolicy, policyDifference } from "./policy.js";
export { PROOF_TYPE, type Simulate } from "./queries.js";
export { CODES } from "./results.js";
export { createAbciServer } from "./server.js";
