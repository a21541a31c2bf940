import type { Affine, Program } from "../../structure/linear/index.ts";

const TOLERANCE = 1e-9;
const SMALLEST_PIVOT = 1e-8;
const MOST_PIVOTS = 200;

/**
 * A dense simplex tableau for a program whose columns all have bounds. Its variables are the columns, then the
 * rows' activities. Each basic one, and the cost as a last row, is a linear function of the others.
 */
export class Tableau {
  cost = 0;
  /** How many non-basic variables can still move. The others have left the tableau. */
  width = 0;
  readonly values: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly basic: Int32Array;
  private readonly nonBasic: Int32Array;
  /** Column after column. */
  private readonly entries: Float64Array;
  private readonly numbers: Float64Array;
  private readonly places: Int32Array;

  constructor(
    private readonly height: number,
    columns: number,
  ) {
    const count = height + columns;
    this.numbers = new Float64Array(3 * count + (height + 1) * columns);
    this.values = this.numbers.subarray(0, count);
    this.lower = this.numbers.subarray(count, 2 * count);
    this.upper = this.numbers.subarray(2 * count, 3 * count);
    this.entries = this.numbers.subarray(3 * count);
    this.places = new Int32Array(count);
    this.basic = this.places.subarray(0, height);
    this.nonBasic = this.places.subarray(height);
  }

  /** Puts every column at its cheaper bound, which is where the dual simplex method can start. */
  load(program: Program, objective: Affine): void {
    const { height, entries, values, lower, upper } = this;
    const { rowStarts, entryColumns, entryValues } = program;
    this.width = program.isInteger.length;
    this.cost = objective.offset;
    lower.set(program.columnLower);
    upper.set(program.columnUpper);
    for (let column = 0; column < this.width; column++) {
      const coefficient = objective.terms.get(column) ?? 0;
      this.nonBasic[column] = column;
      values[column] = coefficient < 0 ? upper[column] : lower[column];
      entries[column * (height + 1) + height] = coefficient;
      this.cost += coefficient * values[column];
    }
    for (let row = 0; row < height; row++) {
      const variable = this.width + row;
      const scale = Math.hypot(...entryValues.slice(rowStarts[row], rowStarts[row + 1])) || 1;
      this.basic[row] = variable;
      lower[variable] = program.rowLower[row] / scale;
      upper[variable] = program.rowUpper[row] / scale;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        entries[entryColumns[entry] * (height + 1) + row] = entryValues[entry] / scale;
        values[variable] += (entryValues[entry] / scale) * values[entryColumns[entry]];
      }
    }
  }

  copy(other: Tableau): void {
    this.cost = other.cost;
    this.width = other.width;
    this.numbers.set(other.numbers);
    this.places.set(other.places);
  }

  /** The dual simplex method. Returns whether there is an optimum within the cutoff. */
  optimise(cutoff: number): boolean {
    const { height, basic, values, lower, upper, entries } = this;
    for (let pivots = 0; pivots < MOST_PIVOTS && this.cost <= cutoff; pivots++) {
      let row = -1;
      let worst = TOLERANCE;
      for (let candidate = 0; candidate < height; candidate++) {
        const variable = basic[candidate];
        const excess = Math.max(lower[variable] - values[variable], values[variable] - upper[variable]);
        if (excess <= worst) continue;
        worst = excess;
        row = candidate;
      }
      if (row < 0) return true;
      const leaving = basic[row];
      const target = values[leaving] < lower[leaving] ? lower[leaving] : upper[leaving];
      const column = this.entering(row, Math.sign(target - values[leaving]));
      if (column < 0) return false;
      const first = column * (height + 1);
      const step = (target - values[leaving]) / entries[first + row];
      this.cost += step * entries[first + height];
      if (this.cost > cutoff) return false;
      for (let other = 0; other < height; other++) values[basic[other]] += step * entries[first + other];
      values[this.nonBasic[column]] += step;
      values[leaving] = target;
      this.pivot(row, column);
    }
    return false;
  }

  /** Takes out the variables that are fixed, and the ints that cannot move within the cutoff. */
  narrow(cutoff: number, isInteger: Uint8Array): void {
    const { height, nonBasic, entries } = this;
    for (let column = this.width - 1; column >= 0; column--) {
      const variable = nonBasic[column];
      const first = column * (height + 1);
      const isTooDear = isInteger[variable] === 1 && this.cost + Math.abs(entries[first + height]) > cutoff;
      if (!isTooDear && this.lower[variable] < this.upper[variable]) continue;
      const last = --this.width * (height + 1);
      nonBasic[column] = nonBasic[this.width];
      for (let row = 0; row <= height; row++) entries[first + row] = entries[last + row];
    }
  }

  /** The column that moves a row in the given direction at the least cost, or -1. */
  private entering(row: number, direction: number): number {
    const { height, nonBasic, values, lower, upper, entries } = this;
    let best = -1;
    let leastRatio = Number.POSITIVE_INFINITY;
    for (let column = 0; column < this.width; column++) {
      const variable = nonBasic[column];
      const first = column * (height + 1);
      const rate =
        direction * (values[variable] === lower[variable] ? entries[first + row] : -entries[first + row]);
      if (rate < SMALLEST_PIVOT || lower[variable] === upper[variable]) continue;
      // Among equal ratios, the largest pivot wins.
      const ratio = (Math.abs(entries[first + height]) + TOLERANCE) / rate;
      if (ratio >= leastRatio) continue;
      leastRatio = ratio;
      best = column;
    }
    return best;
  }

  /** O(height × width). */
  private pivot(row: number, column: number): void {
    const { entries, basic, nonBasic } = this;
    const stride = this.height + 1;
    const pivots = column * stride;
    const inverse = 1 / entries[pivots + row];
    for (let first = 0, end = this.width * stride; first < end; first += stride) {
      const factor = entries[first + row] * inverse;
      if (first === pivots || factor === 0) continue;
      for (let other = 0; other < stride; other++) entries[first + other] -= factor * entries[pivots + other];
      entries[first + row] = -factor;
    }
    for (let other = 0; other < stride; other++) entries[pivots + other] *= inverse;
    entries[pivots + row] = inverse;
    const leaving = basic[row];
    basic[row] = nonBasic[column];
    nonBasic[column] = leaving;
  }
}
