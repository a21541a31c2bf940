import { PenaltyHessian } from "./penalty-hessian.ts";
import type { Pausable, Space } from "./space.ts";

/** Steps as shares of a coordinate, near the best balance of rounding and truncation for each formula. */
const TWO_SIDED_STEP = 5e-6;
const ONE_SIDED_STEP = 1e-7;
const LEAST_MAGNITUDE_SHARE = 0.1;

/**
 * Differentiates a weighted sum of a network's cells. A probe costs only what its coordinate reaches, so a
 * sparse model's whole gradient costs a few evaluations.
 */
export class Differences {
  // Given, by cell.
  readonly weights: Float64Array;
  /** Given its rows, it receives their slopes. */
  readonly penaltyHessian: PenaltyHessian;

  // Found, by axis.
  readonly gradient: Float64Array;
  readonly curvature: Float64Array;
  /** Found, by cell: the squared length of its gradient, with each axis in units of its magnitude. */
  readonly squaredSlopes: Float64Array;

  /** External functions may be slow, so they get one probe per axis instead of two. */
  private readonly isFrugal: boolean;

  constructor(private readonly space: Space) {
    const { values, problem } = space.network;
    this.weights = new Float64Array(values.length);
    this.penaltyHessian = new PenaltyHessian(values.length, space.size);
    this.squaredSlopes = new Float64Array(values.length);
    this.gradient = new Float64Array(space.size);
    this.curvature = new Float64Array(space.size);
    this.isFrugal = problem.graph.externals.length > 0;
  }

  /** At the point that the network holds. */
  *measure(): Pausable {
    const { space, gradient, curvature, isFrugal } = this;
    const { session, network, cells, lower, upper } = space;
    this.squaredSlopes.fill(0);
    for (let axis = 0; axis < space.size; axis++) {
      const value = network.values[cells[axis]];
      const scale = Math.max(Math.abs(value), LEAST_MAGNITUDE_SHARE * space.magnitude(axis, value));
      const step = Math.min(
        (isFrugal ? ONE_SIDED_STEP : TWO_SIDED_STEP) * scale,
        (upper[axis] - lower[axis]) / 4,
      );
      const first = value + 2 * step <= upper[axis] ? step : -step;
      const second = space.clamp(axis, value - first) === value - first ? -first : 2 * first;
      const firstSlope = this.slope(axis, first, true);
      if (!session.proceed(1)) yield;
      let secondSlope = Number.NaN;
      if (!isFrugal || !Number.isFinite(firstSlope)) {
        secondSlope = this.slope(axis, second, false);
        if (!session.proceed(1)) yield;
      }
      const secantCurvature = (firstSlope - secondSlope) / (first - second);
      // Beside an undefined region, the other side must do.
      const oneSlope = Number.isFinite(firstSlope)
        ? firstSlope
        : Number.isFinite(secondSlope)
          ? secondSlope
          : 0;
      gradient[axis] = Number.isFinite(secantCurvature) ? firstSlope - secantCurvature * first : oneSlope;
      curvature[axis] = Number.isFinite(secantCurvature) ? 2 * Math.abs(secantCurvature) : 0;
    }
  }

  private slope(axis: number, step: number, records: boolean): number {
    const { space, weights, penaltyHessian, squaredSlopes } = this;
    const { network } = space;
    const { values, changedCells, committedValues } = network;
    const value = values[space.cells[axis]];
    const moved = space.clamp(axis, value + step);
    const magnitude = space.magnitude(axis, value);
    network.set(space.cells[axis], moved);
    network.propagate();
    let total = 0;
    for (let index = 0; index < network.changedCount; index++) {
      const cell = changedCells[index];
      const slope = (values[cell] - committedValues[index]) / (moved - value);
      if (weights[cell] !== 0) total += weights[cell] * slope;
      if (!records || !Number.isFinite(slope)) continue;
      penaltyHessian.addSlope(axis, cell, slope);
      squaredSlopes[cell] += (slope * magnitude) ** 2;
    }
    network.rollback();
    return total;
  }
}
