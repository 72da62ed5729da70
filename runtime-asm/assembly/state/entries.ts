// The keys that a transaction has touched. Each is read from the host once, when it is first touched.
import { allocate, arenaTop, charge, create, hashText, MISSING, Price, sameBytes, Text, Value } from "../core";
import { read } from "../host/storage";

export const ABSENT = -1;

@unmanaged
export class Entry {
  /** The value as written, or as decoded if nothing can change it; otherwise missing. Never handed out if mutable. */
  value!: Value;
  key!: Text;
  /** The encoded text as the transaction sees it; its size is `ABSENT` if there is none. */
  data!: usize;
  size!: i32;
  /** The same as the host has it. */
  storedData!: usize;
  storedSize!: i32;
  nextTouched!: Entry | null;
  nextInBucket!: Entry | null;
  nextWritten!: Entry | null;
  isWritten!: bool;
  isChanged!: bool;
}

/** Most transactions touch so few keys that comparing with each is faster than hashing one. */
const UNHASHED_ENTRIES = 8;

let newest: Entry | null = null;
let count = 0;
let buckets: usize = 0;
let bucketCount = 0;

export function resetEntries(): void {
  newest = null;
  count = 0;
  bucketCount = 0;
}

/** How much the host may put at the top of the arena before it is allocated. Only speed depends on this. */
// @inline
export function roomAtArenaTop(): i32 {
  return <i32>min<u64>(((<u64>memory.size()) << 16) - arenaTop(), i32.MAX_VALUE);
}

// @inline
function bucketOf(key: Text): usize {
  return buckets + ((<usize>(hashText(key) & (bucketCount - 1))) << 2);
}

// @inline
function hasKey(entry: Entry, key: Text): bool {
  return entry.key.length == key.length && sameBytes(entry.key.data, key.data, key.length);
}

export function touchEntry(key: Text): Entry {
  charge(Price.findKey);
  if (!bucketCount) {
    for (let entry = newest; entry; entry = entry!.nextTouched) if (hasKey(entry, key)) return entry;
  } else {
    for (let entry = load<Entry | null>(bucketOf(key)); entry; entry = entry!.nextInBucket) {
      if (entry.key.extra == key.extra && hasKey(entry, key)) return entry;
    }
  }
  return loadEntry(key);
}

function loadEntry(key: Text): Entry {
  charge(Price.storageRead);
  const room = roomAtArenaTop();
  const size = read(key.data, key.length, arenaTop(), room);
  charge(Price.byteLoaded, <i64>key.length + max(size, 0));
  const data = allocate(max(size, 0));
  if (size > room) read(key.data, key.length, data, size);

  const entry = create<Entry>();
  entry.value = MISSING;
  entry.key = key;
  entry.data = data;
  entry.size = size;
  entry.storedData = data;
  entry.storedSize = size;
  entry.nextTouched = newest;
  entry.nextWritten = null;
  entry.isWritten = false;
  newest = entry;
  if (++count <= UNHASHED_ENTRIES) return entry;
  if (count > bucketCount) growBuckets();
  else addToBucket(entry);
  return entry;
}

function addToBucket(entry: Entry): void {
  const bucket = bucketOf(entry.key);
  entry.nextInBucket = load<Entry | null>(bucket);
  store<Entry>(bucket, entry);
}

/** Each entry paid for its share of this when it was loaded. */
function growBuckets(): void {
  bucketCount = max(bucketCount * 4, 64);
  buckets = allocate((<u64>bucketCount) << 2);
  memory.fill(buckets, 0, (<usize>bucketCount) << 2);
  for (let entry = newest; entry; entry = entry!.nextTouched) addToBucket(entry);
}
