import { checkpoint } from "../../../core/interruption.ts";
import { avoid } from "../../../structure/scheduling/periods.ts";
import type { Scheduling, Task } from "../../../structure/scheduling/scheduling.ts";
import { Arcs } from "../core/arcs.ts";
import type { Profile } from "../core/profile.ts";
import type { ResourcePacking } from "../core/resource-packing.ts";
import { type ActivityList, LEFT_OUT, QUICKEST } from "./activity-list.ts";

const NO_TASK = -1;
const NEVER = Number.POSITIVE_INFINITY;
const TASKS_BETWEEN_CHECKPOINTS = 2048;

/** A task in one of its modes. */
interface TaskMode {
  readonly duration: number;
  readonly profiles: readonly Profile[];
  readonly demands: readonly number[];
  readonly queues: readonly number[];
  readonly breaks: Task["breaks"];
}

/** Serial schedule generation: each task in turn starts as early as it can. Mirrored, it ends as late. */
export class Generator {
  readonly arcs: Arcs;
  /** By task. Those that were left out end at -Infinity. */
  readonly ends: Float64Array;
  readonly durations: Float64Array;
  /** By task: how many of its modes come before those that only serve later starts. */
  readonly firstModeCounts: number[] = [];
  private readonly profiles: Profile[];
  private readonly taskModes: TaskMode[][];
  private readonly lastInQueue: Int32Array;

  constructor(
    private readonly scheduling: Scheduling,
    packing: ResourcePacking,
    private readonly isMirrored: boolean,
  ) {
    const { tasks, machines } = scheduling;
    this.arcs = new Arcs(scheduling, isMirrored);
    this.ends = new Float64Array(tasks.length);
    this.durations = new Float64Array(tasks.length + 1);
    this.profiles = packing.profiles(isMirrored);
    this.lastInQueue = new Int32Array(machines.length);
    const mirrors = new Map<Task["breaks"], Task["breaks"]>();
    this.taskModes = tasks.map(({ modes, breaks }) => {
      if (isMirrored && !mirrors.has(breaks)) {
        mirrors.set(breaks, breaks.map(([from, to]) => [-to, -from] as const).reverse());
      }
      const sequels = modes.map(({ calendar }) => calendar?.sequel ?? modes.length);
      this.firstModeCounts.push(Math.min(...sequels));
      return modes.map((mode) => {
        const demands = packing.demandsOf(mode);
        return {
          duration: mode.duration,
          profiles: [...demands.keys()].map((word) => this.profiles[word]),
          demands: [...demands.values()],
          queues: mode.machines.filter((machine) => packing.isQueue[machine]),
          breaks: mirrors.get(breaks) ?? breaks,
        };
      });
    });
  }

  /** Fills in the starts and open modes. Returns how many tasks found no room at any time. */
  generate({ list, modes, starts }: ActivityList, releases: Float64Array): number {
    const { arcs, ends, durations } = this;
    let unplaced = 0;
    for (const profile of this.profiles) profile.clear();
    if (this.lastInQueue.length > 0) this.lastInQueue.fill(NO_TASK);
    for (let position = 0; position < list.length; position++) {
      if ((position + 1) % TASKS_BETWEEN_CHECKPOINTS === 0) checkpoint();
      const task = list[position];
      if (modes[task] === QUICKEST) modes[task] = this.quickestMode(task, releases[task]);
      if (modes[task] === LEFT_OUT) {
        starts[task] = releases[task];
        ends[task] = Number.NEGATIVE_INFINITY;
        continue;
      }
      const taskMode = this.taskModes[task][modes[task]];
      durations[task] = taskMode.duration;
      const ready = arcs.readyTime(task, releases[task], ends, durations);
      let start = this.fit(task, taskMode, ready);
      if (start === NEVER) {
        unplaced++;
        start = ready;
      } else {
        const { profiles, demands } = taskMode;
        for (let k = 0; k < profiles.length; k++)
          profiles[k].book(start, start + taskMode.duration, demands[k]);
      }
      for (let k = 0; k < taskMode.queues.length; k++) this.lastInQueue[taskMode.queues[k]] = task;
      starts[task] = start;
      ends[task] = start + taskMode.duration;
    }
    return unplaced;
  }

  private quickestMode(task: number, release: number): number {
    const taskModes = this.taskModes[task];
    let quickest = taskModes.length > 0 ? 0 : LEFT_OUT;
    let earliestEnd = NEVER;
    for (let mode = 0; taskModes.length > 1 && mode < this.firstModeCounts[task]; mode++) {
      const ready = this.arcs.readyTime(task, release, this.ends, this.durations);
      const end = this.fit(task, taskModes[mode], ready) + taskModes[mode].duration;
      if (end >= earliestEnd) continue;
      earliestEnd = end;
      quickest = mode;
    }
    return quickest;
  }

  private fit(
    task: number,
    { duration, profiles, demands, queues, breaks }: TaskMode,
    ready: number,
  ): number {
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
    if (last === NO_TASK) return firstSetup && !this.isMirrored ? firstSetup(task) : Number.NEGATIVE_INFINITY;
    if (!setup) return this.ends[last];
    return this.ends[last] + (this.isMirrored ? setup(task, last) : setup(last, task));
  }
}
