import { Graph, isIntegral, Kind, type Node, Op, type Table, type Type } from "../../../model/index.ts";
import type { Weighted } from "../../core/linear-form.ts";
import { RangeAnalysis } from "../ranges/ranges.ts";
import { simplify } from "./index.ts";
import { Interner } from "./interner.ts";
import { orderedSum } from "./ordered.ts";
import { weightedSum } from "./sums.ts";

/** Builds a graph in canonical form: each node is simplified, shared with its equals, and bounded. */
export class Builder {
  readonly graph = new Graph();
  readonly bounds = new RangeAnalysis(this.graph);
  /** A constant that stands for "undefined" wherever a number is expected. */
  readonly undefined = this.analysed(this.graph.append(Op.Constant, Kind.Bool, [], Number.NaN));
  private readonly interner = new Interner(this.graph);
  private readonly memos = new Map<string, unknown>();
  /** While set, floats are added and multiplied in the order given, so that they round as in the model. */
  keepsOrder = false;
  private readonly ordered = new Set<Node>();

  constant(value: number): Node {
    return Number.isNaN(value) ? this.undefined : this.analysed(this.graph.constant(value));
  }

  table(table: Table, kind: Kind): Node {
    return this.analysed(this.graph.table(table, kind));
  }

  /** A boolean, an int or a float by its domain, or a constant when that holds one value. */
  number(isFloat: boolean, lower: number, upper: number): Node {
    if (lower === upper) return this.constant(lower);
    const kind = isFloat ? Kind.Float : lower === 0 && upper === 1 ? Kind.Bool : Kind.Int;
    return this.analysed(
      this.graph.append(Op.BoolDecision + kind, kind, [this.constant(lower), this.constant(upper)]),
    );
  }

  parameter(depth: number, position: number, type: Type): Node {
    const create = (): Node => this.analysed(this.graph.append(Op.Parameter, type, [], depth));
    return this.memoized(`parameter ${depth} ${position} ${type}`, create);
  }

  memoized<Result>(key: string, create: () => Result): Result {
    if (!this.memos.has(key)) this.memos.set(key, create());
    return this.memos.get(key) as Result;
  }

  make(op: Op, operands: readonly Node[], payload = 0): Node {
    return simplify(this, op, operands, payload) ?? this.keep(op, operands, payload);
  }

  sum(parts: readonly Weighted[], offset = 0): Node {
    const isExact = ([node, weight]: Weighted): boolean => Number.isInteger(weight) && this.isIntegral(node);
    return this.keepsOrder && !(Number.isInteger(offset) && parts.every(isExact))
      ? orderedSum(this, [...parts, [this.constant(offset), 1]])
      : weightedSum(this, parts, offset);
  }

  /** A node with other operands. It keeps their order if it did before. */
  remake(node: Node, operands: readonly Node[]): Node {
    const { graph, keepsOrder } = this;
    this.keepsOrder ||= this.ordered.has(node);
    const result = this.make(graph.op(node), operands, graph.payload(node));
    this.keepsOrder = keepsOrder;
    return result;
  }

  plus(node: Node, offset: number): Node {
    return this.sum([[node, 1]], offset);
  }

  minus(a: Node, b: Node): Node {
    return this.sum([
      [a, 1],
      [b, -1],
    ]);
  }

  /** The node exactly as given, for rules that have brought it to its final form. */
  keep(op: Op, operands: readonly Node[], payload = 0): Node {
    const { graph } = this;
    const node = this.interner.intern(op, operands, payload, () => {
      const type = op === Op.Lambda ? graph.typeOf(operands[0]) : graph.resultType(op, operands, payload);
      return this.analysed(graph.append(op, type, operands, payload));
    });
    if (this.keepsOrder) this.ordered.add(node);
    return node;
  }

  /** A lambda's body with some of the nodes that it reads replaced. */
  substitute(lambda: Node, replacements: ReadonlyMap<Node, Node>): Node {
    const { graph } = this;
    const depth = graph.payload(lambda);
    const result = graph.operand(lambda, 0);
    const inside = new Set([result]);
    for (const node of inside) {
      if (graph.depthOf(node) >= depth && !replacements.has(node))
        for (const operand of graph.operands(node)) inside.add(operand);
    }
    const images = new Map(replacements);
    for (const node of [...inside].sort((a, b) => a - b)) {
      // An array from outside the lambda may be long, and must not be read for each substitution.
      if (images.has(node) || graph.depthOf(node) < depth) continue;
      const operands = graph.operands(node);
      if (!operands.some((operand) => images.has(operand))) continue;
      images.set(
        node,
        this.remake(
          node,
          operands.map((operand) => images.get(operand) ?? operand),
        ),
      );
    }
    return images.get(result) ?? result;
  }

  isTotal(node: Node): boolean {
    return this.bounds.partial[node] === 0;
  }

  isIntegral(node: Node): boolean {
    return isIntegral(this.graph.typeOf(node));
  }

  isBool(node: Node): boolean {
    return this.graph.typeOf(node) === Kind.Bool;
  }

  /** The value of a constant, or undefined for any other node. */
  constantOf(node: Node): number | undefined {
    return this.graph.isConstant(node) ? this.graph.payload(node) : undefined;
  }

  /** Call with any node that was appended to the graph directly. */
  analysed(node: Node): Node {
    this.bounds.update();
    return node;
  }
}
