// The public inputs of the four shielded circuits. Each function makes Xian's checks in Xian's order, and then the list.
import { asList, asText, Fault, fail, List, listValue, newList, Value } from "../core";
import {
  checkElement,
  checkElementList,
  checkHex,
  checkNatural,
  checkText,
  ELEMENT_CHARACTERS,
  refuseArgument,
  toWord,
} from "./arguments";
import { digestOfText, hexOfWord, NOTE_SLOTS, reducedHex } from "./digests";

/** Where the old root stands in every list. */
const ROOT_INDEX = 1;

function checkRoot(root: Value): void {
  checkHex(root, ELEMENT_CHARACTERS, "old_root");
}

function checkOutputs(commitments: Value, hashes: Value, least: i32): void {
  const count = checkElementList(commitments, "commitments", least, NOTE_SLOTS).length;
  if (checkElementList(hashes, "payload_hashes", count, NOTE_SLOTS).length != count) {
    refuseArgument("payload_hashes", "length must match commitments");
  }
}

function checkNotes(nullifiers: Value, commitments: Value, hashes: Value, leastOutputs: i32): void {
  checkElementList(nullifiers, "input_nullifiers", 1, NOTE_SLOTS);
  checkOutputs(commitments, hashes, leastOutputs);
}

/** The root is held as it was given until `finish`, since a short one is the last fault that Xian finds. */
function begin(contract: Value, root: Value): List {
  const inputs = newList();
  inputs.push(digestOfText(contract));
  inputs.push(root);
  return inputs;
}

function pushPadded(inputs: List, elements: Value): void {
  const given = asList(elements);
  for (let index = 0; index < NOTE_SLOTS; index++) {
    inputs.push(index < given.length ? reducedHex(given.at(index)) : hexOfWord(0));
  }
}

function finish(inputs: List, commitments: Value, hashes: Value): Value {
  const root = inputs.at(ROOT_INDEX);
  if (asText(root).length != ELEMENT_CHARACTERS) fail(Fault.ValueError, "field values must be 32 bytes");
  inputs.put(ROOT_INDEX, reducedHex(root));
  pushPadded(inputs, commitments);
  pushPadded(inputs, hashes);
  return listValue(inputs);
}

function finishSpending(inputs: List, nullifiers: Value, commitments: Value, hashes: Value): Value {
  inputs.push(hexOfWord(asList(nullifiers).length));
  inputs.push(hexOfWord(asList(commitments).length));
  pushPadded(inputs, nullifiers);
  return finish(inputs, commitments, hashes);
}

export function zkDepositInputs(contract: Value, root: Value, amount: Value, commitments: Value, hashes: Value): Value {
  checkText(contract, "contract_name");
  checkNatural(amount, "amount");
  checkOutputs(commitments, hashes, 1);
  checkRoot(root);
  const inputs = begin(contract, root);
  inputs.push(hexOfWord(toWord(amount)));
  inputs.push(hexOfWord(asList(commitments).length));
  return finish(inputs, commitments, hashes);
}

export function zkTransferInputs(
  contract: Value,
  root: Value,
  nullifiers: Value,
  commitments: Value,
  hashes: Value,
): Value {
  checkText(contract, "contract_name");
  checkRoot(root);
  checkNotes(nullifiers, commitments, hashes, 1);
  return finishSpending(begin(contract, root), nullifiers, commitments, hashes);
}

export function zkWithdrawInputs(
  contract: Value,
  root: Value,
  amount: Value,
  recipient: Value,
  nullifiers: Value,
  commitments: Value,
  hashes: Value,
): Value {
  checkText(contract, "contract_name");
  checkNatural(amount, "amount");
  checkText(recipient, "recipient");
  checkRoot(root);
  checkNotes(nullifiers, commitments, hashes, 0);
  const inputs = begin(contract, root);
  inputs.push(hexOfWord(toWord(amount)));
  inputs.push(digestOfText(recipient));
  return finishSpending(inputs, nullifiers, commitments, hashes);
}

export function zkCommandInputs(
  contract: Value,
  root: Value,
  binding: Value,
  tag: Value,
  fee: Value,
  publicAmount: Value,
  nullifiers: Value,
  commitments: Value,
  hashes: Value,
): Value {
  checkText(contract, "contract_name");
  checkRoot(root);
  checkElement(binding, "command_public_fields", 0);
  checkElement(tag, "command_public_fields", 1);
  checkNatural(fee, "fee");
  checkNatural(publicAmount, "public_amount");
  checkNotes(nullifiers, commitments, hashes, 0);
  const inputs = begin(contract, root);
  inputs.push(reducedHex(binding));
  inputs.push(reducedHex(tag));
  inputs.push(hexOfWord(toWord(fee)));
  inputs.push(hexOfWord(toWord(publicAmount)));
  return finishSpending(inputs, nullifiers, commitments, hashes);
}
