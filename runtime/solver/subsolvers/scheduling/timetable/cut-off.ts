import { Paths } from "../core/paths.ts";
import type { Candidate } from "./candidate.ts";
import type { Watcher } from "./generator.ts";
import type { Layout } from "./layout.ts";
import { TaskCosts } from "./task-costs.ts";
import { type Timetable, UNPLACED } from "./timetable.ts";

/** The share of their present cost that the tasks still to be placed may be hoped to save. */
const HOPE = 0.15;

/** Ends the generation of a trial that has changed nothing, or is unlikely to be accepted. */
export class CutOff implements Watcher {
  private readonly costs: TaskCosts;
  /** By task: the least time from its end to the makespan, if the first objective has one. */
  private readonly tails: Float64Array | undefined;
  /** By task, in the current candidate. */
  private readonly oldCosts: Float64Array;
  private readonly leastCosts: Float64Array;
  /** Whether the costs that it follows are about all that the first objective has. */
  private readonly isInformed: boolean;
  /** Whether it ended the latest trial for its cost. */
  isOverLimit = false;
  private oldTotal = 0;
  private oldMakespan = 0;
  private current!: Candidate;
  private trial!: Candidate;
  private lastChange = 0;
  private threshold = 0;
  private isSame = true;
  private loss = 0;
  private costLeft = 0;
  private makespan = 0;

  constructor(
    private readonly layout: Layout,
    private readonly timetable: Timetable,
  ) {
    const { scheduling, size } = layout;
    this.costs = new TaskCosts(layout, scheduling.objectives[0]);
    this.oldCosts = new Float64Array(size);
    this.leastCosts = Float64Array.from(scheduling.tasks, ({ release }, task) =>
      this.costs.at(task, 0, this.costs.idealStart(task, 0, release)),
    );
    const [shared, ...others] = this.costs.shared;
    const hasOtherCosts = scheduling.tasks.some(
      ({ modes, isOptional }) => isOptional || modes.some(({ costs }) => costs[0]),
    );
    const isMakespan = shared !== undefined && others.length === 0 && !shared.curve;
    this.isInformed =
      (isMakespan || !shared) && !hasOtherCosts && scheduling.objectives[0]?.residual.length === 0;
    if (!isMakespan) return;
    const exits = new Float64Array(size).fill(Number.NEGATIVE_INFINITY);
    for (const { task, offset } of shared.ends) exits[task] = offset;
    this.tails = new Paths(scheduling).tailsTo(exits);
  }

  adopt(current: Candidate): void {
    const { modes, starts } = current;
    const { tails, oldCosts } = this;
    this.current = current;
    this.oldTotal = 0;
    this.oldMakespan = Number.NEGATIVE_INFINITY;
    for (let task = 0; task < modes.length; task++) {
      oldCosts[task] = this.costOf(task, modes[task], starts[task]);
      this.oldTotal += oldCosts[task];
      if (!tails || modes[task] === UNPLACED) continue;
      const end = starts[task] + this.layout.taskModes[task][modes[task]].duration;
      this.oldMakespan = Math.max(this.oldMakespan, end + tails[task]);
    }
  }

  /** The trial is generated from position `from` on, and is the current candidate after `lastChange`. */
  watch(trial: Candidate, from: number, lastChange: number, threshold: number): void {
    this.trial = trial;
    this.lastChange = lastChange;
    this.threshold = this.isInformed ? threshold : Number.POSITIVE_INFINITY;
    this.isOverLimit = false;
    this.isSame = true;
    this.loss = 0;
    this.makespan = this.oldMakespan;
    this.costLeft = this.oldTotal;
    for (let position = 0; position < from; position++) this.costLeft -= this.oldCosts[trial.list[position]];
  }

  proceedsAfter(position: number): boolean {
    const { modes, starts, ends } = this.timetable;
    const { current, tails } = this;
    const task = this.trial.list[position];
    const isSame = starts[task] === current.starts[task] && modes[task] === current.modes[task];
    this.isSame &&= isSame;
    if (this.isSame && position >= this.lastChange) return false;
    this.costLeft -= this.oldCosts[task];
    if (isSame) return true;
    this.loss += this.costOf(task, modes[task], starts[task]) - this.oldCosts[task];
    if (tails && ends[task] + tails[task] > this.makespan) {
      this.loss += this.costs.shared[0].weight * (ends[task] + tails[task] - this.makespan);
      this.makespan = ends[task] + tails[task];
    }
    this.isOverLimit = this.loss - HOPE * this.costLeft > this.threshold;
    return !this.isOverLimit;
  }

  /** What no shift to the right can save. */
  private costOf(task: number, mode: number, start: number): number {
    if (mode === UNPLACED || !this.costs.has(task)) return 0;
    const cost = this.costs.at(task, mode, start);
    const falls = this.costs.startCosts[task] !== undefined && this.costs.at(task, mode, start + 1) < cost;
    return falls ? 0 : cost - this.leastCosts[task];
  }
}
