// The checks of the `zk` module's arguments, with Xian's messages. Hex is a str of `0x` and whole bytes.
import {
  arenaTop,
  asList,
  asText,
  Builder,
  Fault,
  fail,
  failWith,
  is,
  isInteger,
  Kind,
  List,
  releaseTo,
  Text,
  Value,
  viewText,
} from "../core";
import { isFilledStr } from "../execution/names";
import { decodeHex } from "../library/hashlib";
import { integerBitLength, integerIsNegative, integerToI64 } from "../number/integer";

/** The limits on hex count characters, with the prefix. */
export const ELEMENT_CHARACTERS = 66;
export const KEY_CHARACTERS = 8192;
export const PROOF_CHARACTERS = 4096;
export const MOST_INPUTS = 32;

export const NO_INDEX = -1;

/** Fails with `name[index].member problem!`. */
export function refuseArgument(name: string, problem: string, index: i32 = NO_INDEX, member: string = ""): void {
  const message = Builder.begin();
  message.literal(name);
  if (index != NO_INDEX) {
    message.literal("[");
    message.integer(index);
    message.literal("]");
  }
  message.literal(member);
  message.literal(" ");
  message.literal(problem);
  message.literal("!");
  failWith(Fault.AssertionError, message.finishText());
}

function decodeDigits(hex: Text): Text | null {
  return decodeHex(viewText(hex.data + 2, hex.length - 2, hex.shift), false);
}

/** For hex that has passed its check. */
export function bytesOfHex(hex: Value): Text {
  return changetype<Text>(decodeDigits(asText(hex)));
}

/** What keeps a value from being hex, or null. */
export function hexProblem(value: Value, most: i32): string | null {
  if (!is(value, Kind.Str)) return "must be a string";
  const text = asText(value);
  if (text.length < 2 || text.at(0) != 0x30 || text.at(1) != 0x78) return "must be 0x-prefixed hex";
  if (text.length == 2) return "must not be empty";
  if (text.length > most) return "exceeds the maximum size";
  if (text.length & 1) return "must contain whole bytes of hex";
  const mark = arenaTop();
  const isValid = decodeDigits(text) != null;
  releaseTo(mark);
  return isValid ? null : "must be valid hex";
}

export function checkHex(value: Value, most: i32, name: string, index: i32 = NO_INDEX, member: string = ""): void {
  const problem = hexProblem(value, most);
  if (problem) refuseArgument(name, problem, index, member);
}

export function checkElement(value: Value, name: string, index: i32): void {
  checkHex(value, ELEMENT_CHARACTERS, name, index);
  if (asText(value).length != ELEMENT_CHARACTERS) refuseArgument(name, "must be exactly 32 bytes", index);
}

export function checkElements(items: List, name: string): List {
  for (let index = 0; index < items.length; index++) checkElement(items.at(index), name, index);
  return items;
}

export function checkList(value: Value, name: string): List {
  if (!is(value, Kind.List)) refuseArgument(name, "must be a list");
  return asList(value);
}

export function checkElementList(value: Value, name: string, least: i32, most: i32): List {
  const items = checkList(value, name);
  if (items.length < least || items.length > most) refuseArgument(name, "has invalid length");
  return checkElements(items, name);
}

export function checkNatural(value: Value, name: string): void {
  if (!isInteger(value) || integerIsNegative(value)) refuseArgument(name, "must be a non-negative integer");
}

export function checkText(value: Value, name: string): void {
  if (!isFilledStr(value)) refuseArgument(name, "must be a non-empty string");
}

/** For an int that is not negative. */
export function toWord(natural: Value): u64 {
  if (integerBitLength(natural) > 64) fail(Fault.OverflowError, "int too big to convert");
  return integerToI64(natural);
}
