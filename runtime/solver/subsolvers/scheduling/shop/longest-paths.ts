import { later, NEVER, type Shop } from "./shop.ts";

/**
 * Longest paths in one direction of time: from the beginning to each task, or from the sink back to it.
 * "Behind" is towards where the paths begin. The two sides mirror each other, so each move is written once.
 */
export class LongestPaths {
  /** By task: the longest path up to and including it. For heads, this is its end. */
  readonly reach: Int32Array;
  /** The longest path up to it that does not arrive along its machine. */
  readonly approach: Int32Array;
  /** Its release, or the time from its end to the sink. */
  readonly base: Int32Array;
  /** The task behind it on its machine, and the set-up time between the two. */
  readonly neighbour: Int32Array;
  readonly gap: Int32Array;
  /** By precedence arc: the task behind. Arc `t` is the first of task `t`, and `nextArc` leads to its others. */
  readonly other: Int32Array;
  readonly nextArc: Int32Array;
  /** From one task's end to the other's start. */
  readonly lag: Int32Array;
  /** By precedence. */
  readonly arcOf: Int32Array;

  constructor(
    { size, scheduling: { precedences } }: Shop,
    /** The direction in which paths run through the topological order. */
    readonly step: 1 | -1,
  ) {
    this.reach = new Int32Array(size + 1);
    this.approach = new Int32Array(size + 1);
    this.base = new Int32Array(size);
    this.neighbour = new Int32Array(size + 1).fill(size);
    this.gap = new Int32Array(size + 1).fill(NEVER);
    this.other = new Int32Array(size + precedences.length).fill(size);
    this.nextArc = new Int32Array(this.other.length).fill(-1);
    this.lag = new Int32Array(this.other.length).fill(NEVER);
    let spare = size;
    this.arcOf = Int32Array.from(precedences, ({ before, after, lag }) => {
      const task = step > 0 ? after : before;
      const arc = this.other[task] === size ? task : spare++;
      if (arc !== task) {
        this.nextArc[arc] = this.nextArc[task];
        this.nextArc[task] = arc;
      }
      this.other[arc] = step > 0 ? before : after;
      this.lag[arc] = lag;
      return arc;
    });
  }

  /** Recomputes the paths of the tasks from a place in the topological order onwards. */
  update(order: Int32Array, durations: Int32Array, from: number): void {
    const { reach, approach, base, neighbour, gap, other, nextArc, lag, step } = this;
    const end = step > 0 ? order.length : -1;
    for (let place = from; place !== end; place += step) {
      const task = order[place];
      let time = later(base[task], reach[other[task]] + lag[task]);
      for (let arc = nextArc[task]; arc >= 0; arc = nextArc[arc])
        time = later(time, reach[other[arc]] + lag[arc]);
      approach[task] = time;
      reach[task] = later(time, reach[neighbour[task]] + gap[task]) + durations[task];
    }
  }
}
