// Changesets alone, for those who read them and should not wait for the engine to load.
export { balanceKey } from "../transactions/fees.js";
export { splitPayload } from "../transactions/wire.js";
export {
  CHANGESET_FORMAT,
  type Changeset,
  type ChangesetEntry,
  type ChangesetHeader,
  isSamePoint,
  type Point,
  type RewardEntry,
  type SystemEntry,
  type TransactionEntry,
} from "./format.js";
export { ChangeLog } from "./log.js";
export { type Applied, applyChanges, exportChanges, type HeightRange } from "./transfer.js";
