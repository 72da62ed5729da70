import {
  Address,
  allocate,
  asText,
  Capacity,
  charge,
  copyBytes,
  create,
  hashWord,
  is,
  isSmall,
  Kind,
  kindOf,
  MISSING,
  PLACES_MASK,
  Price,
  payloadOf,
  Size,
  sameText,
  tagged,
  Value,
} from "../core";
import { hashKey, hashStr, keysEqual } from "./keys";

/** A removed entry keeps its place, with the missing value for a key. */
@unmanaged
export class Entry {
  key!: Value;
  value!: Value;
  hash!: u32;
  padding!: u32;
}

/** The hash of the last key that a search did not find. */
let absentHash: u32 = 0;

/**
 * One block holds `capacity` entries in the order of insertion, then `mask + 1` slots, probed linearly. A slot is 0
 * or an entry's offset in the block plus 1, and at most a third of them are taken. Compiled code searches it inline.
 */
@unmanaged
export class Dict {
  length!: i32;
  /** The entries that are filled or were removed: at most `8 * (length + 1)`. */
  used!: i32;
  capacity!: i32;
  mask!: u32;
  entries!: usize;
  slots!: usize;

  @inline entryAt(index: i32): Entry {
    assert(<u32>index < <u32>this.used);
    return changetype<Entry>(this.entries + <usize>index * Size.entry);
  }

  @inline keyAt(index: i32): Value {
    return this.entryAt(index).key;
  }

  @inline valueAt(index: i32): Value {
    return this.entryAt(index).value;
  }

  @inline slotAt(position: u32): u32 {
    return load<u32>(this.slots + ((position & this.mask) << 2));
  }

  @inline setSlot(position: u32, slot: u32): void {
    store<u32>(this.slots + ((position & this.mask) << 2), slot);
  }

  @inline entryIn(slot: u32): Entry {
    return changetype<Entry>(this.entries + slot - 1);
  }

  @inline slotOf(entry: Entry): u32 {
    return <u32>(changetype<usize>(entry) - this.entries) + 1;
  }
}

export function newDict(): Dict {
  const dict = create<Dict>();
  dict.length = 0;
  dict.used = 0;
  dict.capacity = 0;
  dict.mask = 0;
  dict.entries = 0;
  dict.slots = 0;
  return dict;
}

// @inline
export function isDictView(value: Value): bool {
  return kindOf(value) >= Kind.DictKeys && kindOf(value) <= Kind.DictItems;
}

/** A view's payload is the dict that it shows. */
// @inline
export function asDict(value: Value): Dict {
  assert(is(value, Kind.Dict) || isDictView(value));
  return changetype<Dict>(payloadOf(value));
}

// @inline
export function dictValue(dict: Dict): Value {
  return tagged(Kind.Dict, changetype<usize>(dict));
}

// @inline
function blockBytes(capacity: i32, mask: u32): u64 {
  return <u64>capacity * Size.entry + (mask ? (<u64>mask + 1) << 2 : 0);
}

/** The doublings of a dict beyond what the caches hold. */
// @inline
function distanceOf(dict: Dict): i32 {
  return max(clz(Capacity.nearDict - 1) - clz(dict.used), 0);
}

// @inline
function link(dict: Dict, entry: Entry): void {
  let position = entry.hash;
  while (dict.slotAt(position)) position++;
  dict.setSlot(position, dict.slotOf(entry));
}

/** Frees an entry's slot, and moves back the later ones that it had displaced. */
function unlink(dict: Dict, entry: Entry): void {
  let hole = entry.hash;
  while (dict.slotAt(hole) != dict.slotOf(entry)) hole++;
  for (let position = hole + 1; dict.slotAt(position); position++) {
    const slot = dict.slotAt(position);
    if (((position - dict.entryIn(slot).hash) & dict.mask) < position - hole) continue;
    dict.setSlot(hole, slot);
    hole = position;
  }
  dict.setSlot(hole, 0);
}

/**
 * Drops the removed entries and leaves room for as many again as remain. The capacities are CPython's, since a loop
 * that renames keys can tell when its dict is compacted.
 */
function rebuild(dict: Dict): void {
  const size = 1 << (32 - clz(max(dict.length * 3, 8) - 1));
  const capacity = (size * 2) / 3;
  const mask: u32 = capacity > Capacity.firstDict ? size * 2 - 1 : 0;
  charge(Price.dictRebuild + Price.dictRebuildFar * distanceOf(dict), dict.used + 1);
  const source = dict.entries;
  const end = source + <usize>dict.used * Size.entry;
  if (capacity > dict.capacity) dict.entries = allocate(blockBytes(capacity, mask));
  let target = dict.entries;
  for (let at = source; at < end; at += Size.entry) {
    if (changetype<Entry>(at).key == MISSING) continue;
    v128.store(target, v128.load(at));
    changetype<Entry>(target).hash = changetype<Entry>(at).hash;
    target += Size.entry;
  }
  dict.used = dict.length;
  dict.capacity = capacity;
  dict.mask = mask;
  if (!mask) return;
  dict.slots = dict.entries + <usize>capacity * Size.entry;
  memory.fill(dict.slots, 0, (mask + 1) << 2);
  for (let index = 0; index < dict.used; index++) link(dict, dict.entryAt(index));
}

// @inline
function holds(entry: Entry, key: Value, hash: u32, isStr: bool): bool {
  if (entry.hash != hash) return false;
  const other = entry.key;
  if (other == key) return true;
  return isStr ? is(other, Kind.Str) && sameText(asText(key), asText(other)) : keysEqual(key, other);
}

// @inline
function search(dict: Dict, key: Value, hash: u32, isStr: bool): Entry | null {
  if (!dict.mask) {
    for (let index = 0; index < dict.used; index++) {
      if (holds(dict.entryAt(index), key, hash, isStr)) return dict.entryAt(index);
    }
  } else {
    for (let position = hash, slot = dict.slotAt(position); slot; slot = dict.slotAt(++position)) {
      if (holds(dict.entryIn(slot), key, hash, isStr)) return dict.entryIn(slot);
    }
  }
  absentHash = hash;
  return null;
}

// @inline
function lookupPrice(dict: Dict): i64 {
  return Price.dictLookup + Price.dictLookupFar * distanceOf(dict);
}

/** Notes where a constant was found, for compiled code to look there first. It checks the note, so a stale one is harmless. */
function findStr(dict: Dict, key: Value): Entry | null {
  charge(lookupPrice(dict) + Price.keyByte * asText(key).size);
  const entry = search(dict, key, hashStr(asText(key)), true);
  if (entry && payloadOf(key) < Address.arena) {
    store<usize>(payloadOf(key) & PLACES_MASK, changetype<usize>(entry) - dict.entries, Address.places);
  }
  return entry;
}

function findOther(dict: Dict, key: Value): Entry | null {
  charge(lookupPrice(dict));
  return search(dict, key, isSmall(key) ? hashWord(key) : hashKey(key), false);
}

// @inline
export function findEntry(dict: Dict, key: Value): Entry | null {
  return is(key, Kind.Str) ? findStr(dict, key) : findOther(dict, key);
}

/** For the key that was just searched for in vain. */
function addEntry(dict: Dict, key: Value): Entry {
  charge(Price.dictInsert);
  if (!dict.capacity) {
    dict.entries = allocate(blockBytes(Capacity.firstDict, 0));
    dict.capacity = Capacity.firstDict;
  } else if (dict.used == dict.capacity) rebuild(dict);
  dict.length++;
  const entry = dict.entryAt(dict.used++);
  entry.key = key;
  entry.value = MISSING;
  entry.hash = absentHash;
  if (dict.mask) link(dict, entry);
  return entry;
}

/** The key's entry. If it had none, the caller must replace the new entry's missing value. */
export function claimEntry(dict: Dict, key: Value): Entry {
  const found = findEntry(dict, key);
  return found ? found : addEntry(dict, key);
}

/** The key's value, or the missing value. */
// @inline
export function dictGet(dict: Dict, key: Value): Value {
  const entry = findEntry(dict, key);
  return entry ? entry.value : MISSING;
}

// @inline
export function dictSet(dict: Dict, key: Value, value: Value): void {
  const found = findEntry(dict, key);
  (found ? found : addEntry(dict, key)).value = value;
}

export function removeEntry(dict: Dict, entry: Entry): void {
  charge(Price.dictRemove + Price.dictLookupFar * distanceOf(dict));
  if (dict.mask) unlink(dict, entry);
  entry.key = MISSING;
  dict.length--;
  if (dict.capacity > 8 * (dict.length + 1)) rebuild(dict);
}

export function emptyDict(dict: Dict): void {
  dict.length = 0;
  dict.used = 0;
  dict.mask = 0;
  dict.capacity = min(dict.capacity, Capacity.firstDict);
}

export function copyEntries(target: Dict, source: Dict): void {
  if (target.length) {
    for (let index = 0; index < source.used; index++) {
      charge(Price.iterateItem);
      if (source.keyAt(index) != MISSING) dictSet(target, source.keyAt(index), source.valueAt(index));
    }
  } else if (source.length) {
    const bytes = blockBytes(source.capacity, source.mask);
    charge(Price.copy, bytes);
    target.entries = allocate(bytes);
    copyBytes(target.entries, source.entries, <usize>bytes);
    target.slots = target.entries + <usize>source.capacity * Size.entry;
    target.length = source.length;
    target.used = source.used;
    target.capacity = source.capacity;
    target.mask = source.mask;
  }
}
