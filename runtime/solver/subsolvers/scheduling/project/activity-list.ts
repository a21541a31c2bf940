export const LEFT_OUT = -1;
/** In place of a mode: generation takes the one that ends first. */
export const QUICKEST = -2;

/** An activity list with modes, and the starts and costs that it decodes to. */
export class ActivityList {
  /** The activity list: all tasks, each after its predecessors. */
  readonly list: Int32Array;
  readonly modes: Int32Array;
  readonly starts: Float64Array;
  readonly costs: number[];

  constructor(taskCount: number, objectiveCount: number) {
    this.list = new Int32Array(taskCount);
    this.modes = new Int32Array(taskCount);
    this.starts = new Float64Array(taskCount);
    this.costs = Array(objectiveCount + 1).fill(Number.POSITIVE_INFINITY);
  }

  copy(other: ActivityList): void {
    this.list.set(other.list);
    this.modes.set(other.modes);
    this.starts.set(other.starts);
    this.setCosts(other.costs);
  }

  setCosts(costs: readonly number[]): void {
    for (let rank = 0; rank < costs.length; rank++) this.costs[rank] = costs[rank];
  }
}
