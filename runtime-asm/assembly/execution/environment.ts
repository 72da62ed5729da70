// The block's values. The defaults outlive the transaction, in a region of their own; a step may override each.
import { asDict } from "../collection/dict";
import {
  Address,
  allocate,
  arenaTop,
  copyBytes,
  ENVIRONMENT_NAMES,
  Environment,
  Fault,
  fail,
  is,
  Kind,
  kindOf,
  literal,
  NONE,
  newList,
  releaseTo,
  setValueAt,
  small,
  Text,
  Value,
  valueAt,
} from "../core";
import { datetimeFrom } from "../library/time";
import { decodeJson } from "../state/decode";
import { isKeyword } from "../state/store";

const VALUE_BYTES = 5 * 8;
/** Small enough that all it decodes to fits in the region. */
const MOST_TEXT_BYTES = 4096;

const defaults = memory.data(VALUE_BYTES, 8);
const overridden = memory.data(VALUE_BYTES, 8);
let values = defaults;

export function environment(name: i32): Value {
  return valueAt(values, name);
}

/** Only immutable values are allowed, so that no transaction can change a default. */
function fits(name: Environment, value: Value): bool {
  if (name == Environment.now) return is(value, Kind.Datetime);
  return name == Environment.block_num ? kindOf(value) <= Kind.BigInt : is(value, Kind.Str);
}

function readInto(target: usize, data: usize, size: i32): void {
  if (size > MOST_TEXT_BYTES) fail(Fault.ValueError, '"env" is longer than {s} bytes', small(MOST_TEXT_BYTES));
  const decoded = decodeJson(data, size);
  if (!is(decoded, Kind.Dict)) fail(Fault.ValueError, '"env" must be an object');
  const given = asDict(decoded);
  for (let index = 0; index < given.used; index++) {
    const key = given.keyAt(index);
    const value = given.valueAt(index);
    let name = ENVIRONMENT_NAMES.length - 1;
    while (name >= 0 && !isKeyword(key, ENVIRONMENT_NAMES[name])) name--;
    if (name < 0) fail(Fault.ValueError, '"env" has {r}, not now, block_num, block_hash, chain_id or input_hash', key);
    if (value == NONE) continue;
    if (!fits(name, value)) fail(Fault.ValueError, '{s} in "env" cannot be a {t}', key, value);
    setValueAt(target, name, value);
  }
}

export function useEnvironment(overrides: Text | null): void {
  values = overrides ? overridden : defaults;
  if (!overrides) return;
  copyBytes(overridden, defaults, VALUE_BYTES);
  readInto(overridden, overrides.data, overrides.length);
}

export function useInputHash(hash: Value): void {
  values = overridden;
  copyBytes(overridden, defaults, VALUE_BYTES);
  setValueAt(overridden, Environment.input_hash, hash);
}

export function setDefaultEnvironment(given: Text | null): void {
  // A text that is refused must leave the defaults as they are, so it is tried first.
  useEnvironment(given);
  const mark = arenaTop();
  releaseTo(Address.environment);
  const epoch = newList(3);
  for (let index = 0; index < 3; index++) epoch.put(index, small(index ? 1 : 1970));
  setValueAt(defaults, Environment.now, datetimeFrom(epoch));
  setValueAt(defaults, Environment.block_num, small(0));
  setValueAt(defaults, Environment.block_hash, literal("0"));
  setValueAt(defaults, Environment.chain_id, literal(""));
  setValueAt(defaults, Environment.input_hash, literal("0"));
  if (given) {
    const copy = allocate(given.length);
    copyBytes(copy, given.data, given.length);
    readInto(defaults, copy, given.length);
  }
  releaseTo(mark);
}
