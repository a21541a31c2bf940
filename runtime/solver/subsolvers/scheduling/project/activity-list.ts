export const LEFT_OUT = -1;
/** In place of a mode: generation takes the one that ends first. */
export const QUICKEST = -2;
export const NO_DELAY = Number.NEGATIVE_INFINITY;

/** An activity list with modes and delays, and the starts and costs that it decodes to. */
export class ActivityList {
  /** The activity list: all tasks, each after its predecessors. */
  readonly list: Int32Array;
  readonly modes: Int32Array;
  /** By task: a time before which it may not start. */
  readonly notBefore: Float64Array;
  readonly starts: Float64Array;
  readonly costs: number[];

  constructor(taskCount: number, objectiveCount: number) {
    this.list = new Int32Array(taskCount);
    this.modes = new Int32Array(taskCount);
    this.notBefore = new Float64Array(taskCount).fill(NO_DELAY);
    this.starts = new Float64Array(taskCount);
    this.costs = Array(objectiveCount + 1).fill(Number.POSITIVE_INFINITY);
  }

  copy(other: ActivityList): void {
    this.list.set(other.list);
    this.modes.set(other.modes);
    this.notBefore.set(other.notBefore);
    this.starts.set(other.starts);
    this.setCosts(other.costs);
  }

  setCosts(costs: readonly number[]): void {
    for (let rank = 0; rank < costs.length; rank++) this.costs[rank] = costs[rank];
  }
}
