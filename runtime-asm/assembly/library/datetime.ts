import { Builder, create, Fault, fail, isMissing, Kind, payloadOf, small, tagged, Value } from "../core";
import { Char } from "../format/characters";
import { clampIndex } from "../number/integer";
import { DAY_COUNT, dateOf, dayNumber, dayOf, daysInMonth, LAST_YEAR, monthOf, yearOf } from "./calendar";

export const DAY_SECONDS: i32 = 86_400;

@unmanaged
export class Datetime {
  /** As calendar.ts numbers them. */
  day!: i32;
  /** Within the day. */
  second!: i32;
  microsecond!: i32;

  /** Since the start of day 0. */
  @inline get seconds(): i64 {
    return <i64>this.day * DAY_SECONDS + this.second;
  }
}

// @inline
export function asDatetime(value: Value): Datetime {
  return changetype<Datetime>(payloadOf(value));
}

// @inline
function datetimeValue(day: i32, second: i32, microsecond: i32): Value {
  const datetime = create<Datetime>();
  datetime.day = day;
  datetime.second = second;
  datetime.microsecond = microsecond;
  return tagged(Kind.Datetime, changetype<usize>(datetime));
}

export function shiftDatetime(datetime: Datetime, seconds: i64): Value {
  const total = <u64>(datetime.seconds + seconds);
  if (total >= <u64>DAY_COUNT * DAY_SECONDS) return fail(Fault.OverflowError, "date value out of range");
  const day = total / DAY_SECONDS;
  return datetimeValue(<i32>day, <i32>(total - day * DAY_SECONDS), datetime.microsecond);
}

// @inline
function checkField(template: string, field: i32, least: i32, greatest: i32): void {
  if (field < least || field > greatest) fail(Fault.ValueError, template, small(least), small(greatest), small(field));
}

export function checkedDayNumber(year: i32, month: i32, day: i32): i32 {
  checkField("year must be in {s}..{s}, not {s}", year, 1, LAST_YEAR);
  checkField("month must be in {s}..{s}, not {s}", month, 1, 12);
  checkField("day must be in {s}..{s} for this month, not {s}", day, 1, daysInMonth(year, month));
  return dayNumber(year, month, day);
}

export function datetimeOn(day: i32, hour: i32, minute: i32, second: i32, microsecond: i32): Value {
  checkField("hour must be in {s}..{s}, not {s}", hour, 0, 23);
  checkField("minute must be in {s}..{s}, not {s}", minute, 0, 59);
  checkField("second must be in {s}..{s}, not {s}", second, 0, 59);
  checkField("microsecond must be in {s}..{s}, not {s}", microsecond, 0, 999_999);
  return datetimeValue(day, hour * 3600 + minute * 60 + second, microsecond);
}

function toField(value: Value): i32 {
  if (isMissing(value)) return 0;
  const field = clampIndex(value);
  if (field != <i64>(<i32>field)) fail(Fault.OverflowError, "a field of a datetime is too large");
  return <i32>field;
}

/** Every field's type is checked before any field's range. */
export function datetimeNew(
  year: Value,
  month: Value,
  day: Value,
  hour: Value,
  minute: Value,
  second: Value,
  microsecond: Value,
): Value {
  const years = toField(year);
  const months = toField(month);
  const days = toField(day);
  const hours = toField(hour);
  const minutes = toField(minute);
  const seconds = toField(second);
  const microseconds = toField(microsecond);
  return datetimeOn(checkedDayNumber(years, months, days), hours, minutes, seconds, microseconds);
}

export function datetimeYear(value: Value): Value {
  return small(yearOf(dateOf(asDatetime(value).day)));
}

export function datetimeMonth(value: Value): Value {
  return small(monthOf(dateOf(asDatetime(value).day)));
}

export function datetimeDay(value: Value): Value {
  return small(dayOf(dateOf(asDatetime(value).day)));
}

export function datetimeHour(value: Value): Value {
  return small(asDatetime(value).second / 3600);
}

export function datetimeMinute(value: Value): Value {
  return small((asDatetime(value).second / 60) % 60);
}

export function datetimeSecond(value: Value): Value {
  return small(asDatetime(value).second % 60);
}

export function datetimeMicrosecond(value: Value): Value {
  return small(asDatetime(value).microsecond);
}

function writeTwoDigits(out: Builder, number: u32): void {
  out.byte(Char.Zero + number / 10);
  out.byte(Char.Zero + (number % 10));
}

/** The `:MM:SS` of a second of the day. */
export function writeMinutesAndSeconds(out: Builder, second: i32): void {
  out.byte(Char.Colon);
  writeTwoDigits(out, (second / 60) % 60);
  out.byte(Char.Colon);
  writeTwoDigits(out, second % 60);
}

export function writeDatetime(out: Builder, datetime: Datetime): void {
  const date = dateOf(datetime.day);
  writeTwoDigits(out, yearOf(date) / 100);
  writeTwoDigits(out, yearOf(date) % 100);
  out.byte(Char.Minus);
  writeTwoDigits(out, monthOf(date));
  out.byte(Char.Minus);
  writeTwoDigits(out, dayOf(date));
  out.byte(Char.Space);
  writeTwoDigits(out, datetime.second / 3600);
  writeMinutesAndSeconds(out, datetime.second);
  if (!datetime.microsecond) return;
  out.byte(Char.Point);
  writeTwoDigits(out, datetime.microsecond / 10_000);
  writeTwoDigits(out, (datetime.microsecond / 100) % 100);
  writeTwoDigits(out, datetime.microsecond % 100);
}
