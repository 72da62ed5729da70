/** A contract's `datetime.datetime`: a calendar time with no zone. */
export class Datetime {
  constructor(
    readonly year: number,
    readonly month: number,
    readonly day: number,
    readonly hour = 0,
    readonly minute = 0,
    readonly second = 0,
    readonly microsecond = 0,
  ) {}

  /** Takes the date's fields in UTC. */
  static fromDate(date: Date): Datetime {
    return new Datetime(
      date.getUTCFullYear(),
      date.getUTCMonth() + 1,
      date.getUTCDate(),
      date.getUTCHours(),
      date.getUTCMinutes(),
      date.getUTCSeconds(),
      date.getUTCMilliseconds() * 1000,
    );
  }

  toDate(): Date {
    const date = new Date(0);
    date.setUTCFullYear(this.year, this.month - 1, this.day);
    date.setUTCHours(this.hour, this.minute, this.second, Math.floor(this.microsecond / 1000));
    return date;
  }
}

/** A contract's `datetime.timedelta`. */
export class Timedelta {
  constructor(
    readonly days: number,
    readonly seconds = 0,
  ) {}
}
