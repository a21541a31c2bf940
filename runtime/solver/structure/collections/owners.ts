import { dimensionsOf, type Graph, isNumeric, type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";

/** A node depends on no collection. */
export const NO_OWNER = -1;
/** It depends on several, or is one that the network updates faster than a function of the list could. */
export const SHARED = -2;

/** V8 optimises no function that is much longer, and the network updates only what a move touches. */
const MOST_NODES_PER_FUNCTION = 1200;

/** By node: the index of the one collection whose compiled function can compute it, `NO_OWNER` or `SHARED`. */
export function ownersOf(problem: Problem, collections: readonly Node[]): Int32Array {
  const { graph } = problem;
  const owners = new Int32Array(graph.size).fill(NO_OWNER);
  const isLive = graph.reachableFrom([...problem.violations, ...problem.objectives]);
  const holdsDecisions = new Uint8Array(graph.size);
  const sizes = new Int32Array(collections.length);
  for (const [index, collection] of collections.entries()) owners[collection] = index;
  for (let node = 0; node < graph.size; node++) {
    if (!isLive[node] || graph.isDecision(node)) continue;
    const operands = graph.operands(node);
    if (graph.op(node) === Op.Array) {
      const isPlain = (element: Node): boolean => owners[element] === NO_OWNER && isStored(graph, element);
      holdsDecisions[node] = Number(operands.some((each) => graph.isDecision(each) || holdsDecisions[each]));
      const isReadable = operands.every(isPlain) && (!holdsDecisions[node] || shapeOf(graph, node));
      owners[node] = isReadable ? NO_OWNER : SHARED;
    } else if (
      isForNetwork(graph, node) ||
      operands.some((each) => holdsDecisions[each] && !readsEntry(graph, node))
    )
      owners[node] = SHARED;
    else for (const operand of operands) owners[node] = joined(owners[node], owners[operand]);
    if (owners[node] >= 0) sizes[owners[node]]++;
  }
  return owners.map((owner) => (owner >= 0 && sizes[owner] > MOST_NODES_PER_FUNCTION ? SHARED : owner));
}

export const joined = (a: number, b: number): number =>
  a === NO_OWNER || a === b ? b : b === NO_OWNER ? a : SHARED;

/** The sizes of a table or a rectangular array of numbers; none for a number. */
export function shapeOf(graph: Graph, node: Node): readonly number[] | undefined {
  if (isNumeric(graph.typeOf(node))) return [];
  if (graph.op(node) === Op.Table) return graph.tableOf(node).shape;
  if (graph.op(node) !== Op.Array) return undefined;
  const [first, ...others] = graph.operands(node).map((element) => shapeOf(graph, element));
  const isRectangular = first && others.every((shape) => `${shape}` === `${first}`);
  return isRectangular ? [graph.arity(node), ...first] : undefined;
}

function isStored(graph: Graph, node: Node): boolean {
  const op = graph.op(node);
  return op === Op.Constant || op === Op.Table || op === Op.Array || graph.isDecision(node);
}

function readsEntry(graph: Graph, node: Node): boolean {
  return (
    graph.op(node) === Op.At && graph.arity(node) - 1 === dimensionsOf(graph.typeOf(graph.operand(node, 0)))
  );
}

function isForNetwork(graph: Graph, node: Node): boolean {
  const op = graph.op(node);
  if (op === Op.Contains || op === Op.IndexOf) return graph.isConstant(graph.operand(node, 1));
  return op === Op.External || op === Op.Repeated || op === Op.Missing;
}
