export const LEFT_OUT = -1;
/** In place of a mode: generation takes the one that ends first. */
export const QUICKEST = -2;
export const NO_HOLD = Number.NEGATIVE_INFINITY;

/** What the searches vary, and the starts and costs that followed from it. */
export class Plan {
  /** The activity list: all tasks, each after its predecessors. */
  readonly list: Int32Array;
  readonly modes: Int32Array;
  /** By task: a time before which it is held back. */
  readonly holds: Float64Array;
  readonly starts: Float64Array;
  readonly costs: number[];

  constructor(taskCount: number, objectiveCount: number) {
    this.list = new Int32Array(taskCount);
    this.modes = new Int32Array(taskCount);
    this.holds = new Float64Array(taskCount).fill(NO_HOLD);
    this.starts = new Float64Array(taskCount);
    this.costs = Array(objectiveCount + 1).fill(Number.POSITIVE_INFINITY);
  }

  copy(other: Plan): void {
    this.list.set(other.list);
    this.modes.set(other.modes);
    this.holds.set(other.holds);
    this.starts.set(other.starts);
    this.setCosts(other.costs);
  }

  setCosts(costs: readonly number[]): void {
    for (let rank = 0; rank < costs.length; rank++) this.costs[rank] = costs[rank];
  }
}
