export type { Backend, Code, Refusal, Runtime, RuntimeExports } from "./code/backend.js";
export { SUBMISSION_SOURCE } from "./code/submission.js";
export { type Compile, wasmBackend } from "./code/wasm.js";
export { type Verifier, verifyPortable } from "./ed25519.js";
export { type Arguments, type CallRequest, type DeployRequest, Engine, type Environment } from "./engine.js";
export { differenceFrom } from "./expectation.js";
export type { Call } from "./fields.js";
export type { Memory } from "./memory.js";
export { pairingWasm } from "./pairing.js";
export {
  type BareReceipt,
  type ContractEvent,
  decodeReceipt,
  type EncodedReceipt,
  type Failure,
  type Receipt,
  type TracebackEntry,
} from "./receipt.js";
export { MemoryStore } from "./state/memory-store.js";
export { compareKeys, keysOf, type StateStore, type Writes } from "./state/store.js";
export type { EngineParts, ScriptListener } from "./step-runner.js";
export { MalformedStepError, MOST_STEP_BYTES, parseStep } from "./steps.js";
export { decodeValue } from "./values/decode.js";
export { withPoint } from "./values/digits.js";
export { encodeValue } from "./values/encode.js";
export { type Json, JsonError, JsonNumber, type JsonObject, JsonParser, naturalOf, parseJson } from "./values/json.js";
export { canonicalJson, toAscii, writeJson } from "./values/json-text.js";
export { dictKey, readValue, type Tagged, taggedOf } from "./values/tags.js";
export { Datetime, Timedelta } from "./values/time.js";
export { Decimal, type Value, type ValueInput } from "./values/types.js";
