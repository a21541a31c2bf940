/** Algebraic decision diagrams: an expression of a row's cells as a graph that tests the cells in order. */
import { evaluateOperator, isNumeric, type Node, Op, type Value } from "../../../../model/index.ts";
import { checkpoint } from "../../../core/interruption.ts";
import { forEachTerm, offsetOf } from "../../../core/linear-form.ts";
import type { DiscreteReader } from "../../../structure/discrete/reader.ts";
import { MIXED, NONE, nodesUnder } from "../../../structure/expressions/dependencies.ts";

/** The level of a leaf, which is after every cell. */
export const LEAF = 1 << 20;
/** Stands for a diagram that would be too large. */
export const TOO_LARGE = -1;

const MOST_NODES_READ = 20_000;
const MOST_STEPS = 100_000;
const ASSOCIATIVE = new Set([Op.And, Op.Or, Op.Min, Op.Max, Op.Xor]);

/** Equal functions are one vertex, also across rows, so rows with the same rules cost little more than one. */
export class DecisionDiagrams {
  /** By vertex: the position of the cell that it tests. */
  readonly level: number[] = [];
  readonly children: (readonly number[])[] = [];
  /** By leaf. */
  readonly value: Value[] = [];
  private readonly leaves = new Map<Value, number>();
  private readonly branches = new Map<string, number>();
  private readonly results = new Map<string, number>();
  private readonly ofNode = new Map<Node, number>();
  private readonly lastLevels: number[] = [];

  /** `positionOf` gives each variable's position in its row. */
  constructor(
    private readonly reader: DiscreteReader,
    private readonly positionOf: Int32Array,
  ) {}

  of(root: Node): number {
    const { ofNode } = this;
    const { graph, variableOf } = this.reader;
    const operandsOf = (node: Node): Node[] =>
      ofNode.has(node) || variableOf[node] !== MIXED ? [] : graph.operands(node);
    for (const node of nodesUnder([root], operandsOf, MOST_NODES_READ)?.sort((a, b) => a - b) ?? [])
      if (!ofNode.has(node)) ofNode.set(node, this.translate(node));
    return ofNode.get(root) ?? TOO_LARGE;
  }

  /** The number of cells from the first that it tests to the last. */
  spanOf(vertex: number): number {
    return Math.max(0, this.lastLevels[vertex] - this.level[vertex] + 1);
  }

  conjunction(conditions: readonly number[]): number {
    return this.fromLast(conditions).reduce(
      (all, next) => this.apply("all", [next, all], ([a, b]) => Number(a === 1 && b === 1)),
      this.leaf(1),
    );
  }

  private translate(node: Node): number {
    const { graph, variableOf } = this.reader;
    if (variableOf[node] !== MIXED) {
      const leaves = this.reader.tableOf(node)?.map((value) => this.leaf(value));
      if (!leaves) return TOO_LARGE;
      return variableOf[node] === NONE ? leaves[0] : this.branch(this.positionOf[variableOf[node]], leaves);
    }
    const op = graph.op(node);
    const operands = graph.operands(node).map((operand) => this.ofNode.get(operand) as number);
    if (operands.includes(TOO_LARGE) || !isNumeric(graph.typeOf(node))) return TOO_LARGE;
    if (op === Op.Linear) {
      const terms: [vertex: number, coefficient: number][] = [];
      forEachTerm(graph, node, (term, coefficient) =>
        terms.push([this.ofNode.get(term) as number, coefficient]),
      );
      return terms
        .sort(([a], [b]) => this.level[b] - this.level[a])
        .reduce(
          (sum, [term, coefficient]) =>
            this.apply(
              `+${coefficient}`,
              [term, sum],
              ([a, b]) => coefficient * (a as number) + (b as number),
            ),
          this.leaf(offsetOf(graph, node)),
        );
    }
    const combine = (some: number[]): number =>
      this.apply(`${op} ${graph.payload(node)}`, some, (values) =>
        evaluateOperator(op, values, graph.payload(node)),
      );
    return ASSOCIATIVE.has(op)
      ? this.fromLast(operands).reduce((all, next) => combine([next, all]))
      : combine(operands);
  }

  /** In this order, each operand changes only the top of the result so far. */
  private fromLast(vertices: readonly number[]): number[] {
    return vertices.slice().sort((a, b) => this.level[b] - this.level[a] || a - b);
  }

  /** `name` tells the function from others. */
  private apply(name: string, roots: readonly number[], compute: (values: Value[]) => Value): number {
    if (roots.includes(TOO_LARGE)) return TOO_LARGE;
    const { level, children, results } = this;
    let steps = 0;
    const visit = (vertices: readonly number[]): number => {
      const key = `${name} ${vertices}`;
      const known = results.get(key);
      if (known !== undefined) return known;
      if (++steps > MOST_STEPS) return TOO_LARGE;
      const top = vertices.reduce((a, b) => (level[b] < level[a] ? b : a));
      let result: number;
      if (level[top] === LEAF) result = this.leaf(compute(vertices.map((vertex) => this.value[vertex])));
      else {
        const below = children[top].map((_, value) =>
          visit(vertices.map((vertex) => (level[vertex] === level[top] ? children[vertex][value] : vertex))),
        );
        result = below.includes(TOO_LARGE) ? TOO_LARGE : this.branch(level[top], below);
      }
      results.set(key, result);
      return result;
    };
    const result = visit(roots);
    if (steps > 0) checkpoint();
    return result;
  }

  private leaf(value: Value): number {
    if (!this.leaves.has(value)) this.leaves.set(value, this.append(LEAF, [], value));
    return this.leaves.get(value) as number;
  }

  private branch(level: number, children: readonly number[]): number {
    if (children.every((child) => child === children[0])) return children[0];
    const key = `${level} ${children}`;
    if (!this.branches.has(key)) this.branches.set(key, this.append(level, children, 0));
    return this.branches.get(key) as number;
  }

  private append(level: number, children: readonly number[], value: Value): number {
    this.lastLevels.push(
      children.reduce((last, child) => Math.max(last, this.lastLevels[child]), level === LEAF ? -1 : level),
    );
    this.children.push(children);
    this.value.push(value);
    return this.level.push(level) - 1;
  }
}
