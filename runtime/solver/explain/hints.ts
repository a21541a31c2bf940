/** Better spellings that hold whichever subsolver runs. */
import { type Graph, type Node, Op } from "../../model/index.ts";

const EXTERNAL =
  "The solver cannot see into an external function, and searches on one thread. Index a table, or use operators.";
const RUNNING_TOTAL =
  "This loop starts over at each position. Carry the total along with 'array(range, (i, previous) => ...)'.";

/** `nodes` are all that the expressions of one line read. */
export function hintOn(graph: Graph, nodes: readonly Node[]): string | undefined {
  if (nodes.some((node) => graph.op(node) === Op.Call)) return EXTERNAL;
  return nodes.some((node) => isPrefixLoop(graph, node)) ? RUNNING_TOTAL : undefined;
}

/** A loop from a fixed start up to the position of the loop around it, whose terms do not read that position. */
function isPrefixLoop(graph: Graph, node: Node): boolean {
  if (graph.op(node) !== Op.Fold || graph.scopes[node] === 0) return false;
  const [domain, lambda] = graph.operands(node);
  if (graph.op(domain) !== Op.Range || graph.scopes[lambda] !== 0) return false;
  const [start, end] = graph.operands(domain);
  const terms = graph.op(end) === Op.Linear ? graph.operands(end) : [end];
  const isPosition = (term: Node): boolean => graph.isConstant(term) || graph.op(term) === Op.Parameter;
  return graph.isConstant(start) && terms.every(isPosition);
}
