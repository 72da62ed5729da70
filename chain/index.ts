export { canonicalJson, type Json, JsonError, JsonNumber, parseJson, writeJson } from "../vm/index.js";
export type { Block, BlockHeader, BlockResult } from "./blocks/block.js";
export type { BlockReceipt, Executed, Outcome } from "./blocks/execute.js";
export { type Genesis, type GenesisContract, parseGenesis } from "./blocks/genesis.js";
export type { Hooks, Network } from "./blocks/network.js";
export { parseSimulation, type SimulationRequest, Simulator, type SimulatorOptions } from "./blocks/simulate.js";
export { Chain, type ChainOptions } from "./chain.js";
export {
  type Applied,
  applyChanges,
  CHANGESET_FORMAT,
  ChangeLog,
  type Changeset,
  type ChangesetEntry,
  exportChanges,
} from "./changes/index.js";
export type { ChangesetOptions } from "./changes/recorder.js";
export type { EngineSettings } from "./code/index.js";
export { ChainError, type ChainErrorCode } from "./errors.js";
export { type Proof, verifyProof } from "./merkle/proof.js";
export {
  type AppliedPatch,
  creditedBalances,
  type Evidence,
  type LocatedPatch,
  locatePatches,
  type Origin,
  objectionTo,
  type Patch,
  type PatchChange,
  PatchFiles,
  patchField,
  type Reward,
  readPatch,
  readRecord,
  type Seat,
  type Settings as NetworkSettings,
  type SystemStep,
  scheduledPatches,
} from "./network/index.js";
export type { SpeculationMode } from "./parallel/speculation.js";
export { readSnapshotManifest } from "./snapshots/file.js";
export { decodeManifest, encodeManifest, type Manifest, manifestHash, SNAPSHOT_FORMAT } from "./snapshots/format.js";
export type { Restore } from "./snapshots/restore.js";
export type { SnapshotOptions, Snapshots } from "./snapshots/snapshots.js";
export {
  checkDataFile,
  type Entry,
  exportState,
  type Head,
  importState,
  type LoadProgress,
  namesOf,
  openReplayState,
  openView,
  PARAMETERS_KEY,
  type Parameters,
  type ReplayState,
  readStateFile,
  rulesNamed,
  STATE_FORMAT,
  type StateView,
  type Upgrade,
} from "./store/index.js";
export { PendingNonces } from "./transactions/admission.js";
export { addAmounts, balanceKey, CHI_PER_UNIT } from "./transactions/fees.js";
export type { TransactionHash } from "./transactions/intake.js";
export { type KeyPair, keyPair, signTransaction, type UnsignedTransaction } from "./transactions/sign.js";
export {
  decodeTransaction,
  isRefusal,
  MAX_TRANSACTION_BYTES,
  type Refusal,
  type Transaction,
} from "./transactions/wire.js";
export { Turns } from "./turns.js";
