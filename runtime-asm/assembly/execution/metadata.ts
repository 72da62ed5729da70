// What is stored beside a contract's source.
import { dictSet, dictValue, newDict } from "../collection/dict";
import { literal, NONE, Value } from "../core";
import { metadataKey, readKey, writeKey } from "../state/overlay";
import { checkOwner, runningContract } from "./context";
import { checkContractName, isSubmission, require } from "./names";

const FIELDS: StaticArray<string> = ["owner", "developer", "deployer", "initiator", "submitted"];
const KEYS: StaticArray<string> = ["__owner__", "__developer__", "__deployer__", "__initiator__", "__submitted__"];

export function readMetadata(contract: Value, key: string): Value {
  return readKey(metadataKey(contract, key));
}

export function writeMetadata(contract: Value, key: string, value: Value): void {
  writeKey(metadataKey(contract, key), value);
}

export function contractInfo(name: Value): Value {
  checkContractName(name);
  const info = newDict();
  dictSet(info, literal("name"), name);
  for (let index = 0; index < FIELDS.length; index++)
    dictSet(info, literal(FIELDS[index]), readMetadata(name, KEYS[index]));
  return dictValue(info);
}

function changeMetadata(name: Value, key: string, value: Value): Value {
  checkContractName(name);
  require(isSubmission(runningContract()), "Contract metadata changes are restricted to submission.");
  checkOwner(value);
  writeMetadata(name, key, value);
  return NONE;
}

export function contractSetOwner(name: Value, owner: Value): Value {
  return changeMetadata(name, "__owner__", owner);
}

export function contractSetDeveloper(name: Value, developer: Value): Value {
  return changeMetadata(name, "__developer__", developer);
}
