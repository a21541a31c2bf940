/** Tasks, orders and resources: what recognition hands to the schedule searches. All times are ints. */
import type { Node } from "../../../model/index.ts";
import type { Assignment } from "../../core/problem.ts";
import type { Periods } from "./periods.ts";

/** One way to carry out a task. */
export interface Mode {
  readonly duration: number;
  /** The one-at-a-time resources that it occupies; mostly one. */
  readonly machines: readonly number[];
  readonly demands: readonly { readonly resource: number; readonly amount: number }[];
  /** By objective: what choosing it adds. */
  readonly costs: readonly number[];
  /** Only where the task's window and breaks do not say it all. */
  readonly calendar?: Calendar;
}

/** When a mode may start. */
export interface Calendar {
  /** Each of these periods ends. */
  readonly barredStarts: Periods;
  readonly lastStart: number;
  /** Where the duration depends on the start: the mode that takes over after `lastStart`. It has a later index. */
  readonly sequel?: number;
}

export interface Task {
  readonly modes: readonly Mode[];
  readonly release: number;
  /** The latest end. */
  readonly deadline: number;
  /** It may be left out, which frees it from its precedences. */
  readonly isOptional: boolean;
  /** Ascending, disjoint `[from, to)` periods that it may not overlap, as from a calendar. */
  readonly breaks: Periods;
  /** It keeps its machines beyond its end, until the start of this task, which it precedes. */
  readonly blocksUntil?: number;
}

/** `start[after] >= (isFromEnd ? end : start)[before] + lag`. The precedences have no cycle. */
export interface Precedence {
  readonly before: number;
  readonly after: number;
  readonly lag: number;
  readonly isFromEnd: boolean;
}

/**
 * `start[second] - start[first] >= forward`, or else `start[first] - start[second] >= backward`, while both are
 * present. The tables have a row for each mode of `first`, and a column for each of `second`. A lag, minimum or
 * maximum, has Infinity in one of them, and modes that are free of each other have -Infinity.
 */
export interface Distance {
  readonly first: number;
  readonly second: number;
  readonly forward: readonly number[];
  readonly backward: readonly number[];
}

export interface Machine {
  /** The least time between the end of one task and the start of the next, if there is any. */
  readonly setup: ((before: number, after: number) => number) | undefined;
  /** The earliest start of a task that comes first. */
  readonly firstSetup: ((task: number) => number) | undefined;
}

/** A resource that tasks share. Its capacity is `capacities[k]` from `changes[k]` on; `changes[0]` is -Infinity. */
export interface Resource {
  readonly changes: readonly number[];
  readonly capacities: readonly number[];
}

/**
 * `weight × max(floor, end[task] + offset, ...)` over its present tasks, with a positive weight: a makespan,
 * a completion time or a tardiness.
 */
export interface EndCost {
  readonly weight: number;
  readonly floor: number;
  readonly ends: readonly { readonly task: number; readonly offset: number }[];
  /** A function that never falls, to apply to the maximum. The weight is then 1. */
  readonly curve?: (latest: number) => number;
}

/** Any other cost of one task while it is present, such as earliness. */
export interface StartCost {
  readonly task: number;
  /** No start and no mode costs less. */
  readonly least: number;
  at(mode: number, start: number): number;
}

export interface Objective {
  readonly offset: number;
  readonly endCosts: readonly EndCost[];
  readonly startCosts: readonly StartCost[];
  /** The weighted nodes that were not recognised. They may favour starting late. */
  readonly residual: readonly (readonly [node: Node, weight: number])[];
}

export interface Schedule {
  /** By task: the index of its mode, or -1 when it is left out. */
  readonly modes: Int32Array;
  readonly starts: Float64Array;
  /** By machine: its tasks in order. */
  readonly sequences: readonly ArrayLike<number>[];
}

export interface Scheduling {
  readonly tasks: readonly Task[];
  readonly precedences: readonly Precedence[];
  /** What precedences and machines cannot say of two tasks. */
  readonly distances: readonly Distance[];
  readonly machines: readonly Machine[];
  readonly resources: readonly Resource[];
  readonly objectives: readonly Objective[];
  /** The nodes of `problem.violations` that were not recognised. They need a `Network`. */
  readonly residualViolations: readonly Node[];
  /** The decisions that a schedule does not determine. */
  readonly otherDecisions: readonly Node[];
  /** Some solutions of the problem have no schedule, so bounds on schedules prove nothing. */
  readonly isNarrowed: boolean;
  /** Some free length is held at its least, though the model may reward a longer one. */
  readonly cutsLengths: boolean;

  /** The problem's decisions for a schedule, the other decisions being as in `base`. */
  assignmentOf(schedule: Schedule, base: Assignment): Assignment;
  /** The modes, starts and orders in an assignment, which need not be feasible. */
  scheduleOf(assignment: Assignment): Schedule;
}
