/** What nodes depend on. */
import { type Graph, type Node, Op } from "../../../model/index.ts";

/** Beside a label: a node depends on nothing that has one. */
export const NONE = -1;
/** Beside a label: a node depends on several, or on something that is not understood. */
export const MIXED = -2;

/**
 * By node: the one label that it depends on, or `NONE` or `MIXED`. A node to which `labelOf` gives no label
 * takes it from its operands.
 */
export function soleDependencies(graph: Graph, labelOf: (node: Node) => number | undefined): Int32Array {
  const { size, firstOperand, operandPool } = graph;
  const labels = new Int32Array(size);
  for (let node = 0; node < size; node++) {
    let label = labelOf(node);
    if (label === undefined) {
      label = NONE;
      for (let edge = firstOperand[node]; label !== MIXED && edge < firstOperand[node + 1]; edge++) {
        const other = labels[operandPool[edge]];
        if (other !== NONE && other !== label) label = label === NONE ? other : MIXED;
      }
    }
    labels[node] = label;
  }
  return labels;
}

/** Whether a node is a decision or script code, whose value no data settle. */
export const isUnknown = (graph: Graph, node: Node): boolean =>
  graph.isDecision(node) || graph.op(node) === Op.External;

/** A test for the nodes that depend on no decision and no script code. They may read a lambda's parameters. */
export function dataTest(graph: Graph): (node: Node) => boolean {
  const labels = soleDependencies(graph, (node) => (isUnknown(graph, node) ? MIXED : undefined));
  return (node) => labels[node] === NONE;
}

/**
 * The roots and the nodes under them, breadth first, where `operandsOf` says how to go on from each.
 * Undefined if there are more than `most`.
 */
export function nodesUnder(
  roots: readonly Node[],
  operandsOf: (node: Node) => readonly Node[],
  most: number,
): Node[] | undefined {
  const reached = new Set(roots);
  for (const node of reached) {
    for (const operand of operandsOf(node)) if (reached.add(operand).size > most) return undefined;
  }
  return [...reached];
}

/** The outermost leaves under some roots. Undefined if the walk meets more than `most` nodes. */
export function leavesUnder(
  graph: Graph,
  roots: readonly Node[],
  isLeaf: (node: Node) => boolean,
  most: number,
): Node[] | undefined {
  const leaves: Node[] = [];
  const operandsOf = (node: Node): Node[] => {
    if (!isLeaf(node)) return graph.operands(node);
    leaves.push(node);
    return [];
  };
  return nodesUnder(roots, operandsOf, most) && leaves;
}
