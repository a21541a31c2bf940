/** A scheduling problem, laid out for placing and removing one task at a time. */

import { type Periods, union } from "../../../structure/scheduling/periods.ts";
import type { Machine, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import { Arcs } from "../core/arcs.ts";
import { jobsOf, trainsOf } from "../core/groups.ts";
import { ResourcePacking } from "../core/resource-packing.ts";

export const NO_TASK = -1;
/** For all machines together. */
const MOST_REMEMBERED_SETUPS = 8_000_000;

/** A task in one of its modes. */
export interface TaskMode {
  readonly duration: number;
  readonly machines: readonly number[];
  /** Indices of profiles, and the packed demand on each. */
  readonly words: readonly number[];
  readonly demands: readonly number[];
  readonly barredStarts: Periods;
  readonly lastStart: number;
  /** The mode that takes over after `lastStart`, or -1. */
  readonly sequel: number;
  /** The first mode that it is a sequel of, or itself. */
  readonly original: number;
}

/** A `Distance` as one of its tasks sees it. The entry for two modes is `mode × stride + otherMode × otherStride`. */
export interface Link {
  readonly other: number;
  readonly stride: number;
  readonly otherStride: number;
  /** The task starts so long after the other, or else the other starts `lead` after it. */
  readonly lag: readonly number[];
  readonly lead: readonly number[];
}

/** One machine's set-up times, each computed once. */
export class Setups {
  private readonly times: Float64Array | undefined;
  private readonly places: Int32Array;
  private readonly size: number;

  constructor(
    private readonly machine: Machine,
    users: readonly number[],
    isRemembered: boolean,
  ) {
    const isNeeded = isRemembered && machine.setup !== undefined;
    this.size = users.length;
    this.times = isNeeded ? new Float64Array(users.length ** 2).fill(Number.NaN) : undefined;
    this.places = new Int32Array(isNeeded ? (users.at(-1) ?? 0) + 1 : 0);
    for (let place = 0; isNeeded && place < users.length; place++) this.places[users[place]] = place;
  }

  first(task: number): number {
    return this.machine.firstSetup ? this.machine.firstSetup(task) : Number.NEGATIVE_INFINITY;
  }

  between(before: number, after: number): number {
    const { times, places } = this;
    const { setup } = this.machine;
    if (!setup) return 0;
    if (!times) return setup(before, after);
    const entry = places[before] * this.size + places[after];
    if (Number.isNaN(times[entry])) times[entry] = setup(before, after);
    return times[entry];
  }
}

export class Layout {
  readonly size: number;
  readonly taskModes: TaskMode[][];
  readonly predecessors: Arcs;
  readonly successors: Arcs;
  /** All tasks, each after its predecessors. */
  readonly order: Int32Array;
  /** By task: all of its group. */
  readonly jobs: number[][];
  readonly trains: number[][];
  readonly links: Link[][];
  /** By task: those that keep their machines until it starts. */
  readonly blocked: number[][];
  /** By machine: the tasks that may use it, ascending. */
  readonly users: number[][];
  readonly setups: Setups[];
  readonly packing: ResourcePacking;
  readonly releases: Float64Array;

  constructor(readonly scheduling: Scheduling) {
    const { tasks, machines, distances } = scheduling;
    this.size = tasks.length;
    this.predecessors = new Arcs(scheduling, false);
    this.successors = new Arcs(scheduling, true);
    this.order = this.successors.reverseOrder();
    this.jobs = jobsOf(scheduling, this.order);
    this.trains = trainsOf(scheduling, this.order);
    this.packing = new ResourcePacking({ ...scheduling, machines: [] });
    this.releases = Float64Array.from(tasks, ({ release }) => release);
    this.users = machines.map(() => []);
    this.blocked = tasks.map(() => []);
    this.taskModes = tasks.map(({ modes, breaks, blocksUntil }, task) => {
      if (blocksUntil !== undefined) this.blocked[blocksUntil].push(task);
      for (const machine of new Set(modes.flatMap((mode) => mode.machines))) this.users[machine].push(task);
      const originals = [...modes.keys()];
      modes.forEach(({ calendar }, index) => {
        if (calendar?.sequel !== undefined) originals[calendar.sequel] = originals[index];
      });
      return modes.map((mode, index) => {
        const { duration, calendar } = mode;
        const demands = this.packing.demandsOf(mode);
        const overlaps = breaks.map(([from, to]) => [from - duration + 1, to] as const);
        return {
          duration,
          machines: mode.machines,
          words: [...demands.keys()],
          demands: [...demands.values()],
          barredStarts: union([...overlaps, ...(calendar?.barredStarts ?? [])]),
          lastStart: calendar?.lastStart ?? Number.POSITIVE_INFINITY,
          sequel: calendar?.sequel ?? -1,
          original: originals[index],
        };
      });
    });
    const pairCount = this.users.reduce(
      (sum, { length }, k) => sum + (machines[k].setup ? length ** 2 : 0),
      0,
    );
    this.setups = machines.map(
      (each, k) => new Setups(each, this.users[k], pairCount <= MOST_REMEMBERED_SETUPS),
    );
    this.links = tasks.map(() => []);
    for (const { first, second, forward, backward } of distances) {
      const width = tasks[second].modes.length;
      this.links[first].push({ other: second, stride: width, otherStride: 1, lag: backward, lead: forward });
      this.links[second].push({ other: first, stride: 1, otherStride: width, lag: forward, lead: backward });
    }
  }
}
