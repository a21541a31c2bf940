import { checkpoint } from "../../../core/interruption.ts";
import type { Scheduling, Task } from "../../../structure/scheduling/scheduling.ts";
import { Arcs } from "./arcs.ts";
import { LEFT_OUT, NO_HOLD, type Plan, QUICKEST } from "./plan.ts";
import type { Profile } from "./profile.ts";
import type { Supplies } from "./supplies.ts";

const NOBODY = -1;
const NEVER = Number.POSITIVE_INFINITY;
const TASKS_BETWEEN_CHECKPOINTS = 2048;

/** A task in one of its modes. */
interface Way {
  readonly duration: number;
  readonly profiles: readonly Profile[];
  readonly demands: readonly number[];
  readonly queues: readonly number[];
  readonly breaks: Task["breaks"];
}

/** Serial generation: each task of a list in turn starts as early as it can. Mirrored, it ends as late. */
export class Generator {
  readonly arcs: Arcs;
  /** By task. Those that were left out end at -Infinity. */
  readonly ends: Float64Array;
  readonly durations: Float64Array;
  private readonly profiles: Profile[];
  private readonly ways: Way[][];
  private readonly lastInQueue: Int32Array;

  constructor(
    private readonly scheduling: Scheduling,
    supplies: Supplies,
    private readonly isMirrored: boolean,
  ) {
    const { tasks, machines } = scheduling;
    this.arcs = new Arcs(scheduling, isMirrored);
    this.ends = new Float64Array(tasks.length);
    this.durations = new Float64Array(tasks.length + 1);
    this.profiles = supplies.profiles(isMirrored);
    this.lastInQueue = new Int32Array(machines.length);
    const mirrors = new Map<Task["breaks"], Task["breaks"]>();
    this.ways = tasks.map(({ modes, breaks }) => {
      if (isMirrored && !mirrors.has(breaks)) {
        mirrors.set(breaks, breaks.map(([from, to]) => [-to, -from] as const).reverse());
      }
      return modes.map((mode) => {
        const demands = supplies.demandsOf(mode);
        return {
          duration: mode.duration,
          profiles: [...demands.keys()].map((word) => this.profiles[word]),
          demands: [...demands.values()],
          queues: mode.machines.filter((machine) => supplies.isQueue[machine]),
          breaks: mirrors.get(breaks) ?? breaks,
        };
      });
    });
  }

  /** Fills in the plan's starts and open modes. Returns how many tasks found no room at any time. */
  generate({ list, modes, holds, starts }: Plan, releases: Float64Array): number {
    const { arcs, ends, durations } = this;
    let misfits = 0;
    for (const profile of this.profiles) profile.clear();
    if (this.lastInQueue.length > 0) this.lastInQueue.fill(NOBODY);
    for (let position = 0; position < list.length; position++) {
      if ((position + 1) % TASKS_BETWEEN_CHECKPOINTS === 0) checkpoint();
      const task = list[position];
      if (modes[task] === QUICKEST) modes[task] = this.quickestMode(task, releases[task]);
      if (modes[task] === LEFT_OUT) {
        starts[task] = releases[task];
        ends[task] = Number.NEGATIVE_INFINITY;
        continue;
      }
      const way = this.ways[task][modes[task]];
      durations[task] = way.duration;
      const ready = arcs.readyTime(task, releases[task], ends, durations);
      let start = this.fit(task, way, ready);
      if (holds[task] === start) holds[task] = NO_HOLD;
      else if (holds[task] > start) start = this.fit(task, way, holds[task]);
      if (start === NEVER) {
        misfits++;
        start = ready;
      } else {
        const { profiles, demands } = way;
        for (let k = 0; k < profiles.length; k++) profiles[k].book(start, start + way.duration, demands[k]);
      }
      for (let k = 0; k < way.queues.length; k++) this.lastInQueue[way.queues[k]] = task;
      starts[task] = start;
      ends[task] = start + way.duration;
    }
    return misfits;
  }

  private quickestMode(task: number, release: number): number {
    const ways = this.ways[task];
    let quickest = ways.length > 0 ? 0 : LEFT_OUT;
    let earliestEnd = NEVER;
    for (let mode = 0; ways.length > 1 && mode < ways.length; mode++) {
      const ready = this.arcs.readyTime(task, release, this.ends, this.durations);
      const end = this.fit(task, ways[mode], ready) + ways[mode].duration;
      if (end >= earliestEnd) continue;
      earliestEnd = end;
      quickest = mode;
    }
    return quickest;
  }

  private fit(task: number, { duration, profiles, demands, queues, breaks }: Way, ready: number): number {
    let start = ready;
    for (let k = 0; k < queues.length; k++) start = Math.max(start, this.turnIn(queues[k], task));
    // The profiles and the breaks put the start off in turn, until all agree.
    const count = profiles.length + (breaks.length > 0 ? 1 : 0);
    for (let k = 0, agreed = 0; agreed < count && start < NEVER; k = k + 1 === count ? 0 : k + 1) {
      const next =
        k < profiles.length ? profiles[k].fit(start, duration, demands[k]) : avoid(breaks, start, duration);
      agreed = next === start ? agreed + 1 : 1;
      start = next;
    }
    return start;
  }

  private turnIn(queue: number, task: number): number {
    const { setup, firstSetup } = this.scheduling.machines[queue];
    const last = this.lastInQueue[queue];
    if (last === NOBODY) return firstSetup && !this.isMirrored ? firstSetup(task) : Number.NEGATIVE_INFINITY;
    if (!setup) return this.ends[last];
    return this.ends[last] + (this.isMirrored ? setup(task, last) : setup(last, task));
  }
}

/** The earliest start from `from` on that overlaps no break. */
function avoid(breaks: Task["breaks"], from: number, duration: number): number {
  let next = 0;
  for (let high = breaks.length; next < high; ) {
    const middle = (next + high) >> 1;
    if (breaks[middle][1] <= from) next = middle + 1;
    else high = middle;
  }
  let start = from;
  while (next < breaks.length && breaks[next][0] < start + duration) start = breaks[next++][1];
  return start;
}
