// Deep copies, which keep a contract's values apart from those in the state.
import { asDict, Dict, dictGet, dictSet, newDict } from "../collection/dict";
import { dictCopy } from "../collection/dict-methods";
import { setCopy } from "../collection/set-methods";
import {
  asList,
  asText,
  charge,
  enterNested,
  is,
  isListOrTuple,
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
  const copy = shallowCopy(value);
  copyParts(copy);
  return copy;
}

function copyPart(value: Value): Value {
  if (!copies) copies = newDict();
  const known = changetype<Dict>(copies);
  const address = small(payloadOf(value));
  let copy = dictGet(known, address);
  if (copy != MISSING) return copy;
  copy = shallowCopy(value);
  dictSet(known, address, copy);
  copyParts(copy);
  return copy;
}

function shallowCopy(value: Value): Value {
  charge(Price.snapshotContainer);
  if (is(value, Kind.Dict)) return dictCopy(value);
  if (is(value, Kind.Set)) return setCopy(value);
  if (is(value, Kind.ByteArray)) return byteArrayOf(asText(value));
  const list = asList(value);
  return tagged(kindOf(value), changetype<usize>(listOf(list.items, list.length)));
}

function copyParts(copy: Value): void {
  enterNested();
  if (is(copy, Kind.Dict)) {
    const dict = asDict(copy);
    charge(Price.snapshotItem, dict.used);
    for (let index = 0; index < dict.used; index++) {
      const entry = dict.entryAt(index);
      if (entry.key != MISSING && needsSnapshot(entry.value)) entry.value = copyPart(entry.value);
    }
  } else if (isListOrTuple(copy)) {
    const list = asList(copy);
    charge(Price.snapshotItem, list.length);
    for (let index = 0; index < list.length; index++) {
      if (needsSnapshot(list.at(index))) list.put(index, copyPart(list.at(index)));
    }
  }
  leaveNested();
}
