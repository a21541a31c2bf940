import type { Scheduling } from "../../../structure/scheduling/scheduling.ts";
import type { Arcs } from "./arcs.ts";

/** By task: the latest start that would cost nothing and miss no deadline if resources had no limit. */
export function latestStarts(
  { tasks, objectives }: Scheduling,
  order: Int32Array,
  predecessors: Arcs,
  successors: Arcs,
): Float64Array {
  const durations = new Float64Array(tasks.length + 1);
  const ends = new Float64Array(tasks.length);
  for (const task of order) {
    const { modes, release } = tasks[task];
    durations[task] = modes.reduce((least, mode) => Math.min(least, mode.duration), modes[0]?.duration ?? 0);
    ends[task] = predecessors.readyTime(task, release, ends, durations) + durations[task];
  }
  const makespan = ends.reduce((a, b) => Math.max(a, b));
  const dues = new Float64Array(tasks.length).fill(Number.POSITIVE_INFINITY);
  for (const cost of objectives[0]?.endCosts ?? []) {
    const level = cost.ends.reduce(
      (most, { task, offset }) => Math.max(most, ends[task] + offset),
      cost.floor,
    );
    for (const { task, offset } of cost.ends) dues[task] = Math.min(dues[task], level - offset);
  }
  const lastDue = dues.reduce((most, due) => (Number.isFinite(due) ? Math.max(most, due) : most), makespan);
  const mirroredEnds = new Float64Array(tasks.length);
  for (const task of order.slice().reverse()) {
    const due = Math.min(dues[task], tasks[task].deadline, lastDue);
    mirroredEnds[task] = successors.readyTime(task, -due, mirroredEnds, durations) + durations[task];
  }
  return mirroredEnds.map((end) => -end);
}
