import type { EndCost, Objective, StartCost } from "../../../structure/scheduling/scheduling.ts";
import type { Layout } from "./layout.ts";

/** The part of one objective that each task settles alone. */
export class TaskCosts {
  /** The costs of several ends, which are not among them. */
  readonly shared: EndCost[] = [];
  readonly startCosts: (StartCost | undefined)[];
  private readonly endCosts: EndCost[][];

  constructor(
    private readonly layout: Layout,
    objective: Objective | undefined,
  ) {
    this.endCosts = layout.taskModes.map(() => []);
    this.startCosts = layout.taskModes.map(() => undefined);
    for (const cost of objective?.endCosts ?? [])
      (cost.ends.length === 1 && !cost.curve ? this.endCosts[cost.ends[0].task] : this.shared).push(cost);
    for (const cost of objective?.startCosts ?? []) this.startCosts[cost.task] = cost;
  }

  has(task: number): boolean {
    return this.endCosts[task].length > 0 || this.startCosts[task] !== undefined;
  }

  at(task: number, mode: number, start: number): number {
    const endCosts = this.endCosts[task];
    const end = start + this.layout.taskModes[task][mode].duration;
    let total = this.startCosts[task]?.at(mode, start) ?? 0;
    for (let k = 0; k < endCosts.length; k++) {
      const { weight, floor, ends } = endCosts[k];
      total += weight * Math.max(floor, end + ends[0].offset);
    }
    return total;
  }

  /** The first start from `from` on at which the task's cost stops falling, if that cost is convex. */
  idealStart(task: number, mode: number, from: number): number {
    const last = this.layout.scheduling.tasks[task].deadline - this.layout.taskModes[task][mode].duration;
    return from + descent(last - from, (delay) => this.at(task, mode, from + delay));
  }
}

/** The least int from 0 to `most` at which a convex function stops falling. */
export function descent(most: number, costAt: (point: number) => number): number {
  const falls = (point: number): boolean => costAt(point + 1) < costAt(point);
  let [low, high] = [0, 0];
  for (; high < most && falls(high); high = Math.min(most, 2 * high + 1)) low = high + 1;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (falls(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
