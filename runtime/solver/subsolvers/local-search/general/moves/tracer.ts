import { type Graph, type Node, Op } from "../../../../../model/index.ts";
import { type Bounds, isCollectionDecision } from "../../../../core/problem.ts";
import type { MoveContext } from "./move.ts";

const MOST_SCANNED = 256;
/** A prime, so that a scan meets every operand, but not in runs. */
const STRIDE = 7919;
export const NOWHERE = -1;

/** Follows a node down to a decision that can lower it, through the operands that are now to blame. */
export class Tracer {
  /** Which way the node that `trace` found should go: 1 or -1, or 0 if that is not known. */
  direction = 0;
  private readonly graph: Graph;
  private readonly bounds: Bounds;
  private readonly cellOf: Int32Array;
  private readonly values: Float64Array;

  constructor(private readonly context: MoveContext) {
    const { problem, cellOf, values } = context.network;
    this.graph = problem.graph;
    this.bounds = problem.bounds;
    this.cellOf = cellOf;
    this.values = values;
  }

  /** A decision, a read of one place or item of a collection, or `NOWHERE`. */
  trace(root: Node): Node {
    const { graph } = this;
    let node = root;
    this.direction = -1;
    while (node !== NOWHERE && !graph.isDecision(node) && !this.isRead(node)) {
      this.context.work++;
      node = graph.arity(node) === 0 ? NOWHERE : this.descend(node);
    }
    return node;
  }

  /** The node's value; NaN if the network does not keep it. */
  valueOf(node: Node): number {
    if (this.cellOf[node] !== 0) return this.values[this.cellOf[node]];
    return this.graph.isConstant(node) ? this.graph.payload(node) : Number.NaN;
  }

  private isRead(node: Node): boolean {
    const { graph } = this;
    const op = graph.op(node);
    const readsOne = op === Op.At || op === Op.AtOrMinusOne || op === Op.IndexOf || op === Op.Contains;
    return readsOne && isCollectionDecision(graph, graph.operand(node, 0));
  }

  private descend(node: Node): Node {
    const { graph } = this;
    const { random } = this.context;
    switch (graph.op(node)) {
      case Op.Linear:
        return this.movableOperand(node, 2, Number.NaN);
      case Op.Max:
      case Op.Min:
        return this.movableOperand(
          node,
          1,
          this.direction < 0 === (graph.op(node) === Op.Max) ? this.valueOf(node) : Number.NaN,
        );
      case Op.And:
      case Op.Or:
      case Op.Prod:
        return this.movableOperand(node, 1, Number.NaN);
      case Op.Not:
        this.direction = -this.direction;
        return graph.operand(node, 0);
      case Op.Fallback:
      case Op.Count:
        return graph.operand(node, 0);
      case Op.Leq:
      case Op.Lt: {
        const operand = this.anyOperand(node);
        if (operand === graph.operand(node, 0)) this.direction = -this.direction;
        return operand;
      }
      case Op.At: {
        const array = graph.operand(node, 0);
        const index = this.valueOf(graph.operand(node, 1));
        if (graph.op(array) === Op.Array && index >= 0 && index < graph.arity(array) && random.chance(0.7)) {
          if (!graph.isConstant(graph.operand(array, index))) return graph.operand(array, index);
        }
      }
    }
    this.direction = 0;
    return this.anyOperand(node);
  }

  /** One that is not yet at its bound, and that has the value `critical` if that is known. */
  private movableOperand(node: Node, spacing: number, critical: number): Node {
    const { graph, bounds, context } = this;
    const { operandPool, payloads } = graph;
    const first = graph.firstOperand[node] + (spacing === 2 ? 2 : 0);
    const count = spacing === 2 ? graph.arity(node) >> 1 : graph.arity(node);
    const wanted = this.direction || (context.random.chance(0.5) ? 1 : -1);
    const stride = STRIDE % count || 1;
    let place = context.random.below(count);
    for (let left = Math.min(count, MOST_SCANNED); left > 0; left--) {
      place += place + stride < count ? stride : stride - count;
      context.work += 0.2;
      const edge = first + spacing * place;
      const operand = operandPool[edge];
      const direction = spacing === 2 && payloads[operandPool[edge - 1]] < 0 ? -wanted : wanted;
      const value = this.valueOf(operand);
      if (direction < 0 ? value <= bounds.lower[operand] : value >= bounds.upper[operand]) continue;
      if (value < critical || value > critical) continue;
      this.direction = direction;
      return operand;
    }
    return NOWHERE;
  }

  private anyOperand(node: Node): Node {
    const { graph } = this;
    const arity = graph.arity(node);
    const start = this.context.random.below(arity);
    for (let step = 0; step < arity; step++) {
      const operand = graph.operand(node, (start + step) % arity);
      if (graph.op(operand) > Op.Parameter) return operand;
    }
    return NOWHERE;
  }
}
