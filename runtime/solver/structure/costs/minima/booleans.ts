import { type Node, Op } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import { shapeOf } from "../../expressions/shape.ts";
import { readCardinalities } from "../core/cardinalities.ts";
import { type Encoding, NONE } from "../core/encoding.ts";
import type { TermReader } from "../core/term-reader.ts";
import { directionOf } from "./extrema.ts";

/** A boolean per facility, as in `min[f in F](open[f] ? cost[f] : big)`. `sample` is one such term. */
export function booleanEncoding(problem: Problem, sample: Node, reader: TermReader): Encoding | undefined {
  const { graph, bounds } = problem;
  const isBoolean = (node: Node): boolean =>
    graph.op(node) === Op.BoolDecision && bounds.lower[node] < bounds.upper[node];
  const isScaled = (node: Node): boolean =>
    graph.op(node) === Op.Linear && graph.arity(node) === 3 && isBoolean(graph.operand(node, 2));
  const switchOf = (node: Node): Node | undefined => {
    if (isScaled(node)) return graph.operand(node, 2);
    const shape = shapeOf(graph, node, isBoolean);
    return shape?.variables.length === 1 ? shape.variables[0] : undefined;
  };
  /** At 0 and at 1. */
  const valuesOf = (node: Node, decision: Node): number[] => {
    if (node === decision) return [0, 1];
    if (!isScaled(node)) {
      const valueAt = reader.functionOf(node, decision);
      return [valueAt(0), valueAt(1)];
    }
    const offset = graph.payload(graph.operand(node, 0));
    return [offset, offset + graph.payload(graph.operand(node, 1))];
  };
  /** The value of its boolean at which an operand does better. */
  const bestValueOf = (operand: Node, direction: number): number | undefined => {
    const decision = switchOf(operand);
    if (decision === undefined) return undefined;
    const values = valuesOf(operand, decision);
    const advantage = direction * (values[0] - values[1]);
    return Number.isNaN(advantage) ? undefined : Number(advantage >= 0);
  };

  const operand = graph.operands(sample).find((node) => !graph.isConstant(node)) as Node;
  const open = bestValueOf(operand, directionOf(graph, sample));
  if (open === undefined) return undefined;
  const first = switchOf(operand) as Node;
  const cardinality = readCardinalities(problem, isBoolean)
    .filter(({ members }) => members.includes(first) && members.length >= graph.arity(sample) - 1)
    .sort((a, b) => b.members.length - a.members.length)[0];
  const decisions = cardinality?.members ?? problem.decisions.filter(isBoolean);
  const count = decisions.length;
  const facilityOf = new Int32Array(graph.size).fill(NONE);
  for (const [facility, decision] of decisions.entries()) facilityOf[decision] = facility;
  const indices = problem.decisions.flatMap((decision, index) =>
    facilityOf[decision] === NONE ? [] : [index],
  );
  const isFacility = (decision: Node | undefined): boolean =>
    decision !== undefined && facilityOf[decision] !== NONE;
  const { least = 0, most = count } = cardinality ?? {};

  return {
    decisions,
    constraints: cardinality?.constraints ?? [],
    facilityCount: count,
    leastOpen: open === 1 ? least : count - most,
    mostOpen: open === 1 ? most : count - least,
    admits(leaf) {
      const direction = directionOf(graph, leaf);
      if (direction === 0) return isFacility(switchOf(leaf));
      if (graph.scopes[leaf] !== 0) return false;
      return graph
        .operands(leaf)
        .every(
          (node) =>
            graph.isConstant(node) || (isFacility(switchOf(node)) && bestValueOf(node, direction) === open),
        );
    },
    collect(leaf, weight, location) {
      if (directionOf(graph, leaf) === 0) {
        const decision = switchOf(leaf) as Node;
        const values = valuesOf(leaf, decision);
        const whenClosed = weight * values[1 - open];
        location.constant += whenClosed;
        location.fees[facilityOf[decision]] += weight * values[open] - whenClosed;
        return;
      }
      const facilities: number[] = [];
      const costs: number[] = [];
      // An open facility costs no more than it would closed, so one cap serves for all.
      let cap = Number.POSITIVE_INFINITY;
      for (const node of graph.operands(leaf)) {
        if (graph.isConstant(node)) cap = Math.min(cap, weight * graph.payload(node));
        else {
          const decision = switchOf(node) as Node;
          const values = valuesOf(node, decision);
          cap = Math.min(cap, weight * values[1 - open]);
          facilities.push(facilityOf[decision]);
          costs.push(weight * values[open]);
        }
      }
      location.clients.push({ facilities, costs: new Float64Array(costs), cap });
    },
    flag(assignment, flags) {
      flags.set(indices.map((index) => Number(assignment[index] === open)));
    },
    write(state, assignment) {
      for (const [facility, index] of indices.entries())
        assignment[index] = state[facility] ? open : 1 - open;
    },
    mirror(network, closed, opened) {
      if (closed !== NONE) network.assign(decisions[closed], 1 - open);
      if (opened !== NONE) network.assign(decisions[opened], open);
    },
  };
}
