import { asList, boolean, charge, Fault, fail, is, Kind, kindOf, MISSING, NONE, Price, Value } from "../core";
import { failKey } from "./dict-methods";
import { removeAt } from "./list";
import {
  addMember,
  asSet,
  Combination,
  combineSets,
  copySet,
  discardMember,
  everyMember,
  isSubset,
  SortedSet,
  setFrom,
  setItems,
  setValue,
  toSet,
} from "./set";

/** Up to this many members are added or removed one by one, which spares a copy of the set. */
const FEW_MEMBERS = 8;

export function setNew(iterable: Value): Value {
  return setFrom(Kind.Set, iterable == MISSING ? NONE : iterable);
}

export function frozenSetNew(iterable: Value): Value {
  return setFrom(Kind.FrozenSet, iterable == MISSING ? NONE : iterable);
}

export function setCopy(set: Value): Value {
  return is(set, Kind.FrozenSet) ? set : setFrom(Kind.Set, set);
}

function combineAll(receiver: Value, others: Value, combination: Combination): Value {
  const list = asList(others);
  let set = list.length ? asSet(receiver) : copySet(asSet(receiver));
  for (let index = 0; index < list.length; index++) set = combineSets(set, toSet(list.at(index)), combination);
  return setValue(kindOf(receiver), set);
}

export function setUnion(set: Value, others: Value): Value {
  return combineAll(set, others, Combination.union);
}

export function setIntersection(set: Value, others: Value): Value {
  return combineAll(set, others, Combination.intersection);
}

export function setDifference(set: Value, others: Value): Value {
  return combineAll(set, others, Combination.difference);
}

export function setSymmetricDifference(set: Value, other: Value): Value {
  return setValue(kindOf(set), combineSets(asSet(set), toSet(other), Combination.symmetricDifference));
}

function combineInPlace(set: SortedSet, other: SortedSet, combination: Combination): void {
  const isUnion = combination == Combination.union;
  if (set != other && other.members.length <= FEW_MEMBERS && (isUnion || combination == Combination.difference)) {
    for (let index = 0; index < other.members.length; index++) {
      if (isUnion) addMember(set, other.members.at(index));
      else discardMember(set, other.members.at(index));
    }
    return;
  }
  const combined = combineSets(set, other, combination);
  set.members = combined.members;
  set.numberTypes = combined.numberTypes;
  set.byType = null;
}

function updateWithAll(set: Value, others: Value, combination: Combination): Value {
  const list = asList(others);
  for (let index = 0; index < list.length; index++) combineInPlace(asSet(set), toSet(list.at(index)), combination);
  return NONE;
}

export function setUpdate(set: Value, others: Value): Value {
  return updateWithAll(set, others, Combination.union);
}

export function setIntersectionUpdate(set: Value, others: Value): Value {
  return updateWithAll(set, others, Combination.intersection);
}

export function setDifferenceUpdate(set: Value, others: Value): Value {
  return updateWithAll(set, others, Combination.difference);
}

export function setSymmetricDifferenceUpdate(set: Value, other: Value): Value {
  combineInPlace(asSet(set), toSet(other), Combination.symmetricDifference);
  return NONE;
}

export function setIsSubset(set: Value, other: Value): Value {
  return boolean(isSubset(asSet(set), toSet(other)));
}

export function setIsSuperset(set: Value, other: Value): Value {
  return boolean(isSubset(toSet(other), asSet(set)));
}

export function setIsDisjoint(receiver: Value, iterable: Value): Value {
  const set = asSet(receiver);
  const other = toSet(iterable);
  const isShorter = set.members.length < other.members.length;
  return boolean(isShorter ? everyMember(set, other, false) : everyMember(other, set, false));
}

export function setAdd(set: Value, item: Value): Value {
  addMember(asSet(set), item);
  return NONE;
}

export function setDiscard(set: Value, item: Value): Value {
  discardMember(asSet(set), item);
  return NONE;
}

export function setRemove(set: Value, item: Value): Value {
  return discardMember(asSet(set), item) ? NONE : failKey(item);
}

export function setPop(set: Value): Value {
  const members = asSet(set).members;
  if (!members.length) return fail(Fault.KeyError, "'pop from an empty set'");
  const items = setItems(set);
  const first = removeAt(items, 0);
  if (items != members) {
    let index = 0;
    for (; members.at(index) != first; index++) charge(Price.compareItem);
    removeAt(members, index);
  }
  return first;
}

export function setClear(receiver: Value): Value {
  const set = asSet(receiver);
  set.members.length = 0;
  set.numberTypes = 0;
  set.byType = null;
  return NONE;
}
