/** A row as text, and the line on which it starts. */
export interface CsvRecord {
  readonly line: number;
  readonly width: number;
  /** The number of cells up to the last that is not empty. */
  readonly filledWidth: number;
  /** May be made anew at each use. */
  readonly cells: readonly string[];
  /** Empty beyond the row's end. */
  cell(column: number): string;
}
