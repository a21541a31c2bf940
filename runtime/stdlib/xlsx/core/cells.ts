import { describeValue, exactInt, float, numberOf, type Value } from "../../../values/index.ts";
import { DateTime } from "../../datetime/date-time.ts";
import { MILLISECONDS_IN } from "../../datetime/time-span.ts";
import { fail } from "../../formats/catalogue.ts";

const LONGEST_TEXT = 32_767;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY_ZERO_OF_1904 = Date.UTC(1904, 0, 1);
/** Excel counts a 29 February 1900, as day 60, so the days before it are off by one. */
const FIRST_OF_MARCH_1900 = 61;

export interface Cell {
  /** NaN stands for any error. */
  readonly content: string | number | boolean | undefined;
  /** The program wrote a date, which is a number that needs a format to show as one. */
  readonly isDate?: boolean;
  /** It has a formula that no spreadsheet has computed yet. */
  readonly lacksResult?: boolean;
}

export function valueOfCell(cell: Cell | undefined): Value {
  const content = cell?.content;
  if (typeof content !== "number") return content;
  // The format has one kind of number.
  return Number.isSafeInteger(content) ? exactInt(content) : float(content);
}

export function cellOfValue(value: Exclude<Value, undefined>, countsFrom1904: boolean): Cell {
  if (typeof value === "boolean") return { content: value };
  if (typeof value === "string") {
    if (value.length > LONGEST_TEXT)
      fail("not-writable", "XLSX", `a cell holds at most ${LONGEST_TEXT} characters`);
    return { content: value };
  }
  if (value instanceof DateTime) return { content: serialOfDate(value, countsFrom1904), isDate: true };
  const number = numberOf(value);
  if (Number.isNaN(number)) return { content: number };
  if (typeof value === "bigint") {
    fail("not-writable", "XLSX", `a cell would round ${describeValue(value)}`, "Write it as a string.");
  }
  if (Number.isFinite(number)) return { content: number };
  return fail("not-writable", "XLSX", `a cell cannot hold ${describeValue(value)}`);
}

export function daysOfDate(date: DateTime, countsFrom1904: boolean): number {
  const days = (date.milliseconds - (countsFrom1904 ? DAY_ZERO_OF_1904 : DAY_ZERO)) / MILLISECONDS_IN.Days;
  return countsFrom1904 || days >= FIRST_OF_MARCH_1900 ? days : days - 1;
}

function serialOfDate(date: DateTime, countsFrom1904: boolean): number {
  const serial = daysOfDate(date, countsFrom1904);
  return serial >= 0
    ? serial
    : fail("not-writable", "XLSX", `${date.text()} is before the first date it can hold`);
}

export function dateOfSerial(serial: number, countsFrom1904: boolean): DateTime {
  const days = countsFrom1904 || serial >= FIRST_OF_MARCH_1900 ? serial : serial + 1;
  return new DateTime(
    (countsFrom1904 ? DAY_ZERO_OF_1904 : DAY_ZERO) + Math.round(days * MILLISECONDS_IN.Days),
  );
}
