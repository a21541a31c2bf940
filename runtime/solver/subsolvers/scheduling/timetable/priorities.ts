import type { Random } from "../../../core/random.ts";
import { laggedOf } from "../core/groups.ts";
import { latestStarts } from "../core/latest-starts.ts";
import type { Layout } from "./layout.ts";

/** A job is expected to take up to so many times its work. */
const LONGEST_FLOW = 2.5;

/** Keys for first lists. All derive from the latest starts that would cost nothing with resources to spare. */
export class Priorities {
  readonly latest: Float64Array;
  private readonly jobs: number[][];
  private readonly lagged: number[][];
  /** By task: the last of the latest starts in its job. */
  private readonly dues: Float64Array;

  constructor({ scheduling, predecessors, successors, order, jobs }: Layout) {
    this.latest = latestStarts(scheduling, order, predecessors, successors);
    this.jobs = jobs;
    this.lagged = laggedOf(scheduling, order);
    this.dues = new Float64Array(order.length).fill(Number.NEGATIVE_INFINITY);
    for (const job of new Set(this.jobs)) {
      const due = job.reduce((last, task) => Math.max(last, this.latest[task]), Number.NEGATIVE_INFINITY);
      for (const task of job) this.dues[task] = due;
    }
  }

  /** One job after another, which keeps the lags that the tasks of other jobs would break. */
  byJob(): Float64Array {
    const places = new Map(
      [...new Set(this.jobs)]
        .sort((a, b) => this.dues[a[0]] - this.dues[b[0]])
        .map((job, place) => [job, place]),
    );
    const span = this.latest.reduce((most, time, task) => Math.max(most, this.dues[task] - time), 0) + 1;
    return this.latest.map(
      (time, task) => (places.get(this.jobs[task]) as number) + (time - this.dues[task]) / span,
    );
  }

  /** Jobs get time to wait between their tasks, and tasks that maximum lags tie draw together. */
  drawn(random: Random): Float64Array {
    const { latest, dues, lagged } = this;
    const flow = 0.5 + (LONGEST_FLOW - 0.5) * random.next();
    const spread = random.chance(0.5) ? 0.01 : random.next();
    const span = latest.reduce((a, b) => Math.max(a, b)) - latest.reduce((a, b) => Math.min(a, b)) + 1;
    const noise = 0.3 * span * random.next() ** 3;
    const keys = latest.map((time, task) => dues[task] - flow * (dues[task] - time) + noise * random.next());
    const centres = new Map(
      [...new Set(lagged)].map((group) => [
        group,
        group.reduce((sum, task) => sum + keys[task], 0) / group.length,
      ]),
    );
    return keys.map((key, task) => spread * key + (1 - spread) * (centres.get(lagged[task]) as number));
  }
}
