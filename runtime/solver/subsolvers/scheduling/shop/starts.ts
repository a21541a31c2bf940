/** Dispatching rules for a first schedule. */
import { dispatch } from "./dispatch.ts";
import type { Orders } from "./orders.ts";
import type { Shop } from "./shop.ts";

/** Prefers the task that must start soonest to meet the deadlines, and the first objective's floors if `isDue`. */
export function dispatchByUrgency(orders: Orders, isDue: boolean): void {
  const { scheduling, paths } = orders.shop;
  const exits = Float64Array.from(scheduling.tasks, ({ deadline }) => -deadline);
  for (const { floor, ends } of isDue ? (scheduling.objectives[0]?.endCosts ?? []) : []) {
    const due = Number.isFinite(floor) && scheduling.objectives[0].endCosts.length > 1 ? floor : 0;
    for (const { task, offset } of ends) exits[task] = Math.max(exits[task], offset - due);
  }
  dispatch(
    orders,
    paths.tailsTo(exits).map((tail, task) => -tail - paths.shortest[task]),
  );
}

/** Prefers the least work left for the weight that waits on it, which suits sums of completion times. */
export function dispatchByWeight(orders: Orders): void {
  const { size, scheduling, paths } = orders.shop;
  const weights = weightsOf(orders.shop);
  for (let place = size - 1; place >= 0; place--) {
    const task = orders.order[place];
    for (let arc = task; arc >= 0; arc = orders.tails.nextArc[arc]) {
      weights[task] = Math.max(weights[task], weights[orders.tails.other[arc]]);
    }
  }
  const tails = paths.tailsTo(scheduling.tasks.map(() => 0));
  dispatch(
    orders,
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
