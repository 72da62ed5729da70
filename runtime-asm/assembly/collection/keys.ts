// Hashes are keyed at random, so which keys collide must not show in a receipt. Hashing a key pays for its whole
// size and finds every fault in it; comparing it with another is then free and cannot fail.
import {
  asText,
  charge,
  enterNested,
  Fault,
  fail,
  finishHash,
  hashText,
  hashWord,
  isNumber,
  isSmall,
  Kind,
  kindOf,
  List,
  leaveNested,
  mixHash,
  Price,
  payloadOf,
  sameText,
  small,
  Text,
  Value,
} from "../core";
import { hashCallable, sameCallable } from "../execution/module";
import { timeCompare, timeHash } from "../library/time";
import { numberHash, numberKeysEqual, numberSize } from "../number/arithmetic";
import { floatOf } from "../number/float";
import { unionMask } from "../protocol/types";
import { asRange } from "./range";
import { asSet } from "./set";

// Unequal keys can have the same bytes. Were their hashes equal too, n such pairs would make 2^n colliding tuples.
// A str is offset by its shift, 0 or 2.
const BYTES_OFFSET: u32 = 1;
const NUMBER_OFFSET: u32 = 16;
const SMALL_BOUND: f64 = 4611686018427387904.0;

/** Free of charge. */
// @inline
export function hashStr(text: Text): u32 {
  return hashText(text) + text.shift;
}

function hashNumber(key: Value): u32 {
  charge(Price.keyNumberByte, numberSize(key));
  return numberHash(key) + NUMBER_OFFSET;
}

function hashFloat(key: Value): u32 {
  const float = floatOf(key);
  // A NaN equals only itself.
  if (isNaN(float)) return hashWord(key);
  const isSmallInteger = float >= -SMALL_BOUND && float < SMALL_BOUND && float == trunc(float);
  return isSmallInteger ? hashWord(small(<i64>float)) : hashNumber(key);
}

/** Within a frozenset (`isMember`), decimals and times are hashable, and numbers of different types differ. */
function hashItems(kind: Kind, items: List, isMember: bool): u32 {
  charge(Price.keyTuple);
  enterNested();
  let state = mixHash(kind, (<u64>items.length) << 8);
  for (let index = 0; index < items.length; index++) {
    const item = items.at(index);
    if (isSmall(item)) charge(Price.keyItem);
    const hash = isSmall(item) ? hashWord(item) : hashKey(item, isMember);
    state = mixHash(state, ((<u64>(isMember ? kindOf(item) : 0)) << 32) | hash);
  }
  leaveNested();
  return finishHash(state);
}

function hashRange(key: Value): u32 {
  const range = asRange(key);
  let state = mixHash(Kind.Range, (<u64>range.length) << 8);
  if (range.length > 0) state = mixHash(state, hashKey(range.start));
  if (range.length > 1) state = mixHash(state, hashKey(range.step));
  return finishHash(state);
}

export function hashKey(key: Value, isMember: bool = false): u32 {
  charge(Price.keyItem);
  const kind = kindOf(key);
  switch (kind) {
    case Kind.Str:
    case Kind.Bytes: {
      const text = asText(key);
      charge(Price.keyByte, text.size);
      return kind == Kind.Bytes ? hashText(text) + BYTES_OFFSET : hashStr(text);
    }
    case Kind.Bool:
      return hashWord(small(payloadOf(key)));
    case Kind.BigInt:
      return hashNumber(key);
    case Kind.Float:
      return hashFloat(key);
    case Kind.Tuple:
    case Kind.Slice:
      return hashItems(kind, changetype<List>(payloadOf(key)), isMember);
    case Kind.FrozenSet:
      return hashItems(kind, asSet(key).members, true);
    case Kind.Range:
      return hashRange(key);
    case Kind.TypeUnion:
      charge(Price.typeTest, changetype<List>(payloadOf(key)).length);
      return finishHash(mixHash(kind, hashWord(unionMask(key))));
    case Kind.Function:
    case Kind.BoundMethod:
      return hashCallable(key);
    case Kind.Decimal:
      if (isMember) return hashNumber(key);
      break;
    case Kind.Datetime:
    case Kind.Timedelta:
      if (isMember) return timeHash(key);
      break;
    case Kind.ByteArray:
    case Kind.List:
    case Kind.Dict:
    case Kind.Set:
    case Kind.DictKeys:
    case Kind.DictItems:
      break;
    default:
      return hashWord(key);
  }
  return <u32>fail(Fault.TypeError, "cannot use '{t}' as a dict key (unhashable type: '{t}')", key, key);
}

function itemsEqual(first: List, second: List, isMember: bool): bool {
  if (first.length != second.length) return false;
  for (let index = 0; index < first.length; index++) {
    const item = first.at(index);
    const other = second.at(index);
    if (item == other) continue;
    if ((isMember && kindOf(item) != kindOf(other)) || !keysEqual(item, other, isMember)) return false;
  }
  return true;
}

function rangeKeysEqual(first: Value, second: Value): bool {
  const range = asRange(first);
  const other = asRange(second);
  if (range.length != other.length) return false;
  if (range.length > 0 && !numberKeysEqual(range.start, other.start)) return false;
  return range.length < 2 || numberKeysEqual(range.step, other.step);
}

/** For values that are not the same bits. `first` has just been hashed, which bounds the work and the depth. */
export function keysEqual(first: Value, second: Value, isMember: bool = false): bool {
  if (isNumber(first)) return isNumber(second) && numberKeysEqual(first, second);
  const kind = kindOf(first);
  if (kind != kindOf(second)) return false;
  switch (kind) {
    case Kind.Str:
    case Kind.Bytes:
      return sameText(asText(first), asText(second));
    case Kind.Tuple:
    case Kind.Slice:
      return itemsEqual(changetype<List>(payloadOf(first)), changetype<List>(payloadOf(second)), isMember);
    case Kind.FrozenSet:
      return itemsEqual(asSet(first).members, asSet(second).members, true);
    case Kind.Range:
      return rangeKeysEqual(first, second);
    case Kind.TypeUnion:
      return unionMask(first) == unionMask(second);
    case Kind.Function:
    case Kind.BoundMethod:
      return sameCallable(first, second);
    case Kind.Datetime:
    case Kind.Timedelta:
      return timeCompare(first, second) == 0;
    default:
      return false;
  }
}
