import { now } from "../../core/message.ts";
import type { Random } from "../../core/random.ts";
import { type Affine, type Linearisation, type Program, valueAt } from "../../structure/linear/index.ts";
import type { Request, Result } from "./highs.ts";
import { Neighbourhoods } from "./neighbourhoods.ts";

type Solve = (request: Pick<Request, "program" | "objective" | "gap" | "start">) => Result;

interface Slack {
  readonly row: number;
  readonly column: number;
  readonly firstPrice: number;
}

const TOLERANCE = 1e-6;
/** After a try that gained, and after one that did not. */
const PRICE_GROWTH = { slow: 1.05, fast: 1.5 };
const MOST_PRICE_GROWTH = 1e6;
/** Of the priced cost. */
const GAP = 1e-3;

/**
 * Finds a first solution from a rounded point. The rows that rounding breaks get slack, so that the point is
 * feasible. Neighbourhoods then improve it, while the price of the slack in use rises.
 */
export class Repair {
  private readonly neighbourhoods: Neighbourhoods;
  private readonly program: Program;
  private readonly costs: Map<number, number>;
  private readonly slacks: Slack[] = [];
  private values: Float64Array;

  constructor(
    whole: Linearisation,
    private readonly objective: Affine,
    point: Float64Array,
    random: Random,
  ) {
    const { program } = whole;
    // To the nearest, up, or down.
    const roundings = [0.5, 1 - TOLERANCE, TOLERANCE].map((shift) => {
      const values = point.map((value, column) =>
        program.isInteger[column] ? Math.floor(value + shift) : value,
      );
      const breaches = program.rowLower.map((_, row) => breachOf(program, row, values));
      return { values, breaches, count: breaches.filter((breach) => breach !== 0).length };
    });
    const { values, breaches } = roundings.reduce((a, b) => (b.count < a.count ? b : a));
    this.costs = new Map(objective.terms);
    this.program = this.withSlacks(program, breaches);
    this.values = Float64Array.from([...values, ...this.slacks.map(({ row }) => Math.abs(breaches[row]))]);
    this.neighbourhoods = new Neighbourhoods(whole, undefined, random, () =>
      this.slacksInUse().map(({ row }) => row),
    );
  }

  /** Searches one neighbourhood. Returns the columns' values once no slack is left. */
  step(solve: Solve): Float64Array | undefined {
    const { program, costs, neighbourhoods, values: centre } = this;
    const start = now();
    const { isFixed } = neighbourhoods.next(centre);
    const held = (bound: number, column: number): number => (isFixed(column) ? centre[column] : bound);
    const objective = { ...this.objective, terms: costs };
    const costBefore = valueAt(objective, centre);
    const { status, values = centre } = solve({
      program: {
        ...program,
        columnLower: program.columnLower.map(held),
        columnUpper: program.columnUpper.map(held),
      },
      objective,
      gap: GAP * Math.abs(costBefore),
      start: centre,
    });
    this.values = values.map((value, column) => (program.isInteger[column] ? Math.round(value) : value));
    const gain = (costBefore - valueAt(objective, values)) / Math.abs(costBefore);
    neighbourhoods.learn(
      status !== "stopped",
      gain > TOLERANCE ? Math.min(1, gain) : 0,
      (now() - start) / 1000,
    );
    const growth = gain > TOLERANCE ? PRICE_GROWTH.slow : PRICE_GROWTH.fast;
    const inUse = this.slacksInUse();
    for (const { column, firstPrice } of inUse)
      costs.set(column, Math.min(MOST_PRICE_GROWTH * firstPrice, growth * (costs.get(column) as number)));
    return inUse.length === 0 ? this.values : undefined;
  }

  private slacksInUse(): Slack[] {
    return this.slacks.filter(({ column }) => this.values[column] > TOLERANCE);
  }

  /** At first, slack as large as a row's largest entry costs as much as the dearest column. */
  private withSlacks(program: Program, breaches: readonly number[]): Program {
    const { rowStarts, entryColumns, entryValues } = program;
    const largestCost =
      [...this.costs.values()].reduce((most, cost) => Math.max(most, Math.abs(cost)), 0) || 1;
    const elastic: Program = {
      ...program,
      columnLower: [...program.columnLower],
      columnUpper: [...program.columnUpper],
      isInteger: [...program.isInteger],
      rowStarts: [0],
      entryColumns: [],
      entryValues: [],
    };
    breaches.forEach((breach, row) => {
      let largest = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        elastic.entryColumns.push(entryColumns[entry]);
        elastic.entryValues.push(entryValues[entry]);
        largest = Math.max(largest, Math.abs(entryValues[entry]));
      }
      if (breach !== 0) {
        const column = elastic.isInteger.push(false) - 1;
        const firstPrice = largestCost / (largest || 1);
        elastic.columnLower.push(0);
        elastic.columnUpper.push(Number.POSITIVE_INFINITY);
        elastic.entryColumns.push(column);
        elastic.entryValues.push(-Math.sign(breach));
        this.slacks.push({ row, column, firstPrice });
        this.costs.set(column, firstPrice);
      }
      elastic.rowStarts.push(elastic.entryColumns.length);
    });
    return elastic;
  }
}

/** How far a row is above its upper limit, or if negative, below its lower one. */
function breachOf(program: Program, row: number, values: Float64Array): number {
  const { rowStarts, entryColumns, entryValues, rowLower, rowUpper } = program;
  let activity = 0;
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
    activity += entryValues[entry] * values[entryColumns[entry]];
  const breach = activity - Math.max(rowLower[row], Math.min(rowUpper[row], activity));
  return Math.abs(breach) > TOLERANCE ? breach : 0;
}
