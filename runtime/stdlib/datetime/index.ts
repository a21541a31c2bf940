import {
  classMembers,
  expectInt,
  fail,
  nativeFunction,
  nativeModule,
  type Value,
} from "../../values/index.ts";
import { DateTime, daysInMonth } from "./date-time.ts";
import { MILLISECONDS_IN, TimeSpan } from "./time-span.ts";

function localNow(): DateTime {
  const now = new Date();
  return new DateTime(now.getTime() - now.getTimezoneOffset() * MILLISECONDS_IN.Minutes);
}

function date(args: Value[]): DateTime {
  const name = "datetime.date";
  if (args.length !== 3 && args.length !== 6)
    fail("argument-count", `'${name}'`, "3 or 6 arguments", args.length);
  const [year, month, day, hour = 0, minute = 0, second = 0] = args.map((part) => expectInt(part, name));
  const limits: [part: string, value: number, lowest: number, highest: number][] = [
    ["year", year, 1, 9999],
    ["month", month, 1, 12],
    ["day", day, 1, daysInMonth(year, month)],
    ["hour", hour, 0, 23],
    ["minute", minute, 0, 59],
    ["second", second, 0, 59],
  ];
  for (const [part, value, lowest, highest] of limits) {
    if (value < lowest || value > highest) {
      fail("argument-value", name, `the ${part} must be from ${lowest} to ${highest}, not ${value}`);
    }
  }
  return DateTime.midnightOf(year, month, day).plus(span([hour, minute, second]).milliseconds);
}

function span(args: Value[]): TimeSpan {
  const units = Object.values(MILLISECONDS_IN).slice(args.length === 3 ? 1 : 0);
  return new TimeSpan(
    args.reduce<number>((sum, part, i) => sum + units[i] * expectInt(part, "datetime.span"), 0),
  );
}

function isLeapYear([year]: Value[]): boolean {
  // The calendar repeats every 400 years, so this also answers for years that no date can have.
  return daysInMonth(expectInt(year, "datetime.isLeapYear") % 400, 2) === 29;
}

export const datetimeModule = nativeModule("datetime", {
  ...classMembers(DateTime, TimeSpan),
  now: nativeFunction("datetime.now", 0, 0, localNow),
  utcNow: nativeFunction("datetime.utcNow", 0, 0, () => new DateTime(Date.now())),
  today: nativeFunction("datetime.today", 0, 0, () => localNow().midnight()),
  date: nativeFunction("datetime.date", 0, Infinity, date),
  span: nativeFunction("datetime.span", 3, 5, span),
  isLeapYear: nativeFunction("datetime.isLeapYear", 1, 1, isLeapYear),
});
