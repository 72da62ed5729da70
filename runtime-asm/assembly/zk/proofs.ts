// The functions of `zk` that verify proofs.
import { asDict, dictGet } from "../collection/dict";
import { asList, boolean, is, isMissing, Kind, listValue, literal, NONE, newList, TRUE, Value } from "../core";
import { require } from "../execution/names";
import {
  bytesOfHex,
  checkElements,
  checkHex,
  checkList,
  KEY_CHARACTERS,
  MOST_INPUTS,
  PROOF_CHARACTERS,
  refuseArgument,
} from "./arguments";
import { verifyProof } from "./groth16";
import { checkKeyId, registeredKey } from "./registry";

function checkInputs(value: Value): void {
  const inputs = checkList(value, "public_inputs");
  require(inputs.length <= MOST_INPUTS, "Too many public inputs for zk verification!");
  checkElements(inputs, "public_inputs");
}

function verdictOf(key: Value, proof: Value, inputs: Value): Value {
  return boolean(verifyProof(bytesOfHex(key), bytesOfHex(proof), asList(inputs)));
}

export function zkVerifyWithKey(key: Value, proof: Value, inputs: Value): Value {
  checkHex(key, KEY_CHARACTERS, "vk_hex");
  checkHex(proof, PROOF_CHARACTERS, "proof_hex");
  checkInputs(inputs);
  return verdictOf(key, proof, inputs);
}

export function zkVerify(id: Value, proof: Value, inputs: Value): Value {
  checkKeyId(id);
  checkHex(proof, PROOF_CHARACTERS, "proof_hex");
  checkInputs(inputs);
  return verdictOf(registeredKey(id), proof, inputs);
}

function partOf(request: Value, name: string): Value {
  const value = dictGet(asDict(request), literal(name));
  return isMissing(value) ? NONE : value;
}

/** Checks every request before it verifies any. Each pays as a call of `verify_groth16` does. */
export function zkVerifyAll(requestList: Value): Value {
  const requests = checkList(requestList, "requests");
  // Each item is a request's key until its verdict replaces that.
  const results = newList();
  for (let index = 0; index < requests.length; index++) {
    const request = requests.at(index);
    if (!is(request, Kind.Dict)) refuseArgument("requests", "must be a dict", index);
    const id = partOf(request, "vk_id");
    checkKeyId(id);
    checkHex(partOf(request, "proof_hex"), PROOF_CHARACTERS, "requests", index, ".proof_hex");
    checkInputs(partOf(request, "public_inputs"));
    results.push(registeredKey(id));
  }
  for (let index = 0; index < requests.length; index++) {
    const request = requests.at(index);
    results.put(index, verdictOf(results.at(index), partOf(request, "proof_hex"), partOf(request, "public_inputs")));
  }
  return listValue(results);
}

export function zkIsAvailable(): Value {
  return TRUE;
}

/** No cache can change a result, so there is nothing for a contract to clear. */
export function zkClearCache(): Value {
  return NONE;
}
