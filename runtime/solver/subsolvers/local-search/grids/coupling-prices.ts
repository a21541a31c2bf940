import type { Random } from "../../../core/random.ts";
import type { Coupling } from "../../../structure/grids/index.ts";

type Measures = readonly number[];

interface Entry extends Coupling {
  readonly values: Float64Array;
  /** For a violation: its weight. For an extreme: the price of each unit by which a row passes the target. */
  pressure: number;
  target: number;
  /** For an extreme: its value in the best solution. */
  record: number;
}

/** Prices the measures of one row in the terms and constraints that compare rows. */
export class CouplingPrices {
  private readonly entries: Entry[];
  /** By row: its couplings, with the inputs that are its own. */
  private readonly ofRow: { readonly entry: Entry; readonly places: number[] }[][];

  constructor(couplings: readonly Coupling[], rows: number) {
    this.entries = couplings.map((coupling) => ({
      ...coupling,
      values: new Float64Array(coupling.inputs.length),
      pressure: 0,
      target: 0,
      record: Number.NaN,
    }));
    this.ofRow = Array.from({ length: rows }, () => []);
    for (const entry of this.entries) {
      entry.inputs.forEach(({ row }, place) => {
        if (this.ofRow[row].at(-1)?.entry !== entry) this.ofRow[row].push({ entry, places: [] });
        this.ofRow[row].at(-1)?.places.push(place);
      });
    }
  }

  /** The true cost, which is infinite if a constraint fails. */
  get cost(): number {
    let total = 0;
    for (const { formula, values, weight } of this.entries) {
      const value = formula(values);
      if (weight === undefined ? value !== 0 : !Number.isFinite(value)) return Number.POSITIVE_INFINITY;
      total += (weight ?? 0) * value;
    }
    return total;
  }

  set(row: number, measures: Measures): void {
    for (const { entry, places } of this.ofRow[row])
      for (const place of places) entry.values[place] = measures[entry.inputs[place].measure];
  }

  /** Leaves the row at these measures. */
  priceOf(row: number, measures: Measures): number {
    this.set(row, measures);
    let total = 0;
    for (const { entry, places } of this.ofRow[row]) {
      const { extreme, values, pressure } = entry;
      if (extreme === 0) total += (entry.weight ?? pressure) * entry.formula(values);
      else
        for (const place of places) total += pressure * Math.max(0, extreme * (values[place] - entry.target));
    }
    return Number.isNaN(total) ? Number.POSITIVE_INFINITY : total;
  }

  /** Raises the weights of the violated constraints, and returns their number. */
  ascend(step: number): number {
    const violated = this.entries.filter(
      ({ weight, formula, values }) => weight === undefined && formula(values) > 0,
    );
    for (const entry of violated) entry.pressure += step;
    return violated.length;
  }

  noteRecord(): void {
    for (const entry of this.entries) if (entry.extreme !== 0) entry.record = entry.formula(entry.values);
  }

  /**
   * One row can seldom lower a maximum, so each row pays for passing a target instead: the mean at first,
   * later the record or the next value inside it.
   */
  drawTargets(random: Random): void {
    for (const entry of this.entries) {
      const { extreme, values, record, weight = 0 } = entry;
      if (extreme === 0) continue;
      const mean = values.reduce((total, value) => total + value, 0) / values.length;
      const central = values.every(Number.isInteger) ? Math.round(mean) : mean;
      const inside = values.reduce(
        (best, value) =>
          extreme * value < extreme * record && extreme * value > extreme * best ? value : best,
        central,
      );
      const isKept = !Number.isNaN(record) && (random.chance(0.5) || extreme * inside >= extreme * record);
      entry.target = isKept ? record : inside;
      entry.pressure = Math.abs(weight) * (isKept ? 1 : values.length ** -(0.7 * random.next()));
    }
  }
}
