// Finds the fields of a step, which is one JSON object. Each stays as text until it is needed.
import { Address, Fault, fail, literal, small, Text, Value, viewText } from "../core";
import { decodeJson } from "../state/decode";
import { isKeyword } from "../state/store";
import {
  CLOSE_OBJECT,
  COLON,
  COMMA,
  OPEN_OBJECT,
  peekByte,
  QUOTE,
  skipJson,
  skipJsonSpace,
  skipWord,
} from "../state/syntax";

export const enum Field {
  op,
  contract,
  functionName,
  signer,
  kwargs,
  chi,
  env,
  key,
  value,
  name,
  code,
  owner,
  args,
  expect,
}

const FIELD_NAMES: StaticArray<string> = [
  "op",
  "contract",
  "function",
  "signer",
  "kwargs",
  "chi",
  "env",
  "key",
  "value",
  "name",
  "code",
  "owner",
  "args",
  "expect",
];

const texts = memory.data(14 * 4, 4);
/** A bit for each field that the step has. */
let present = 0;
const UNKNOWN_FIELD = 1 << 14;

const TRANSACTION_FIELDS = (1 << Field.signer) | (1 << Field.env) | (1 << Field.chi);
export const CALL_FIELDS = TRANSACTION_FIELDS | (1 << Field.contract) | (1 << Field.functionName) | (1 << Field.kwargs);
export const DEPLOY_FIELDS =
  TRANSACTION_FIELDS | (1 << Field.name) | (1 << Field.code) | (1 << Field.owner) | (1 << Field.args);
export const SET_FIELDS = (1 << Field.key) | (1 << Field.value);

/** The host can warn of a step's other fields, without having to read every step. */
// @inline
export function flagFieldsBeyond(used: i32): void {
  if (present & ~(used | (1 << Field.op))) store<i32>(Address.needsHost, 1);
}

/** Null for a field that is absent or null. */
// @inline
export function fieldText(field: Field): Text | null {
  return (present >> field) & 1 ? load<Text | null>(texts + ((<usize>field) << 2)) : null;
}

export function hasField(field: Field): bool {
  return ((present >> field) & 1) != 0;
}

export function failField(field: Field, template: string): void {
  fail(Fault.ValueError, template, literal(FIELD_NAMES[field]));
}

/** The text of a field that must be a string. */
export function stringField(field: Field): Text {
  const text = fieldText(field);
  if (!text) failField(field, '"{s}" is missing');
  const found = changetype<Text>(text);
  if (<i32>load<u8>(found.data) != QUOTE) failField(field, '"{s}" must be a string');
  return found;
}

export function objectField(field: Field): Text | null {
  const text = fieldText(field);
  if (text && <i32>load<u8>(text.data) != OPEN_OBJECT) failField(field, '"{s}" must be an object');
  return text;
}

// @inline
export function decodeField(text: Text): Value {
  return decodeJson(text.data, text.length);
}

function fieldNamed(start: usize, end: usize): i32 {
  for (let field = 0; field < FIELD_NAMES.length; field++) {
    const name = FIELD_NAMES[field];
    if (end - start == <usize>name.length + 2 && skipWord(start + 1, end, name)) return field;
  }
  // A name may be spelt with escapes.
  const name = decodeJson(start, <i32>(end - start));
  let field = FIELD_NAMES.length - 1;
  while (field >= 0 && !isKeyword(name, FIELD_NAMES[field])) field--;
  return field;
}

function failSyntax(start: usize, at: usize): void {
  fail(Fault.ValueError, "a step must be a JSON object, and this is malformed from column {s}", small(at - start + 1));
}

export function readRequest(start: usize, end: usize): void {
  present = 0;
  store<i32>(Address.needsHost, 0);
  let at = skipJsonSpace(start, end);
  if (peekByte(at, end) != OPEN_OBJECT) failSyntax(start, at);
  const first = skipJsonSpace(at + 1, end);
  if (peekByte(first, end) == CLOSE_OBJECT) at = first;
  else {
    do {
      const name = skipJsonSpace(at + 1, end);
      const nameEnd = peekByte(name, end) == QUOTE ? skipJson(name, end) : 0;
      if (!nameEnd) failSyntax(start, name);
      at = skipJsonSpace(nameEnd, end);
      if (peekByte(at, end) != COLON) failSyntax(start, at);
      const value = skipJsonSpace(at + 1, end);
      at = skipJson(value, end);
      if (!at) failSyntax(start, value);
      const field = fieldNamed(name, nameEnd);
      if (field >= 0) {
        present |= 1 << field;
        store<Text | null>(texts + (field << 2), load<u8>(value) == 0x6e ? null : viewText(value, <i32>(at - value)));
      } else present |= UNKNOWN_FIELD;
      at = skipJsonSpace(at, end);
    } while (peekByte(at, end) == COMMA);
  }
  if (peekByte(at, end) != CLOSE_OBJECT || skipJsonSpace(at + 1, end) != end) failSyntax(start, at);
  store<i32>(Address.needsHost, <i32>(objectField(Field.expect) != null));
}
