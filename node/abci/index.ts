export { APP_VERSION, createApplication, type Observer } from "./application.js";
export { genesisOf, isBare, type LocalGenesis, readAppState } from "./genesis.js";
export {
  type AbciEvent,
  type Answer,
  type Application,
  Chunk,
  type Method,
  Offer,
  Proposal,
  type Request,
  type Response,
  type TransactionResult,
  toHex,
  toTimestamp,
  type ValidatorUpdate,
} from "./messages.js";
export { LEASE_MS } from "./pending.js";
export { enginePolicy, FIXED_POLICY, policyDifference } from "./policy.js";
export { answerQuery, isSimulation, QUERY_LIMITS, type Query, splitPath } from "./queries.js";
export { CODES, errorText } from "./results.js";
export { SCHEMA } from "./schema.js";
export { createAbciServer } from "./server.js";
export { seatsOf } from "./validators.js";
export { plainJson } from "./values.js";
export { decodeRequest, encodeResponse, MessageReader } from "./wire.js";
