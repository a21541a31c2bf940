import { type Graph, type Interval, isVoid, kindOf, type Node, Op, type Value } from "../../model/index.ts";
import { checkpoint } from "../core/interruption.ts";
import { forEachTerm, type Weighted } from "../core/linear-form.ts";
import { PERMUTATION } from "../core/problem.ts";
import { dependencyOrder } from "./order.ts";
import { IDENTITY, RecordedProvenance } from "./provenance.ts";
import { Builder } from "./rules/builder.ts";
import { optionalRange } from "./rules/intervals.ts";
import { distributes, summands } from "./rules/sums.ts";
import { splitConstraints } from "./split.ts";
import type { Reductions, Stage, Statement } from "./stage.ts";
import { findTies, isFloat, Sensitivity, type Ties } from "./ties.ts";

const NODES_BETWEEN_CHECKPOINTS = 1 << 14;
/** Bounds the copying along a chain such as `t <- 2 * t + x`. */
const MOST_SPREAD_TERMS = 32;
const STRICT_OPPOSITES: Partial<Record<Op, Op>> = { [Op.Eq]: Op.Neq, [Op.Leq]: Op.Gt, [Op.Geq]: Op.Lt };

/** Operators of one family merge when one is the only user of the other. */
function familyOf(op: Op): Op | undefined {
  if (op === Op.Sum || op === Op.Sub || op === Op.Linear) return Op.Sum;
  return op === Op.And || op === Op.Or || op === Op.Min || op === Op.Max ? op : undefined;
}

const isMultiple = (graph: Graph, node: Node): boolean =>
  graph.op(node) === Op.Prod &&
  graph.arity(node) === 2 &&
  (graph.isConstant(graph.operand(node, 0)) || graph.isConstant(graph.operand(node, 1)));

/** What a multiple multiplies, and by how much. */
function factorsOf(graph: Graph, multiple: Node): Weighted {
  const first = graph.operand(multiple, 0);
  const second = graph.operand(multiple, 1);
  return graph.isConstant(first) ? [second, graph.payload(first)] : [first, graph.payload(second)];
}

export interface Rebuilt extends Stage {
  /** What a node of the source became; the undefined constant if it was merged or not needed. */
  imageOf(node: Node): Node;
}

/**
 * Copies a statement into a new graph in canonical form, applying the reductions.
 * Floats round as in the source where a tie depends on it, and everywhere if the builder keeps their order.
 */
export function rebuild(source: Statement, reductions: Reductions, builder = new Builder()): Rebuilt {
  return new Rebuild(source, reductions, builder).run();
}

class Rebuild {
  private readonly graph: Graph;
  private readonly images: Int32Array;
  /** Marks the links of accumulators, which are built as part of their one user, in linear time. */
  private readonly merged: Uint8Array;
  /** 0, 1, or 2 for more. */
  private readonly uses: Uint8Array;
  private readonly initialValues: Value[] = [];
  private readonly guards = new Map<Node, Node>();
  /** Constraints that keep replaced decisions within their domains. */
  private readonly domainConstraints: Node[] = [];
  private readonly ties: Ties;
  private readonly isLiteral: boolean;

  constructor(
    private readonly source: Statement,
    private readonly reductions: Reductions,
    private readonly builder: Builder,
  ) {
    this.graph = source.graph;
    this.images = new Int32Array(this.graph.size);
    this.uses = new Uint8Array(this.graph.size);
    this.merged = new Uint8Array(this.graph.size);
    this.ties = findTies(this.graph, source.constraints, source.objectives);
    this.isLiteral = builder.keepsOrder;
  }

  run(): Rebuilt {
    const { source, builder, images, initialValues } = this;
    const earlier = source.provenance ?? IDENTITY;
    const provenance = new RecordedProvenance();
    const roots = [...source.images, ...source.constraints, ...source.objectives, ...source.guards.values()];
    const order = dependencyOrder(this.graph, roots, this.reductions.definitions);
    this.prepare(order, [...roots, ...this.reductions.definitions.values()]);
    order.forEach((node, index) => {
      if (index % NODES_BETWEEN_CHECKPOINTS === 0) checkpoint();
      if (this.merged[node] || this.graph.op(node) === Op.Parameter) return;
      builder.keepsOrder = this.isLiteral || this.keepsOrder(node);
      images[node] = this.copy(node);
      provenance.addExpression(earlier.expressionOf(node), builder.graph.size);
    });
    builder.keepsOrder = this.isLiteral;
    const { definitions, implied } = this.reductions;
    const kept = source.constraints.filter((node) => !definitions.has(implied.get(node) ?? -1));
    const constraints = [...kept.map((node) => images[node]), ...this.domainConstraints];
    for (const node of kept) provenance.addConstraint(images[node], earlier.constraintOf(node));
    for (const [decision, guard] of source.guards) {
      if (!definitions.has(decision) && builder.graph.isDecision(images[decision]))
        this.guards.set(images[decision], images[guard]);
    }
    return {
      builder,
      guards: this.guards,
      graph: builder.graph,
      constraints: splitConstraints(builder, constraints, (part, whole) =>
        provenance.addConstraint(part, provenance.constraintOf(whole)),
      ),
      provenance,
      objectives: source.objectives.map((node) => images[node]),
      images: source.images.map((node) => images[node]),
      initialValueOf: (decision) => initialValues[decision],
      imageOf: (node) => images[node],
    };
  }

  /** Finds the merged nodes, and gives each lambda's parameters their shared images. */
  private prepare(order: Node[], roots: Node[]): void {
    const { graph, merged, uses } = this;
    for (const root of roots) uses[root] = 2;
    for (const node of order) {
      const family = familyOf(graph.op(node));
      for (let index = 0; index < graph.arity(node); index++) {
        const operand = graph.operand(node, index);
        const isSameFamily =
          family !== undefined &&
          (familyOf(graph.op(operand)) === family || (family === Op.Sum && isMultiple(graph, operand)));
        merged[operand] = Number(
          isSameFamily &&
            uses[operand] === 0 &&
            graph.depthOf(operand) === graph.depthOf(node) &&
            this.hasUnitWeight(node, index) &&
            (family !== Op.Sum || this.mayMergeSum(node, index)),
        );
        uses[operand] = Math.min(2, uses[operand] + 1);
        if (graph.op(node) === Op.Lambda && index > 0) {
          this.images[operand] = this.builder.parameter(graph.payload(node), index, graph.typeOf(operand));
        }
      }
    }
  }

  private keepsOrder(node: Node): boolean {
    return this.isLiteral ? isFloat(this.graph, node) : this.ties.sensitivities[node] !== Sensitivity.None;
  }

  /** `(a + b) + c` rounds as `sum(a, b, c)` does, but `a + (b + c)` does not. */
  private mayMergeSum(user: Node, index: number): boolean {
    const operand = this.graph.operand(user, index);
    if (!this.keepsOrder(user)) return !this.keepsOrder(operand);
    return index === 0 && this.keepsOrder(operand) && this.graph.op(operand) !== Op.Prod;
  }

  private hasUnitWeight(user: Node, index: number): boolean {
    return (
      this.graph.op(user) !== Op.Linear ||
      Math.abs(this.graph.payload(this.graph.operand(user, index - 1))) === 1
    );
  }

  private copy(node: Node): Node {
    const { graph, builder } = this;
    const op = graph.op(node);
    if (op === Op.Constant) return builder.constant(graph.payload(node));
    if (op === Op.Table) return builder.table(graph.tableOf(node), kindOf(graph.typeOf(node)));
    if (op === Op.External) return builder.analysed(builder.graph.external(graph.externalOf(node)));
    if (graph.isDecision(node)) return this.copyDecision(node);
    const family = familyOf(op);
    const keepsOrder = this.keepsOrder(node);
    if (family === Op.Sum) return builder.sum(keepsOrder ? this.gatherInOrder(node) : this.gather(node));
    if (isMultiple(graph, node) && !keepsOrder) {
      const [other, factor] = factorsOf(graph, node);
      const parts: Weighted[] = [];
      if (this.spread(node, other, factor, parts)) return builder.sum(parts);
    }
    const operands =
      family === undefined
        ? graph.operands(node).map((operand) => this.images[operand])
        : this.gather(node).map(([operand]) => operand);
    return this.asExactComparison(node, operands) ?? builder.make(op, operands, graph.payload(node));
  }

  /** `(a <= b) == 1` has no tolerance, and must not gain one by becoming the constraint `a <= b`. */
  private asExactComparison(node: Node, [a, b]: readonly Node[]): Node | undefined {
    const { builder, graph } = this;
    const opposite = STRICT_OPPOSITES[graph.op(node)];
    if (!this.isLiteral || opposite === undefined || this.ties.tolerant[node]) return undefined;
    if (builder.isIntegral(a) && builder.isIntegral(b)) return undefined;
    return builder.make(Op.Not, [builder.make(opposite, [a, b])]);
  }

  /** The images of a sum's operands from left to right. Only a first operand is ever merged into such a sum. */
  private gatherInOrder(root: Node): Weighted[] {
    const { graph, merged } = this;
    const links = [root];
    for (const link of links) {
      if (graph.arity(link) > 0 && merged[graph.operand(link, 0)]) links.push(graph.operand(link, 0));
    }
    return links
      .reverse()
      .flatMap((link) => summands(graph.op(link), graph.operands(link), (node) => graph.payload(node)))
      .filter(([operand]) => !merged[operand])
      .map(([operand, weight]) => [this.images[operand], weight]);
  }

  /** The images of a node's operands, through the merged ones. */
  private gather(root: Node): Weighted[] {
    const { graph } = this;
    const parts: Weighted[] = [];
    const isSum = familyOf(graph.op(root)) === Op.Sum;
    const pending: Weighted[] = [[root, 1]];
    const constantOf = (constant: Node): number => graph.payload(constant);
    const add = (operand: Node, weight: number): void => {
      if (!isSum || !this.spread(root, operand, weight, parts)) parts.push([this.images[operand], weight]);
    };
    const take = (operand: Node, weight: number): void => {
      if (!this.merged[operand]) add(operand, weight);
      else if (graph.op(operand) === Op.Prod) {
        // A sum may hold a million of these, so they do not wait in line. Their factors are never merged.
        const factors = factorsOf(graph, operand);
        add(factors[0], weight * factors[1]);
      } else pending.push([operand, weight]);
    };
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, sign] = next;
      if (graph.op(node) === Op.Sum) for (const operand of graph.operands(node)) take(operand, sign);
      else {
        for (const [operand, weight] of summands(graph.op(node), graph.operands(node), constantOf))
          take(operand, sign * weight);
      }
    }
    return parts;
  }

  /** Adds the terms of an operand that came out as a sum, such as `w * (a + b + c)`, if nothing else uses it. */
  private spread(user: Node, operand: Node, scale: number, parts: Weighted[]): boolean {
    const { builder, graph } = this;
    const image = this.images[operand];
    if (builder.graph.op(image) !== Op.Linear || this.uses[operand] > 1) return false;
    const isShort =
      builder.graph.arity(image) <= 2 * MOST_SPREAD_TERMS + 1 || graph.op(operand) === Op.Scalar;
    if (!isShort || graph.depthOf(operand) !== graph.depthOf(user) || !distributes(builder, image, scale))
      return false;
    parts.push([builder.graph.operand(image, 0), scale]);
    forEachTerm(builder.graph, image, (term, coefficient) => parts.push([term, scale * coefficient]));
    return true;
  }

  private copyDecision(decision: Node): Node {
    const { graph, builder, reductions } = this;
    const op = graph.op(decision);
    const initial = this.source.initialValueOf(decision);
    if (op === Op.ListDecision || op === Op.SetDecision)
      return this.copyCollection(decision, initial as number[]);
    const [lower, upper] = reductions.domains.get(decision) ?? graph.boundsOf(decision);
    const fixedLength = reductions.lengths.get(decision);
    if (fixedLength !== undefined) {
      const start = this.number(false, lower, upper - fixedLength, (initial as Interval).start);
      return builder.make(Op.Range, [start, builder.plus(start, fixedLength)]);
    }
    if (op === Op.IntervalDecision || op === Op.OptionalIntervalDecision) {
      const { start, end } = initial as Interval;
      const presence =
        op === Op.IntervalDecision
          ? builder.constant(1)
          : this.number(false, 0, 1, Number(!isVoid(initial as Interval)));
      const first = this.number(false, lower, upper, start);
      const length = this.number(false, 0, upper - lower, end - start);
      if (op === Op.OptionalIntervalDecision && lower < upper)
        this.guards.set(first, presence).set(length, presence);
      const last = builder.make(Op.Sum, [first, length]);
      const fits = builder.make(Op.Leq, [last, builder.constant(upper)]);
      this.domainConstraints.push(builder.make(Op.Or, [builder.make(Op.Not, [presence]), fits]));
      return optionalRange(builder, presence, first, last);
    }
    const definition = reductions.definitions.get(decision);
    if (definition === undefined)
      return this.number(op === Op.FloatDecision, lower, upper, initial as number);
    const image = this.images[definition];
    // Either limit also asks for the image to be defined, so one is enough where the other cannot be passed.
    const mayExceed = builder.bounds.upper[image] > upper;
    if (!mayExceed || builder.bounds.lower[image] < lower)
      this.domainConstraints.push(builder.make(Op.Leq, [builder.constant(lower), image]));
    if (mayExceed) this.domainConstraints.push(builder.make(Op.Leq, [image, builder.constant(upper)]));
    return image;
  }

  private number(isFloat: boolean, lower: number, upper: number, initial: number): Node {
    const node = this.builder.number(isFloat, lower, upper);
    this.startAt(node, Math.max(lower, Math.min(upper, initial)));
    return node;
  }

  private copyCollection(decision: Node, initial: number[]): Node {
    const { graph, builder } = this;
    const size = graph.domainSizeOf(decision);
    const payload = this.reductions.permutations.has(decision) ? PERMUTATION : graph.payload(decision);
    const node = builder.graph.append(
      graph.op(decision),
      graph.typeOf(decision),
      [builder.constant(size)],
      payload,
    );
    this.startAt(node, payload === PERMUTATION ? [...new Set([...initial, ...Array(size).keys()])] : initial);
    return builder.analysed(node);
  }

  private startAt(decision: Node, value: Value): void {
    // Without gaps, the array stays a plain one.
    while (this.initialValues.length < decision) this.initialValues.push(0);
    this.initialValues[decision] = value;
  }
}
