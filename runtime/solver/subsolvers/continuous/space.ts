import type { Node } from "../../../model/index.ts";
import type { Session } from "../../core/subsolver.ts";
import type { Network } from "../../evaluation/index.ts";

/** A computation that yields whenever the subsolver's turn ends. */
export type Pausable<Result = void> = Generator<void, Result, void>;

/** Some floats of a network as the coordinates of a box. Each evaluation is one iteration of the search. */
export class Space {
  readonly size: number;
  readonly cells: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;

  constructor(
    readonly network: Network,
    readonly session: Session,
    readonly nodes: readonly Node[],
  ) {
    const { graph, bounds } = network.problem;
    const ranges = nodes.map((node) =>
      graph.isDecision(node) ? graph.boundsOf(node) : [bounds.lower[node], bounds.upper[node]],
    );
    this.size = nodes.length;
    this.cells = Int32Array.from(nodes, (node) => network.cellOf[node]);
    this.lower = Float64Array.from(ranges, ([lower]) => lower);
    this.upper = Float64Array.from(ranges, ([, upper]) => upper);
  }

  point(): Float64Array {
    return Float64Array.from(this.cells, (cell) => this.network.values[cell]);
  }

  read(node: Node): number {
    return this.network.values[this.network.cellOf[node]];
  }

  clamp(axis: number, value: number): number {
    return value > this.lower[axis] ? Math.min(value, this.upper[axis]) : this.lower[axis];
  }

  /** The length of a large step from a value. Bounds say little, since they are often just "wide enough". */
  magnitude(axis: number, value: number): number {
    const width = this.upper[axis] - this.lower[axis];
    return Math.min(width, Math.max(1, Math.abs(value))) || 1;
  }

  /** Coordinates beyond `size` are ignored. */
  place(point: Float64Array): void {
    const { network, cells } = this;
    for (let axis = 0; axis < cells.length; axis++) network.set(cells[axis], point[axis]);
    network.propagate();
    network.commit();
  }
}
