/** Finds the expressions of two consecutive items, such as a distance, whatever surrounds them. */
import { type Graph, isNumeric, type Node, Op } from "../../../model/index.ts";
import { linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";

export interface ArcExpression {
  readonly node: Node;
  /** The two reads of the list that it depends on. */
  readonly from: Node;
  readonly to: Node;
}

/** An entry `values[offset + stride * from + to]` of one of the model's tables. */
export interface TableArc {
  readonly values: Float64Array;
  readonly offset: number;
  readonly stride: number;
}

const MANY: readonly Node[] = [-1, -2, -3];
const MOST_PER_LIST = 6;

/**
 * By list, the likeliest first: those in an objective before those in a constraint, and those that depend on
 * nothing else before those that also read a time or a load.
 */
export function arcExpressions(problem: Problem): Map<Node, ArcExpression[]> {
  const { graph } = problem;
  const readsOf: (readonly Node[] | undefined)[] = Array(graph.size);
  const isImpure = new Uint8Array(graph.size);
  const isLive = graph.reachableFrom([...problem.constraints, ...problem.objectives]);
  const isCosted = reachableOutsideArrays(graph, problem.objectives);
  const isInner = new Uint8Array(graph.size);
  const holdsEntry = new Uint8Array(graph.size);
  const found: ArcExpression[] = [];
  for (let node = 0; node < graph.size; node++) {
    const isRecursive = graph.op(node) === Op.Lambda && graph.arity(node) > 2;
    if (isRecursive) isImpure[graph.operand(node, 2)] = 1;
  }
  for (let node = 0; node < graph.size; node++) {
    if (!isLive[node]) continue;
    const op = graph.op(node);
    if (isListRead(graph, node)) readsOf[node] = [node];
    else if (graph.isDecision(node) || op === Op.Fold || op === Op.Generate || op === Op.External)
      isImpure[node] = 1;
    else if (op !== Op.Count) {
      const operands = graph.operands(node);
      const reads = new Set(operands.flatMap((operand) => readsOf[operand] ?? []));
      if (operands.some((operand) => isImpure[operand])) isImpure[node] = 1;
      if (reads.size > 0) readsOf[node] = reads.size > 2 ? MANY : [...reads];
      if (reads.size !== 2 || !isNumeric(graph.typeOf(node)) || op === Op.Lambda) continue;
      const isSmallest = operands.every((operand) => readsOf[operand]?.length !== 2);
      if (isImpure[node] && !isSmallest) continue;
      const arc = ordered(graph, node, [...reads]);
      if (arc) found.push(arc);
      // The largest expression is the arc, unless it holds an entry of a table, which serves without a copy.
      for (const operand of operands) {
        if (readsOf[operand]?.length !== 2) continue;
        if (isEntry(graph, operand) || holdsEntry[operand]) holdsEntry[node] = 1;
        else isInner[operand] = 1;
      }
    }
  }
  const rank = ({ node }: ArcExpression): number => 2 * isImpure[node] + 1 - isCosted[node];
  const byList = new Map<Node, ArcExpression[]>();
  for (const arc of found
    .filter(({ node }) => !isInner[node] && !holdsEntry[node])
    .sort((a, b) => rank(a) - rank(b))) {
    const list = graph.operand(arc.from, 0);
    const arcs = byList.get(list) ?? [];
    if (arcs.length < MOST_PER_LIST) byList.set(list, [...arcs, arc]);
  }
  return byList;
}

function reachableOutsideArrays(graph: Graph, roots: readonly Node[]): Uint8Array {
  const isReached = new Uint8Array(graph.size);
  for (const root of roots) isReached[root] = 1;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (!isReached[node] || graph.op(node) === Op.Generate) continue;
    for (const operand of graph.operands(node)) isReached[operand] = 1;
  }
  return isReached;
}

function isListRead(graph: Graph, node: Node): boolean {
  const op = graph.op(node);
  return (op === Op.At || op === Op.AtOrMinusOne) && graph.op(graph.operand(node, 0)) === Op.ListDecision;
}

function isEntry(graph: Graph, node: Node): boolean {
  return graph.op(node) === Op.At && graph.op(graph.operand(node, 0)) === Op.Table;
}

function ordered(graph: Graph, node: Node, [a, b]: readonly Node[]): ArcExpression | undefined {
  if (graph.operand(a, 0) !== graph.operand(b, 0)) return undefined;
  // A cycle reads `list[(p + 1) % n]`.
  const [first, second] = [a, b]
    .map((read) => graph.operand(read, 1))
    .map((index) => (graph.op(index) === Op.Mod ? graph.operand(index, 0) : index));
  const { offset, terms } = linearForm(graph, [
    [second, 1],
    [first, -1],
  ]);
  if (
    Math.abs(offset) !== 1 ||
    [...terms.keys()].some((term) => terms.get(term) && graph.op(term) !== Op.Count)
  )
    return undefined;
  return offset > 0 ? { node, from: a, to: b } : { node, from: b, to: a };
}

/** The arc as a view of a table, if it is a plain read that stays inside it. */
export function tableArcOf(
  graph: Graph,
  { node, from, to }: ArcExpression,
  itemCount: number,
): TableArc | undefined {
  if (!isEntry(graph, node)) return undefined;
  const [table, ...indices] = graph.operands(node);
  const { shape, values } = graph.tableOf(table);
  const isSame = (read: Node, term: Node): boolean => `${graph.operands(read)}` === `${graph.operands(term)}`;
  let [offset, stride, step] = [0, 0, 0];
  for (const [axis, index] of indices.entries()) {
    const form = linearForm(graph, [[index, 1]]);
    const [[term, weight] = [-1, 1]] = form.terms;
    const last = form.offset + (term < 0 ? 0 : itemCount - 1);
    if (form.terms.size > 1 || weight !== 1 || form.offset < 0 || last >= shape[axis]) return undefined;
    if (term >= 0 && !isSame(from, term) && !isSame(to, term)) return undefined;
    offset = offset * shape[axis] + form.offset;
    stride = stride * shape[axis] + Number(term >= 0 && isSame(from, term));
    step = step * shape[axis] + Number(term >= 0 && isSame(to, term));
  }
  return step === 1 ? { values, offset, stride } : undefined;
}
