// A timedelta's object is an i64: a whole number of seconds.
import {
  allocate,
  Builder,
  charge,
  Fault,
  fail,
  isMissing,
  isSmall,
  Kind,
  Price,
  payloadOf,
  small,
  smallOf,
  tagged,
  Value,
} from "../core";
import { numberAdd, numberMultiply } from "../number/arithmetic";
import { clampIndex, toInteger } from "../number/integer";
import { DAY_SECONDS, writeMinutesAndSeconds } from "./datetime";

const HOUR_SECONDS = 3600;
const WEEK_SECONDS = 7 * DAY_SECONDS;
const MOST_DAYS: i64 = 999_999_999;

// @inline
export function secondsOf(timedelta: Value): i64 {
  return load<i64>(payloadOf(timedelta));
}

// @inline
function floorDivision(seconds: i64, unit: i64): i64 {
  return (seconds < 0 ? seconds - (unit - 1) : seconds) / unit;
}

export function wholeDaysOf(timedelta: Value): i64 {
  return floorDivision(secondsOf(timedelta), DAY_SECONDS);
}

/** What is left after the whole days; never negative. */
export function spareSecondsOf(timedelta: Value): i64 {
  return secondsOf(timedelta) - wholeDaysOf(timedelta) * DAY_SECONDS;
}

export function timedeltaValue(seconds: i64): Value {
  if (seconds < -MOST_DAYS * DAY_SECONDS || seconds >= (MOST_DAYS + 1) * DAY_SECONDS) {
    return fail(Fault.OverflowError, "a timedelta's days must have magnitude <= {s}", small(MOST_DAYS));
  }
  const address = allocate(8);
  store<i64>(address, seconds);
  return tagged(Kind.Timedelta, address);
}

/** `total + int(count) * unit`, exactly: huge counts of different units may cancel. */
function addUnits(total: Value, count: Value, unit: i32): Value {
  if (isMissing(count)) return total;
  const isModest =
    isSmall(count) && isSmall(total) && <u64>(abs(smallOf(count)) | (abs(smallOf(total)) >> 20)) >> 40 == 0;
  if (isModest) return small(smallOf(total) + smallOf(count) * unit);
  charge(Price.timedeltaTerm);
  return numberAdd(total, numberMultiply(toInteger(count), small(unit)));
}

export function timedeltaNew(weeks: Value, days: Value, hours: Value, minutes: Value, seconds: Value): Value {
  let total = addUnits(small(0), weeks, WEEK_SECONDS);
  total = addUnits(total, days, DAY_SECONDS);
  total = addUnits(total, hours, HOUR_SECONDS);
  total = addUnits(total, minutes, 60);
  return timedeltaValue(clampIndex(addUnits(total, seconds, 1)));
}

export function scaleTimedelta(timedelta: Value, factor: Value): Value {
  return timedeltaValue(clampIndex(numberMultiply(small(secondsOf(timedelta)), factor)));
}

/** Xian multiplies days by days and seconds by seconds. */
export function multiplyTimedeltas(first: Value, second: Value): Value {
  const days = max(-2 * MOST_DAYS, min(2 * MOST_DAYS, wholeDaysOf(first) * wholeDaysOf(second)));
  return timedeltaValue(days * DAY_SECONDS + spareSecondsOf(first) * spareSecondsOf(second));
}

export function writeTimedelta(out: Builder, timedelta: Value): void {
  const days = wholeDaysOf(timedelta);
  if (days) {
    out.integer(days);
    out.literal(abs(days) == 1 ? " day, " : " days, ");
  }
  const second = <i32>spareSecondsOf(timedelta);
  out.integer(second / HOUR_SECONDS);
  writeMinutesAndSeconds(out, second);
}

export function timedeltaWeeks(value: Value): Value {
  return small(floorDivision(secondsOf(value), WEEK_SECONDS));
}

export function timedeltaDays(value: Value): Value {
  return small(wholeDaysOf(value));
}

export function timedeltaHours(value: Value): Value {
  return small(floorDivision(secondsOf(value), HOUR_SECONDS));
}

export function timedeltaMinutes(value: Value): Value {
  return small(floorDivision(secondsOf(value), 60));
}

export function timedeltaSeconds(value: Value): Value {
  return small(secondsOf(value));
}

export function oneWeek(_library: Value): Value {
  return timedeltaValue(WEEK_SECONDS);
}

export function oneDay(_library: Value): Value {
  return timedeltaValue(DAY_SECONDS);
}

export function oneHour(_library: Value): Value {
  return timedeltaValue(HOUR_SECONDS);
}

export function oneMinute(_library: Value): Value {
  return timedeltaValue(60);
}

export function oneSecond(_library: Value): Value {
  return timedeltaValue(1);
}
