// Scans, which merge the host's keys with the transaction's own.
import { sortList } from "../collection/sort";
import {
  allocate,
  arenaTop,
  asText,
  charge,
  Kind,
  List,
  mismatch,
  newList,
  Price,
  sameBytes,
  small,
  smallOf,
  Text,
  textValue,
  viewText,
} from "../core";
import { scan } from "../host/storage";
import { ABSENT, Entry, roomAtArenaTop, touchEntry } from "./entries";
import { firstWrittenEntry } from "./overlay";

/** The entries that have a value and a key with the prefix, in the order of their UTF-8. See `scannedEntry`. */
export function scanEntries(prefix: Text): List {
  const added = addedKeys(prefix);
  const found = newList();
  let index = 0;
  for (let stored = nextStoredKey(prefix, null); stored; stored = nextStoredKey(prefix, stored)) {
    while (index < added.length && precedes(asText(added.at(index)), stored)) collect(found, asText(added.at(index++)));
    collect(found, stored);
  }
  while (index < added.length) collect(found, asText(added.at(index++)));
  return found;
}

// @inline
export function scannedEntry(entries: List, index: i32): Entry {
  return changetype<Entry>(<usize>smallOf(entries.at(index)));
}

function collect(found: List, key: Text): void {
  const entry = touchEntry(key);
  if (entry.size != ABSENT) found.push(small(changetype<usize>(entry)));
}

/** The keys with the prefix that the transaction has given a value and the host lacks, sorted. */
function addedKeys(prefix: Text): List {
  const keys = newList();
  for (let entry = firstWrittenEntry(); entry; entry = entry!.nextWritten) {
    const key = entry.key;
    charge(Price.scanPending);
    charge(Price.storeKeyByte, key.length);
    if (entry.storedSize != ABSENT || entry.size == ABSENT || key.length < prefix.length) continue;
    if (sameBytes(key.data, prefix.data, prefix.length)) keys.push(textValue(Kind.Bytes, key));
  }
  sortList(keys);
  return keys;
}

function nextStoredKey(prefix: Text, previous: Text | null): Text | null {
  const after = previous ? previous.data : 0;
  const afterSize = previous ? previous.length : 0;
  charge(Price.scanStep);
  const room = roomAtArenaTop();
  const size = scan(prefix.data, prefix.length, after, afterSize, arenaTop(), room);
  charge(Price.scanByte, <i64>prefix.length + afterSize + max(size, 0));
  if (size == ABSENT) return null;
  const data = allocate(size);
  if (size > room) scan(prefix.data, prefix.length, after, afterSize, data, size);
  return viewText(data, size);
}

function precedes(first: Text, second: Text): bool {
  const shared = <usize>min(first.length, second.length);
  const at = mismatch(first.data, second.data, shared);
  return at == shared ? first.length < second.length : load<u8>(first.data + at) < load<u8>(second.data + at);
}
