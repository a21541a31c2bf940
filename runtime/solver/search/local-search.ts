import type { Acceptor } from "./acceptor.ts";

/** Proposes edits for one kind of decision. */
export interface Neighbourhood {
  /**
   * Makes a random edit, on trial. Returns false if it found none.
   * It may give up on an edit for which the first feature's delta would be over `limit`.
   */
  propose(limit: number): boolean;
}

/** One part of the cost, with the state that makes its delta fast. The residual is the last feature. */
export interface Feature {
  /** The most that an edit can be expected to gain in this part. Without it, there is no telling. */
  readonly maxGain?: number;
  /** What the edit on trial adds to this part. Infinity or NaN forbids the edit. */
  delta(): number;
  commit(): void;
  /** Also called when `delta` was not, and when no edit was found. */
  rollback(): void;
}

export enum Outcome {
  /** There was no edit, or it was dropped before the last feature saw it. */
  Filtered,
  Rejected,
  Accepted,
}

/** The step of simulated annealing: propose, evaluate, and commit or roll back. */
export class LocalSearch {
  /** Of the latest edit that every feature saw. */
  delta = 0;

  /** Features come cheapest first, and are committed and rolled back in that order. */
  constructor(
    private readonly features: readonly Feature[],
    private readonly acceptor: Acceptor,
  ) {}

  /**
   * An edit is dropped once the features that are left cannot be expected to pay for it.
   * Turn `filters` off now and then, so that they learn what they can gain.
   */
  step(neighbourhood: Neighbourhood, filters = true): Outcome {
    const { features } = this;
    const threshold = this.acceptor.threshold();
    const limit = filters ? threshold : Number.POSITIVE_INFINITY;
    if (!neighbourhood.propose(limit + this.maxGainFrom(1))) return this.rollback(Outcome.Filtered);
    let delta = features[0].delta();
    for (let index = 1; index < features.length; index++) {
      const mayPass = delta < Number.POSITIVE_INFINITY && delta <= limit + this.maxGainFrom(index);
      if (!mayPass) return this.rollback(Outcome.Filtered);
      delta += features[index].delta();
    }
    this.delta = delta;
    if (!(delta <= threshold)) return this.rollback(Outcome.Rejected);
    for (let index = 0; index < features.length; index++) features[index].commit();
    return Outcome.Accepted;
  }

  private maxGainFrom(first: number): number {
    const { features } = this;
    let gain = 0;
    for (let index = first; index < features.length; index++)
      gain += features[index].maxGain ?? Number.POSITIVE_INFINITY;
    return gain;
  }

  private rollback(outcome: Outcome): Outcome {
    const { features } = this;
    for (let index = 0; index < features.length; index++) features[index].rollback();
    return outcome;
  }
}
