import { type Decomposition, Link, type Output } from "../../../../structure/collections/decomposition.ts";
import type { Route } from "./route.ts";

const SLOPE_STEP = 0.01;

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

  costOf(route: Route, values: Float64Array): number {
    const { weights, loadReward } = route;
    const { outputs } = route.part;
    let total = loadReward === 0 ? 0 : -loadReward * (values[route.loadOutput] - route.emptyLoad) ** 2 || 0;
    for (let index = 0; index < outputs.length; index++) {
      const weight = weights[outputs[index].cost];
      const cost = weight === 0 ? values[index] : this.linked(outputs[index], values[index]);
      total += Number.isFinite(cost) ? weight * cost : weights[this.undefinedCost];
    }
    return total;
  }

  /** Adds a route's unweighted costs, times `sign`, to `totals`. */
  addCosts({ part: { outputs } }: Route, values: Float64Array, sign: number, totals: Float64Array): void {
    for (let index = 0; index < outputs.length; index++) {
      const cost = this.linked(outputs[index], values[index]);
      if (Number.isFinite(cost)) totals[outputs[index].cost] += sign * cost;
      else totals[this.undefinedCost] += sign;
    }
  }

  linked({ link, maximum, curve }: Output, value: number): number {
    if (link === Link.Linear) return value;
    if (link === Link.PositivePart) return Math.max(0, value);
    if (curve) return curve.weight * curve.compute(value);
    const width = this.widths[maximum];
    const excess = value - this.levels[maximum];
    return excess > 0 ? width + excess : width * Math.exp(excess / width);
  }

  slope(output: Output, value: number): number {
    const { link, maximum } = output;
    if (link === Link.Linear) return 1;
    if (link === Link.PositivePart) return value > 0 ? 1 : 0;
    if (link === Link.Curve) {
      const step = SLOPE_STEP * Math.max(1, Math.abs(value));
      return (this.linked(output, value + step) - this.linked(output, value)) / step;
    }
    return Math.exp(Math.min(0, value - this.levels[maximum]) / this.widths[maximum]);
  }
}
