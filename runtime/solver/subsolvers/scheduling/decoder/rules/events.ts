import { Op } from "../../../../../model/index.ts";
import type { Problem } from "../../../../core/problem.ts";
import { type Bindings, DEEPEST_LAMBDA } from "../../../../evaluation/terms/specialiser.ts";
import { minus, Term } from "../../../../evaluation/terms/term.ts";
import { NONE } from "../../../../structure/expressions/dependencies.ts";
import type { Timeline } from "../../../../structure/tasks/events.ts";

/** A float takes steps of this share of the horizon along a curve. */
const STRIDE = 1e-3;

/** The events of a problem, as arrays by event. */
export class Events {
  readonly count: number;
  /** The index after the events, whose time is 0. */
  readonly origin: number;
  readonly bases: Int32Array;
  readonly isLength: Uint8Array;
  /** The end that is placed right after it, or `NONE`. */
  readonly followers: Int32Array;
  /** The event itself, unless it is a follower. */
  readonly leaders: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 0 for an int. */
  readonly strides: Float64Array;
  /** No two times are further apart. */
  readonly horizon: number;
  readonly variables: readonly Term[];

  constructor(
    { graph }: Problem,
    readonly timeline: Timeline,
  ) {
    const { events } = timeline;
    this.count = this.origin = events.length;
    this.bases = Int32Array.from(events, ({ base }) => base);
    this.isLength = Uint8Array.from(events, ({ isLength }) => Number(isLength));
    this.lower = new Float64Array(this.count);
    this.upper = new Float64Array(this.count);
    this.followers = new Int32Array(this.count).fill(NONE);
    this.leaders = Int32Array.from(events.keys());
    const isWhole: boolean[] = [];
    events.forEach(({ decision, base, isLength, waits }, event) => {
      const from = isLength ? base : NONE;
      const [lower, upper] = graph.boundsOf(decision);
      this.lower[event] = lower + (this.lower[from] ?? 0);
      this.upper[event] = upper + (this.upper[from] ?? 0);
      isWhole.push(graph.op(decision) === Op.IntDecision && (isWhole[from] ?? true));
      if (!waits && base === event - 1 && this.bases[event + 1] !== event) {
        this.followers[base] = event;
        this.leaders[event] = base;
      }
    });
    const extreme = (times: Float64Array, pick: typeof Math.max): number =>
      times.reduce((a, b) => pick(a, b), 0);
    this.horizon = extreme(this.upper, Math.max) - extreme(this.lower, Math.min);
    this.strides = Float64Array.from(isWhole, (whole) => (whole ? 0 : STRIDE * this.horizon));
    this.variables = isWhole.map((whole, event) => new Term(Op.Parameter, [], whole, event));
  }

  /** Room for the events, the origin and the instants of folds. */
  newTimes(): Float64Array {
    return new Float64Array(this.count + 1 + DEEPEST_LAMBDA);
  }

  /** Each decision in terms of the events. */
  bindings(): Bindings {
    const { variables } = this;
    return this.timeline.events.map(({ decision, base, isLength }, event) => [
      decision,
      isLength ? minus(variables[event], variables[base]) : variables[event],
    ]);
  }

  /** The value of an event's decision. */
  valueOf(event: number, times: Float64Array): number {
    return this.isLength[event] ? times[event] - times[this.bases[event]] : times[event];
  }
}
