// The proleptic Gregorian calendar. Day 0 is 1 January of the year 1, a Monday.

export const LAST_YEAR = 9999;
/** The number of days to the end of the last year. */
export const DAY_COUNT = 3_652_059;

const DAYS_IN_400_YEARS: u32 = 146_097;
/** Counting from 1 March of the year 0 puts each leap day last in its year. */
const MARCH_TO_DAY_ZERO = 306;

export function isLeapYear(year: i32): bool {
  return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

export function daysInMonth(year: i32, month: i32): i32 {
  if (month == 2) return isLeapYear(year) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

/** For a year from 1 on. */
export function dayNumber(year: i32, month: i32, day: i32): i32 {
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  const yearDays = years * 365 + years / 4 - years / 100 + years / 400;
  return yearDays + (153 * months + 2) / 5 + day - 1 - MARCH_TO_DAY_ZERO;
}

/** A day's date, packed as `year << 9 | month << 5 | day`. */
export function dateOf(number: i32): i32 {
  const quarterDays = <u32>(number + MARCH_TO_DAY_ZERO) * 4 + 3;
  const century = quarterDays / DAYS_IN_400_YEARS;
  const inCentury = (quarterDays % DAYS_IN_400_YEARS) | 3;
  const inYear = (inCentury % 1461) >> 2;
  const months = (5 * inYear + 2) / 153;
  const day = inYear - (153 * months + 2) / 5 + 1;
  const year = century * 100 + inCentury / 1461 + (months < 10 ? 0 : 1);
  return <i32>((year << 9) | ((months < 10 ? months + 3 : months - 9) << 5) | day);
}

// @inline
export function yearOf(date: i32): i32 {
  return date >> 9;
}

// @inline
export function monthOf(date: i32): i32 {
  return (date >> 5) & 15;
}

// @inline
export function dayOf(date: i32): i32 {
  return date & 31;
}
