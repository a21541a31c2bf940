import type { EndCost } from "../../../structure/scheduling/scheduling.ts";
import type { Orders } from "./orders.ts";
import { LONGEST_SPAN, later, NEVER } from "./shop.ts";

/**
 * The longest path through a shop, which stands for its makespan and its deadlines together. A task leaves
 * for the finish `target - deadline` after its end, so a schedule meets the target only if it keeps them all.
 */
export class Finish {
  /** The tasks at which a longest path may begin. */
  readonly starters: Int32Array;
  /** By task: what the makespan adds to its end, the most being 0. */
  private readonly offsets: Float64Array;
  private target = LONGEST_SPAN;

  constructor(
    private readonly orders: Orders,
    { ends }: EndCost,
  ) {
    const { size, hasSetups, scheduling, paths } = orders.shop;
    const most = ends.reduce((greatest, { offset }) => Math.max(greatest, offset), Number.NEGATIVE_INFINITY);
    this.offsets = new Float64Array(size).fill(-2 * LONGEST_SPAN);
    for (const { task, offset } of ends)
      this.offsets[task] = Math.max(this.offsets[task], Math.round(offset - most));
    const isHeldBack = new Uint8Array(size);
    for (const { before, after, lag, isFromEnd } of scheduling.precedences) {
      const earliest = paths.heads[before] + lag + (isFromEnd ? paths.shortest[before] : 0);
      if (earliest >= scheduling.tasks[after].release) isHeldBack[after] = 1;
    }
    this.starters = Int32Array.from(isHeldBack.keys()).filter((task) => hasSetups || !isHeldBack[task]);
    this.aim();
  }

  /** Brings the heads and the tails up to date, and returns the length of the longest path. */
  measure(): number {
    const { orders, starters } = this;
    orders.updateHeads();
    orders.updateTails();
    let longest = NEVER;
    for (let index = 0; index < starters.length; index++)
      longest = later(longest, this.through(starters[index]));
    return longest;
  }

  through(task: number): number {
    return this.orders.startOf(task) + this.orders.tails.reach[task];
  }

  /** If the current schedule, whose longest path is given, meets the target: asks for a shorter one. */
  tighten(length: number): boolean {
    if (length > this.target) return false;
    const { offsets } = this;
    const { reach } = this.orders.heads;
    let makespan = NEVER;
    for (let task = 0; task < offsets.length; task++)
      makespan = Math.max(makespan, reach[task] + offsets[task]);
    this.target = makespan - 1;
    this.aim();
    return true;
  }

  private aim(): void {
    const { origin, scheduling } = this.orders.shop;
    const slackOf = (task: number): number => Math.max(0, scheduling.tasks[task].deadline - origin);
    this.orders.setExits(this.offsets.map((offset, task) => Math.max(offset, this.target - slackOf(task))));
  }
}
