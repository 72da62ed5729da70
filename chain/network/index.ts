export { type Patch, type PatchChange, type PatchFile, PatchFiles, readPatch } from "./patch-file.js";
export {
  type AppliedPatch,
  applyPatches,
  approvedPatches,
  type LocatedPatch,
  locatePatches,
  objectionTo,
  patchField,
  scheduledPatches,
} from "./patches.js";
export { isVote, settleResolutions } from "./resolutions.js";
export { type Credits, creditedBalances, NO_CREDITS, type Reward, Treasury } from "./rewards.js";
export { DEFAULT_SETTINGS, type Seat, type Settings } from "./settings.js";
export { BLANK_RECORD, NETWORK_KEY, type NetworkRecord, readRecord, recordText, Standing } from "./standing.js";
export { type Origin, type SystemStep, SystemSteps } from "./system.js";
export {
  beginEpoch,
  type Evidence,
  formerValidators,
  reportEvidence,
  seatsOf,
  updatesBetween,
} from "./validators.js";
