import type { DisjunctiveProblem } from "./disjunctions.ts";

export const OPEN = 0;
export const FORWARD = 1;
export const BACKWARD = -1;

/** Bounds on times and the sides that disjunctions have taken, kept consistent with each other. */
export class Propagator {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** By disjunction. */
  readonly sides: Int8Array;
  /** By time: one more than the failures that it took part in. */
  readonly weights: Float64Array;
  /** Each time's view of its disjunctions runs from `firstView[time]` to `firstView[time + 1]`. */
  private readonly firstView: Int32Array;
  private readonly disjunctionOf: Int32Array;
  private readonly others: Int32Array;
  /** The side on which the time comes first, the gap then, and the gap if the other comes first. */
  private readonly leadingSides: Int8Array;
  private readonly leads: Float64Array;
  private readonly lags: Float64Array;
  private readonly bounds: Float64Array;
  private readonly savedBounds: Float64Array[] = [];
  private readonly savedCounts: number[] = [];
  private readonly decided: number[] = [];
  private readonly queue: number[] = [];
  private readonly isQueued: Uint8Array;

  constructor(private readonly problem: DisjunctiveProblem) {
    const { timeCount, disjunctions } = problem;
    this.bounds = new Float64Array(2 * timeCount);
    this.lower = this.bounds.subarray(0, timeCount);
    this.upper = this.bounds.subarray(timeCount);
    this.sides = new Int8Array(disjunctions.length);
    this.weights = new Float64Array(timeCount).fill(1);
    this.isQueued = new Uint8Array(timeCount);
    const views = disjunctions
      .flatMap(({ first, second, forward, backward }, index) => [
        { time: first, index, other: second, side: FORWARD, lead: forward, lag: backward },
        { time: second, index, other: first, side: BACKWARD, lead: backward, lag: forward },
      ])
      .sort((a, b) => a.time - b.time);
    this.firstView = new Int32Array(timeCount + 1);
    for (const { time } of views) this.firstView[time + 1]++;
    for (let time = 0; time < timeCount; time++) this.firstView[time + 1] += this.firstView[time];
    this.disjunctionOf = Int32Array.from(views, ({ index }) => index);
    this.others = Int32Array.from(views, ({ other }) => other);
    this.leadingSides = Int8Array.from(views, ({ side }) => side);
    this.leads = Float64Array.from(views, ({ lead }) => lead);
    this.lags = Float64Array.from(views, ({ lag }) => lag);
  }

  /** Starts afresh within some bounds. False if they leave no solution. */
  reset(lower: Float64Array, upper: Float64Array): boolean {
    this.lower.set(lower);
    this.upper.set(upper);
    this.sides.fill(OPEN);
    this.decided.length = 0;
    this.savedCounts.length = 0;
    for (let time = 0; time < lower.length; time++) this.enqueue(time);
    return this.propagate() && lower.every((bound, time) => bound <= upper[time]);
  }

  save(): void {
    const depth = this.savedCounts.push(this.decided.length) - 1;
    this.savedBounds[depth] ??= new Float64Array(this.bounds.length);
    this.savedBounds[depth].set(this.bounds);
  }

  restore(): void {
    const count = this.savedCounts.pop() as number;
    this.bounds.set(this.savedBounds[this.savedCounts.length]);
    while (this.decided.length > count) this.sides[this.decided.pop() as number] = OPEN;
  }

  /** False if that leaves no solution. */
  decide(index: number, side: number): boolean {
    this.sides[index] = side;
    this.decided.push(index);
    this.enqueue(this.problem.disjunctions[index].first);
    this.enqueue(this.problem.disjunctions[index].second);
    return this.propagate();
  }

  private enqueue(time: number): void {
    if (this.isQueued[time]) return;
    this.isQueued[time] = 1;
    this.queue.push(time);
  }

  private propagate(): boolean {
    const { queue, isQueued } = this;
    // A cycle raises its times a little on each round, so the rounds are limited rather than left to the horizon.
    const most = isQueued.length * (isQueued.length + 16);
    let isConsistent = true;
    for (let head = 0; head < queue.length; head++) {
      isQueued[queue[head]] = 0;
      isConsistent &&= head < most && this.revise(queue[head]);
    }
    queue.length = 0;
    return isConsistent;
  }

  private revise(time: number): boolean {
    const { lower, upper, sides, disjunctionOf, others, leadingSides, leads, lags } = this;
    for (let view = this.firstView[time], end = this.firstView[time + 1]; view < end; view++) {
      const other = others[view];
      const index = disjunctionOf[view];
      if (sides[index] === OPEN) {
        const canLead = lower[time] + leads[view] <= upper[other];
        if (canLead && lower[other] + lags[view] <= upper[time]) continue;
        sides[index] = canLead ? leadingSides[view] : -leadingSides[view];
        this.decided.push(index);
        this.enqueue(other);
      }
      if (sides[index] === leadingSides[view]) {
        if (lower[time] + leads[view] <= lower[other]) continue;
        lower[other] = lower[time] + leads[view];
      } else {
        if (upper[time] - lags[view] >= upper[other]) continue;
        upper[other] = upper[time] - lags[view];
      }
      if (lower[other] > upper[other]) {
        this.weights[time]++;
        this.weights[other]++;
        return false;
      }
      this.enqueue(other);
    }
    return true;
  }
}
