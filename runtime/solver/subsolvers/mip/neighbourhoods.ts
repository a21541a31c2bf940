import { Kind, type Node, type Value } from "../../../model/index.ts";
import type { Assignment, Problem } from "../../core/problem.ts";
import type { Random } from "../../core/random.ts";
import type { Linearisation } from "../../structure/linear/index.ts";

/** The optimum without integrality, by column, and the assignment nearest to it. */
export interface Relaxation {
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly rounded: Assignment;
}

interface Neighbourhood {
  /** The indices of the discrete decisions, those to free first. */
  order(best: Assignment): number[];
  /** Where the others are fixed, if not at the best solution. */
  readonly centre?: Assignment;
  size: number;
  /** Near 1 when its latest tries improved the solution. */
  success: number;
}

const FIRST_SIZE = 30;
const LEAST_SIZE = 4;
const GROWTH = 1.15;
const LEAST_WEIGHT = 0.05;

/** Chooses which discrete decisions keep their best value. Floats are always free. */
export class Neighbourhoods {
  private readonly discrete: number[];
  private readonly kinds: Neighbourhood[];
  private current: Neighbourhood;
  private tries = 0;
  private rowsOfColumn: number[][] | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly whole: Linearisation,
    relaxation: Relaxation | undefined,
    private readonly random: Random,
  ) {
    const { graph, decisions } = problem;
    this.discrete = [...decisions.keys()].filter((index) => graph.typeOf(decisions[index]) <= Kind.Int);
    const guided = (known: Relaxation): Omit<Neighbourhood, "size">[] => [
      { order: () => this.byRelaxation(known, known.rounded), centre: known.rounded, success: 1 },
      { order: (best) => this.byRelaxation(known, best), success: 1 },
    ];
    this.kinds = [
      ...(relaxation ? guided(relaxation) : []),
      { order: (best: Assignment) => this.byRows(best), success: 0.1 },
      { order: (best: Assignment) => this.atRandom(best), success: 0 },
    ].map((kind) => ({ ...kind, size: Math.min(FIRST_SIZE, Math.ceil(this.discrete.length / 2)) }));
    this.current = this.kinds[0];
  }

  /** The decisions to fix, and the assignment that gives their values. */
  next(best: Assignment, isFeasible: boolean): { fixed: Map<Node, Value>; centre: Assignment } {
    const { graph, decisions } = this.problem;
    const weights = this.kinds.map(({ success }) => (LEAST_WEIGHT + success) / this.random.exponential());
    this.current = this.kinds[this.tries++ === 0 || !isFeasible ? 0 : weights.indexOf(Math.max(...weights))];
    const { order, size, centre = best } = this.current;
    const free = new Set(order(best).slice(0, Math.round(size)));
    const fixed = new Map<Node, Value>();
    decisions.forEach((decision, index) => {
      if (!free.has(index) && graph.typeOf(decision) !== Kind.Float) fixed.set(decision, centre[index]);
    });
    return { fixed, centre };
  }

  /** A neighbourhood grows while it is solved in time, and shrinks otherwise. */
  learn(wasSolved: boolean, hasImproved: boolean): void {
    const { current } = this;
    if (!hasImproved) current.size *= wasSolved ? GROWTH : 1 / GROWTH;
    current.size = Math.max(LEAST_SIZE, Math.min(this.discrete.length, current.size));
    current.success += 0.05 * (Number(hasImproved) - current.success);
  }

  /** First where the relaxation disagrees with the centre (RINS, RENS), then where a change costs it least. */
  private byRelaxation({ values, reducedCosts, rounded }: Relaxation, centre: Assignment): number[] {
    const { random } = this;
    const loyalty = centre === rounded ? 1 : 0.85;
    return this.sortedBy((index) => {
      const column = this.columnOf(index);
      if (column === undefined) return Number.MAX_VALUE;
      const disagrees = Math.abs(values[column] - (centre[index] as number)) > 1e-6;
      if (disagrees && random.chance(loyalty)) return -random.next();
      return (Math.abs(reducedCosts[column]) + 1e-9) * (0.2 + random.exponential());
    });
  }

  /** Half among the decisions in use, since sparse solutions cannot change otherwise. */
  private atRandom(best: Assignment): number[] {
    const used = this.discrete.filter((index) => best[index] !== 0).length;
    const unused = this.discrete.length - used;
    return this.sortedBy((index) => this.random.next() * (best[index] === 0 ? unused : used));
  }

  /** Whole rows, reached through the decisions in use, so that what is freed can trade values. */
  private byRows(best: Assignment): number[] {
    const { rowStarts, entryColumns } = this.whole.program;
    const { random, current } = this;
    const rowsOfColumn = this.linkRows();
    const indexOfColumn = new Map(this.discrete.map((index) => [this.columnOf(index), index]));
    const seeds = this.atRandom(best);
    const freed = new Set<number>();
    const reached = new Set<number>();
    const opened = new Set<number>();
    const frontier: number[] = [];
    while (freed.size < current.size && seeds.length + frontier.length > 0) {
      const column = frontier.length > 0 ? takeAny(frontier, random) : this.columnOf(seeds.shift() as number);
      const rows = column === undefined ? [] : rowsOfColumn[column].filter((row) => !opened.has(row));
      if (rows.length === 0) continue;
      const row = random.pick(rows);
      opened.add(row);
      if (rows.length > 1) frontier.push(column as number);
      const members = random.shuffle(entryColumns.slice(rowStarts[row], rowStarts[row + 1]));
      let room = current.size / 2;
      for (const member of members) {
        const index = indexOfColumn.get(member);
        const isIdle = index !== undefined && best[index] === 0;
        if (reached.has(member) || (isIdle && room-- < 0)) continue;
        reached.add(member);
        if (index !== undefined) freed.add(index);
        if (!isIdle) frontier.push(member);
      }
    }
    return [...freed];
  }

  private linkRows(): number[][] {
    if (this.rowsOfColumn) return this.rowsOfColumn;
    const { isInteger, rowStarts, entryColumns } = this.whole.program;
    const rows = isInteger.map((): number[] => []);
    for (let row = 0; row + 1 < rowStarts.length; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        rows[entryColumns[entry]].push(row);
    }
    this.rowsOfColumn = rows;
    return rows;
  }

  private columnOf(index: number): number | undefined {
    return this.whole.columnOf.get(this.problem.decisions[index]);
  }

  private sortedBy(keyOf: (index: number) => number): number[] {
    const keys = new Float64Array(this.problem.decisions.length);
    for (const index of this.discrete) keys[index] = keyOf(index);
    return this.discrete.toSorted((a, b) => keys[a] - keys[b]);
  }
}

function takeAny(items: number[], random: Random): number {
  const position = random.below(items.length);
  const item = items[position];
  items[position] = items[items.length - 1];
  items.pop();
  return item;
}
