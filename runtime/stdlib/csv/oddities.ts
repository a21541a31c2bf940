/** Things in a table that are read as data, though its author hardly meant them so. */
import { numberOf, quote, type Value } from "../../values/index.ts";
import type { ColumnSettings } from "./settings.ts";

export interface Oddity {
  readonly row: number;
  readonly column: number;
  readonly problem: string;
  readonly hint: string;
}

type Columns = readonly (readonly Value[])[];

/** "$4.50", "12 %", "3 kg", "4,5" among decimal points, or the full-width digits of East Asian keyboards. */
const DRESSED_NUMBER =
  /^(?:[-+]?\p{Sc}\s?[-+]?\d[\d.,]*|[-+]?\d[\d.,]*(?:\s?[%\p{Sc}]|\s\p{L}{1,4})|[-+]?\d+,\d+|[-+－]?[０-９][０-９.,．，]*)$/u;
const TOTAL_LABEL = /^(?:grand )?(?:totals?|totale|totaal|sum|summe|somme|suma|gesamt)\s?:?$/i;
/** Sums are often rounded for display. */
const SUM_TOLERANCE = 1e-3;

const isNumber = (value: Value): boolean => numberOf(value) !== undefined;

const isDressed = (value: Value): boolean => typeof value === "string" && DRESSED_NUMBER.test(value);

export function findOddities(columns: Columns, settings: readonly ColumnSettings[]): Oddity[] {
  const dressed = columns.map((values, column) =>
    settings[column].type === undefined ? findDressedNumber(values, column) : undefined,
  );
  return [findUnitsRow(columns), ...dressed, findTotalRow(columns)].filter((oddity) => oddity !== undefined);
}

function findDressedNumber(values: readonly Value[], column: number): Oddity | undefined {
  const isNumeric = values.some(isNumber) || values.every((value) => value === undefined || isDressed(value));
  const row = isNumeric ? values.findIndex(isDressed) : -1;
  if (row < 0) return undefined;
  const text = values[row] as string;
  const fix = /^[-+]?\d+,\d+$/.test(text) ? 'Set decimalSeparator to ","' : "Save a plain number";
  const hint = `${fix}, or give the column the type "string" in columnOptions.`;
  return { row, column, problem: `${quote(text)} is read as text, not as a number`, hint };
}

function findUnitsRow(columns: Columns): Oddity | undefined {
  if (columns.some((values) => isNumber(values[0]))) return undefined;
  const column = columns.findIndex(
    (values) =>
      typeof values[0] === "string" &&
      values.length > 2 &&
      values.every((value, row) => row === 0 || isNumber(value)),
  );
  if (column < 0) return undefined;
  const problem = `${quote(columns[column][0] as string)} is read as data, though only numbers follow and its row has none`;
  const hint =
    "If the row holds units or more names, remove it. If a value is missing, list its text in nilValues.";
  return { row: 0, column, problem, hint };
}

function findTotalRow(columns: Columns): Oddity | undefined {
  const row = (columns[0]?.length ?? 0) - 1;
  const column = columns.findIndex(
    (values) => typeof values[row] === "string" && TOTAL_LABEL.test(values[row]),
  );
  const endsInSum = (values: readonly Value[]): boolean => {
    const total = numberOf(values[row]);
    const sum = values.slice(0, row).reduce((sum: number, value) => sum + (numberOf(value) ?? 0), 0);
    return total !== undefined && Math.abs(total - sum) <= SUM_TOLERANCE * Math.abs(total);
  };
  if (row < 2 || column < 0 || !columns.some(endsInSum)) return undefined;
  const problem = `the row ${quote(columns[column][row] as string)} is read as data, though it sums up the rows above`;
  return { row, column, problem, hint: "Remove it from the file, unless the program allows for it." };
}
