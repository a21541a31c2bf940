import type { Random } from "../../core/random.ts";
import { type Costs, isBetter } from "../../core/score.ts";
import type { PointEvaluator } from "./point-evaluator.ts";
import type { Pausable } from "./space.ts";

interface Sample {
  /** Standard normal. */
  readonly noise: Float64Array;
  /** The noise in the distribution's shape. */
  readonly step: Float64Array;
  readonly point: Float64Array;
  costs: Costs;
}

/** A run ends when its steps are this share of the coordinates. */
const FINEST_STEP = 1e-11;

export const usualPopulation = (size: number): number => 4 + Math.floor(3 * Math.log(size));

function gaussian(random: Random): number {
  return Math.sqrt(2 * random.exponential()) * Math.cos(2 * Math.PI * random.next());
}

/**
 * One run of CMA-ES, in the form that adapts a square root of the covariance directly (MA-ES), and so needs
 * no decomposition. It only ranks points, so kinks, jumps and undefined regions do not mislead it.
 */
export class Evolution {
  private readonly size: number;
  /** Row-major. It turns noise into steps. */
  private readonly shape: Float64Array;
  private readonly path: Float64Array;
  private readonly samples: Sample[];
  private readonly weights: number[];
  private readonly effectiveParents: number;
  private stepSize = 1;

  constructor(
    private readonly evaluator: PointEvaluator,
    private readonly mean: Float64Array,
    deviations: Float64Array,
    population: number,
  ) {
    const { size } = evaluator;
    const vector = (): Float64Array => new Float64Array(size);
    this.size = size;
    this.shape = new Float64Array(size * size);
    for (let axis = 0; axis < size; axis++) this.shape[axis * size + axis] = deviations[axis];
    this.path = vector();
    this.samples = Array.from({ length: population }, () => ({
      noise: vector(),
      step: vector(),
      point: vector(),
      costs: [],
    }));
    const merits = Array.from({ length: population >> 1 }, (_, rank) =>
      Math.log((population + 1) / 2 / (rank + 1)),
    );
    const total = merits.reduce((sum, merit) => sum + merit);
    this.weights = merits.map((merit) => merit / total);
    this.effectiveParents = 1 / this.weights.reduce((sum, weight) => sum + weight * weight, 0);
  }

  /** Returns the best point of the run. */
  *run(): Pausable<Float64Array> {
    const { evaluator, samples, size } = this;
    const patience = 20 + (30 * size) / samples.length;
    const mostGenerations = 200 + (100 * (size + 3) ** 2) / Math.sqrt(samples.length);
    let best = this.mean.slice();
    let bestCosts: Costs | undefined;
    for (let generation = 0, idle = 0; generation < mostGenerations && idle < patience; generation++) {
      for (const sample of samples) {
        this.draw(sample);
        sample.costs = yield* evaluator.visit(sample.point);
      }
      samples.sort((a, b) => Number(isBetter(b.costs, a.costs)) - Number(isBetter(a.costs, b.costs)));
      idle++;
      if (bestCosts === undefined || isBetter(samples[0].costs, bestCosts)) {
        best = samples[0].point.slice();
        bestCosts = samples[0].costs;
        idle = 0;
      }
      this.adapt();
      if (this.hasCollapsed()) break;
    }
    return best;
  }

  private draw({ noise, step, point }: Sample): void {
    const { evaluator, mean, size } = this;
    for (let axis = 0; axis < size; axis++) noise[axis] = gaussian(evaluator.session.random);
    this.transform(noise, step);
    for (let axis = 0; axis < size; axis++)
      point[axis] = this.reflect(axis, mean[axis] + this.stepSize * step[axis]);
  }

  /** Mirrors a coordinate into its bounds. Clamping would leave a plateau outside for the mean to get lost on. */
  private reflect(axis: number, value: number): number {
    const { evaluator } = this;
    const lower = evaluator.lower[axis];
    const upper = evaluator.upper[axis];
    if (value >= lower && value <= upper) return value;
    const width = upper - lower;
    const beyond = (value < lower ? lower - value : value - upper) % (2 * width);
    const inside = Math.min(beyond, 2 * width - beyond);
    return evaluator.clamp(axis, value < lower ? lower + inside : upper - inside);
  }

  private adapt(): void {
    const { size, shape, path, mean, samples, weights, effectiveParents: parents } = this;
    const pathRate = (parents + 2) / (size + parents + 5);
    const rankOneRate = 2 / ((size + 1.3) ** 2 + parents);
    const parentsRate = Math.min(
      1 - rankOneRate,
      (2 * (parents - 2 + 1 / parents)) / ((size + 2) ** 2 + parents),
    );
    const pathGain = Math.sqrt(parents * pathRate * (2 - pathRate));
    for (let axis = 0; axis < size; axis++) {
      path[axis] *= 1 - pathRate;
      for (let rank = 0; rank < weights.length; rank++) {
        path[axis] += pathGain * weights[rank] * samples[rank].noise[axis];
        mean[axis] += this.stepSize * weights[rank] * samples[rank].step[axis];
      }
    }
    const pathStep = new Float64Array(size);
    this.transform(path, pathStep);
    for (let entry = 0; entry < shape.length; entry++) shape[entry] *= 1 - (rankOneRate + parentsRate) / 2;
    this.addRankOne(pathStep, path, rankOneRate / 2);
    for (let rank = 0; rank < weights.length; rank++) {
      this.addRankOne(samples[rank].step, samples[rank].noise, (parentsRate * weights[rank]) / 2);
    }
    const squaredPath = path.reduce((sum, each) => sum + each * each, 0);
    this.stepSize *= Math.exp(Math.min(1, (pathRate / 2) * (squaredPath / size - 1)));
  }

  private transform(noise: Float64Array, step: Float64Array): void {
    const { size, shape } = this;
    for (let row = 0; row < size; row++) {
      let total = 0;
      for (let column = 0; column < size; column++) total += shape[row * size + column] * noise[column];
      step[row] = total;
    }
  }

  private addRankOne(step: Float64Array, noise: Float64Array, rate: number): void {
    const { size, shape } = this;
    for (let row = 0; row < size; row++) {
      const factor = rate * step[row];
      for (let column = 0; column < size; column++) shape[row * size + column] += factor * noise[column];
    }
  }

  private hasCollapsed(): boolean {
    const [{ step, point }] = this.samples;
    return step.every(
      (each, axis) =>
        !(Math.abs(this.stepSize * each) > FINEST_STEP * this.evaluator.magnitude(axis, point[axis])),
    );
  }
}
