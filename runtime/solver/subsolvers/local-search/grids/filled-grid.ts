import type { Random } from "../../../core/random.ts";
import type { Grid } from "../../../structure/grids/index.ts";
import { CouplingPrices } from "./coupling-prices.ts";
import type { Paths } from "./paths.ts";
import { Slacks } from "./slacks.ts";
import { TallyPrices } from "./tally-prices.ts";

const MOST_ATTEMPTS = 3;

/** A grid with values in its cells. Every row keeps its own rules, while tallies and couplings have prices. */
export class FilledGrid {
  readonly slacks: Slacks;
  readonly tallies: TallyPrices;
  readonly couplings: CouplingPrices;
  /** By variable: its literal, or -1 before its row is built. */
  private readonly chosen: Int32Array;
  /** By row: the costs of its path and of its literals, and the path's final state, or -1 before it is built. */
  private readonly rowCosts: Float64Array;
  private readonly rowEnds: Int32Array;
  private unbuilt: number;
  /** By row: 1 if a tally counts several of its cells, so that their prices do not simply add up. */
  private readonly isEntangled: Uint8Array;
  private readonly values: Int32Array;

  constructor(
    private readonly grid: Grid,
    readonly paths: readonly Paths[],
    private readonly random: Random,
  ) {
    const { owner, count } = grid.reader.variables;
    this.chosen = new Int32Array(count).fill(-1);
    this.slacks = new Slacks(grid);
    this.tallies = new TallyPrices(this.slacks.tallies, owner.length);
    this.couplings = new CouplingPrices(grid.couplings, grid.rows.length);
    this.rowCosts = new Float64Array(grid.rows.length);
    this.rowEnds = new Int32Array(grid.rows.length).fill(-1);
    this.unbuilt = this.slacks.rows.length;
    this.values = new Int32Array(
      grid.rows.reduce((longest, { cells }) => Math.max(longest, cells.length), 0),
    );
    this.isEntangled = new Uint8Array(grid.rows.length);
    const rowOf = new Int32Array(count);
    for (const [row, { cells }] of grid.rows.entries()) for (const variable of cells) rowOf[variable] = row;
    for (const { literals } of this.slacks.tallies) {
      const rows = new Set<number>();
      for (const variable of new Set(literals.map((literal) => owner[literal]))) {
        if (rows.has(rowOf[variable])) this.isEntangled[rowOf[variable]] = 1;
        rows.add(rowOf[variable]);
      }
    }
  }

  /** Infinite while a constraint fails. */
  get cost(): number {
    let cost = this.unbuilt > 0 ? Number.POSITIVE_INFINITY : this.grid.offset + this.tallies.cost;
    if (!Number.isFinite(cost)) return cost;
    for (let row = 0; row < this.rowCosts.length; row++) cost += this.rowCosts[row];
    return cost + this.couplings.cost;
  }

  /** A literal for each variable. Needs a finite cost. */
  get solution(): Int32Array {
    this.slacks.fill(this.chosen, this.tallies.levels);
    return this.chosen;
  }

  /**
   * Gives a row its cheapest values at the current prices, each raised by up to `noise`. Where the prices prove
   * wrong, it tries a shorter stretch of the row. Returns the attempts, or 0 if the row has no values at all.
   */
  rebuild(row: number, noise: number): number {
    const paths = this.paths[row];
    const { cells } = this.grid.rows[row];
    const isBuilt = this.rowEnds[row] >= 0;
    this.price(row, noise);
    let attempts = 0;
    for (let first = 0, length = cells.length; attempts < MOST_ATTEMPTS; ) {
      attempts++;
      if (!paths.cheapest(this.values)) break;
      if (this.install(row, isBuilt && this.isEntangled[row] === 1)) break;
      const shorter = Math.ceil(length / 2.5);
      first += this.random.below(length - shorter + 1);
      length = shorter;
      this.pinOutside(row, first, first + length);
    }
    if (this.rowEnds[row] < 0) return 0;
    if (!isBuilt) this.unbuilt--;
    this.couplings.set(row, paths.automaton.ends[this.rowEnds[row]]);
    return attempts;
  }

  private price(row: number, noise: number): void {
    const { tallies, chosen, random } = this;
    const { literalCosts, rows, reader } = this.grid;
    const { firstLiteral } = reader.variables;
    const { prices, endPrices, automaton } = this.paths[row];
    let place = 0;
    for (const variable of rows[row].cells) {
      if (chosen[variable] >= 0) tallies.count(chosen[variable], -1);
      for (let literal = firstLiteral[variable]; literal < firstLiteral[variable + 1]; literal++)
        prices[place++] = literalCosts[literal] + tallies.priceOf(literal) + noise * random.next();
      if (chosen[variable] >= 0) tallies.count(chosen[variable], 1);
    }
    for (const [end, measures] of automaton.ends.entries())
      endPrices[end] = this.couplings.priceOf(row, measures);
  }

  private pinOutside(row: number, first: number, end: number): void {
    const { firstLiteral } = this.grid.reader.variables;
    let place = 0;
    this.grid.rows[row].cells.forEach((variable, cell) => {
      for (let literal = firstLiteral[variable]; literal < firstLiteral[variable + 1]; literal++, place++)
        if ((cell < first || cell >= end) && literal !== this.chosen[variable])
          this.paths[row].prices[place] = Number.POSITIVE_INFINITY;
    });
  }

  /** Puts the path just found into its row, unless it must be cheaper and is not. */
  private install(row: number, mustBeCheaper: boolean): boolean {
    const { literalCosts, rows, reader } = this.grid;
    const { cells } = rows[row];
    const paths = this.paths[row];
    const before = cells.map((variable) => this.chosen[variable]);
    let { cost } = paths;
    let change = 0;
    cells.forEach((variable, cell) => {
      const literal = reader.variables.firstLiteral[variable] + this.values[cell];
      cost += literalCosts[literal];
      change += this.choose(variable, literal);
    });
    if (
      mustBeCheaper &&
      change + cost + paths.endPrices[paths.end] > this.rowCosts[row] + paths.endPrices[this.rowEnds[row]]
    ) {
      for (const [cell, variable] of cells.entries()) this.choose(variable, before[cell]);
      return false;
    }
    this.rowCosts[row] = cost;
    this.rowEnds[row] = paths.end;
    return true;
  }

  /** Returns the change in the prices of the tallies. */
  private choose(variable: number, literal: number): number {
    const { tallies, chosen } = this;
    const old = chosen[variable];
    if (literal === old) return 0;
    if (old >= 0) tallies.count(old, -1);
    const change = tallies.priceOf(literal) - (old >= 0 ? tallies.priceOf(old) : 0);
    tallies.count(literal, 1);
    chosen[variable] = literal;
    return change;
  }
}
