// Deep copies, which keep a contract's values apart from those in the state.
import { asDict, Dict, dictGet, dictSet, dictValue, newDict } from "../collection/dict";
import { setFrom } from "../collection/set";
import {
  asList,
  asText,
  charge,
  enterNested,
  is,
  Kind,
  kindOf,
  leaveNested,
  listOf,
  MISSING,
  Price,
  payloadOf,
  small,
  tagged,
  Value,
} from "../core";
import { byteArrayOf } from "../text/sequence";

/** The copy of each inner container by its address, so that parts which were shared stay shared. Made on first use. */
let copies: Dict | null = null;

/** Whether a value, or something inside it, might be changed in place. */
// @inline
export function needsSnapshot(value: Value): bool {
  return <u32>(kindOf(value) - Kind.ByteArray) <= <u32>(Kind.Set - Kind.ByteArray);
}

// @inline
export function snapshot(value: Value): Value {
  return needsSnapshot(value) ? copyWhole(value) : value;
}

function copyWhole(value: Value): Value {
  copies = null;
  const copy = startCopy(value);
  fillCopy(copy, value);
  return copy;
}

function copyPart(value: Value): Value {
  if (!copies) copies = newDict();
  const known = changetype<Dict>(copies);
  const address = small(payloadOf(value));
  let copy = dictGet(known, address);
  if (copy != MISSING) return copy;
  copy = startCopy(value);
  dictSet(known, address, copy);
  fillCopy(copy, value);
  return copy;
}

function startCopy(value: Value): Value {
  charge(Price.snapshotContainer);
  if (is(value, Kind.Dict)) return dictValue(newDict());
  if (is(value, Kind.Set)) return setFrom(Kind.Set, value);
  if (is(value, Kind.ByteArray)) return byteArrayOf(asText(value));
  const list = asList(value);
  charge(Price.snapshotItem, list.length);
  return tagged(kindOf(value), changetype<usize>(listOf(list.items, list.length)));
}

function fillCopy(copy: Value, value: Value): void {
  enterNested();
  if (is(value, Kind.Dict)) {
    const dict = asDict(value);
    charge(Price.snapshotItem, dict.used);
    for (let index = 0; index < dict.used; index++) {
      const key = dict.keyAt(index);
      if (key == MISSING) continue;
      const member = dict.valueAt(index);
      dictSet(asDict(copy), key, needsSnapshot(member) ? copyPart(member) : member);
    }
  } else if (is(value, Kind.List) || is(value, Kind.Tuple)) {
    const list = asList(copy);
    for (let index = 0; index < list.length; index++) {
      if (needsSnapshot(list.at(index))) list.put(index, copyPart(list.at(index)));
    }
  }
  leaveNested();
}
