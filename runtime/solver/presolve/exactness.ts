/** Finds where doubles may round a model's ints, which they hold exactly only up to 2^53. */
import {
  dimensionsOf,
  isComparisonOp,
  isIntegral,
  Kind,
  kindOf,
  type Model,
  type Node,
  Op,
} from "../../model/index.ts";
import { checkpoint } from "../core/interruption.ts";
import type { Range } from "./ranges/range.ts";
import { RangeAnalysis } from "./ranges/ranges.ts";

const INF = Number.POSITIVE_INFINITY;
const LARGEST = Number.MAX_SAFE_INTEGER;
/** A value that is right only below this is of no use, not even as an index. */
const LEAST_LIMIT = 2 ** 32;
const MOST_RECURRENCE_STEPS = 64;
const NODES_BETWEEN_CHECKPOINTS = 1 << 14;

/** These hand on an operand's value, or its magnitude. */
const SELECTIONS: ReadonlySet<Op> = new Set([
  Op.Min,
  Op.Max,
  Op.If,
  Op.Array,
  Op.Abs,
  Op.Lambda,
  Op.Generate,
]);

/**
 * Gives each node of a model, as the program stated it, a limit: its computed value is the true one, or else both
 * lie beyond the limit, on one side. A sum of costs of which some are the largest int has a limit near 2^53, so
 * it compares rightly with a budget. Its remainder, or its difference from another such sum, has the limit 0.
 */
export class Exactness extends RangeAnalysis {
  private readonly limits: Float64Array;
  /** By a lambda's parameter: the operand that it takes its values from, or its first value. */
  private readonly sources = new Map<Node, Node>();
  private readonly domains = new Map<Node, Range>();

  constructor(model: Model) {
    super(model.graph);
    const { graph } = model;
    this.limits = new Float64Array(graph.size).fill(INF);
    for (let node = 0; node < graph.size; node++) {
      if (graph.arity(node) < 2 || graph.op(graph.operand(node, 1)) !== Op.Lambda) continue;
      const [domain, lambda, first] = graph.operands(node);
      const [, element, previous] = graph.operands(lambda);
      this.sources.set(element, domain);
      if (previous !== undefined) this.sources.set(previous, first);
    }
    for (const constraint of model.constraints.keys()) this.narrowBy(constraint);
    this.update();
  }

  /** Infinite for a node that is always exact, and 0 for one that may be wrong at any value. */
  limitOf(node: Node): number {
    return this.limits[node];
  }

  protected override compute(node: Node): Range {
    if (node % NODES_BETWEEN_CHECKPOINTS === 0) checkpoint();
    const { graph } = this;
    if (graph.op(node) === Op.Generate && graph.arity(node) === 3) this.unfold(node);
    const source = graph.op(node) === Op.Parameter ? this.sources.get(node) : undefined;
    const stated = graph.op(node) === Op.IntDecision ? this.domains.get(node) : undefined;
    const range = source === undefined ? (stated ?? super.compute(node)) : this.of(source);
    const limit = source === undefined ? this.limitFrom(node, range) : this.limits[source];
    const staysWithin = Math.max(-range[0], range[1]) < limit;
    this.limits[node] = limit < LEAST_LIMIT ? 0 : staysWithin ? INF : limit;
    return range;
  }

  /** Each lambda of a model has parameters of its own, which hold the range of its domain already. */
  protected override over(_: Node, lambda: Node): Range {
    return this.of(lambda);
  }

  /** Also covers what is chosen from other containers, or made of them. */
  protected override largestCount(container: Node): number {
    const { graph } = this;
    const op = graph.op(container);
    const count = super.largestCount(container);
    if (count < INF) return count;
    if (op === Op.Intersection)
      return graph.operands(container).reduce((least, part) => Math.min(least, this.largestCount(part)), INF);
    if (dimensionsOf(graph.typeOf(container)) === 0 && op !== Op.Distinct)
      return this.upper[container] - this.lower[container] + 1;
    if (op === Op.If)
      return Math.max(...[1, 2].map((index) => this.largestCount(graph.operand(container, index))));
    if (op === Op.Distinct) return this.largestCount(graph.operand(container, 0));
    if (op !== Op.At) return INF;
    const rows = graph.operand(container, 0);
    if (graph.op(rows) === Op.Table) return graph.tableOf(rows).shape[graph.arity(container) - 1];
    if (graph.op(rows) !== Op.Array || graph.arity(container) > 2) return INF;
    return graph.operands(rows).reduce((most, row) => Math.max(most, this.largestCount(row)), 0);
  }

  /** `x <= 100` makes `int(0, 9223372036854775807)` harmless. */
  private narrowBy(constraint: Node): void {
    const { graph } = this;
    const op = graph.op(constraint);
    if (!isComparisonOp(op) || op === Op.Neq) return;
    const [left, right] = [graph.operand(constraint, 0), graph.operand(constraint, 1)];
    const [decision, constant] = graph.isConstant(left) ? [right, left] : [left, right];
    if (graph.op(decision) !== Op.IntDecision || !graph.isConstant(constant)) return;
    const [lower, upper] = this.domains.get(decision) ?? graph.boundsOf(decision);
    const value = Math.max(lower, Math.min(upper, graph.payload(constant)));
    const isCeiling = (op === Op.Leq || op === Op.Lt) === (decision === left);
    this.domains.set(decision, isCeiling ? [lower, value, false] : [value, upper, false]);
  }

  /** Widens a recurrence's `previous` step by step, and extrapolates once its growth is plain. */
  private unfold(recurrence: Node): void {
    const { graph, limits } = this;
    const lambda = graph.operand(recurrence, 1);
    const previous = graph.operand(lambda, 2);
    const feed = (lower: number, upper: number): void => {
      this.set(previous, [lower, upper, true]);
      limits[previous] = Math.min(limits[previous], limits[lambda]);
      for (let node = previous + 1; node <= lambda; node++) this.set(node, this.compute(node));
    };
    let stepsLeft = known(this.largestCount(graph.operand(recurrence, 0)), INF) - 1;
    for (let step = 1, lastGrowth = 0; stepsLeft > 0; step++, stepsLeft--) {
      const [lower, upper] = this.of(previous);
      const [fall, rise] = [Math.max(0, lower - this.lower[lambda]), Math.max(0, this.upper[lambda] - upper)];
      const growth = fall + rise;
      if (!(growth > 0 && growth < INF)) break;
      const isSteady = growth <= lastGrowth;
      const factor = isSteady ? stepsLeft : stepsLeft * (growth / lastGrowth) ** stepsLeft;
      if (isSteady || step === MOST_RECURRENCE_STEPS) {
        const reach = Math.min(factor, LARGEST);
        feed(lower - fall * reach, upper + rise * reach);
        break;
      }
      feed(lower - fall, upper + rise);
      lastGrowth = growth;
    }
    // A limit that shrinks at each step is not followed to its end.
    if (limits[lambda] < INF) feed(this.lower[previous], this.upper[previous]);
    if (limits[lambda] < limits[previous]) limits[lambda] = 0;
  }

  private limitFrom(node: Node, [lower, upper]: Range): number {
    const { graph, limits } = this;
    const op = graph.op(node);
    const kind = kindOf(graph.typeOf(node));
    if (op === Op.Constant || op === Op.Table)
      return kind === Kind.Int && graph.wideInts.areAmbiguous ? LARGEST : INF;
    // Such a bound was clamped, and the values beyond it are never tried.
    if (op === Op.IntDecision) return Math.max(-lower, upper) >= LARGEST ? LARGEST : INF;
    if (graph.isDecision(node)) return INF;
    let least = INF;
    for (let index = 0; index < graph.arity(node); index++)
      least = Math.min(least, limits[graph.operand(node, index)]);
    if (least === 0) return 0;
    // Floats are rounded anyway.
    if (kind === Kind.Float) return INF;
    if (SELECTIONS.has(op)) return least;
    if (isComparisonOp(op)) return least === INF || this.isDecisive(node) ? INF : 0;
    const first = graph.operand(node, 0);
    switch (op) {
      case Op.At:
      case Op.AtOrMinusOne:
        return limits[first];
      case Op.Sum:
      case Op.Sub:
      case Op.Dist:
        return this.ofSum(node, least);
      case Op.Prod:
        return ofProduct(
          graph.operands(node).reduce((size, factor) => size * this.sizeOf(factor), 1),
          least,
        );
      case Op.Scalar:
        return ofTotal(known(-lower, least), known(upper, least), least);
      case Op.Fold:
        return this.ofFold(node, least);
      case Op.Mod:
        return least === INF && this.sizeOf(first) <= LARGEST ? INF : 0;
      default:
        return least === INF ? INF : 0;
    }
  }

  /** Whether one side of a comparison is exact, and stays where the other is too. */
  private isDecisive(comparison: Node): boolean {
    const { limits } = this;
    const [a, b] = this.graph.operands(comparison);
    const decides = (exact: Node, other: Node): boolean =>
      limits[exact] === INF && this.sizeOf(exact) < limits[other];
    return decides(a, b) || decides(b, a);
  }

  private ofSum(node: Node, least: number): number {
    const { graph, limits } = this;
    let [fall, rise] = [0, 0];
    for (let index = 0; index < graph.arity(node); index++) {
      const term = graph.operand(node, index);
      const below = known(-this.lower[term], limits[term]);
      const above = known(this.upper[term], limits[term]);
      const isTakenAway = index === 1 && graph.op(node) !== Op.Sum;
      fall += isTakenAway ? above : below;
      rise += isTakenAway ? below : above;
    }
    return ofTotal(fall, rise, least);
  }

  private ofFold(fold: Node, least: number): number {
    const { graph } = this;
    const [domain, term] = graph.operands(fold);
    if (!isIntegral(graph.typeOf(term))) return least;
    if (this.limits[domain] < INF && graph.typeOf(domain) === Kind.Interval) return 0;
    const count = Math.max(1, known(this.largestCount(domain), INF));
    if (graph.payload(fold) === Op.Prod) return ofProduct(this.sizeOf(term) ** count, least);
    if (graph.payload(fold) !== Op.Sum) return this.limits[term];
    return ofTotal(count * known(-this.lower[term], least), count * known(this.upper[term], least), least);
  }

  private sizeOf(node: Node): number {
    return known(Math.max(-this.lower[node], this.upper[node]), this.limits[node]);
  }
}

/** How far a value reaches on one side. An exact one without any bound, as from a function, is presumed small. */
function known(reach: number, limit: number): number {
  return reach === INF && limit === INF ? 1 : Math.max(0, reach);
}

/** In whatever order the terms are added, those of the smaller side can undo only so much of an overflow. */
function ofTotal(fall: number, rise: number, least: number): number {
  if (least === INF && Math.max(fall, rise) <= LARGEST) return INF;
  return Math.min(least, LARGEST) - Math.min(fall, rise);
}

/** An int factor is 0, or leaves a large value large. */
function ofProduct(size: number, least: number): number {
  return size <= LARGEST ? least : Math.min(least, LARGEST);
}
