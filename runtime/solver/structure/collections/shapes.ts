import { type Graph, type Node, Op } from "../../../model/index.ts";

const DEPTH = 7;
const MOST_OPERANDS = 6;

/** Gives nodes equal hashes when they are written alike near the top, whatever their constants and decisions. */
export function shapeHasher(graph: Graph, tellsTables: boolean): (node: Node) => number {
  const known = new Map<number, number>();
  function hashOf(node: Node, depth: number): number {
    const op = graph.op(node);
    if (op === Op.Table && tellsTables) return node;
    if (depth === DEPTH || graph.arity(node) === 0 || graph.isDecision(node)) return op;
    const key = node * DEPTH + depth;
    let hash = known.get(key);
    if (hash !== undefined) return hash;
    const operands = graph.operands(node).filter((operand) => !graph.isConstant(operand));
    // As a set, so that sums of different lengths are alike.
    const parts = new Set(operands.slice(0, MOST_OPERANDS).map((operand) => hashOf(operand, depth + 1)));
    hash = op;
    for (const part of parts) hash = (hash + Math.imul(part ^ (part >>> 7), 0x9e3779b1 + 2 * op)) | 0;
    known.set(key, hash);
    return hash;
  }
  return (node) => hashOf(node, 0);
}
