// State directories alone, for those who need no blocks and should not wait for them to load.
export { ChainError } from "../errors.js";
export { checkDataFile } from "./data-file.js";
export { requireState, STATE_FORMAT } from "./database.js";
export { openReplayState, type ReplayState } from "./direct.js";
export { KeyMap } from "./key-map.js";
export {
  NONCE_PREFIX,
  namesOf,
  PARAMETERS_KEY,
  type Parameters,
  readRules,
  rulesNamed,
  type Upgrade,
} from "./layout.js";
export type { LoadProgress } from "./load.js";
export { Overlay } from "./overlay.js";
export type { Entry } from "./state.js";
export { exportState, importState, readStateFile } from "./transfer.js";
export { type Head, openView, type StateView } from "./view.js";
