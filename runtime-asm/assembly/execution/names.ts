// The names that contracts may have.
import { asText, Fault, fail, is, Kind, matchesLiteral, RESERVED_NAMES, Text, Value } from "../core";

export const MOST_NAME_CHARACTERS = 64;

export function require(holds: bool, message: string): void {
  if (!holds) fail(Fault.AssertionError, message);
}

export function isFilledStr(value: Value): bool {
  return is(value, Kind.Str) && asText(value).length > 0;
}

export function isSubmission(name: Value): bool {
  return matchesLiteral(asText(name), "submission");
}

/** Lowercase ASCII letters, digits and underscores, after a letter. For a name of bounded length. */
function hasNameCharacters(name: Text): bool {
  for (let index = 0; index < name.length; index++) {
    const code = name.at(index);
    if (<u32>(code - 0x61) >= 26 && !(index > 0 && (code == 0x5f || <u32>(code - 0x30) < 10))) return false;
  }
  return name.length > 0;
}

function compareWithLiteral(name: Text, ascii: string): i32 {
  for (let index = 0; index < min(name.length, ascii.length); index++) {
    if (name.at(index) != ascii.charCodeAt(index)) return name.at(index) - ascii.charCodeAt(index);
  }
  return name.length - ascii.length;
}

function isReservedName(name: Text): bool {
  let low = 0;
  for (let high = RESERVED_NAMES.length; low < high; ) {
    const middle = (low + high) >> 1;
    const order = compareWithLiteral(name, RESERVED_NAMES[middle]);
    if (!order) return true;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return false;
}

export function isImportable(name: Value): bool {
  if (!is(name, Kind.Str)) return false;
  const text = asText(name);
  return text.length <= MOST_NAME_CHARACTERS && hasNameCharacters(text) && !isReservedName(text);
}

/** For the functions of `Contract`. */
export function checkContractName(name: Value): void {
  require(isFilledStr(name), "Contract name must be a non-empty string.");
  require(asText(name).length <= MOST_NAME_CHARACTERS, "Contract name length exceeds 64 characters!");
  require(hasNameCharacters(
    asText(name),
  ), "Contract name must start with a lowercase ASCII letter and contain only lowercase ASCII letters, digits, and underscores.");
}
