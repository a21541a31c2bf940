/** The tasks that moves take together. Each function gives, by task, all of its group, in a given order. */

import type { Scheduling } from "../../../structure/scheduling/scheduling.ts";

type Tie = readonly [one: number, other: number];

function groupsOf(order: Int32Array, ties: readonly Tie[]): number[][] {
  const parents = order.map((_, task) => task);
  const rootOf = (task: number): number => {
    let root = task;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  for (const [one, other] of ties) parents[rootOf(one)] = rootOf(other);
  const members = Array.from(order, (): number[] => []);
  for (const task of order) members[rootOf(task)].push(task);
  return members.map((_, task) => members[rootOf(task)]);
}

/** What precedences connect. */
export function jobsOf({ precedences }: Scheduling, order: Int32Array): number[][] {
  return groupsOf(
    order,
    precedences.map(({ before, after }) => [before, after]),
  );
}

/** Tasks with no slack between them, as under a no-wait rule, and those that block a machine for each other. */
export function trainsOf({ tasks, precedences, distances }: Scheduling, order: Int32Array): number[][] {
  const lags = new Map(precedences.map((arc) => [arc.before * tasks.length + arc.after, arc]));
  const isRigid = (before: number, after: number, longest: number): boolean => {
    const arc = lags.get(before * tasks.length + after);
    return arc !== undefined && longest <= arc.lag + (arc.isFromEnd ? tasks[before].modes[0].duration : 0);
  };
  const ties = tasks.flatMap(({ blocksUntil }, task): Tie[] =>
    blocksUntil === undefined ? [] : [[task, blocksUntil]],
  );
  for (const { first, second, forward, backward } of distances) {
    const isTied =
      (forward[0] === Infinity && isRigid(first, second, -backward[0])) ||
      (backward[0] === Infinity && isRigid(second, first, -forward[0]));
    if (isTied) ties.push([first, second]);
  }
  return groupsOf(order, ties);
}

/** What lags connect. */
export function laggedOf({ distances }: Scheduling, order: Int32Array): number[][] {
  const lags = distances.filter(({ forward, backward }) => Math.max(forward[0], backward[0]) === Infinity);
  return groupsOf(
    order,
    lags.map(({ first, second }) => [first, second]),
  );
}
