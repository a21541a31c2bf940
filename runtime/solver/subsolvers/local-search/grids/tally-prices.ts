import type { Tally } from "../../../structure/grids/tallies.ts";

/** As a share of the stiffness. */
const DUAL_STEP = 0.5;

/**
 * The levels of the tallies, and an augmented Lagrangian over them. A tally at level s is priced at the least of
 * `cost(z) + multiplier × (s - z) + stiffness × (s - z)² / 2` over the levels z.
 */
export class TallyPrices {
  readonly levels: Int32Array;
  readonly multipliers: Float64Array;
  private stiffness = 1;
  /** By tally and level: the price, or NaN until it is asked for. */
  private readonly prices: Float64Array[];
  /** By literal: its tallies, each followed by its step. */
  private readonly uses: number[][];
  /** By tally: its mean step, in which its distances are measured. */
  private readonly units: number[];
  /** By tally: its allowed levels, if they are one range on which its costs are convex. */
  private readonly convexRanges: (readonly [number, number] | undefined)[];
  private nearest = 0;

  constructor(
    private readonly tallies: readonly Tally[],
    literals: number,
  ) {
    this.levels = Int32Array.from(tallies, ({ base }) => base);
    this.multipliers = new Float64Array(tallies.length);
    this.prices = tallies.map(({ costs }) => costs.map(() => Number.NaN));
    this.units = tallies.map(
      ({ steps }) => steps.reduce((total, step) => total + Math.abs(step), 0) / steps.length || 1,
    );
    this.convexRanges = tallies.map(({ costs }) => convexRangeOf(costs));
    this.uses = Array.from({ length: literals }, () => []);
    tallies.forEach(({ literals, steps }, tally) => {
      for (const [index, literal] of literals.entries()) this.uses[literal].push(tally, steps[index]);
    });
  }

  /** The true cost of the tallies, which is infinite if a constraint fails. */
  get cost(): number {
    let total = 0;
    for (let tally = 0; tally < this.levels.length; tally++)
      total += this.tallies[tally].costs[this.levels[tally]];
    return total;
  }

  count(literal: number, sign: number): void {
    const uses = this.uses[literal];
    for (let use = 0; use < uses.length; use += 2) this.levels[uses[use]] += sign * uses[use + 1];
  }

  /** What counting a literal would add. Its variable must not be counted. */
  priceOf(literal: number): number {
    const uses = this.uses[literal];
    let total = 0;
    for (let use = 0; use < uses.length; use += 2) {
      const level = this.levels[uses[use]];
      total += this.priceAt(uses[use], level + uses[use + 1]) - this.priceAt(uses[use], level);
    }
    return total;
  }

  /** Moves the multipliers along the residuals. Returns how many tallies have one. */
  ascend(): number {
    let unsettled = 0;
    this.levels.forEach((level, tally) => {
      this.envelope(tally, level);
      if (this.nearest === level) return;
      unsettled++;
      this.multipliers[tally] += (DUAL_STEP * this.stiffness * (level - this.nearest)) / this.units[tally];
    });
    return unsettled;
  }

  /** Must follow `ascend`. */
  setStiffness(stiffness: number): void {
    this.stiffness = stiffness;
    for (const prices of this.prices) prices.fill(Number.NaN);
  }

  private priceAt(tally: number, level: number): number {
    const prices = this.prices[tally];
    if (Number.isNaN(prices[level])) prices[level] = this.envelope(tally, level);
    return prices[level];
  }

  /** Leaves the best z in `nearest`. */
  private envelope(tally: number, level: number): number {
    const { costs } = this.tallies[tally];
    const unit = this.units[tally];
    const multiplier = this.multipliers[tally];
    const priceAt = (other: number): number => {
      const residual = (level - other) / unit;
      return costs[other] + residual * (multiplier + (this.stiffness * residual) / 2);
    };
    const range = this.convexRanges[tally];
    let [low, high] = range ?? [0, costs.length - 1];
    while (range && low < high) {
      const middle = (low + high) >> 1;
      if (priceAt(middle) <= priceAt(middle + 1)) high = middle;
      else low = middle + 1;
    }
    this.nearest = low;
    for (let other = low + 1; other <= high; other++)
      if (priceAt(other) < priceAt(this.nearest)) this.nearest = other;
    return priceAt(this.nearest);
  }
}

function convexRangeOf(costs: Float64Array): [number, number] | undefined {
  const first = costs.findIndex(Number.isFinite);
  const last = first + costs.filter(Number.isFinite).length - 1;
  const isConvex = costs
    .subarray(first, last + 1)
    .every(
      (cost, index, all) =>
        Number.isFinite(cost) && !(2 * cost > all[index - 1] + all[index + 1] + 1e-9 * Math.abs(cost)),
    );
  return first >= 0 && isConvex ? [first, last] : undefined;
}
