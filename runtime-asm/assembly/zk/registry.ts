// Verifying keys by their ids. The module reads the state of the contract `zk_registry`, and never calls it.
import { dictSet, dictValue, newDict } from "../collection/dict";
import { asText, Builder, boolean, charge, Fault, fail, is, Kind, literal, NONE, Price, TRUE, Value } from "../core";
import { isFilledStr } from "../execution/names";
import { reservedCharacters } from "../state/keys";
import { readKey } from "../state/overlay";
import { isKeyword } from "../state/store";
import { encodeUtf8 } from "../text/utf8";
import { checkHex, hexProblem, KEY_CHARACTERS, refuseArgument } from "./arguments";

const ID_CHARACTERS = 128;
const PREFIX = "zk_registry.verifying_keys:";

// biome-ignore format: a word list
const INFO_FIELDS: StaticArray<string> = [
  "scheme", "curve", "vk_hash", "active", "circuit_name", "version", "created_at", "circuit_family", "statement_version",
  "contract_name", "artifact_contract_name", "tree_depth", "leaf_capacity", "max_inputs", "max_outputs", "setup_mode",
  "setup_ceremony", "artifact_hash", "bundle_hash", "warning", "deprecated", "deprecated_at", "replacement_vk_id", "index",
];

function idProblem(id: Value): string | null {
  if (!is(id, Kind.Str)) return "must be a string";
  if (!asText(id).length) return "must not be empty";
  return asText(id).length > ID_CHARACTERS ? "exceeds the maximum size" : null;
}

export function checkKeyId(id: Value): void {
  const problem = idProblem(id);
  if (problem) refuseArgument("vk_id", problem);
}

function readField(id: Value, field: string): Value {
  charge(Price.zkRegistryField);
  const name = encodeUtf8(asText(id));
  const key = Builder.begin(PREFIX.length + name.length + field.length + 17);
  key.literal(PREFIX);
  key.text(name);
  key.literal(":");
  key.literal(field);
  return readKey(key.finishText());
}

/** None unless the id has a key. An id that a Hash would refuse has none, whatever is stored under its text. */
function storedKey(id: Value): Value {
  return reservedCharacters(asText(id)) ? NONE : readField(id, "vk_hex");
}

/** Why the record of a key cannot be used, as a template for its id; or null. */
function recordProblem(id: Value, key: Value): string | null {
  if (key == NONE) return "Unknown verifying key id '{s}'!";
  if (!isKeyword(readField(id, "scheme"), "groth16")) return "Verifying key '{s}' must use Groth16!";
  if (!isKeyword(readField(id, "curve"), "bn254")) return "Verifying key '{s}' must use BN254!";
  if (readField(id, "active") != TRUE) return "Verifying key '{s}' is inactive!";
  return isFilledStr(readField(id, "vk_hash")) ? null : "Verifying key '{s}' is missing vk_hash!";
}

/** The hex of the key that a checked id names. It fails unless the key is usable. */
export function registeredKey(id: Value): Value {
  const key = storedKey(id);
  const problem = recordProblem(id, key);
  if (problem) fail(Fault.AssertionError, problem, id);
  checkHex(key, KEY_CHARACTERS, "registered vk_hex");
  return key;
}

export function zkHasKey(id: Value): Value {
  if (idProblem(id)) return boolean(false);
  const key = storedKey(id);
  return boolean(!recordProblem(id, key) && !hexProblem(key, KEY_CHARACTERS));
}

export function zkKeyInfo(id: Value): Value {
  checkKeyId(id);
  if (storedKey(id) == NONE) return NONE;
  const info = newDict();
  dictSet(info, literal("vk_id"), id);
  for (let index = 0; index < INFO_FIELDS.length; index++) {
    const field = INFO_FIELDS[index];
    const value = readField(id, field);
    dictSet(info, literal(field), field == "deprecated" ? boolean(value == TRUE) : value);
  }
  return dictValue(info);
}
