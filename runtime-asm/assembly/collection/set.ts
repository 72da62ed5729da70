// Xian's sets are sorted sequences, not hash tables: they can hold decimals and times, which a dict cannot.
import {
  charge,
  create,
  is,
  isSmall,
  Kind,
  List,
  listOf,
  NONE,
  newList,
  Price,
  payloadOf,
  tagged,
  Value,
} from "../core";
import { signOf, UNORDERED } from "../protocol/compare";
import { toList } from "../protocol/iteration";
import { insertAt, removeAt } from "./list";
import { checkMember, compareMembers, ONLY_INTS, preferredMember } from "./members";
import { Order, sortItems } from "./sort";

@unmanaged
export class SortedSet {
  /** In order of value. */
  members!: List;
  /** A bit for each type of number that is or was among them. With at most one, the two orders agree. */
  numberTypes!: i32;
  /** The members in order of type, if that differs and has been asked for since the last change. */
  byType!: List | null;
}

/** Which members a combination of two sets keeps: those only in the first, only in the second, or in both. */
export const enum Combination {
  first = 1,
  second = 2,
  both = 4,
  difference = first,
  symmetricDifference = first | second,
  intersection = both,
  union = first | second | both,
}

// @inline
export function isSet(value: Value): bool {
  return is(value, Kind.Set) || is(value, Kind.FrozenSet);
}

// @inline
export function asSet(value: Value): SortedSet {
  assert(isSet(value));
  return changetype<SortedSet>(payloadOf(value));
}

// @inline
export function setValue(kind: Kind, set: SortedSet): Value {
  return tagged(kind, changetype<usize>(set));
}

function newSet(members: List, numberTypes: i32): SortedSet {
  charge(Price.newSequence);
  const set = create<SortedSet>();
  set.members = members;
  set.numberTypes = numberTypes;
  set.byType = null;
  return set;
}

export function copySet(set: SortedSet): SortedSet {
  return newSet(listOf(set.members.items, set.members.length), set.numberTypes);
}

/** The members in the order that a contract sees. The list belongs to the set. */
export function setItems(value: Value): List {
  const set = asSet(value);
  if (popcnt(set.numberTypes) < 2) return set.members;
  const known = set.byType;
  if (known) return known;
  const items = listOf(set.members.items, set.members.length);
  sortItems(items.items, items.items, items.length, Order.memberType);
  set.byType = items;
  return items;
}

/** The set of an iterable's items, which is the iterable itself if it is a set. Xian takes None for an empty one. */
export function toSet(iterable: Value): SortedSet {
  if (isSet(iterable)) return asSet(iterable);
  const items = iterable == NONE ? newList() : toList(iterable);
  let numberTypes = 0;
  for (let index = 0; index < items.length; index++) numberTypes |= checkMember(items.at(index));
  sortItems(items.items, items.items, items.length, Order.memberValue);
  let last = 0;
  for (let index = 1; index < items.length; index++) {
    const item = items.at(index);
    if (compareMembers(items.at(last), item, false)) items.put(++last, item);
    else items.put(last, preferredMember(items.at(last), item, numberTypes));
  }
  items.length = min(items.length, last + 1);
  return newSet(items, numberTypes);
}

export function setFrom(kind: Kind, iterable: Value): Value {
  return setValue(kind, isSet(iterable) ? copySet(asSet(iterable)) : toSet(iterable));
}

/** Members are in order, so small ints at both ends have only numbers between them, and ints there are small too. */
// @inline
function hasOnlySmallInts(set: SortedSet): bool {
  const members = set.members;
  return set.numberTypes == ONLY_INTS && members.length > 0 && isSmall(members.at(0) | members.at(members.length - 1));
}

/** As `findMember`. No branch depends on a comparison, since the processor could not predict it. */
// @inline
function findSmallInt(members: List, item: Value): i32 {
  let at = members.items;
  let count = <u32>members.length;
  // The three loads of a step do not wait for each other.
  for (; count > 3; count -= 3 * (count >> 2)) {
    const quarter = (count >> 2) << 3;
    const first = <u32>(load<Value>(at + quarter) <= item);
    const second = <u32>(load<Value>(at + 2 * quarter) <= item);
    at += quarter * (first + second + <u32>(load<Value>(at + 3 * quarter) <= item));
  }
  for (; count > 1; count -= count >> 1) {
    const half = (count >> 1) << 3;
    at += half & -(<u32>(load<Value>(at + half) <= item));
  }
  const index = <i32>((at - members.items) >> 3);
  return load<Value>(at) == item ? index : ~(index + <i32>(load<Value>(at) < item));
}

/** The index of the member that equals the item, or the complement of the index where it would go. */
export function findMember(set: SortedSet, item: Value): i32 {
  let low = 0;
  let high = set.members.length;
  charge(Price.searchStep, 32 - clz(high));
  if (isSmall(item) && hasOnlySmallInts(set)) return findSmallInt(set.members, item);
  while (low < high) {
    const middle = (low + high) >> 1;
    const member = set.members.at(middle);
    const order = isSmall(item | member) ? signOf(item, member) : compareMembers(item, member, false);
    if (!order) return middle;
    high = select(middle, high, order < 0);
    low = select(low, middle + 1, order < 0);
  }
  return ~low;
}

export function addMember(set: SortedSet, item: Value): void {
  set.numberTypes |= checkMember(item);
  const index = findMember(set, item);
  if (index < 0) insertAt(set.members, ~index, item);
  else set.members.put(index, preferredMember(set.members.at(index), item, set.numberTypes));
  set.byType = null;
}

export function discardMember(set: SortedSet, item: Value): bool {
  const index = findMember(set, item);
  if (index < 0) return false;
  removeAt(set.members, index);
  set.byType = null;
  return true;
}

export function combineSets(first: SortedSet, second: SortedSet, keeps: Combination): SortedSet {
  const left = first.members;
  const right = second.members;
  const numberTypes = first.numberTypes | (keeps & Combination.second ? second.numberTypes : 0);
  const combined = newSet(newList(), numberTypes);
  const members = combined.members;
  let at = 0;
  let otherAt = 0;
  while (at < left.length && otherAt < right.length) {
    charge(Price.mergeStep);
    const member = left.at(at);
    const other = right.at(otherAt);
    const order = compareMembers(member, other, false);
    if (keeps & (order < 0 ? Combination.first : order > 0 ? Combination.second : Combination.both)) {
      if (!order && keeps & Combination.second) members.push(preferredMember(member, other, numberTypes));
      else members.push(order > 0 ? other : member);
    }
    at += <i32>(order <= 0);
    otherAt += <i32>(order >= 0);
  }
  if (keeps & Combination.first) pushRest(members, left, at);
  if (keeps & Combination.second) pushRest(members, right, otherAt);
  return combined;
}

function pushRest(target: List, source: List, start: i32): void {
  charge(Price.strideItem, source.length - start);
  target.reserve(source.length - start);
  for (let index = start; index < source.length; index++) target.push(source.at(index));
}

/** Whether every member of `part` is in `whole` (`contained`), or none is. */
export function everyMember(part: SortedSet, whole: SortedSet, contained: bool): bool {
  for (let index = 0; index < part.members.length; index++) {
    if (findMember(whole, part.members.at(index)) >= 0 != contained) return false;
  }
  return true;
}

export function isSubset(part: SortedSet, whole: SortedSet): bool {
  if (part.members.length != whole.members.length) {
    return part.members.length < whole.members.length && everyMember(part, whole, true);
  }
  for (let index = 0; index < part.members.length; index++) {
    if (compareMembers(part.members.at(index), whole.members.at(index), false)) return false;
  }
  return true;
}

/** By inclusion. */
export function compareSets(first: SortedSet, second: SortedSet): i32 {
  const excess = first.members.length - second.members.length;
  if (excess > 0) return isSubset(second, first) ? 1 : UNORDERED;
  if (!isSubset(first, second)) return UNORDERED;
  return excess ? -1 : 0;
}
