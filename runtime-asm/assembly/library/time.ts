// What the rest of the runtime does with datetimes and timedeltas: operators, text and the stored form.
import {
  Builder,
  charge,
  Fault,
  fail,
  hashWord,
  is,
  isInteger,
  Kind,
  kindOf,
  List,
  MISSING,
  Price,
  small,
  Value,
} from "../core";
import { Char } from "../format/characters";
import { dateOf, dayOf, monthOf, yearOf } from "./calendar";
import { asDatetime, datetimeNew, shiftDatetime, writeDatetime } from "./datetime";
import {
  multiplyTimedeltas,
  scaleTimedelta,
  secondsOf,
  spareSecondsOf,
  timedeltaNew,
  timedeltaValue,
  wholeDaysOf,
  writeTimedelta,
} from "./timedelta";

function fieldAt(fields: List, index: i32): Value {
  return index < fields.length ? fields.at(index) : MISSING;
}

/** `datetime.datetime(*fields)`. */
export function datetimeFrom(fields: List): Value {
  charge(Price.timeFields);
  if (fields.length < 3 || fields.length > 7) {
    return fail(Fault.TypeError, "a datetime takes 3 to 7 fields, not {s}", small(fields.length));
  }
  return datetimeNew(
    fields.at(0),
    fields.at(1),
    fields.at(2),
    fieldAt(fields, 3),
    fieldAt(fields, 4),
    fieldAt(fields, 5),
    fieldAt(fields, 6),
  );
}

export function timedeltaFrom(days: Value, seconds: Value): Value {
  charge(Price.timeFields);
  return timedeltaNew(MISSING, days, MISSING, MISSING, seconds);
}

function writeNextField(out: Builder, field: i64): void {
  out.byte(Char.Comma);
  out.integer(field);
}

export function writeDatetimeFields(out: Builder, value: Value): void {
  charge(Price.timeText);
  const datetime = asDatetime(value);
  const date = dateOf(datetime.day);
  out.integer(yearOf(date));
  writeNextField(out, monthOf(date));
  writeNextField(out, dayOf(date));
  writeNextField(out, datetime.second / 3600);
  writeNextField(out, (datetime.second / 60) % 60);
  writeNextField(out, datetime.second % 60);
  writeNextField(out, datetime.microsecond);
}

export function writeTimedeltaFields(out: Builder, value: Value): void {
  charge(Price.timeText);
  out.integer(wholeDaysOf(value));
  writeNextField(out, spareSecondsOf(value));
}

export function writeTime(out: Builder, value: Value): void {
  charge(Price.timeText);
  if (is(value, Kind.Datetime)) writeDatetime(out, asDatetime(value));
  else writeTimedelta(out, value);
}

export function timeAdd(first: Value, second: Value): Value {
  charge(Price.timeArithmetic);
  if (is(second, Kind.Timedelta)) {
    if (is(first, Kind.Datetime)) return shiftDatetime(asDatetime(first), secondsOf(second));
    if (is(first, Kind.Timedelta)) return timedeltaValue(secondsOf(first) + secondsOf(second));
  }
  if (is(first, Kind.Timedelta) && is(second, Kind.Datetime))
    return shiftDatetime(asDatetime(second), secondsOf(first));
  return fail(Fault.TypeError, "unsupported operand type(s) for +: '{t}' and '{t}'", first, second);
}

/** Xian has no `datetime - timedelta`, but gives `timedelta - datetime` that meaning. */
export function timeSubtract(first: Value, second: Value): Value {
  charge(Price.timeArithmetic);
  if (is(first, Kind.Datetime) && is(second, Kind.Datetime)) {
    const later = asDatetime(first);
    const earlier = asDatetime(second);
    return timedeltaValue(later.seconds - earlier.seconds - (later.microsecond < earlier.microsecond ? 1 : 0));
  }
  if (is(first, Kind.Timedelta)) {
    if (is(second, Kind.Timedelta)) return timedeltaValue(secondsOf(first) - secondsOf(second));
    if (is(second, Kind.Datetime)) return shiftDatetime(asDatetime(second), -secondsOf(first));
  }
  return fail(Fault.TypeError, "unsupported operand type(s) for -: '{t}' and '{t}'", first, second);
}

export function timeMultiply(first: Value, second: Value): Value {
  charge(Price.timeArithmetic, 2);
  if (is(first, Kind.Timedelta)) {
    if (isInteger(second)) return scaleTimedelta(first, second);
    if (is(second, Kind.Timedelta)) return multiplyTimedeltas(first, second);
  }
  return fail(Fault.TypeError, "unsupported operand type(s) for *: '{t}' and '{t}'", first, second);
}

/** A number that orders and identifies the values of one kind. */
// @inline
function rank(value: Value): i64 {
  if (is(value, Kind.Timedelta)) return secondsOf(value);
  return (asDatetime(value).seconds << 20) | asDatetime(value).microsecond;
}

export function timeCompare(first: Value, second: Value): i32 {
  if (kindOf(first) != kindOf(second)) {
    const isTime = is(first, Kind.Datetime) || is(first, Kind.Timedelta);
    fail(Fault.TypeError, "<class '{t}'> is not a {t}!", isTime ? second : first, isTime ? first : second);
  }
  const difference = rank(first) - rank(second);
  return <i32>(difference > 0) - <i32>(difference < 0);
}

export function timeHash(value: Value): u32 {
  return hashWord(rank(value));
}
