import type { EndCost } from "../../../structure/scheduling/scheduling.ts";
import type { DisjunctiveGraph } from "./disjunctive-graph.ts";
import { LONGEST_SPAN, later, NEVER } from "./shop.ts";

/**
 * The longest path through a shop, which stands for its makespan and its deadlines together. A task leaves
 * for the sink `target - deadline` after its end, so a schedule meets the target only if it keeps them all.
 */
export class Sink {
  /** The tasks at which a longest path may begin. */
  readonly sources: Int32Array;
  /** By task: what the makespan adds to its end, the most being 0. */
  private readonly offsets: Float64Array;
  private target = LONGEST_SPAN;

  constructor(
    private readonly graph: DisjunctiveGraph,
    { ends }: EndCost,
  ) {
    const { size, hasSetups, scheduling, paths } = graph.shop;
    const most = ends.reduce((greatest, { offset }) => Math.max(greatest, offset), Number.NEGATIVE_INFINITY);
    this.offsets = new Float64Array(size).fill(-2 * LONGEST_SPAN);
    for (const { task, offset } of ends)
      this.offsets[task] = Math.max(this.offsets[task], Math.round(offset - most));
    const isDominated = new Uint8Array(size);
    for (const { before, after, lag, isFromEnd } of scheduling.precedences) {
      const earliest = paths.heads[before] + lag + (isFromEnd ? paths.shortest[before] : 0);
      if (earliest >= scheduling.tasks[after].release) isDominated[after] = 1;
    }
    this.sources = Int32Array.from(isDominated.keys()).filter((task) => hasSetups || !isDominated[task]);
    this.aim();
  }

  /** Brings the heads and the tails up to date, and returns the length of the longest path. */
  measure(): number {
    const { graph, sources } = this;
    graph.updateHeads();
    graph.updateTails();
    let longest = NEVER;
    for (let index = 0; index < sources.length; index++)
      longest = later(longest, this.through(sources[index]));
    return longest;
  }

  through(task: number): number {
    return this.graph.startOf(task) + this.graph.tails.reach[task];
  }

  /** If the current schedule, whose longest path is given, meets the target: asks for a shorter one. */
  tighten(length: number): boolean {
    if (length > this.target) return false;
    const { offsets } = this;
    const { reach } = this.graph.heads;
    let makespan = NEVER;
    for (let task = 0; task < offsets.length; task++)
      makespan = Math.max(makespan, reach[task] + offsets[task]);
    this.target = makespan - 1;
    this.aim();
    return true;
  }

  private aim(): void {
    const { origin, scheduling } = this.graph.shop;
    const slackOf = (task: number): number => Math.max(0, scheduling.tasks[task].deadline - origin);
    this.graph.setExits(this.offsets.map((offset, task) => Math.max(offset, this.target - slackOf(task))));
  }
}
