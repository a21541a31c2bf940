export const LEFT_OUT = -1;
/** In place of a mode: generation takes the one that ends first. */
export const QUICKEST = -2;
export const NO_DELAY = Number.NEGATIVE_INFINITY;

/** What the search varies, and what generation makes of it. */
export class Candidate {
  /** All tasks, each after its predecessors. */
  readonly list: Int32Array;
  /** By task: a mode, `LEFT_OUT` or `QUICKEST`. */
  readonly wishes: Int32Array;
  /** By task: a time before which it may not start. */
  readonly notBefore: Float64Array;
  /** A shift to the right cannot see the residual, so it may do harm. */
  shiftsRight = true;

  readonly modes: Int32Array;
  /** Before any shift to the right. */
  readonly starts: Float64Array;
  readonly costs: number[];

  constructor(taskCount: number, objectiveCount: number) {
    this.list = new Int32Array(taskCount);
    this.wishes = new Int32Array(taskCount);
    this.notBefore = new Float64Array(taskCount).fill(NO_DELAY);
    this.modes = new Int32Array(taskCount);
    this.starts = new Float64Array(taskCount);
    this.costs = Array(objectiveCount + 1).fill(Number.POSITIVE_INFINITY);
  }

  /** Copies what a move starts from. */
  inherit(other: Candidate): void {
    this.list.set(other.list);
    this.wishes.set(other.wishes);
    this.notBefore.set(other.notBefore);
    this.shiftsRight = other.shiftsRight;
  }

  differsAt(position: number, other: Candidate): boolean {
    const task = this.list[position];
    return (
      task !== other.list[position] ||
      this.wishes[task] !== other.wishes[task] ||
      this.notBefore[task] !== other.notBefore[task]
    );
  }
}
