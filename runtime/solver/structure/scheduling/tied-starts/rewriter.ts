import { Graph, Kind, type Node, Op } from "../../../../model/index.ts";
import { type LinearForm, linearForm, type Weighted } from "../../../core/linear-form.ts";
import type { Problem } from "../../../core/problem.ts";
import { isPrefix, type Start } from "./chains.ts";

const DEEPEST = 400;

/** Extends a copy of the graph by nodes that read the new starts. */
export class Rewriter {
  readonly graph: Graph;
  /** The constraints that take the place of the definitions. */
  readonly lags: Node[] = [];
  isTooDeep = false;
  private readonly originals = new Map<Node, Node>();
  private readonly interned = new Map<string, Node>();
  /** For a start, and for an end. */
  private readonly images = [new Map<Node, Node>(), new Map<Node, Node>()];
  private readonly isAffected: Uint8Array;
  private readonly byLength = new Map<Node, Start>();

  constructor(
    private readonly problem: Problem,
    private readonly chains: ReadonlyMap<Node, readonly Start[]>,
  ) {
    const source = problem.graph;
    this.graph = Graph.from({ ...source.share(), tables: source.tables.slice() });
    for (let node = 0; node < source.size; node++) this.interned.set(this.keyOf(node), node);
    const added = [...chains.values()].flatMap((chain) => chain.slice(1));
    for (const start of added) if (start.length !== undefined) this.byLength.set(start.length, start);
    this.isAffected = new Uint8Array(source.size);
    for (let node = 0; node < source.size; node++) {
      const isLeaf = chains.has(node) || this.byLength.has(node);
      this.isAffected[node] = Number(
        isLeaf || source.operands(node).some((operand) => this.isAffected[operand]),
      );
    }
    for (const start of added) {
      const domain = [problem.bounds.lower, problem.bounds.upper].map((side) =>
        this.graph.constant(side[start.node]),
      );
      start.decision = this.graph.append(Op.IntDecision, Kind.Int, domain);
      this.originals.set(start.decision, start.node);
    }
    for (let node = 0; node < source.size; node++) if (source.op(node) === Op.Range) this.imageOf(node);
    for (const start of added) this.addLags(start, start.previous as Start);
  }

  originalOf(node: Node): Node {
    return this.originals.get(node) ?? node;
  }

  /** The lags' own nodes have no original, and so no known bounds. */
  bounds(): Problem["bounds"] {
    const { lower, upper, partial } = this.problem.bounds;
    const { graph } = this;
    const extended = (known: ArrayLike<number>, unknown: number) => (_: unknown, node: Node) =>
      graph.isConstant(node) && unknown !== 1
        ? graph.payload(node)
        : this.originalOf(node) < this.isAffected.length
          ? known[this.originalOf(node)]
          : unknown;
    const nodes = { length: graph.size };
    return {
      lower: Float64Array.from(nodes, extended(lower, -Infinity)),
      upper: Float64Array.from(nodes, extended(upper, Infinity)),
      partial: Uint8Array.from(nodes, extended(partial, 1)),
    };
  }

  /** The end of one task and the start of the next are one node, so its use must tell which is meant. */
  imageOf(node: Node, isEnd = false, depth = 0): Node {
    if (!this.isAffected[node]) return node;
    const known = this.images[Number(isEnd)].get(node);
    if (known !== undefined) return known;
    this.isTooDeep ||= depth > DEEPEST;
    if (this.isTooDeep) return node;
    const { graph } = this;
    const op = graph.op(node);
    let image: Node;
    if (op === Op.Linear || op === Op.IntDecision)
      image = this.sumOf(linearForm(graph, [[node, 1]]), isEnd, depth);
    else {
      const operands = graph
        .operands(node)
        .map((operand, k) => this.imageOf(operand, this.readsEnd(node, k, isEnd), depth + 1));
      image = this.make(op, graph.typeOf(node), operands, graph.payload(node));
    }
    if (image >= this.isAffected.length && !this.originals.has(image)) this.originals.set(image, node);
    this.images[Number(isEnd)].set(node, image);
    return image;
  }

  private readsEnd(node: Node, index: number, isEnd: boolean): boolean {
    const { graph } = this;
    const op = graph.op(node);
    if (op === Op.Range) return index === 1;
    if (op !== Op.Leq) return op === Op.Max || isEnd;
    // An end comes before a start or a deadline, but after an instant at which its task runs.
    const other = graph.operand(node, 1 - index);
    const isInstant = graph.scopes[other] !== 0 && graph.scopes[graph.operand(node, index)] === 0;
    return index === Number(isInstant);
  }

  /** Puts the latest start that a sum holds in the place of that start's terms. */
  private sumOf(form: LinearForm, isEnd: boolean, depth: number): Node {
    const roots = [...form.terms].filter(([term]) => this.chains.has(term));
    const terms = new Map(form.terms);
    const parts: Weighted[] = [];
    let { offset } = form;
    for (const [root, scale] of roots) {
      const chain = this.chains.get(root) as Start[];
      const held = chain.filter((each) => isPrefix(each.form, form, scale));
      const longest = held.filter((each) => each.form.terms.size === held[held.length - 1].form.terms.size);
      let start = longest.findLast((each) => each.form.offset <= form.offset / scale) ?? longest[0];
      const isBare = start.form.offset * scale === offset && start.form.terms.size === form.terms.size;
      if (isEnd && isBare && start.length === undefined) start = start.previous ?? start;
      for (const term of start.form.terms.keys()) terms.delete(term);
      offset -= scale * start.form.offset;
      parts.push([start.decision, scale]);
    }
    for (const [term, weight] of terms) {
      const next = this.byLength.get(term);
      if (!next?.previous) parts.push([this.imageOf(term, isEnd === weight > 0, depth + 1), weight]);
      else {
        parts.push([next.decision, weight], [next.previous.decision, -weight]);
        offset -= weight * (next.form.offset - next.previous.form.offset);
      }
    }
    return this.linear(parts, offset);
  }

  private addLags(start: Start, previous: Start): void {
    const rest = [...start.form.terms].filter(
      ([term]) => !previous.form.terms.has(term) && term !== start.length,
    );
    const parts = rest.map(([term, weight]): Weighted => [this.imageOf(term), weight]);
    const [least, most] = start.length === undefined ? [0, 0] : this.graph.boundsOf(start.length);
    const after = (wait: number): Node =>
      this.linear([[previous.decision, 1], ...parts], start.form.offset - previous.form.offset + wait);
    this.lags.push(this.make(Op.Leq, Kind.Bool, [after(least), start.decision]));
    if (most < this.problem.bounds.upper[start.node])
      this.lags.push(this.make(Op.Leq, Kind.Bool, [start.decision, after(most)]));
  }

  private linear(parts: readonly Weighted[], offset: number): Node {
    if (parts.length === 1 && parts[0][1] === 1 && offset === 0) return parts[0][0];
    const operands = [
      this.graph.constant(offset),
      ...parts.flatMap(([term, weight]) => [this.graph.constant(weight), term]),
    ];
    return this.make(Op.Linear, this.graph.resultType(Op.Linear, operands, 0), operands);
  }

  private make(op: Op, type: number, operands: readonly Node[], payload = 0): Node {
    const key = this.keyFor(op, operands, payload);
    if (!this.interned.has(key)) this.interned.set(key, this.graph.append(op, type, operands, payload));
    return this.interned.get(key) as Node;
  }

  private keyOf(node: Node): string {
    return this.keyFor(this.graph.op(node), this.graph.operands(node), this.graph.payload(node));
  }

  /** The copy makes constants anew, so they go by their values. */
  private keyFor(op: Op, operands: readonly Node[], payload: number): string {
    const { graph } = this;
    return `${op} ${payload} ${operands.map((each) => (graph.isConstant(each) ? `#${graph.payload(each)}` : each))}`;
  }
}
