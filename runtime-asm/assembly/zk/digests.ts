// The hashes that the shielded contracts take of commands, payloads and names.
import { asText, Fault, fail, is, Kind, listValue, NONE, newList, Value } from "../core";
import { keccak, Padding } from "../library/sha3";
import { encodeUtf8 } from "../text/utf8";
import {
  checkElement,
  checkElementList,
  checkElements,
  checkHex,
  checkList,
  checkNatural,
  NO_INDEX,
  toWord,
} from "./arguments";
import { ELEMENT_SIZE, elementOfBytes, elementOfHex, elementOfWord, hexOfElement } from "./field";
import { absorbElement, beginPoseidon, Domain, finishPoseidon } from "./poseidon";

/** A circuit has room for this many notes spent, and as many made. Shorter lists are filled with zeros. */
export const NOTE_SLOTS = 4;
const MOST_NULLIFIERS = 32;
const PAYLOAD_CHARACTERS = 16_384;

const ELEMENT = memory.data(<i32>ELEMENT_SIZE, 4);

/** SHA3-256 of a str, modulo r. */
export function digestOfText(text: Value): Value {
  const bytes = encodeUtf8(asText(text));
  return hexOfElement(elementOfBytes(ELEMENT, keccak(bytes.data, bytes.length, Padding.Sha3)));
}

export function hexOfWord(word: u64): Value {
  return hexOfElement(elementOfWord(ELEMENT, word));
}

/** A checked element, modulo r and in lower case. */
export function reducedHex(hex: Value): Value {
  return hexOfElement(elementOfHex(ELEMENT, hex));
}

function absorbHex(hex: Value): void {
  absorbElement(elementOfHex(ELEMENT, hex));
}

function absorbWord(word: u64): void {
  absorbElement(elementOfWord(ELEMENT, word));
}

export function zkNullifierDigest(inputNullifiers: Value): Value {
  const nullifiers = checkElementList(inputNullifiers, "input_nullifiers", 1, MOST_NULLIFIERS);
  if (nullifiers.length > NOTE_SLOTS) fail(Fault.ValueError, "invalid input nullifier count");
  beginPoseidon(Domain.Nullifiers);
  for (let index = 0; index < NOTE_SLOTS; index++) {
    if (index < nullifiers.length) absorbHex(nullifiers.at(index));
    else absorbWord(0);
  }
  return hexOfElement(finishPoseidon());
}

export function zkCommandBinding(
  nullifiers: Value,
  target: Value,
  payload: Value,
  relayer: Value,
  expiry: Value,
  chain: Value,
  entrypoint: Value,
  version: Value,
  fee: Value,
  publicAmount: Value,
): Value {
  const digests = newList(8);
  digests.put(0, nullifiers);
  digests.put(1, target);
  digests.put(2, payload);
  digests.put(3, relayer);
  digests.put(4, expiry);
  digests.put(5, chain);
  digests.put(6, entrypoint);
  digests.put(7, version);
  checkElements(digests, "binding_fields");
  checkNatural(fee, "fee");
  checkNatural(publicAmount, "public_amount");
  beginPoseidon(Domain.Binding);
  for (let index = 0; index < digests.length; index++) absorbHex(digests.at(index));
  absorbWord(toWord(fee));
  absorbWord(toWord(publicAmount));
  return hexOfElement(finishPoseidon());
}

export function zkExecutionTag(nullifiers: Value, binding: Value): Value {
  checkElement(nullifiers, "execution_tag_fields", 0);
  checkElement(binding, "execution_tag_fields", 1);
  beginPoseidon(Domain.ExecutionTag);
  absorbHex(nullifiers);
  absorbHex(binding);
  return hexOfElement(finishPoseidon());
}

/** The hash is of the text as it is given, not of the bytes that it spells. */
function payloadHash(payload: Value, name: string, index: i32): Value {
  if (payload == NONE || (is(payload, Kind.Str) && !asText(payload).length)) return hexOfWord(0);
  checkHex(payload, PAYLOAD_CHARACTERS, name, index);
  return digestOfText(payload);
}

export function zkPayloadHash(payload: Value): Value {
  return payloadHash(payload, "payload_hex", NO_INDEX);
}

export function zkPayloadHashes(payloadHexes: Value): Value {
  const payloads = checkList(payloadHexes, "payload_hexes");
  const hashes = newList();
  for (let index = 0; index < payloads.length; index++)
    hashes.push(payloadHash(payloads.at(index), "payload_hexes", index));
  return listValue(hashes);
}
