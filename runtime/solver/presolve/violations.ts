import {
  isComparisonOp,
  type Node,
  Op,
  roundingAt,
  TOLERANCE,
  TOLERANT_DEPTH,
  toleranceAt,
  watchesOf,
} from "../../model/index.ts";
import type { Builder } from "./rules/builder.ts";
import { differByUnits } from "./rules/logic.ts";
import { termsOf } from "./rules/unroll.ts";

const LARGEST_UNDEFINED_PENALTY = 1000;
const MOST_UNROLLED_NODES = 500;
const MOST_INSTANTS_VISITED = 200;

/** Builds, for conditions, numbers that are 0 when they hold and otherwise grow with the distance to that. */
export class Violations {
  /** At `2 × condition + wanted`: its distance, or -1. All conditions are older than this builder of distances. */
  private readonly known: Int32Array;

  constructor(private readonly builder: Builder) {
    this.known = new Int32Array(2 * builder.graph.size).fill(-1);
  }

  ofUndefined(node: Node): Node {
    return this.defined(this.builder.keep(Op.Neq, [node, node]));
  }

  /** The distance to `condition` being `wanted`. */
  of(condition: Node, wanted = true, depth = 0): Node {
    const key = 2 * condition + Number(wanted);
    if (this.known[key] >= 0) return this.known[key];
    const distance = this.defined(this.measure(condition, wanted, depth));
    this.known[key] = distance;
    return distance;
  }

  private defined(distance: Node): Node {
    const { builder } = this;
    if (builder.isTotal(distance)) return distance;
    const penalty =
      1 + Math.min(LARGEST_UNDEFINED_PENALTY, Math.ceil(Math.max(0, builder.bounds.upper[distance])));
    return builder.make(Op.Fallback, [distance, builder.constant(penalty)]);
  }

  private measure(condition: Node, wanted: boolean, depth: number): Node {
    const { builder } = this;
    const { graph } = builder;
    const op = graph.op(condition);
    const operands = graph.operands(condition);
    const [a, b] = operands;
    const of = (operand: Node, want = wanted): Node => this.of(operand, want, depth + 1);
    const coverage = (fault: Op): Node => builder.keep(fault, operands, graph.payload(condition));
    const plain = (): Node => (wanted ? builder.make(Op.Not, [condition]) : condition);
    // An infinite value equals itself, but has no distance to itself.
    if (depth >= TOLERANT_DEPTH || (isComparisonOp(op) && a === b)) return plain();
    switch (op) {
      case Op.Not:
        return of(a, !wanted);
      case Op.And:
      case Op.Or:
        return builder.make(
          (op === Op.And) === wanted ? Op.Sum : Op.Min,
          operands.map((operand) => of(operand)),
        );
      case Op.If:
        return builder.make(Op.If, [a, of(b), of(operands[2])]);
      case Op.Fold: {
        const combiner = graph.payload(condition);
        if (combiner !== Op.And && combiner !== Op.Or) return plain();
        const [body, ...parameters] = graph.operands(b);
        this.keepPieces(condition);
        const lambda = builder.keep(Op.Lambda, [of(body), ...parameters], graph.payload(b));
        if ((combiner === Op.And) !== wanted) return builder.keep(Op.Fold, [a, lambda], Op.Min);
        // As separate terms, the parts can each have a weight.
        const parts = termsOf(
          builder,
          a,
          lambda,
          (steps, count) => steps.length * count <= MOST_UNROLLED_NODES,
        );
        return parts ? builder.make(Op.Sum, parts) : builder.keep(Op.Fold, [a, lambda], Op.Sum);
      }
      case Op.Leq:
        return wanted ? this.excess(a, b) : this.strictExcess(b, a);
      case Op.Lt:
        return wanted ? this.strictExcess(a, b) : this.exactExcess(b, a);
      case Op.Eq:
        return wanted ? this.gap(a, b) : condition;
      case Op.Disjoint:
        return wanted ? coverage(Op.Repeated) : condition;
      case Op.Cover:
        return wanted ? coverage(Op.Missing) : condition;
      case Op.Partition:
        return wanted ? builder.make(Op.Sum, [coverage(Op.Repeated), coverage(Op.Missing)]) : condition;
      default:
        return plain();
    }
  }

  /** Over a long range, tests of the instant count 0 or 1: a distance would differ at every instant. */
  private keepPieces(fold: Node): void {
    const { builder } = this;
    const { graph, bounds } = builder;
    const domain = graph.operand(fold, 0);
    if (bounds.upper[domain] - bounds.lower[domain] <= MOST_INSTANTS_VISITED) return;
    for (const test of watchesOf(graph, fold)?.keys() ?? []) {
      if (!isComparisonOp(graph.op(test))) continue;
      this.known[2 * test] = this.defined(test);
      this.known[2 * test + 1] = this.defined(builder.make(Op.Not, [test]));
    }
  }

  /** Forgives rounding only, so that the search does not spend the tolerance on the objective. */
  private excess(a: Node, b: Node): Node {
    return this.beyond(this.builder.minus(a, b), roundingAt(this.leastSize(a, b)));
  }

  private gap(a: Node, b: Node): Node {
    return this.beyond(this.builder.make(Op.Dist, [a, b]), toleranceAt(this.leastSize(a, b)) / 2);
  }

  /** The larger side is never nearer to 0 than this. */
  private leastSize(a: Node, b: Node): number {
    const { lower, upper } = this.builder.bounds;
    return Math.max(0, lower[a], -upper[a], lower[b], -upper[b]);
  }

  private beyond(distance: Node, slack: number): Node {
    const { builder } = this;
    const forgiven = builder.isIntegral(distance) || !Number.isFinite(slack) ? 0 : slack;
    return builder.make(Op.Max, [
      builder.constant(0),
      forgiven === 0 ? distance : builder.plus(distance, -forgiven),
    ]);
  }

  /** The distance to `a <= b` without a tolerance. The comparison decides, since a difference rounds anew. */
  private exactExcess(a: Node, b: Node): Node {
    const { builder } = this;
    const atLeastATolerance = builder.make(Op.Max, [builder.constant(TOLERANCE), builder.minus(a, b)]);
    return builder.make(Op.If, [builder.make(Op.Lt, [b, a]), atLeastATolerance, builder.constant(0)]);
  }

  /** The distance to `a < b`. */
  private strictExcess(a: Node, b: Node): Node {
    const { builder } = this;
    const distance = builder.minus(a, b);
    if (differByUnits(builder, a, b))
      return builder.make(Op.Max, [builder.constant(0), builder.plus(distance, 1)]);
    const least = builder.constant(builder.isIntegral(distance) ? 1 : TOLERANCE);
    const whenViolated = builder.make(Op.Max, [least, distance]);
    return builder.make(Op.If, [builder.make(Op.Lt, [a, b]), builder.constant(0), whenViolated]);
  }
}
