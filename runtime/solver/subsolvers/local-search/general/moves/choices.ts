import type { Cardinalities } from "./cardinalities.ts";
import { findMatrices, type Matrix } from "./matrices.ts";
import { anyRotation, anyScale, type Move, type MoveContext, otherPlace, STYLES, Style } from "./move.ts";

const MOST_SCANNED_ROWS = 512;
const LONGEST_SEGMENT = 64;

/** Moves on one-hot rows, each of which chooses a column. They keep every row one-hot. */
export class Choices {
  readonly count: number;
  /** By cell, its row or -1. */
  readonly rowOf: Int32Array;
  /** Whether the matrices' own rows and columns are all the cardinalities that there are. */
  readonly coversAll: boolean;
  private readonly cells: Int32Array;
  // By row.
  private readonly firstCell: Int32Array;
  private readonly cardinalityOf: Int32Array;
  private readonly matrixOf: (Matrix & { readonly first: number })[] = [];
  /** Guesses at the chosen column, which spare a scan after a move and after its undoing. */
  private readonly latest: Int32Array;
  private readonly previous: Int32Array;
  private readonly segment = new Int32Array(LONGEST_SEGMENT + 1);

  /** `slopes` has each cell's coefficient in the objectives. */
  constructor(
    private readonly context: MoveContext,
    private readonly table: Cardinalities,
    private readonly slopes: Float64Array,
  ) {
    const matrices = findMatrices(table);
    this.cardinalityOf = Int32Array.from(matrices.flatMap(({ rows }) => rows));
    this.count = this.cardinalityOf.length;
    this.firstCell = new Int32Array(this.count + 1);
    this.rowOf = new Int32Array(context.network.values.length).fill(-1);
    this.cells = new Int32Array(matrices.reduce((sum, { rows, width }) => sum + rows.length * width, 0));
    for (const matrix of matrices) {
      const placed = { ...matrix, first: this.matrixOf.length };
      for (const cardinality of matrix.rows) {
        const row = this.matrixOf.push(placed) - 1;
        this.cells.set(table.cellsOf(cardinality), this.firstCell[row]);
        this.firstCell[row + 1] = this.firstCell[row] + matrix.width;
        for (const cell of table.cellsOf(cardinality)) this.rowOf[cell] = row;
      }
    }
    this.latest = new Int32Array(this.count);
    this.previous = new Int32Array(this.count);
    const columnCount = matrices.reduce((sum, { isLocked, width }) => sum + (isLocked ? width : 0), 0);
    this.coversAll = this.count + columnCount === table.rowCount;
  }

  moves(): Move[] {
    if (this.count === 0) return [];
    const { random } = this.context;
    const over = (name: string, propose: (row: number) => boolean): Move => ({
      name: `${name} of rows`,
      propose: () => propose(random.below(this.count)),
    });
    const reorderings = STYLES.slice(1).map((style) => over(Style[style], (row) => this.reorder(row, style)));
    if (this.matrixOf.every(({ isLocked }) => isLocked)) return reorderings;
    return [
      ...reorderings,
      over("reassignment", (row) => this.put(row, this.anyColumn(row))),
      over("ejection", (row) => this.eject(row, this.anyColumn(row), false)),
      over("exchange", (row) => this.eject(row, this.anyColumn(row), true)),
      over("uneven exchange", (row) => this.exchangeUnevenly(row)),
    ];
  }

  isOneHot(row: number): boolean {
    return this.table.ones[this.cardinalityOf[row]] === 1;
  }

  /** Flips a cell of a row. With `isRepair`, the counts of a locked matrix may change. */
  flip(cell: number, style: Style, isRepair: boolean): boolean {
    const row = this.rowOf[cell];
    const reassigns = style === Style.Reassignment && (isRepair || !this.matrixOf[row].isLocked);
    if (this.context.network.values[cell] === 1) {
      if (reassigns) return this.put(row, this.anyColumn(row));
      return this.reorder(row, style === Style.Reassignment ? Style.Swap : style);
    }
    const column = this.cells.indexOf(cell, this.firstCell[row]) - this.firstCell[row];
    return reassigns ? this.put(row, column) : this.eject(row, column, true);
  }

  /** The chosen column, or -1. */
  private columnOf(row: number): number {
    const { values } = this.context.network;
    const { cells, latest } = this;
    const first = this.firstCell[row];
    if (values[cells[first + latest[row]]] === 1) return latest[row];
    latest[row] = this.previous[row];
    if (values[cells[first + latest[row]]] === 1) return latest[row];
    for (let at = first; at < this.firstCell[row + 1]; at++) {
      if (values[cells[at]] !== 1) continue;
      latest[row] = at - first;
      return at - first;
    }
    return -1;
  }

  private put(row: number, column: number): boolean {
    const { network } = this.context;
    const current = this.columnOf(row);
    if (column === current || column < 0) return false;
    if (current >= 0) network.set(this.cells[this.firstCell[row] + current], 0);
    network.set(this.cells[this.firstCell[row] + column], 1);
    this.previous[row] = this.latest[row];
    this.latest[row] = column;
    return true;
  }

  /** One that is in use, one near the present one, or the cheapest of a few. */
  private anyColumn(row: number): number {
    const { random } = this.context;
    const { first, rows, width } = this.matrixOf[row];
    const kind = random.next();
    if (kind < 0.2) return this.columnOf(first + random.below(rows.length));
    const current = this.columnOf(row);
    if (current < 0) return random.below(width);
    if (kind < 0.3) return otherPlace(random, current, width, Style.NearSwap);
    const { cells, slopes } = this;
    const start = this.firstCell[row];
    let best = otherPlace(random, current, width, Style.Swap);
    if (slopes[cells[start + best]] === 0 && slopes[cells[start + current]] === 0) return best;
    for (let rivals = anyScale(random, Math.min(width, 128)); rivals > 1; rivals--) {
      const rival = random.below(width);
      if (rival !== current && slopes[cells[start + rival]] < slopes[cells[start + best]]) best = rival;
    }
    return best;
  }

  /** A row of the same matrix that chose a column, or -1. */
  private anyRowIn(column: number, sibling: number): number {
    const { first, rows, width } = this.matrixOf[sibling];
    const { values } = this.context.network;
    const start = this.firstCell[first] + column;
    let place = this.context.random.below(rows.length);
    for (let left = Math.min(rows.length, MOST_SCANNED_ROWS); left > 0; left--) {
      const row = first + place;
      const isLikely = this.latest[row] === column || this.previous[row] === column;
      if (isLikely && values[this.cells[start + place * width]] === 1) return row;
      if (++place === rows.length) place = 0;
    }
    return -1;
  }

  /** Moves a row to a column, and one that is there to the place that it left, or else anywhere. */
  private eject(row: number, column: number, isExchange: boolean): boolean {
    const vacated = this.columnOf(row);
    if (column < 0 || column === vacated) return false;
    const other = this.anyRowIn(column, row);
    if (other >= 0) this.put(other, isExchange ? vacated : this.anyColumn(other));
    return (other >= 0 || !this.matrixOf[row].isLocked) && this.put(row, column);
  }

  /** Two rows of one column against one of another. */
  private exchangeUnevenly(row: number): boolean {
    const vacated = this.columnOf(row);
    const column = this.anyColumn(row);
    if (vacated < 0 || column < 0 || column === vacated) return false;
    const other = this.anyRowIn(column, row);
    this.put(row, column);
    const companion = this.anyRowIn(vacated, row);
    if (companion >= 0) this.put(companion, column);
    if (other >= 0) this.put(other, vacated);
    return true;
  }

  private reorder(row: number, style: Style): boolean {
    const { random } = this.context;
    const { first, rows } = this.matrixOf[row];
    if (rows.length < 2) return false;
    const other = first + otherPlace(random, row - first, rows.length, style);
    if (style === Style.Swap || style === Style.NearSwap) {
      const column = this.columnOf(row);
      return this.put(row, this.columnOf(other)) && this.put(other, column);
    }
    const start = Math.min(row, other);
    const length = Math.abs(row - other) + 1;
    if (length > LONGEST_SEGMENT) return false;
    for (let offset = 0; offset < length; offset++) this.segment[offset] = this.columnOf(start + offset);
    const rotation = anyRotation(random, length, row === start);
    let isChange = false;
    for (let offset = 0; offset < length; offset++) {
      const source = style === Style.Reversal ? length - 1 - offset : (offset + rotation) % length;
      if (this.put(start + offset, this.segment[source])) isChange = true;
    }
    return isChange;
  }
}
