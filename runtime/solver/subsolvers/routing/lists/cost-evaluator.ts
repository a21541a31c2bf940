import { type Decomposition, Link, type Output } from "../../../structure/collections/decomposition.ts";
import type { Route } from "./route.ts";

/**
 * Weighs objectives and violations into the one number that the search anneals.
 *
 * A maximum over routes would hide every change below it. In its place, each operand costs an exponential that
 * reaches slope 1 at the maximum's level: the tangent of a log-sum-exp, which keeps the routes' costs separate.
 */
export class CostEvaluator {
  /** By cost of the decomposition, for the coupling terms. Each route has its own. */
  readonly weights: Float64Array;
  /** By maximum: where the slope reaches 1, and over what distance below that it falls by a factor of e. */
  readonly levels: Float64Array;
  readonly widths: Float64Array;
  /** The cost that counts undefined terms. */
  readonly undefinedCost: number;

  constructor({ costCount, objectiveCount, maxima }: Decomposition) {
    this.weights = new Float64Array(costCount).fill(1);
    this.levels = new Float64Array(maxima.length);
    this.widths = new Float64Array(maxima.length).fill(1);
    this.undefinedCost = objectiveCount;
  }

  costOf({ part: { outputs }, weights }: Route, values: Float64Array): number {
    let total = 0;
    for (let index = 0; index < outputs.length; index++) {
      const output = outputs[index];
      const value = values[index];
      if (!Number.isFinite(value)) total += weights[this.undefinedCost];
      else if (weights[output.cost] !== 0) total += weights[output.cost] * this.linked(output, value);
    }
    return total;
  }

  /** Adds a route's unweighted costs, times `sign`, to `totals`. */
  addCosts({ part: { outputs } }: Route, values: Float64Array, sign: number, totals: Float64Array): void {
    for (let index = 0; index < outputs.length; index++) {
      const output = outputs[index];
      if (Number.isFinite(values[index])) totals[output.cost] += sign * this.linked(output, values[index]);
      else totals[this.undefinedCost] += sign;
    }
  }

  linked({ link, maximum }: Output, value: number): number {
    if (link === Link.Linear) return value;
    if (link === Link.PositivePart) return Math.max(0, value);
    const width = this.widths[maximum];
    const excess = value - this.levels[maximum];
    return excess > 0 ? width + excess : width * Math.exp(excess / width);
  }

  slope({ link, maximum }: Output, value: number): number {
    if (link === Link.Linear) return 1;
    if (link === Link.PositivePart) return value > 0 ? 1 : 0;
    return Math.exp(Math.min(0, value - this.levels[maximum]) / this.widths[maximum]);
  }
}
