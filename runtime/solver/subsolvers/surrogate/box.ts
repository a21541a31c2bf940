import { Kind } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import type { Random } from "../../core/random.ts";

/** A value for each decision. */
export type Point = readonly number[];

/** Bounds on the decisions, which are its axes. */
export class Box {
  /** Those with room to move. */
  readonly axes: readonly number[];

  private constructor(
    readonly lower: Point,
    readonly upper: Point,
    readonly isWhole: readonly boolean[],
  ) {
    this.axes = [...lower.keys()].filter((axis) => lower[axis] < upper[axis]);
  }

  static of({ graph, decisions }: Problem): Box {
    return new Box(
      decisions.map((node) => graph.boundsOf(node)[0]),
      decisions.map((node) => graph.boundsOf(node)[1]),
      decisions.map((node) => graph.typeOf(node) !== Kind.Float),
    );
  }

  width(axis: number): number {
    return Math.min(Number.MAX_VALUE, this.upper[axis] - this.lower[axis]);
  }

  /** The nearest value that the axis allows. */
  admit(axis: number, value: number): number {
    const rounded = this.isWhole[axis] ? Math.round(value) + 0 : value;
    return rounded > this.lower[axis] ? Math.min(rounded, this.upper[axis]) : this.lower[axis];
  }

  /** The value that a share of the axis's values lie below. */
  at(axis: number, share: number): number {
    const margin = this.isWhole[axis] ? 0.5 : 0;
    return this.admit(axis, (1 - share) * (this.lower[axis] - margin) + share * (this.upper[axis] + margin));
  }

  /** The part within a share of each marked axis's width from a point. Unless that is 0, an int can move by 1. */
  around(centre: Point, radius: number, marked: readonly boolean[]): Box {
    const edge = (side: number): Point =>
      centre.map((value, axis) => {
        const reach = marked[axis] ? radius * this.width(axis) : Infinity;
        return this.admit(axis, value + side * (this.isWhole[axis] ? Math.ceil(reach) : reach));
      });
    return new Box(edge(-1), edge(1), this.isWhole);
  }

  /** In widths, over the marked axes. */
  distance(a: Point, b: Point, marked: readonly boolean[]): number {
    let total = 0;
    for (const axis of this.axes) if (marked[axis]) total += ((a[axis] - b[axis]) / this.width(axis)) ** 2;
    return Math.sqrt(total);
  }

  between(from: Point, to: Point, share: number): Point {
    return from.map((value, axis) => this.admit(axis, value + share * (to[axis] - value)));
  }

  /** Points that take each of `count` slices of each axis once. */
  latinHypercube(count: number, random: Random): Point[] {
    const slices = this.lower.map(() => random.shuffle([...Array(count).keys()]));
    return Array.from({ length: count }, (_, index) =>
      slices.map((order, axis) => this.at(axis, (order[index] + random.next()) / count)),
    );
  }

  /** Moves one, some or all axes by up to a share of their widths. */
  perturb(point: Point, share: number, random: Random): Point {
    const moved = point.slice();
    const count = Math.round(this.axes.length ** random.next());
    for (let move = 0; move < count; move++) {
      const axis = random.pick(this.axes);
      const step = (random.next() - random.next()) * share * this.width(axis);
      const length = this.isWhole[axis] ? Math.ceil(Math.abs(step)) : Math.abs(step);
      const forwards = this.admit(axis, point[axis] + Math.sign(step) * length);
      moved[axis] =
        forwards === point[axis] ? this.admit(axis, forwards - Math.sign(step) * length) : forwards;
    }
    return moved;
  }
}
