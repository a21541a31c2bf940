/** Dispatching rules for a first schedule. */

import type { DisjunctiveGraph } from "./disjunctive-graph.ts";
import { dispatch } from "./dispatch.ts";
import type { Shop } from "./shop.ts";

/** Prefers the task that must start soonest to meet the deadlines, and the first objective's floors if `isDue`. */
export function dispatchByUrgency(graph: DisjunctiveGraph, isDue: boolean): void {
  const { scheduling, paths } = graph.shop;
  const exits = Float64Array.from(scheduling.tasks, ({ deadline }) => -deadline);
  for (const { floor, ends } of isDue ? (scheduling.objectives[0]?.endCosts ?? []) : []) {
    const due = Number.isFinite(floor) && scheduling.objectives[0].endCosts.length > 1 ? floor : 0;
    for (const { task, offset } of ends) exits[task] = Math.max(exits[task], offset - due);
  }
  dispatch(
    graph,
    paths.tailsTo(exits).map((tail, task) => -tail - paths.shortest[task]),
  );
}

/** Prefers the least work left for the weight that waits on it, which suits sums of completion times. */
export function dispatchByWeight(graph: DisjunctiveGraph): void {
  const { size, scheduling, paths } = graph.shop;
  const weights = weightsOf(graph.shop);
  for (let place = size - 1; place >= 0; place--) {
    const task = graph.order[place];
    for (let arc = task; arc >= 0; arc = graph.tails.nextArc[arc]) {
      weights[task] = Math.max(weights[task], weights[graph.tails.other[arc]]);
    }
  }
  const tails = paths.tailsTo(scheduling.tasks.map(() => 0));
  dispatch(
    graph,
    tails.map((tail, task) => (tail + paths.shortest[task] + 1) / weights[task]),
  );
}

function weightsOf({ size, scheduling }: Shop): Float64Array {
  const weights = new Float64Array(size + 1);
  for (const { weight, ends } of scheduling.objectives[0]?.endCosts ?? []) {
    for (const { task } of ends) weights[task] += weight / ends.length;
  }
  return weights;
}
