/** A scheduling problem as differences between times, and choices between two of them. */

import { type Periods, union } from "../../../structure/scheduling/periods.ts";
import type { Schedule, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import { Arcs } from "../core/arcs.ts";
import { trainsOf } from "../core/groups.ts";

/** Before those between the same two trains are merged. */
const MOST_PAIRS = 100_000;

/** `second - first >= forward`, or else `first - second >= backward`. One that is infinite leaves no choice. */
export interface Disjunction {
  readonly first: number;
  readonly second: number;
  readonly forward: number;
  readonly backward: number;
}

export interface DisjunctiveProblem {
  /** By task: the time that its start follows, and by how much. The tasks of a train share one. */
  readonly timeOf: Int32Array;
  readonly offsetOf: Float64Array;
  readonly timeCount: number;
  readonly disjunctions: readonly Disjunction[];
}

/** Undefined if there are modes, resources, calendars or too many pairs. Set-up times then bind more than neighbours. */
export function disjunctiveProblemOf(scheduling: Scheduling): DisjunctiveProblem | undefined {
  const { tasks, precedences, distances, machines, resources } = scheduling;
  const isFixed = tasks.every(
    ({ modes, isOptional, breaks, blocksUntil }) =>
      modes.length === 1 &&
      !modes[0].calendar &&
      !isOptional &&
      breaks.length === 0 &&
      blocksUntil === undefined,
  );
  if (!isFixed || resources.length > 0 || machines.some(({ firstSetup }) => firstSetup)) return undefined;
  const users = machines.map((): number[] => []);
  tasks.forEach(({ modes }, task) => {
    for (const machine of modes[0].machines) users[machine].push(task);
  });
  if (users.reduce((sum, { length }) => sum + length ** 2 / 2, distances.length) > MOST_PAIRS)
    return undefined;

  const durationOf = (task: number): number => tasks[task].modes[0].duration;
  const gapOn = (machine: number, before: number, after: number): number =>
    durationOf(before) + (machines[machine].setup?.(before, after) ?? 0);
  const stated: Disjunction[] = [
    ...precedences.map(({ before, after, lag, isFromEnd }) => ({
      first: before,
      second: after,
      forward: lag + (isFromEnd ? durationOf(before) : 0),
      backward: Infinity,
    })),
    ...distances.map((each) => ({ ...each, forward: each.forward[0], backward: each.backward[0] })),
    ...users.flatMap((own, machine) =>
      own.flatMap((first, k) =>
        own.slice(k + 1).map((second) => ({
          first,
          second,
          forward: gapOn(machine, first, second),
          backward: gapOn(machine, second, first),
        })),
      ),
    ),
  ];
  const times = timesOf(scheduling);
  const disjunctions = merged(stated, times);
  return disjunctions && { ...times, disjunctions };
}

export function scheduleAt(
  { tasks, machines }: Scheduling,
  { timeOf, offsetOf }: DisjunctiveProblem,
  times: Float64Array,
): Schedule {
  const starts = offsetOf.map((offset, task) => times[timeOf[task]] + offset);
  const sequences = machines.map((): number[] => []);
  for (let task = 0; task < tasks.length; task++)
    for (const machine of tasks[task].modes[0].machines) sequences[machine].push(task);
  sequences.forEach((sequence, machine) => {
    const reachOf = (task: number, next: number): number =>
      tasks[task].modes[0].duration + (machines[machine].setup?.(task, next) ?? 0);
    sequence.sort((a, b) => starts[a] - starts[b] || reachOf(a, b) - reachOf(b, a));
  });
  return { modes: new Int32Array(tasks.length), starts, sequences };
}

type Times = Omit<DisjunctiveProblem, "disjunctions">;

function timesOf(scheduling: Scheduling): Times {
  const { tasks } = scheduling;
  const order = new Arcs(scheduling, true).reverseOrder();
  const predecessors = new Arcs(scheduling, false);
  const trains = trainsOf(scheduling, order);
  const timeOf = new Int32Array(tasks.length);
  const offsetOf = new Float64Array(tasks.length);
  const durations = Float64Array.from([...tasks.map(({ modes }) => modes[0].duration), 0]);
  const ends = new Float64Array(tasks.length).fill(-Infinity);
  let timeCount = 0;
  for (const train of new Set(trains)) {
    for (const task of train) {
      const offset = predecessors.readyTime(task, -Infinity, ends, durations);
      // Where two branches of a train meet, its tasks keep times of their own.
      const follows = offset > -Infinity;
      if (!follows) for (const other of train) ends[other] = -Infinity;
      timeOf[task] = follows ? timeCount - 1 : timeCount++;
      offsetOf[task] = follows ? offset : 0;
      ends[task] = offsetOf[task] + durations[task];
    }
    for (const task of train) ends[task] = -Infinity;
  }
  return { timeOf, offsetOf, timeCount };
}

/** Each forbids a range of the difference of two times. Ranges that meet become one. Undefined if a train clashes with itself. */
function merged(
  stated: readonly Disjunction[],
  { timeOf, offsetOf, timeCount }: Times,
): Disjunction[] | undefined {
  const forbidden = new Map<number, Periods[number][]>();
  for (const { first, second, forward, backward } of stated) {
    const shift = offsetOf[first] - offsetOf[second];
    if (timeOf[first] === timeOf[second]) {
      if (-shift < forward && shift < backward) return undefined;
      continue;
    }
    const isInOrder = timeOf[first] < timeOf[second];
    const key = isInOrder
      ? timeOf[first] * timeCount + timeOf[second]
      : timeOf[second] * timeCount + timeOf[first];
    if (!forbidden.has(key)) forbidden.set(key, []);
    forbidden
      .get(key)
      ?.push(isInOrder ? [1 - backward + shift, forward + shift] : [1 - forward - shift, backward - shift]);
  }
  return [...forbidden].flatMap(([key, ranges]) =>
    union(ranges).map(([from, to]) => ({
      first: Math.floor(key / timeCount),
      second: key % timeCount,
      forward: to,
      backward: 1 - from,
    })),
  );
}
