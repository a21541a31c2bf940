import { Op } from "./core/op.ts";
import { Kind } from "./core/types.ts";
import type { Graph, Node } from "./graph.ts";

/** The neighbouring double above (1) or below (-1). */
const beside = (value: number, side: number): number => value + side * 0.6 * Number.EPSILON * Math.abs(value);

/** `a < c` is `a <= d`, with `d` the double below `c`, and so on. */
const RESTATED: Partial<Record<Op, readonly [op: Op, side: number]>> = {
  [Op.Lt]: [Op.Leq, -1],
  [Op.Geq]: [Op.Gt, -1],
  [Op.Leq]: [Op.Lt, 1],
  [Op.Gt]: [Op.Geq, 1],
};

/** The constants beyond 2^53 that a model was given. It holds each as the nearest double. */
export class WideInts {
  /** Two of them are too close for the model to tell them apart. */
  areAmbiguous = false;
  private readonly byDouble = new Map<number, bigint>();

  get isEmpty(): boolean {
    return this.byDouble.size === 0;
  }

  add(integer: bigint): number {
    const { byDouble } = this;
    const double = Number(integer);
    if (byDouble.get(double) === integer) return double;
    this.areAmbiguous ||= [-1, 0, 1].some((side) => byDouble.has(beside(double, side)));
    byDouble.set(double, integer);
    return double;
  }

  /** The constant that a value of the model stands for, if any. */
  originalOf(double: number): bigint | undefined {
    return this.byDouble.get(double);
  }

  /**
   * An order comparison with one of the constants, restated so that its sides are never equal. The solver takes
   * `a < c` on ints for `a <= c - 1`, and beyond 2^53 that 1 is lost.
   */
  withoutTie(graph: Graph, op: Op, left: Node, right: Node): [op: Op, left: Node, right: Node] {
    const isWide = (node: Node): boolean =>
      graph.isConstant(node) && graph.typeOf(node) === Kind.Int && this.byDouble.has(graph.payload(node));
    const [restated, side] = RESTATED[op] ?? [op, 0];
    const moved = (node: Node, to: number): Node => graph.constant(beside(graph.payload(node), to), false);
    if (side !== 0 && isWide(right)) return [restated, left, moved(right, side)];
    return side !== 0 && isWide(left) ? [restated, moved(left, -side), right] : [op, left, right];
  }
}
