// Hash and ForeignHash.
import {
  charge,
  copyBytes,
  Fault,
  fail,
  is,
  Kind,
  List,
  listValue,
  NONE,
  newList,
  newText,
  Price,
  Text,
  tupleValue,
  Value,
} from "../core";
import { toDecimal } from "../number/decimal";
import { hashPrefix, subscriptKey } from "./keys";
import { entryOfNewKey, readEntry, writeEntry } from "./overlay";
import { scanEntries, scannedEntry } from "./scan";
import { snapshot } from "./snapshot";
import { asStore, failForeignWrite, isHashStore } from "./store";

export function hashGet(hash: Value, subscript: Value): Value {
  const store = asStore(hash);
  let value = readEntry(entryOfNewKey(subscriptKey(store.name, subscript)));
  if (value == NONE) value = snapshot(store.defaultValue);
  return is(value, Kind.Float) ? toDecimal(value) : value;
}

export function hashSet(hash: Value, subscript: Value, value: Value): void {
  if (!is(hash, Kind.Hash)) failForeignWrite(hash);
  writeEntry(entryOfNewKey(subscriptKey(asStore(hash).name, subscript)), value);
}

function entriesUnder(hash: Value, parts: Value): List {
  return scanEntries(hashPrefix(asStore(hash).name, parts));
}

function valuesOf(entries: List): List {
  const values = newList(entries.length);
  for (let index = 0; index < entries.length; index++) values.put(index, readEntry(scannedEntry(entries, index)));
  return values;
}

export function hashAll(hash: Value, parts: Value): Value {
  return listValue(valuesOf(entriesUnder(hash, parts)));
}

export function hashClear(hash: Value, parts: Value): Value {
  if (!is(hash, Kind.Hash)) fail(Fault.Exception, "Cannot write with a ForeignHash.");
  const entries = entriesUnder(hash, parts);
  for (let index = 0; index < entries.length; index++) writeEntry(scannedEntry(entries, index), NONE);
  return NONE;
}

export function hashCloneFrom(hash: Value, source: Value): Value {
  if (!is(hash, Kind.Hash)) failForeignWrite(hash);
  if (!isHashStore(source)) fail(Fault.AssertionError, "Hash.clone_from() requires a Hash or ForeignHash source.");
  const everything = tupleValue(newList());
  const entries = entriesUnder(source, everything);
  // The source may be this very hash, so its values are taken before any is cleared.
  const values = valuesOf(entries);
  hashClear(hash, everything);
  for (let index = 0; index < entries.length; index++) {
    const key = renamed(scannedEntry(entries, index).key, asStore(source).name, asStore(hash).name);
    writeEntry(entryOfNewKey(key), values.at(index));
  }
  return NONE;
}

function renamed(key: Text, oldName: Text, newName: Text): Text {
  const partsSize = key.length - oldName.length;
  const moved = newText(<i64>newName.length + partsSize);
  charge(Price.storeKeyByte, moved.length);
  copyBytes(moved.data, newName.data, newName.length);
  copyBytes(moved.data + newName.length, key.data + oldName.length, partsSize);
  return moved;
}
