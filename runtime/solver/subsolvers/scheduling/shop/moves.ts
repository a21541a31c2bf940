import type { Random } from "../../../core/random.ts";
import type { EndCost } from "../../../structure/scheduling/scheduling.ts";
import { hasResidual } from "../core/evaluator.ts";
import type { DisjunctiveGraph } from "./disjunctive-graph.ts";
import type { LongestPaths } from "./longest-paths.ts";

const SWAP_SHARE = 0.7;
const FOLLOWED_SHARE = 0.5;
/** The share of a duration by which a task may be held up before it is worth passing another. */
const TOLERANCE = 0.15;
const MOST_FOLLOWERS = 10;
const TRIES_FOR_A_COSTLY_END = 8;

/** Random moves that can be undone, mostly of tasks on the longest path to an end that costs something. */
export class Moves {
  private readonly path: Int32Array;
  /** The share of moves that take any task, since more than the ends may matter. */
  private readonly uniformShare: number;
  /** For each part of the latest move: the task, its old mode, and the task that it came after. */
  private readonly journal: number[] = [];

  constructor(
    private readonly graph: DisjunctiveGraph,
    private readonly random: Random,
  ) {
    const { size, scheduling } = graph.shop;
    const hasModeCosts = scheduling.tasks.some(({ modes }) => modes.some(({ costs }) => costs.some(Boolean)));
    this.path = new Int32Array(size);
    this.uniformShare = hasModeCosts || hasResidual(scheduling) ? 0.5 : 0.1;
  }

  /** Tries a move for the objective of that rank, or for a deadline if one `mayBeLate`. */
  move(rank: number, mayBeLate: boolean): boolean {
    const { graph, random, path } = this;
    const { size, firstMode } = graph.shop;
    graph.updateHeads();
    this.journal.length = 0;
    let end = mayBeLate && random.chance(0.7) ? this.lateTask() : size;
    if (end === size) end = this.costlyEnd(rank);
    const count = end === size || random.chance(this.uniformShare) ? 0 : this.traceBack(end);
    const place = random.below(count);
    const task = count > 0 ? path[place] : random.below(size);
    const modeCount = firstMode[task + 1] - firstMode[task];
    if (modeCount > 1 && random.chance(0.5)) {
      const mode = firstMode[task] + random.below(modeCount - 1);
      return this.reassign(task, mode < graph.modes[task] ? mode : mode + 1);
    }
    const previous = graph.heads.neighbour[task];
    const steps = random.chance(SWAP_SHARE)
      ? 1
      : Math.floor(2 * (1 + size / graph.firsts.length) ** (0.7 * random.next()));
    if (random.chance(0.5)) return this.shift(task, steps, graph.heads);
    return this.shift(count > 0 && previous < size ? previous : task, steps, graph.tails);
  }

  undo(): void {
    const { journal } = this;
    for (let at = journal.length - 3; at >= 0; at -= 3)
      this.graph.move(journal[at], journal[at + 1], journal[at + 2]);
  }

  private apply(task: number, mode: number, after: number): boolean {
    const { graph } = this;
    const oldMode = graph.modes[task];
    const oldAfter = graph.heads.neighbour[task];
    if (!graph.move(task, mode, after)) return false;
    this.journal.push(task, oldMode, oldAfter);
    return true;
  }

  /**
   * Moves a task past some others, towards where a side's paths begin. Sometimes the rest of its job follows
   * it, since a task that jumps one queue gains little if its job waits in the next.
   */
  private shift(task: number, steps: number, side: LongestPaths): boolean {
    const { graph, random } = this;
    const { heads, tails, durations, shop } = graph;
    let passed = task;
    for (let left = steps; left > 0 && side.neighbour[passed] < shop.size; left--)
      passed = side.neighbour[passed];
    if (passed === task || !this.pass(task, passed, side)) return false;
    if (!random.chance(FOLLOWED_SHARE)) return true;
    let next = tails.other[task];
    for (let count = 0; count < MOST_FOLLOWERS && next < shop.size; count++, next = tails.other[next]) {
      graph.updateHeads();
      const ready = heads.approach[next];
      passed = next;
      for (let other = side.neighbour[next]; other < shop.size; other = side.neighbour[other]) {
        // The heads' side passes what runs mostly after the task is ready; the tails' side what could run before.
        const isPassed =
          side === heads
            ? graph.startOf(other) + TOLERANCE * durations[other] > ready
            : heads.approach[other] + TOLERANCE * durations[next] < ready;
        if (!isPassed) break;
        passed = other;
      }
      if (passed !== next) this.pass(next, passed, side);
    }
    return true;
  }

  private pass(task: number, passed: number, side: LongestPaths): boolean {
    return this.apply(task, this.graph.modes[task], side.step > 0 ? side.neighbour[passed] : passed);
  }

  /** Inserts a task at some time between when it is ready and when it ends now. */
  private reassign(task: number, mode: number): boolean {
    const { graph, random } = this;
    const { heads, tails, shop } = graph;
    const machine = shop.machineOf[mode];
    const ready = heads.approach[task];
    const time = ready + (random.chance(0.2) ? 3 : 1) * random.next() * (heads.reach[task] - ready + 1);
    let after = shop.size;
    let next = machine < 0 ? shop.size : graph.firsts[machine];
    for (
      ;
      next < shop.size && heads.reach[next] - graph.durations[next] / 2 < time;
      next = tails.neighbour[next]
    ) {
      if (next !== task) after = next;
    }
    return this.apply(task, mode, after);
  }

  private lateTask(): number {
    const { size, origin, scheduling } = this.graph.shop;
    let [chosen, count] = [size, 0];
    for (let task = 0; task < size; task++) {
      const isLate = origin + this.graph.heads.reach[task] > scheduling.tasks[task].deadline;
      if (isLate && this.random.below(++count) === 0) chosen = task;
    }
    return chosen;
  }

  private costlyEnd(rank: number): number {
    const { size, scheduling } = this.graph.shop;
    const endCosts = scheduling.objectives[rank]?.endCosts ?? [];
    let task = size;
    for (
      let tries = 0;
      task === size && tries < Math.min(TRIES_FOR_A_COSTLY_END, 2 * endCosts.length);
      tries++
    ) {
      task = this.latestOf(this.random.pick(endCosts));
    }
    return task;
  }

  /** The task that sets a cost, or none if its floor does. */
  private latestOf({ floor, ends }: EndCost): number {
    const { heads, shop } = this.graph;
    let [chosen, latest] = [shop.size, floor - shop.origin];
    for (const { task, offset } of ends) {
      if (heads.reach[task] + offset <= latest) continue;
      chosen = task;
      latest = heads.reach[task] + offset;
    }
    return chosen;
  }

  /** Fills `path` with the tasks that can shorten a longest path to `end`, and returns their number. */
  private traceBack(end: number): number {
    const { graph, path } = this;
    const { size, firstMode } = graph.shop;
    const { reach, neighbour, gap, other, nextArc, lag } = graph.heads;
    let count = 0;
    for (let task = end; task < size; ) {
      const start = graph.startOf(task);
      const waits = neighbour[task] < size && reach[neighbour[task]] + gap[task] === start;
      if (waits || firstMode[task + 1] - firstMode[task] > 1) path[count++] = task;
      let cause = waits ? neighbour[task] : size;
      for (let arc = task; arc >= 0 && cause === size; arc = nextArc[arc]) {
        if (reach[other[arc]] + lag[arc] === start) cause = other[arc];
      }
      task = cause;
    }
    return count;
  }
}
