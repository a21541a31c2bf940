/** Things in a table that are read as data, though its author hardly meant them so. */
import { numberOf, quote, type Value } from "../../values/index.ts";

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

export function findOddities(columns: Columns): Oddity[] {
  return [findUnitsRow(columns), ...columns.map(findDressedNumber), findTotalRow(columns)].filter(
    (oddity) => oddity !== undefined,
  );
}

function findDressedNumber(values: readonly Value[], column: number): Oddity | undefined {
  if (!values.some(isNumber)) return undefined;
  const row = values.findIndex((value) => typeof value === "string" && DRESSED_NUMBER.test(value));
  if (row < 0) return undefined;
  const problem = `${quote(values[row] as string)} is read as text, though its column holds numbers`;
  return {
    row,
    column,
    problem,
    hint: 'Save a plain number, or give the column the type "string" in columnOptions.',
  };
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
