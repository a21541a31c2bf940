import { type Graph, isNumeric, Kind, type Node, Op } from "../../../model/index.ts";
import { forEachTerm, offsetOf } from "../../core/linear-form.ts";
import { type Bounds, isCollectionDecision, isPermutation } from "../../core/problem.ts";
import type { Range } from "./range.ts";
import { TableRanges } from "./table-ranges.ts";

const INF = Number.POSITIVE_INFINITY;
const ANYTHING: Range = [-INF, INF, true];

/** A product in which 0 wins over an unbounded side. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

function product([a, b, partial]: Range, [c, d, otherPartial]: Range): Range {
  const corners = [times(a, c), times(a, d), times(b, c), times(b, d)];
  return [Math.min(...corners), Math.max(...corners), partial || otherPartial];
}

const magnitude = ([lower, upper, partial]: Range): Range => [
  Math.max(0, lower, -upper),
  Math.max(-lower, upper),
  partial,
];

const increasing = ([lower, upper, partial]: Range, f: (x: number) => number): Range => [
  f(lower),
  f(upper),
  partial,
];

/** Interval arithmetic: the range of a node from the ranges of its operands. */
export class RangeAnalysis implements Bounds {
  lower: Float64Array = new Float64Array(0);
  upper: Float64Array = new Float64Array(0);
  partial: Uint8Array = new Uint8Array(0);
  private analysed = 0;
  private readonly tableRanges = new Map<Node, TableRanges>();

  constructor(protected readonly graph: Graph) {}

  /** Covers the nodes added since the last call. */
  update(): void {
    const { graph } = this;
    if (graph.size > this.lower.length) this.grow(2 * graph.size);
    for (; this.analysed < graph.size; this.analysed++) this.set(this.analysed, this.compute(this.analysed));
  }

  of(node: Node): Range {
    return [this.lower[node], this.upper[node], this.partial[node] === 1];
  }

  protected set(node: Node, range: Range): void {
    this.lower[node] = Number.isNaN(range[0]) ? -INF : range[0];
    this.upper[node] = Number.isNaN(range[1]) ? INF : range[1];
    this.partial[node] = Number(range[2] || !Number.isFinite(range[0]) || !Number.isFinite(range[1]));
  }

  /** A lambda's results over one domain. Its nodes serve other domains too, so they keep their wide ranges. */
  protected over(domain: Node, lambda: Node): Range {
    const { graph } = this;
    const parameter = graph.operand(lambda, 1);
    if (!isNumeric(graph.typeOf(parameter))) return this.of(lambda);
    const body = graph.bodyOf(lambda);
    const saved = [parameter, ...body].map((node): [Node, Range] => [node, this.of(node)]);
    const [first, last, partial] = this.of(domain);
    this.set(parameter, [
      first,
      graph.typeOf(domain) === Kind.Interval ? Math.max(first, last - 1) : last,
      partial,
    ]);
    for (const node of body) this.set(node, this.compute(node));
    const range = this.of(graph.operand(lambda, 0));
    for (const [node, wide] of saved) this.set(node, wide);
    return range;
  }

  protected compute(node: Node): Range {
    const { graph } = this;
    const op = graph.op(node);
    if (op === Op.Constant) return [graph.payload(node), graph.payload(node), false];
    if (op === Op.Linear) return this.linear(node);
    if (op === Op.Sum || op === Op.Sub) return this.sum(node);
    if (isCollectionDecision(graph, node)) return [0, graph.domainSizeOf(node) - 1, false];
    if (graph.isDecision(node)) {
      const bounds = graph.boundsOf(node);
      return [bounds[0], bounds[1], false];
    }
    const operands = graph.operands(node);
    const partial = operands.some((operand) => this.partial[operand] === 1);
    const first = operands.length > 0 ? this.of(operands[0]) : ANYTHING;
    switch (op) {
      case Op.Table:
        return this.tableRange(node, []);
      case Op.External:
        return [graph.externalOf(node).lowerBound, graph.externalOf(node).upperBound, true];
      case Op.Lambda:
        return first;
      case Op.Prod:
        if (operands.length === 2 && operands[0] === operands[1])
          return increasing(magnitude(first), (x) => x * x);
        return operands.map((operand) => this.of(operand)).reduce(product);
      case Op.Min:
      case Op.Max: {
        const best = op === Op.Min ? Math.min : Math.max;
        return this.combine(operands, best, best);
      }
      case Op.Div: {
        const [lower, upper] = this.of(operands[1]);
        if (lower <= 0 && upper >= 0) return first[0] >= 0 && lower === 0 ? [0, INF, true] : ANYTHING;
        const corners = [first[0] / lower, first[0] / upper, first[1] / lower, first[1] / upper];
        return [Math.min(...corners), Math.max(...corners), partial];
      }
      case Op.Mod: {
        const [least, most] = magnitude(this.of(operands[1]));
        const limit = Math.max(0, most - 1);
        return [
          Math.max(-limit, Math.min(0, first[0])),
          Math.min(limit, Math.max(0, first[1])),
          partial || least === 0,
        ];
      }
      case Op.Dist:
        return magnitude(this.sum(node));
      case Op.Scalar:
        return product([0, this.largestCount(operands[0]), true], product(first, this.of(operands[1])));
      case Op.Abs:
        return magnitude(first);
      case Op.Sqrt:
        return [Math.sqrt(Math.max(0, first[0])), Math.sqrt(Math.max(0, first[1])), partial || first[0] < 0];
      case Op.Log:
        return increasing(first, Math.log);
      case Op.Exp:
        return increasing(first, Math.exp);
      case Op.Cos:
      case Op.Sin:
        return [-1, 1, partial];
      case Op.Pow:
        return this.power(first, this.of(operands[1]));
      case Op.Ceil:
      case Op.Floor:
      case Op.Round:
        return [
          op === Op.Ceil ? Math.ceil(first[0]) : Math.floor(first[0]),
          op === Op.Floor ? Math.floor(first[1]) : Math.ceil(first[1]),
          partial,
        ];
      case Op.Fallback:
        return [
          Math.min(first[0], this.lower[operands[1]]),
          Math.max(first[1], this.upper[operands[1]]),
          this.partial[operands[1]] === 1,
        ];
      case Op.If: {
        const branches = operands.slice(1).filter((branch) => !Number.isNaN(graph.payload(branch)));
        if (branches.length === 0) return ANYTHING;
        const [lower, upper] = this.combine(branches, Math.min, Math.max);
        return [lower, upper, partial];
      }
      case Op.Array:
      case Op.Range:
      case Op.Hull:
      case Op.Union:
        return operands.length === 0 ? ANYTHING : this.combine(operands, Math.min, Math.max);
      case Op.Intersection: {
        const [lower, upper] = this.combine(operands, Math.min, Math.max);
        // A lone operand may be an empty array.
        return [lower, upper, partial || operands.length === 1];
      }
      case Op.At:
      case Op.AtOrMinusOne:
        return this.read(op, operands, partial);
      case Op.Distinct: {
        const [lower, upper] = operands.length === 1 ? first : this.over(operands[0], operands[1]);
        return [lower, upper, true];
      }
      case Op.Call:
      case Op.Sort:
      case Op.Start:
      case Op.End:
        return [first[0], first[1], true];
      case Op.StepArray:
      case Op.StepAt:
      case Op.Piecewise:
        return [this.lower[operands[1]], this.upper[operands[1]], true];
      case Op.Generate: {
        const [lower, upper] = this.over(operands[0], operands[1]);
        return [lower, upper, true];
      }
      case Op.Count:
      case Op.Length:
        return [0, this.largestCount(operands[0]), partial || op === Op.Length];
      case Op.IndexOf: {
        const isPresent =
          isPermutation(graph, operands[0]) && this.isWithin(operands[1], graph.domainSizeOf(operands[0]));
        return [isPresent ? 0 : -1, this.largestCount(operands[0]) - 1, partial];
      }
      case Op.Find:
        return [-1, this.largestCount(operands[0]) - 1, partial];
      case Op.Repeated:
      case Op.Missing:
        return [0, graph.payload(node) * operands.length, partial];
      case Op.Fold:
        return this.fold(graph.payload(node), operands[0], this.over(operands[0], operands[1]));
      case Op.Contains:
        return [0, 1, partial || graph.typeOf(operands[0]) === graph.typeOf(operands[1])];
      default:
        return graph.typeOf(node) === Kind.Bool ? [0, 1, partial || op === Op.Parameter] : ANYTHING;
    }
  }

  private linear(node: Node): Range {
    let lower = offsetOf(this.graph, node);
    let upper = lower;
    let partial = false;
    forEachTerm(this.graph, node, (term, coefficient) => {
      lower += times(coefficient, coefficient > 0 ? this.lower[term] : this.upper[term]);
      upper += times(coefficient, coefficient > 0 ? this.upper[term] : this.lower[term]);
      partial ||= this.partial[term] === 1;
    });
    return [lower, upper, partial];
  }

  /** Only a sum adds its second operand. */
  private sum(node: Node): Range {
    const { graph } = this;
    let [lower, upper, partial] = [0, 0, false];
    for (let index = 0; index < graph.arity(node); index++) {
      const term = graph.operand(node, index);
      const isAdded = index === 0 || graph.op(node) === Op.Sum;
      lower += isAdded ? this.lower[term] : -this.upper[term];
      upper += isAdded ? this.upper[term] : -this.lower[term];
      partial ||= this.partial[term] === 1;
    }
    return [lower, upper, partial];
  }

  private combine(nodes: Node[], ofLowers: typeof Math.min, ofUppers: typeof Math.min): Range {
    let [lower, upper, partial] = this.of(nodes[0]);
    for (const node of nodes) {
      lower = ofLowers(lower, this.lower[node]);
      upper = ofUppers(upper, this.upper[node]);
      partial ||= this.partial[node] === 1;
    }
    return [lower, upper, partial];
  }

  private power(base: Range, [exponent, largestExponent, partial]: Range): Range {
    const isPositiveConstant = exponent === largestExponent && exponent > 0 && !partial;
    if (isPositiveConstant && exponent % 2 === 0) return increasing(magnitude(base), (x) => x ** exponent);
    if (isPositiveConstant && (base[0] >= 0 || exponent % 2 === 1))
      return increasing(base, (x) => x ** exponent);
    return base[0] > 0 ? [0, INF, true] : ANYTHING;
  }

  private read(op: Op, [container, ...indices]: Node[], partial: boolean): Range {
    const { graph } = this;
    const [lower, upper] = this.of(container);
    if (graph.op(container) === Op.Table) return this.tableRange(container, indices);
    const hasFixedSize =
      isPermutation(graph, container) || (graph.op(container) === Op.Array && indices.length === 1);
    if (hasFixedSize && this.isWithin(indices[0], this.largestCount(container)))
      return [lower, upper, partial];
    return op === Op.At ? [lower, upper, true] : [Math.min(-1, lower), Math.max(-1, upper), partial];
  }

  private fold(op: Op, domain: Node, term: Range): Range {
    const partial = term[2] || this.partial[domain] === 1;
    if (op === Op.Sum) return product([0, this.largestCount(domain), partial], term);
    if (op === Op.Min || op === Op.Max) return [term[0], term[1], true];
    if (op === Op.Prod) return term[0] >= 0 ? [0, term[1] <= 1 ? 1 : INF, true] : ANYTHING;
    return [0, 1, partial];
  }

  protected largestCount(container: Node): number {
    const { graph } = this;
    if (isCollectionDecision(graph, container)) return graph.domainSizeOf(container);
    switch (graph.op(container)) {
      case Op.Array:
        return graph.arity(container);
      case Op.Table:
        return graph.tableOf(container).shape[0];
      case Op.Generate:
      case Op.Sort:
        return this.largestCount(graph.operand(container, 0));
      case Op.IntervalDecision:
      case Op.OptionalIntervalDecision:
        return this.upper[container] - this.lower[container];
      case Op.Range:
        return Math.max(0, this.upper[graph.operand(container, 1)] - this.lower[graph.operand(container, 0)]);
      default: {
        // A list or set that an expression selects or makes holds each of its possible items once at most.
        const type = graph.typeOf(container);
        const span = this.upper[container] - this.lower[container];
        return (type === Kind.List || type === Kind.Set) && span >= 0 ? span + 1 : INF;
      }
    }
  }

  private isWithin(index: Node, size: number): boolean {
    return this.lower[index] >= 0 && this.upper[index] < size;
  }

  /** Only the entries that the indices can reach count: a table keyed from 1 has holes at 0. */
  private tableRange(node: Node, indices: Node[]): Range {
    const table = this.graph.tableOf(node);
    const box = table.shape.map((size, axis): [number, number] =>
      axis < indices.length
        ? [Math.max(0, this.lower[indices[axis]]), Math.min(size - 1, this.upper[indices[axis]])]
        : [0, size - 1],
    );
    const ranges = this.tableRanges.get(node) ?? new TableRanges(table);
    this.tableRanges.set(node, ranges);
    const range = ranges.within(box);
    const mayMiss = indices.some(
      (index, axis) => this.partial[index] || !this.isWithin(index, table.shape[axis]),
    );
    return mayMiss ? [range[0], range[1], true] : range;
  }

  private grow(capacity: number): void {
    const { lower, upper, partial } = this;
    this.lower = new Float64Array(capacity);
    this.upper = new Float64Array(capacity);
    this.partial = new Uint8Array(capacity);
    this.lower.set(lower);
    this.upper.set(upper);
    this.partial.set(partial);
  }
}
