export {
  APP_VERSION,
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
  toHex,
  toTimestamp,
} from "./messages.js";
export { ENGINE_POLICY, policyDifference } from "./policy.js";
export { CODES } from "./results.js";
export { createAbciServer } from "./server.js";
