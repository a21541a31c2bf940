import type { Scheduling } from "../../../structure/scheduling/scheduling.ts";
import { Paths } from "../core/paths.ts";
import type { SetupRange } from "../core/setups.ts";

/** Times are 32-bit ints, which compare without branching. No path is longer than this. */
export const LONGEST_SPAN = 1 << 27;
/** A time so early that it never matters. */
export const NEVER = -4 * LONGEST_SPAN;

/**
 * A scheduling problem in which each task takes one machine at most, laid out for the hot loops.
 * It leaves out calendars and distances, and so the modes that only serve later starts.
 */
export class Shop {
  /** The number of tasks. As a task, it stands for none. */
  readonly size: number;
  readonly paths: Paths;
  /** Inside the shop, times count from this one. */
  readonly origin: number;
  /** The modes of all tasks are numbered in a row. Those of a task end where the next task's begin. */
  readonly firstMode: Int32Array;
  /** By mode; -1 for none. */
  readonly machineOf: Int32Array;
  readonly durationOf: Int32Array;
  readonly hasSetups: boolean;

  /** Undefined when the problem needs more than machine sequences, or its times are too large. */
  static of(scheduling: Scheduling, setups: readonly SetupRange[]): Shop | undefined {
    const { tasks, precedences, resources } = scheduling;
    if (tasks.length === 0 || resources.length > 0) return undefined;
    const origin = tasks.reduce((first, { release }) => Math.min(first, release), Number.POSITIVE_INFINITY);
    const hasFirstSetups = scheduling.machines.some(({ firstSetup }) => firstSetup);
    let span = tasks.reduce((last, { release }) => Math.max(last, release - origin), 0);
    if (hasFirstSetups) span += Math.abs(origin);
    for (const { modes, isOptional, blocksUntil } of tasks) {
      if (isOptional || blocksUntil !== undefined || modes.length === 0) return undefined;
      let longest = 0;
      for (const { duration, machines } of modes) {
        if (machines.length > 1) return undefined;
        const { least, most } = setups[machines[0]] ?? { least: 0, most: 0 };
        longest = Math.max(longest, duration + most - least);
      }
      span += longest;
    }
    for (const { lag } of precedences) span += Math.abs(lag);
    return span < LONGEST_SPAN ? new Shop(scheduling, origin) : undefined;
  }

  private constructor(
    readonly scheduling: Scheduling,
    origin: number,
  ) {
    const { tasks, machines } = scheduling;
    const firstModes = tasks.map(({ modes }) =>
      modes.slice(0, Math.min(...modes.map(({ calendar }) => calendar?.sequel ?? modes.length))),
    );
    const modes = firstModes.flat();
    this.size = tasks.length;
    this.origin = origin;
    this.paths = new Paths(scheduling);
    this.firstMode = new Int32Array(tasks.length + 1);
    firstModes.forEach(({ length }, index) => {
      this.firstMode[index + 1] = this.firstMode[index] + length;
    });
    this.machineOf = Int32Array.from(modes, (mode) => mode.machines[0] ?? -1);
    this.durationOf = Int32Array.from(modes, (mode) => mode.duration);
    this.hasSetups = machines.some(({ setup, firstSetup }) => setup || firstSetup);
  }

  /** The least time from the end of `before` to the start of `after`. Either may be none, which ends at 0. */
  gap(machine: number, before: number, after: number): number {
    const { size } = this;
    if (!this.hasSetups) return before === size || after === size ? NEVER : 0;
    if (after === size || machine < 0) return NEVER;
    const { setup, firstSetup } = this.scheduling.machines[machine];
    if (before !== size) return setup ? setup(before, after) | 0 : 0;
    return firstSetup ? Math.max(NEVER, firstSetup(after) - this.origin) | 0 : NEVER;
  }
}

/** `Math.max` without a branch, which the processor could not predict. */
export function later(a: number, b: number): number {
  const lead = (a - b) | 0;
  return (a - (lead & (lead >> 31))) | 0;
}
