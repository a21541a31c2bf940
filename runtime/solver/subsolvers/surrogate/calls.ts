import { type CostlyFunction, type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";

/** Where a problem calls the functions that it wants modelled. */
export interface CostlyCalls {
  readonly nodes: readonly Node[];
  readonly functions: readonly CostlyFunction[];
  /** By decision, in the problem's order: whether an argument depends on it. */
  readonly feeds: readonly boolean[];
  /** By node: 1 if it depends on a result. */
  readonly readsResult: Uint8Array;
}

export function costlyCallsOf({ graph, decisions, constraints, objectives }: Problem): CostlyCalls {
  const nodes: Node[] = [];
  const functions = new Set<CostlyFunction>();
  const readsResult = new Uint8Array(graph.size);
  graph.reachableFrom([...constraints, ...objectives]).forEach((isUsed, node) => {
    if (!isUsed || graph.op(node) !== Op.Call) return;
    const callee = graph.operand(node, 0);
    const costly = graph.op(callee) === Op.External ? graph.externalOf(callee).costly : undefined;
    if (!costly) return;
    nodes.push(node);
    functions.add(costly);
    readsResult[node] = 1;
  });
  const sources = [...nodes];
  for (let node = 0; node < graph.size; node++) {
    const operands = graph.operands(node);
    if (operands.some((operand) => readsResult[operand])) readsResult[node] = 1;
    // What a lambda runs over reaches the calls in it through its parameters.
    if (operands.some((operand) => readsResult[operand] && graph.op(operand) === Op.Lambda))
      sources.push(node);
  }
  const isFeeding = graph.reachableFrom(sources);
  return {
    nodes,
    functions: [...functions],
    feeds: decisions.map((node) => isFeeding[node] === 1),
    readsResult,
  };
}

/** Where the observations were made, as far as the arguments are decisions. Other decisions keep their start. */
export function observedPoints(
  { graph, decisions }: Problem,
  calls: CostlyCalls,
  start: readonly number[],
): number[][] {
  const spliced = (node: Node): Node[] =>
    graph.op(node) === Op.Array ? graph.operands(node).flatMap(spliced) : [node];
  const [callee, ...operands] = graph.operands(calls.nodes[0]).flatMap(spliced);
  const positions = decisions.map((decision) => operands.indexOf(decision));
  const observations = graph.externalOf(callee).costly?.observations() ?? [];
  return observations.map(({ args }) => start.map((value, axis) => args[positions[axis]] ?? value));
}
