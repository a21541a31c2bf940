/** Takes the terms of an objective apart, down to what is left inside their sums and loops. */
import { type Graph, type Node, Op } from "../../../../model/index.ts";
import { shallowForm } from "../../../core/linear-form.ts";
import { dataTest } from "../../expressions/dependencies.ts";
import { compileFormula, type Formula } from "../../expressions/formula.ts";
import { shapeOf } from "../../expressions/shape.ts";
import type { Slices } from "./costs.ts";

/** What is left of a term inside its sums, loops and constant factors. */
export interface Leaf {
  readonly node: Node;
  readonly loopDepth: number;
}

const MOST_LEAF_STEPS = 64;

export class TermReader {
  private readonly isFixed: (node: Node) => boolean;
  /** The parameters of all lambdas, and the index at which `expand` has each. */
  private readonly parameters: Node[] = [];
  private readonly indices: number[];
  private readonly formulas = new Map<Node, Formula | undefined>();

  constructor(private readonly graph: Graph) {
    this.isFixed = dataTest(graph);
    for (let node = 0; node < graph.size; node++)
      if (graph.op(node) === Op.Parameter) this.parameters.push(node);
    this.indices = this.parameters.map(() => Number.NaN);
  }

  /** Whether `read` can compute a node from data and loop indices alone. */
  isData(node: Node): boolean {
    if (this.graph.isConstant(node)) return true;
    return this.isFixed(node) && shapeOf(this.graph, node, () => false) !== undefined;
  }

  /** The value of a data node at the current loop indices. */
  read(node: Node): number {
    const { graph, formulas } = this;
    if (graph.isConstant(node)) return graph.payload(node);
    if (!formulas.has(node)) formulas.set(node, compileFormula(graph, node, this.parameters));
    return formulas.get(node)?.(this.indices) ?? Number.NaN;
  }

  /** An expression as a function of one or two variables, at the current loop indices. */
  functionOf(node: Node, first: Node, second: Node = first): (first: number, second?: number) => number {
    const formula = compileFormula(this.graph, node, [first, second, ...this.parameters]);
    const values = [0, 0, ...this.indices];
    return (a, b = a) => {
      values[0] = a;
      values[1] = b;
      return formula ? formula(values) : Number.NaN;
    };
  }

  /** The leaves that `expand` may reach, or undefined if the term is too involved. */
  leavesOf(term: Node): Leaf[] | undefined {
    const leaves: Leaf[] = [];
    const pending: Leaf[] = [{ node: term, loopDepth: 0 }];
    for (const leaf of pending) {
      const parts = this.partsOf(leaf.node);
      const loopDepth = leaf.loopDepth + Number(this.graph.op(leaf.node) === Op.Fold);
      if (parts === undefined) leaves.push(leaf);
      else if (pending.length + parts.length > MOST_LEAF_STEPS) return undefined;
      else for (const node of parts) pending.push({ node, loopDepth });
    }
    return leaves;
  }

  /** Yields each leaf with its weight, while the indices of the loops around it are current. */
  private *expand(node: Node, weight: number): Generator<readonly [Node, number]> {
    const { graph } = this;
    const parts = this.partsOf(node);
    const op = graph.op(node);
    if (parts === undefined) yield [node, weight];
    else if (op === Op.Fold) {
      const [start, end] = graph.operands(graph.operand(node, 0)).map((bound) => this.read(bound));
      const place = this.parameters.indexOf(graph.operand(graph.operand(node, 1), 1));
      for (let index = start; index < end; index++) {
        this.indices[place] = index;
        yield* this.expand(parts[0], weight);
      }
    } else if (op === Op.If) {
      yield* this.expand(parts[this.read(graph.operand(node, 0)) ? 0 : 1], weight);
    } else if (op === Op.Prod) {
      const factors = graph.operands(node).filter((factor) => factor !== parts[0]);
      yield* this.expand(
        parts[0],
        factors.reduce((product, factor) => product * this.read(factor), weight),
      );
    } else {
      yield [graph.operand(node, 0), weight];
      for (const [term, scale] of shallowForm(graph, [[node, 1]]).terms)
        yield* this.expand(term, weight * scale);
    }
  }

  /** Calls `visit` with the leaves of some terms that vary, and returns what the others add up to. */
  *forEachLeaf(
    terms: readonly Node[],
    weights: ReadonlyMap<Node, number>,
    visit: (leaf: Node, weight: number) => void,
  ): Slices<number> {
    let constant = 0;
    for (const term of terms) {
      for (const [leaf, weight] of this.expand(term, weights.get(term) as number)) {
        if (this.isFixed(leaf)) constant += weight * this.read(leaf);
        else visit(leaf, weight);
        yield;
      }
    }
    return constant;
  }

  /** The operands that a node merely adds up, scales or chooses among by data. */
  private partsOf(node: Node): Node[] | undefined {
    const { graph } = this;
    if (this.isFixed(node)) return undefined;
    switch (graph.op(node)) {
      case Op.Linear:
        return [...shallowForm(graph, [[node, 1]]).terms.keys()];
      case Op.Prod: {
        const varying = graph.operands(node).filter((factor) => !this.isData(factor));
        return varying.length === 1 ? varying : undefined;
      }
      case Op.If:
        return this.isData(graph.operand(node, 0)) ? graph.operands(node).slice(1) : undefined;
      case Op.Fold: {
        const [domain, lambda] = graph.operands(node);
        const isLoop = graph.payload(node) === Op.Sum && graph.op(domain) === Op.Range && this.isData(domain);
        return isLoop ? [graph.operand(lambda, 0)] : undefined;
      }
      default:
        return undefined;
    }
  }
}
