import { checkpoint } from "../../../core/interruption.ts";
import { Cholesky, dot } from "./cholesky.ts";
import { type Warp, warpsFor } from "./warps.ts";

/** What is believed of one result at one point: its value so many standard deviations above the median. */
export type Belief = (deviations: number) => number;

interface OutputFit {
  readonly warp: Warp;
  readonly mean: number;
  readonly variance: number;
  /** The inverse of the correlations, times the warped results less their mean. */
  readonly weights: Float64Array;
}

/** Normal priors on logarithms. Lengths are in spans of the data, and grow with the root of the dimension. */
const LENGTH_PRIOR = { typical: 0.25, deviation: 1, deviationBetweenAxes: 0.7 };
const NOISE_PRIOR = { mean: Math.log(1e-2), deviation: 3, least: Math.log(1e-11), most: Math.log(0.3) };
const FIRST_NOISE = Math.log(1e-4);
const STEP = { first: 0.3, least: 0.03, most: 0.7, growth: 1.3, decay: 0.5 };
const FIRST_TUNING_ROUNDS = 12;
const LATER_TUNING_ROUNDS = 2;

/** The Matérn 5/2 correlation, of a distance that includes the factor √5. */
const correlationAt = (distance: number): number =>
  (1 + distance + (distance * distance) / 3) * Math.exp(-distance);

/**
 * Regression of some outputs that share a kernel: a length for each axis, and a level of noise, which absorbs
 * what is too rough to model. Each fit moves these towards their most probable values, by resilient propagation.
 */
export class GaussianProcess {
  /** The logarithms of the lengths, then that of the noise. */
  private readonly parameters: Float64Array;
  private readonly steps: Float64Array;
  private readonly lastSigns: Float64Array;
  private readonly typicalLength: number;
  private readonly scales: Float64Array;
  private readonly query: Float64Array;
  private scaledInputs = new Float64Array(0);
  private correlations = new Float64Array(0);
  private cholesky: Cholesky | undefined;
  private fits: OutputFit[] = [];

  constructor(private readonly dimension: number) {
    this.typicalLength = Math.log(LENGTH_PRIOR.typical * Math.sqrt(dimension));
    this.parameters = new Float64Array(dimension + 1).fill(this.typicalLength);
    this.parameters[dimension] = FIRST_NOISE;
    this.steps = new Float64Array(dimension + 1).fill(STEP.first);
    this.lastSigns = new Float64Array(dimension + 1);
    this.scales = new Float64Array(dimension);
    this.query = new Float64Array(dimension);
  }

  /** Each output has a result for each input. O(inputs³). */
  fit(
    inputs: readonly (readonly number[])[],
    spans: Float64Array,
    outputs: readonly Float64Array[],
    tunes: boolean,
  ): void {
    for (let rounds = this.cholesky ? Number(tunes) * LATER_TUNING_ROUNDS : FIRST_TUNING_ROUNDS; ; rounds--) {
      checkpoint();
      const cholesky = this.factorise(inputs, spans);
      this.cholesky = cholesky;
      this.fits = outputs.map((results) => likeliestFit(cholesky, results));
      if (rounds === 0) return;
      this.descend(this.gradient(cholesky));
    }
  }

  /** One belief for each output. It deviates by what the inputs leave unknown, or else by the noise. O(inputs²). */
  predict(args: readonly number[], showsNoise: boolean): Belief[] {
    const { correlations, query, scales } = this;
    for (let axis = 0; axis < query.length; axis++) query[axis] = args[axis] * scales[axis];
    for (let input = 0; input < correlations.length; input++)
      correlations[input] = correlationAt(this.distance(query, 0, input));
    const medians = this.fits.map(({ mean, weights }) => mean + dot(weights, correlations));
    this.cholesky?.forward(correlations);
    const unexplained = showsNoise
      ? Math.exp(this.parameters[this.dimension])
      : Math.max(0, 1 - dot(correlations, correlations));
    return this.fits.map(({ warp, variance }, output) => {
      const deviation = Math.sqrt(variance * unexplained);
      return (deviations) => warp.invert(medians[output] + deviations * deviation);
    });
  }

  /** From one of some scaled points to an input. */
  private distance(points: Float64Array, point: number, input: number): number {
    const { dimension, scaledInputs } = this;
    let total = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const difference = points[point * dimension + axis] - scaledInputs[input * dimension + axis];
      total += difference * difference;
    }
    return Math.sqrt(total);
  }

  private factorise(inputs: readonly (readonly number[])[], spans: Float64Array): Cholesky {
    const { dimension, parameters, scales } = this;
    const size = inputs.length;
    for (let axis = 0; axis < dimension; axis++)
      scales[axis] = Math.sqrt(5) / (spans[axis] * Math.exp(parameters[axis]));
    const scaled = new Float64Array(size * dimension);
    for (let input = 0; input < size; input++) {
      for (let axis = 0; axis < dimension; axis++)
        scaled[input * dimension + axis] = inputs[input][axis] * scales[axis];
    }
    this.scaledInputs = scaled;
    this.correlations = new Float64Array(size);
    const matrix = new Float64Array(size * size);
    // Enough noise makes any matrix of correlations positive definite.
    for (; parameters[dimension] < Math.log(size) + 2; parameters[dimension]++) {
      for (let row = 0; row < size; row++) {
        for (let column = 0; column < row; column++)
          matrix[row * size + column] = correlationAt(this.distance(scaled, row, column));
        matrix[row * size + row] = 1 + Math.exp(parameters[dimension]);
      }
      const cholesky = Cholesky.of(matrix, size);
      if (cholesky) return cholesky;
    }
    throw new Error("The arguments of the surrogate model are not finite.");
  }

  /** Of the negative logarithm of the posterior probability. */
  private gradient(cholesky: Cholesky): Float64Array {
    const { dimension, parameters, scaledInputs } = this;
    const fits = this.fits.filter(({ variance }) => variance > 0);
    const size = this.correlations.length;
    const gradient = this.priorGradient();
    for (let column = 0; column < size; column++) {
      const inverse = cholesky.inverseColumn(column);
      for (let row = column; row < size; row++) {
        let pull = 0;
        for (const { weights, variance } of fits)
          pull += (inverse[row] - (weights[row] * weights[column]) / variance) / fits.length;
        if (row === column) gradient[dimension] += (pull * Math.exp(parameters[dimension])) / 2;
        const distance = this.distance(scaledInputs, row, column);
        const slope = (pull * (1 + distance) * Math.exp(-distance)) / 3;
        for (let axis = 0; axis < dimension; axis++) {
          const difference = scaledInputs[row * dimension + axis] - scaledInputs[column * dimension + axis];
          gradient[axis] += slope * difference * difference;
        }
      }
    }
    return gradient;
  }

  private priorGradient(): Float64Array {
    const { dimension, parameters } = this;
    const mean = parameters.subarray(0, dimension).reduce((total, length) => total + length, 0) / dimension;
    const shared = (mean - this.typicalLength) / (dimension * LENGTH_PRIOR.deviation ** 2);
    return parameters.map((value, index) =>
      index < dimension
        ? shared + (value - mean) / LENGTH_PRIOR.deviationBetweenAxes ** 2
        : (value - NOISE_PRIOR.mean) / NOISE_PRIOR.deviation ** 2,
    );
  }

  private descend(gradient: Float64Array): void {
    const { dimension, parameters, steps, lastSigns } = this;
    gradient.forEach((slope, index) => {
      const sign = Math.sign(slope) || 0;
      const step = steps[index] * (sign * lastSigns[index] < 0 ? STEP.decay : STEP.growth);
      steps[index] = Math.max(STEP.least, Math.min(STEP.most, step));
      lastSigns[index] = sign;
      // Noise ranges over far more orders of magnitude than a length.
      parameters[index] -= sign * steps[index] * (index < dimension ? 1 : 3);
    });
    parameters[dimension] = Math.max(NOISE_PRIOR.least, Math.min(NOISE_PRIOR.most, parameters[dimension]));
  }
}

/** Chooses the warp, the mean and the variance under which the results are likeliest. */
function likeliestFit(cholesky: Cholesky, results: Float64Array): OutputFit {
  const size = results.length;
  const ones = cholesky.forward(new Float64Array(size).fill(1));
  const fits = warpsFor(results).map((warp) => {
    // Measured from one of them, equal results leave no rounding to pass for variance.
    const origin = warp.apply(results[0]);
    const whitened = cholesky.forward(results.map((result) => warp.apply(result) - origin));
    const mean = dot(ones, whitened) / dot(ones, ones);
    const residuals = whitened.map((value, input) => value - mean * ones[input]);
    const variance = dot(residuals, residuals) / size;
    const stretch = results.reduce((total, result) => total + warp.logSlope(result), 0);
    return {
      warp,
      mean: origin + mean,
      variance,
      residuals,
      misfit: (size / 2) * Math.log(variance) - stretch,
    };
  });
  const best = fits.reduce((best, fit) => (fit.misfit < best.misfit ? fit : best));
  return { ...best, weights: cholesky.backward(best.residuals) };
}
