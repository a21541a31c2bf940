import type { Table } from "../../../model/index.ts";
import type { Range } from "./range.ts";

/** The first and last index on each axis. */
type Box = readonly (readonly [first: number, last: number])[];

/** Past this many passes over a table, new boxes get the range of the whole, which keeps the work linear. */
const MOST_PASSES = 6;
const FREE_ENTRIES = 10_000;

/** The ranges of parts of one table. */
export class TableRanges {
  private readonly whole: Range;
  private readonly known = new Map<string, Range>();
  private budget: number;

  constructor(private readonly table: Table) {
    this.budget = MOST_PASSES * table.values.length + FREE_ENTRIES;
    this.whole = this.scan(table.shape.map((size) => [0, size - 1]));
  }

  within(box: Box): Range {
    const entries = box.reduce((count, [first, last]) => count * Math.max(0, last - first + 1), 1);
    if (entries === this.table.values.length) return this.whole;
    const key = box.join();
    const known = this.known.get(key);
    if (known || entries > this.budget) return known ?? this.whole;
    this.budget -= entries;
    const range = this.scan(box);
    this.known.set(key, range);
    return range;
  }

  private scan(box: Box): Range {
    const { shape, values } = this.table;
    let rows = [0];
    for (let axis = 0; axis + 1 < shape.length; axis++) {
      const [first, last] = box[axis];
      rows = rows.flatMap((row) =>
        Array.from({ length: last - first + 1 }, (_, step) => (row + first + step) * shape[axis + 1]),
      );
    }
    const [first, last] = box[shape.length - 1];
    let lower = Number.POSITIVE_INFINITY;
    let upper = Number.NEGATIVE_INFINITY;
    let hasHole = false;
    for (const row of rows) {
      for (let entry = row + first; entry <= row + last; entry++) {
        const value = values[entry];
        if (value < lower) lower = value;
        if (value > upper) upper = value;
        if (Number.isNaN(value)) hasHole = true;
      }
    }
    return lower <= upper ? [lower, upper, hasHole] : [upper, lower, true];
  }
}
