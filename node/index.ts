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
  plainJson,
  type Request,
  type Response,
  SCHEMA,
  type TransactionResult,
} from "./abci/index.js";
export { ADDRESS_FORMS, type Address, parseAddress } from "./address.js";
export {
  type CallResult,
  type ContractCall,
  isHttpUrl,
  NodeClient,
  RpcCallError,
  type Sending,
} from "./client/index.js";
export { NodeError } from "./errors.js";
export { type GenesisOptions, type GenesisValidator, genesisDocument } from "./genesis.js";
export { reindex } from "./history/index.js";
export { Home } from "./home.js";
export { SECRET_MODE, writeNew } from "./home-files.js";
export { type InitOptions, initializeHomes } from "./init.js";
export { type JoinOptions, joinNetwork } from "./join.js";
export { type Account, accountIn, cometKeyOf, keysOf, newAccount, nodeIdOf } from "./keys.js";
export { Node, type NodeOptions } from "./node.js";
export { isKey } from "./settings.js";
export { type SnapshotSource, saveSnapshot, signManifest, vouchedHash } from "./snapshot-file.js";
export { systemContract } from "./system-contracts.js";
