import { describeValue, quote, type Value } from "../../values/index.ts";
import { fail, warn } from "../formats/catalogue.ts";
import type { Source } from "../formats/source.ts";
import { cellReader, findDisplayedNumber } from "./cells.ts";
import { findNotations } from "./decimals.ts";
import { findOddities } from "./oddities.ts";
import type { CsvRecord } from "./record.ts";
import { splitRecords } from "./records.ts";
import type { ColumnSettings, CsvSettings } from "./settings.ts";

const NUMBER_LIKE = /^[-+]?\d[\d.,]*$/;

/** A whole CSV text: its column names, and its cells as values. */
export class CsvTable {
  readonly names: readonly (string | undefined)[] | undefined;
  readonly columnNumbers: readonly number[];
  readonly rowCount: number;
  /** By column, since an array for each of a million rows would keep the garbage collector busy. */
  readonly columns: readonly (readonly Value[])[];
  private readonly headerPlace: string;
  private checkedNames: readonly string[] | undefined;

  constructor(source: Source, settings: CsvSettings) {
    const split = splitRecords(source, settings);
    const records = split.records.filter((record) => !settings.skipEmptyRows || record.filledWidth > 0);
    const headerRow = settings.headerRow ?? findHeaderRow(records, source);
    const header: CsvRecord | undefined = records[headerRow];
    const { body, width } = fitRows(records.slice(headerRow + 1), header, settings, source);
    this.headerPlace = source.place(header?.line ?? 1);
    this.columnNumbers = Array.from({ length: width }, (_, column) => column);

    const columns = this.settingsByColumn(settings, header);
    const names = columns.map(({ name }, column) => name ?? header?.cells[column]);
    this.names = names.some((name) => name !== undefined) ? names : undefined;

    const notations = findNotations(body, columns, settings, split.separator, source);
    const placeOf = (line: number, column: number): string =>
      `${source.place(line)}, column ${names[column] ? quote(names[column]) : column + 1}`;
    const readers = columns.map((column, index) =>
      cellReader(column, settings.specialValues, notations[index], (line) => placeOf(line, index)),
    );
    this.rowCount = body.length;
    const values = columns.map((): Value[] => new Array(body.length));
    body.forEach((record, row) => {
      for (let column = 0; column < width; column++) {
        values[column][row] = readers[column](record.cell(column), record.line);
      }
    });
    this.columns = values;

    for (const column of this.columnNumbers) {
      const record: CsvRecord | undefined = body[findDisplayedNumber(values[column])];
      if (record === undefined) continue;
      const problem = `${quote(record.cells[column])} could be text, or a number with a thousands separator or an unusual sign`;
      const hint =
        'Save plain numbers, such as -1234.5, or give the column the type "string" in columnOptions.';
      fail("data-ambiguous", placeOf(record.line, column), problem, hint);
    }
    for (const { row, column, problem, hint } of findOddities(values, columns))
      warn(placeOf(body[row].line, column), problem, hint);
  }

  /** The names, as keys under which no column hides another. */
  distinctNames(): readonly string[] {
    const hint = "Name the columns with the option columnOptions, or read them by number.";
    const seen = new Set<string>();
    this.checkedNames ??= this.columnNumbers.map((column) => {
      const name = this.names?.[column];
      if (name === undefined)
        return fail("data-format", this.headerPlace, `column ${column + 1} has no name`, hint);
      if (seen.has(name))
        fail("data-ambiguous", this.headerPlace, `two columns are named ${quote(name)}`, hint);
      seen.add(name);
      return name;
    });
    return this.checkedNames;
  }

  private settingsByColumn(settings: CsvSettings, header: CsvRecord | undefined): ColumnSettings[] {
    const columns = this.columnNumbers.map((): ColumnSettings => ({}));
    for (const [key, column] of settings.columns) {
      const index = this.columnNumbers.findIndex((number) => key === number || key === header?.cells[number]);
      if (index >= 0) columns[index] = column;
      else if (columns.length > 0) {
        fail("data-format", this.headerPlace, `no column matches ${describeValue(key)} in columnOptions`);
      }
    }
    return columns;
  }
}

/** Lone cells above a wider table are a title, provided that names follow. */
function findHeaderRow(records: readonly CsvRecord[], source: Source): number {
  const first = records.findIndex((record) => record.filledWidth > 1);
  if (first <= 0) return 0;
  const table = records.slice(first);
  if (2 * table.filter(({ width }) => width > 1).length <= table.length) return 0;
  const { cells, line } = records[first];
  if (!cells.some((cell) => NUMBER_LIKE.test(cell))) return first;
  return fail(
    "data-ambiguous",
    source.place(records[0].line),
    `${quote(records[0].cells[0])} could be a title or the header, since the row after it, ` +
      `at ${source.place(line)}, is wider and holds numbers`,
    'Set headerRow to the row of the names, from 0. For one column with decimal commas, set columnSeparator to ";".',
  );
}

/** Settles the number of columns, and deals with the rows that have another. */
function fitRows(
  records: readonly CsvRecord[],
  header: CsvRecord | undefined,
  { longRowAction, shortRowAction }: CsvSettings,
  source: Source,
): { body: CsvRecord[]; width: number } {
  const model: CsvRecord | undefined = header ?? records[0];
  // Separators that only trail each line make no column.
  const widest = records.reduce(
    (most, record) => Math.max(most, record.filledWidth),
    model ? model.filledWidth : 0,
  );
  const expected = Math.min(widest, model?.width ?? 0);

  const body = records.filter((record) => {
    const isLong = record.filledWidth > expected;
    if (!isLong && record.width >= expected) return true;
    const action = isLong ? longRowAction : shortRowAction;
    if (action !== "throwError") return action !== "ignoreRow";
    const found = `${record.width}: ${record.cells.slice(0, 8).map(quote).join(", ")}`;
    const problem = `expected ${expected} ${expected === 1 ? "cell" : "cells"} but found ${found}`;
    const hint = "Quote cells that hold the separator. Pass a title with skipLines, or set longRowAction.";
    return fail("data-format", source.place(record.line), problem, isLong ? hint : undefined);
  });
  return { body, width: longRowAction === "addMissingCols" ? widest : expected };
}
