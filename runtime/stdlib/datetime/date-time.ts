import {
  type BinaryOperator,
  expectInt,
  expectString,
  fail,
  NativeObject,
  nativeType,
  type Type,
  type Value,
} from "../../values/index.ts";
import { formatDate } from "./format.ts";
import { additions, compare, MILLISECONDS_IN, TimeSpan } from "./time-span.ts";

/** Unlike `Date.UTC`, this does not move the years 0 to 99 into the 20th century. */
function millisecondsAt(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day);
}

export function daysInMonth(year: number, month: number): number {
  return new Date(millisecondsAt(year, month + 1, 0)).getUTCDate();
}

/** A reading of calendar and clock. It has no time zone, so it is held as if it were in UTC. */
export class DateTime extends NativeObject {
  readonly utc: Date;

  constructor(readonly milliseconds: number) {
    super();
    this.utc = new Date(milliseconds);
    const year = this.utc.getUTCFullYear();
    if (!(year >= 1 && year <= 9999)) fail("argument-value", "DateTime", "the year must be from 1 to 9999");
  }

  static midnightOf(year: number, month: number, day: number): DateTime {
    return new DateTime(millisecondsAt(year, month, day));
  }

  get type(): Type {
    return dateTimeType;
  }

  plus(milliseconds: number): DateTime {
    return new DateTime(this.milliseconds + milliseconds);
  }

  /** A day that the new month lacks becomes its last. */
  plusMonths(months: number): DateTime {
    const [year, month] = [this.utc.getUTCFullYear(), this.utc.getUTCMonth() + 1 + months];
    const day = Math.min(this.utc.getUTCDate(), daysInMonth(year, month));
    return DateTime.midnightOf(year, month, day).plus(this.milliseconds - this.midnight().milliseconds);
  }

  midnight(): DateTime {
    return new DateTime(Math.floor(this.milliseconds / MILLISECONDS_IN.Days) * MILLISECONDS_IN.Days);
  }

  dayOfYear(): number {
    const newYear = millisecondsAt(this.utc.getUTCFullYear(), 1, 1);
    return 1 + Math.floor((this.milliseconds - newYear) / MILLISECONDS_IN.Days);
  }

  override text(): string {
    return formatDate(this.utc, `yyyy-MM-dd HH:mm:ss${this.utc.getUTCMilliseconds() > 0 ? ".fff" : ""}`);
  }

  override operate(operator: BinaryOperator, left: Value, right: Value): Value {
    if (left instanceof DateTime && right instanceof DateTime) {
      return operator === "-"
        ? new TimeSpan(left.milliseconds - right.milliseconds)
        : compare(operator, left.milliseconds, right.milliseconds);
    }
    const span = left === this ? right : left;
    if (!(span instanceof TimeSpan)) return undefined;
    if (operator === "+") return this.plus(span.milliseconds);
    return operator === "-" && left === this ? this.plus(-span.milliseconds) : undefined;
  }
}

const dateTimeType: Type = nativeType<DateTime>("DateTime", {
  fields: {
    year: { get: ({ utc }) => utc.getUTCFullYear() },
    month: { get: ({ utc }) => utc.getUTCMonth() + 1 },
    day: { get: ({ utc }) => utc.getUTCDate() },
    hour: { get: ({ utc }) => utc.getUTCHours() },
    minute: { get: ({ utc }) => utc.getUTCMinutes() },
    second: { get: ({ utc }) => utc.getUTCSeconds() },
    millisecond: { get: ({ utc }) => utc.getUTCMilliseconds() },
    dayOfWeek: { get: ({ utc }) => utc.getUTCDay() || 7 },
    dayOfYear: { get: (self) => self.dayOfYear() },
    date: { get: (self) => self.midnight() },
  },
  methods: {
    ...additions,
    addYears: [1, 1, (self, [years]) => self.plusMonths(12 * expectInt(years, "addYears"))],
    addMonths: [1, 1, (self, [months]) => self.plusMonths(expectInt(months, "addMonths"))],
    toEpochMilliseconds: [0, 0, (self) => self.milliseconds],
    format: [1, 1, ({ utc }, [pattern]) => formatDate(utc, expectString(pattern, "format"))],
  },
});
