// `datetime.strptime`, in the C locale. A time zone is checked and then dropped.
import { create, Fault, fail, is, Kind, small, Text, Value } from "../core";
import { isOneOf, letter } from "../format/characters";
import { decimalDigit } from "../text/unicode";
import { DAY_COUNT, dateOf, dayOf, isLeapYear, monthOf } from "./calendar";
import { checkedDayNumber, datetimeOn } from "./datetime";
import { Capture, matchFormat } from "./timepattern";

const ABSENT = -1;
const DEFAULT_YEAR = 1900;
/** The leap year in which weeks are counted when 29 February comes without a year. */
const DEFAULT_LEAP_YEAR = 1904;

@unmanaged
class Fields {
  year!: i32;
  month!: i32;
  day!: i32;
  hour!: i32;
  minute!: i32;
  second!: i32;
  microsecond!: i32;
  dayOfYear!: i32;
  /** Monday is 0. */
  weekday!: i32;
  week!: i32;
  /** The weekday on which `week` starts. */
  weekStart!: i32;
  isoYear!: i32;
  isoWeek!: i32;
  twelveHour!: bool;
  afternoon!: bool;
}

function defaultFields(): Fields {
  const fields = create<Fields>();
  fields.year = fields.dayOfYear = fields.weekday = fields.week = fields.isoYear = fields.isoWeek = ABSENT;
  fields.month = fields.day = 1;
  fields.hour = fields.minute = fields.second = fields.microsecond = fields.weekStart = 0;
  fields.twelveHour = fields.afternoon = false;
  return fields;
}

/** The number that the digits in a stretch of the text make. */
function numberIn(text: Text, start: i32, end: i32): i32 {
  let number = 0;
  for (let index = start; index < end; index++) {
    const digit = decimalDigit(text.at(index));
    if (digit >= 0) number = number * 10 + digit;
  }
  return number;
}

/** The pattern takes a colon before either the minutes or the seconds, but an offset must have both or neither. */
function checkOffset(text: Text, start: i32, end: i32): void {
  if (end - start == 1) return;
  if (numberIn(text, start, start + 3) > 23) fail(Fault.ValueError, "a time zone's offset must be less than 24 hours");
  const hasColon = text.at(start + 3) == letter(":");
  const seconds = start + 5 + <i32>hasColon;
  if (seconds < end && (text.at(seconds) == letter(":")) != hasColon) {
    fail(Fault.ValueError, "Inconsistent use of : in a time zone's offset");
  }
}

function record(fields: Fields, text: Text, capture: Capture): void {
  const directive = capture.directive;
  const number = numberIn(text, capture.start, capture.end);
  if (directive == letter("Y")) fields.year = number;
  else if (directive == letter("y")) fields.year = number + (number <= 68 ? 2000 : 1900);
  else if (directive == letter("m")) fields.month = number;
  else if (directive == letter("d")) fields.day = number;
  else if (directive == letter("M")) fields.minute = number;
  else if (directive == letter("S")) fields.second = number;
  else if (directive == letter("j")) fields.dayOfYear = number;
  else if (directive == letter("G")) fields.isoYear = number;
  else if (directive == letter("V")) fields.isoWeek = number;
  else if (directive == letter("p")) fields.afternoon = capture.choice == 1;
  else if (isOneOf(directive, "bB")) fields.month = capture.choice + 1;
  else if (isOneOf(directive, "aA")) fields.weekday = capture.choice;
  else if (isOneOf(directive, "wu")) fields.weekday = (number + 6) % 7;
  else if (isOneOf(directive, "HI")) {
    fields.hour = number;
    fields.twelveHour = directive == letter("I");
  } else if (isOneOf(directive, "UW")) {
    fields.week = number;
    fields.weekStart = directive == letter("U") ? 6 : 0;
  } else if (directive == letter("f")) {
    fields.microsecond = number;
    for (let digits = capture.end - capture.start; digits < 6; digits++) fields.microsecond *= 10;
  } else if (directive == letter("z")) checkOffset(text, capture.start, capture.end);
}

function dayInWeek(fields: Fields, year: i32): i32 {
  const newYear = checkedDayNumber(year, 1, 1);
  const lead = (newYear + 7 - fields.weekStart) % 7;
  const weekStart = fields.week ? newYear + ((7 - lead) % 7) + 7 * (fields.week - 1) : newYear - lead;
  return weekStart + ((fields.weekday + 7 - fields.weekStart) % 7);
}

function dayInIsoWeek(fields: Fields): i32 {
  const fourthOfJanuary = checkedDayNumber(fields.isoYear, 1, 4);
  const newYearWeekday = (fourthOfJanuary + 4) % 7;
  const isLong = newYearWeekday == 3 || (newYearWeekday == 2 && isLeapYear(fields.isoYear));
  if (fields.isoWeek < 1 || fields.isoWeek > (isLong ? 53 : 52)) {
    fail(Fault.ValueError, "Invalid week: {s}", small(fields.isoWeek));
  }
  return fourthOfJanuary - (fourthOfJanuary % 7) + 7 * (fields.isoWeek - 1) + fields.weekday;
}

function dayIn(fields: Fields, year: i32): i32 {
  if (fields.dayOfYear != ABSENT) return checkedDayNumber(year, 1, 1) + fields.dayOfYear - 1;
  if (fields.weekday != ABSENT && fields.week != ABSENT) return dayInWeek(fields, year);
  return fields.isoYear != ABSENT ? dayInIsoWeek(fields) : checkedDayNumber(year, fields.month, fields.day);
}

function resolveDay(fields: Fields): i32 {
  const isIso = fields.isoYear != ABSENT;
  if (isIso != (fields.isoWeek != ABSENT) || (isIso && (fields.weekday == ABSENT || fields.dayOfYear != ABSENT))) {
    fail(Fault.ValueError, "ISO directives '%G' and '%V' must be used together, with a weekday and without '%j'");
  }
  if (fields.year == ABSENT && fields.month == 2 && fields.day == 29) {
    const date = dateOf(max(dayIn(fields, DEFAULT_LEAP_YEAR), 0));
    return checkedDayNumber(DEFAULT_YEAR, monthOf(date), dayOf(date));
  }
  const day = dayIn(fields, fields.year == ABSENT ? DEFAULT_YEAR : fields.year);
  if (day < 0 || day >= DAY_COUNT) fail(Fault.ValueError, "year is out of range");
  return day;
}

export function datetimeParse(source: Value, format: Value): Value {
  if (!is(source, Kind.Str)) return fail(Fault.TypeError, "strptime() argument 1 must be str, not {t}", source);
  if (!is(format, Kind.Str)) return fail(Fault.TypeError, "strptime() argument 2 must be str, not {t}", format);
  const match = matchFormat(source, format);
  const fields = defaultFields();
  for (let index = 0; index < match.count; index++) record(fields, match.text, match.captureAt(index));
  const hour = fields.twelveHour ? (fields.hour % 12) + (fields.afternoon ? 12 : 0) : fields.hour;
  return datetimeOn(resolveDay(fields), hour, fields.minute, fields.second, fields.microsecond);
}
