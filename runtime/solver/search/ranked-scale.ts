import type { Costs } from "../core/score.ts";

const QUANTILE_STEP = 0.05;

/** The first rank at which two lists of costs differ, or their length. */
export function firstDifference(costs: Costs, other: Costs): number {
  let rank = 0;
  while (rank < costs.length && costs[rank] === other[rank]) rank++;
  return rank;
}

/**
 * Turns changes in ranked costs into deltas without a unit, so that one temperature suits every rank.
 * The unit of a rank is a running quantile of its uphill deltas, found by stochastic approximation.
 */
export class RankedScale {
  private readonly units: Float64Array;

  constructor(
    rankCount: number,
    private readonly quantile = 0.5,
  ) {
    this.units = new Float64Array(rankCount);
  }

  /** The first cost that differs decides. */
  delta(costs: Costs, before: Costs): number {
    const rank = firstDifference(costs, before);
    return rank === costs.length ? 0 : this.scaled(rank, costs[rank] - before[rank]);
  }

  /** A delta in the unit of its rank, which learns from it. */
  scaled(rank: number, delta: number): number {
    if (!(delta > 0 && delta < Number.POSITIVE_INFINITY)) return delta / (this.units[rank] || 1);
    const unit = this.units[rank] || delta;
    this.units[rank] = unit * (1 + QUANTILE_STEP * (this.quantile - Number(delta < unit)));
    return delta / unit;
  }
}
