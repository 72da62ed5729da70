// The two orders of a set's members. By value, all numbers are one type, so equal members are neighbours and can be
// searched for. By type, the order in which a contract sees them, bools precede ints, decimals and floats.
import {
  asList,
  asText,
  charge,
  enterNested,
  Fault,
  fail,
  is,
  isSmall,
  Kind,
  kindOf,
  List,
  leaveNested,
  Price,
  Value,
} from "../core";
import { timeCompare } from "../library/time";
import { floatOf } from "../number/float";
import { compareNumbers, signOf, UNORDERED } from "../protocol/compare";
import { textCompare } from "../text/sequence";
import { asSet, setItems } from "./set";

const enum Rank {
  none,
  boolean,
  integer,
  decimal,
  float,
  datetime,
  timedelta,
  str,
  bytes,
  tuple,
  frozenSet,
  other,
}

/** What `checkMember` gives for an int. */
export const ONLY_INTS: i32 = 1 << Rank.integer;

/** A bytearray or a set cannot be a member, but can equal one. */
function rankOf(value: Value): Rank {
  switch (kindOf(value)) {
    case Kind.None:
      return Rank.none;
    case Kind.Bool:
      return Rank.boolean;
    case Kind.Int:
    case Kind.BigInt:
      return Rank.integer;
    case Kind.Decimal:
      return Rank.decimal;
    case Kind.Float:
      return Rank.float;
    case Kind.Datetime:
      return Rank.datetime;
    case Kind.Timedelta:
      return Rank.timedelta;
    case Kind.Str:
      return Rank.str;
    case Kind.Bytes:
    case Kind.ByteArray:
      return Rank.bytes;
    case Kind.Tuple:
      return Rank.tuple;
    case Kind.Set:
    case Kind.FrozenSet:
      return Rank.frozenSet;
    default:
      return Rank.other;
  }
}

// @inline
function isNumeric(rank: Rank): bool {
  return rank >= Rank.boolean && rank <= Rank.float;
}

/** Fails unless the value can be a member. Gives a bit for each type of number in it. */
export function checkMember(value: Value): i32 {
  charge(Price.memberStep);
  const rank = rankOf(value);
  if (rank == Rank.other || is(value, Kind.ByteArray) || is(value, Kind.Set)) {
    fail(Fault.TypeError, "unhashable type: '{t}'", value);
  }
  if (rank == Rank.frozenSet) {
    // Put in order now, so that no comparison starts a sort of its own.
    setItems(value);
    return asSet(value).numberTypes;
  }
  if (rank != Rank.tuple) return isNumeric(rank) ? 1 << rank : 0;
  enterNested();
  const items = asList(value);
  let numberTypes = 0;
  for (let index = 0; index < items.length; index++) numberTypes |= checkMember(items.at(index));
  leaveNested();
  return numberTypes;
}

function compareInTurn(first: List, second: List, byType: bool): i32 {
  enterNested();
  const shared = min(first.length, second.length);
  let order = 0;
  for (let index = 0; index < shared && !order; index++)
    order = compareMembers(first.at(index), second.at(index), byType);
  leaveNested();
  return order ? order : signOf(first.length, second.length);
}

/** NaNs come last, and each equals only itself. */
function compareNumericMembers(first: Value, second: Value): i32 {
  const order = compareNumbers(first, second);
  if (order != UNORDERED) return order;
  if (first == second) return 0;
  return is(first, Kind.Float) && isNaN(floatOf(first)) ? 1 : -1;
}

/** -1, 0 or 1. One of the two is a member. */
export function compareMembers(first: Value, second: Value, byType: bool): i32 {
  charge(Price.memberStep);
  if (isSmall(first | second)) return signOf(first, second);
  if (is(first, Kind.Str) && is(second, Kind.Str)) return textCompare(asText(first), asText(second));
  const rank = rankOf(first);
  const otherRank = rankOf(second);
  if (isNumeric(rank) && isNumeric(otherRank) && (rank == otherRank || !byType)) {
    return compareNumericMembers(first, second);
  }
  if (rank != otherRank) return signOf(rank, otherRank);
  switch (rank) {
    case Rank.str:
    case Rank.bytes:
      return textCompare(asText(first), asText(second));
    case Rank.datetime:
    case Rank.timedelta:
      return timeCompare(first, second);
    case Rank.tuple:
      return compareInTurn(asList(first), asList(second), byType);
    case Rank.frozenSet:
      if (byType) return compareInTurn(setItems(first), setItems(second), true);
      return compareInTurn(asSet(first).members, asSet(second).members, false);
    default:
      return 0;
  }
}

/** Of two equal members, the one that a set keeps: `True` over `1`, and `1` over `1.0`. */
export function preferredMember(first: Value, second: Value, numberTypes: i32): Value {
  return popcnt(numberTypes) > 1 && compareMembers(second, first, true) < 0 ? second : first;
}
