export {
  type Application,
  answerQuery,
  Chunk,
  CODES,
  createApplication,
  decodeRequest,
  encodeResponse,
  LEASE_MS,
  MessageReader,
  type Method,
  type Observer,
  Offer,
  Proposal,
  type Request,
  type Response,
  SCHEMA,
  type TransactionResult,
} from "./abci/index.js";
export { ADDRESS_FORMS, type Address, parseAddress } from "./address.js";
export { NodeError } from "./errors.js";
export { Home } from "./home.js";
export { type InitOptions, initializeHomes } from "./init.js";
export type { Account } from "./keys.js";
export { Node, type NodeOptions } from "./node.js";
export { type SnapshotSource, saveSnapshot, signManifest, vouchedHash } from "./snapshot-file.js";
export { systemContract } from "./system-contracts.js";
