import { type Graph, type Node, Op } from "../../../../model/index.ts";

/** 1 for a minimum of many operands, -1 for a maximum, and 0 for any other node. */
export function directionOf(graph: Graph, node: Node): number {
  const isFold = graph.op(node) === Op.Fold;
  const op = isFold ? graph.payload(node) : graph.op(node);
  if (op === Op.Min || op === Op.Max) return op === Op.Min ? 1 : -1;
  // Short junctions are better taken as terms on pairs.
  if (isFold || graph.arity(node) <= 2) return 0;
  return op === Op.And ? 1 : op === Op.Or ? -1 : 0;
}
