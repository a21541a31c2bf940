import { numbersIn, type Observation, type Value } from "../../../../model/index.ts";
import { type Belief, GaussianProcess } from "./gaussian-process.ts";

/** A fit takes the cube of its points in time. A narrow one also keeps distant results from shaping the kernel. */
const POINTS_FITTED = { most: 150, narrowly: 60, perArgument: 10 };
/** More results than this share one kernel. */
const MOST_KERNELS = 6;

interface Row {
  readonly args: readonly number[];
  readonly results: readonly number[];
}

/** What is known of one costly function on a fixed number of arguments, and what is believed of it elsewhere. */
export class FunctionModel {
  private readonly known = new Map<string, Observation>();
  private processes: GaussianProcess[] = [];
  private spans: Float64Array;
  /** The number of results. An observation with fewer, or with one that is not finite, is a failure. */
  private width = 0;
  private successes: Row[] = [];
  private failures: Row[] = [];
  private isStale = true;
  private pointsFitted = 0;

  constructor(private readonly dimension: number) {
    this.spans = new Float64Array(dimension);
  }

  get size(): number {
    return this.known.size;
  }

  /** Replaces what was known at the same arguments. */
  add(observation: Observation): void {
    this.known.set(observation.args.join(), observation);
    this.isStale = true;
  }

  resultAt(args: readonly number[]): Value | undefined {
    return this.known.get(args.join())?.result;
  }

  /** Fits the observations nearest to some arguments. A wide fit takes more of them, and leaves the kernels alone. */
  fit(focus: readonly number[], isWide: boolean): void {
    const { most, narrowly, perArgument } = POINTS_FITTED;
    const count = Math.min(this.size, most, isWide ? most : Math.max(narrowly, perArgument * this.dimension));
    if (!this.isStale && count === this.pointsFitted) return;
    this.pointsFitted = count;
    this.isStale = false;
    const rows = [...this.known.values()]
      .filter(({ args }) => args.every(Number.isFinite))
      .map(({ args, result }) => ({ args, results: numbersIn([result]) }));
    const width = rows.reduce((most, { results }) => Math.max(most, results.length), 0);
    const succeeded = ({ results }: Row): boolean =>
      results.length === width && results.every(Number.isFinite);
    this.spans = this.spansOf(rows);
    this.failures = rows.filter((row) => !succeeded(row));
    this.successes = rows.filter(succeeded);
    if (this.successes.length === 0) return;
    if (width !== this.width) {
      const length = width > MOST_KERNELS ? 1 : width;
      this.processes = Array.from({ length }, () => new GaussianProcess(this.dimension));
      this.width = width;
    }
    const fitted = this.successes
      .map((row) => ({ ...row, distance: this.squaredDistance(row.args, focus) }))
      .sort((a, b) => a.distance - b.distance)
      .slice(0, count);
    const inputs = fitted.map(({ args }) => args);
    const outputs = Array.from({ length: width }, (_, k) =>
      Float64Array.from(fitted, (row) => row.results[k]),
    );
    this.processes.forEach((process, k) => {
      process.fit(inputs, this.spans, width > MOST_KERNELS ? outputs : [outputs[k]], !isWide);
    });
  }

  /** One belief for each result. Undefined where the nearest observation is a failure. */
  predict(args: readonly number[], showsNoise: boolean): Belief[] | undefined {
    if (this.successes.length === 0 || !args.every(Number.isFinite)) return undefined;
    if (this.failures.length > 0 && this.nearest(this.failures, args) < this.nearest(this.successes, args))
      return undefined;
    const beliefs: Belief[] = [];
    for (const process of this.processes)
      for (const belief of process.predict(args, showsNoise)) beliefs.push(belief);
    return beliefs;
  }

  private spansOf(rows: readonly Row[]): Float64Array {
    return this.spans.map((_, axis) => {
      const values = Float64Array.from(rows, ({ args }) => args[axis]).sort();
      return values[values.length - 1] - values[0] || 1;
    });
  }

  private nearest(rows: readonly Row[], args: readonly number[]): number {
    return rows.reduce((least, row) => Math.min(least, this.squaredDistance(row.args, args)), Infinity);
  }

  private squaredDistance(a: readonly number[], b: readonly number[]): number {
    let total = 0;
    for (let axis = 0; axis < a.length; axis++) total += ((a[axis] - b[axis]) / this.spans[axis]) ** 2;
    return total;
  }
}
