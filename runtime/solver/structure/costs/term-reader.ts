import { evaluateOperator, type Graph, type Node, Op, tableRows, type Value } from "../../../model/index.ts";
import { shallowForm } from "../../core/linear-form.ts";
import type { Slices } from "./costs.ts";

/** A small expression as a function of its variables. Expressions with equal keys are the same function. */
export interface Shape {
  readonly variables: Node[];
  key: string;
  /** Whether it also reads the index of a loop around it, so that the key does not settle the function. */
  readsIndex: boolean;
}

/** What is left of a term inside its sums, loops and constant factors. */
export interface Leaf {
  readonly node: Node;
  readonly loopDepth: number;
}

const MOST_SHAPE_NODES = 48;
const MOST_LEAF_STEPS = 64;

/** Takes the terms of an objective apart, and evaluates small expressions with some nodes pinned. */
export class TermReader {
  /** 1 for the nodes that depend on a decision or on script code. */
  private readonly varies: Uint8Array;
  private readonly isPinned: Uint8Array;
  private readonly pins: Float64Array;
  private readonly rows = new Map<Node, Value>();

  constructor(private readonly graph: Graph) {
    const { size, firstOperand, operandPool } = graph;
    this.varies = new Uint8Array(size);
    this.isPinned = new Uint8Array(size);
    this.pins = new Float64Array(size);
    for (let node = 0; node < size; node++) {
      let varies = Number(graph.isDecision(node) || graph.op(node) === Op.External);
      for (let edge = firstOperand[node]; varies === 0 && edge < firstOperand[node + 1]; edge++)
        varies = this.varies[operandPool[edge]];
      this.varies[node] = varies;
    }
  }

  /** Whether `read` can compute a node from data and loop indices alone. */
  isData(node: Node): boolean {
    if (this.graph.isConstant(node)) return true;
    return this.varies[node] === 0 && this.shapeOf(node, () => false) !== undefined;
  }

  /** Undefined if the expression is large, or reads a decision other than through a variable. */
  shapeOf(root: Node, isVariable: (node: Node) => boolean): Shape | undefined {
    const { graph } = this;
    const shape: Shape = { variables: [], key: "", readsIndex: false };
    const pending = [root];
    for (const node of pending) {
      const op = graph.op(node);
      if (op === Op.Constant || op === Op.Table) shape.key += `n${node}`;
      else if (isVariable(node)) {
        if (!shape.variables.includes(node)) shape.variables.push(node);
        shape.key += `v${shape.variables.indexOf(node)}`;
      } else if (op === Op.Parameter) {
        shape.readsIndex = true;
        shape.key += `n${node}`;
      } else {
        const isOpaque = op === Op.Lambda || op === Op.External || graph.isDecision(node);
        if (isOpaque || pending.length + graph.arity(node) > MOST_SHAPE_NODES) return undefined;
        shape.key += `o${op}/${graph.arity(node)}`;
        pending.push(...graph.operands(node));
      }
    }
    return shape;
  }

  pin(node: Node, value: number): void {
    this.isPinned[node] = 1;
    this.pins[node] = value;
  }

  /** The value of an expression that has a shape, once its variables are pinned. */
  read(node: Node): number {
    return this.evaluate(node) as number;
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

  /** Yields each leaf with its weight, while the indices of the loops around it are pinned. */
  *expand(node: Node, weight: number): Generator<readonly [Node, number]> {
    const { graph } = this;
    const parts = this.partsOf(node);
    const op = graph.op(node);
    if (parts === undefined) yield [node, weight];
    else if (op === Op.Fold) {
      const [start, end] = graph.operands(graph.operand(node, 0)).map((bound) => this.read(bound));
      const parameter = graph.operand(graph.operand(node, 1), 1);
      for (let index = start; index < end; index++) {
        this.pin(parameter, index);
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
        if (this.varies[leaf] === 0) constant += weight * this.read(leaf);
        else visit(leaf, weight);
        yield;
      }
    }
    return constant;
  }

  /** The operands that a node merely adds up, scales or chooses among by data. */
  private partsOf(node: Node): Node[] | undefined {
    const { graph } = this;
    if (this.varies[node] === 0) return undefined;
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

  private evaluate(node: Node): Value {
    const { graph } = this;
    const op = graph.op(node);
    if (op === Op.Constant) return graph.payload(node);
    if (this.isPinned[node] === 1) return this.pins[node];
    if (op === Op.Table) {
      if (!this.rows.has(node)) this.rows.set(node, tableRows(graph.tableOf(node)));
      return this.rows.get(node) as Value;
    }
    if (op === Op.At && graph.op(graph.operand(node, 0)) === Op.Table) {
      const { shape, values } = graph.tableOf(graph.operand(node, 0));
      if (shape.length === graph.arity(node) - 1) return values[this.positionIn(shape, node)] ?? Number.NaN;
    }
    if (op === Op.Linear) {
      let total = graph.payload(graph.operand(node, 0));
      for (let index = 1; index < graph.arity(node); index += 2)
        total += graph.payload(graph.operand(node, index)) * this.read(graph.operand(node, index + 1));
      return total;
    }
    const operands = graph.operands(node).map((operand) => this.evaluate(operand));
    return evaluateOperator(op, operands, graph.payload(node));
  }

  /** Reading tables is nearly all of the set-up, so it allocates nothing. -1 when out of range. */
  private positionIn(shape: readonly number[], at: Node): number {
    let position = 0;
    for (let axis = 0; axis < shape.length; axis++) {
      const index = this.read(this.graph.operand(at, axis + 1));
      if (!(index >= 0 && index < shape[axis])) return -1;
      position = position * shape[axis] + index;
    }
    return position;
  }
}
