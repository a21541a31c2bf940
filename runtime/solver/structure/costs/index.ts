/** Finds costs on pairs, on a permutation or on open facilities. docs/solver/structure.md has the method. */
import { type Node, Op } from "../../../model/index.ts";
import { linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { TermReader } from "./core/term-reader.ts";
import { type Division, divide } from "./division.ts";
import { recogniseMinima } from "./minima/index.ts";
import { recognisePairs } from "./pairs.ts";
import { recognisePlacement } from "./placement.ts";

/** Divides the problem at the first objective that has one of the structures. */
export function recogniseCosts(problem: Problem): Division | undefined {
  const { graph, decisions, objectives } = problem;
  if (decisions.every((decision) => graph.op(decision) === Op.FloatDecision)) return undefined;
  const reader = new TermReader(graph);
  for (const [rank, objective] of objectives.entries()) {
    const { sum, floor } = withoutFloor(problem, objective);
    if (isSumOfBooleans(problem, sum)) continue;
    const form = linearForm(graph, [[sum, 1]]);
    for (const recognise of [recognisePlacement, recogniseMinima, recognisePairs]) {
      const structure = recognise(problem, form.terms, reader);
      if (structure) return divide(problem, structure, { rank, sum, floor, form });
    }
  }
  return undefined;
}

/** It has none of the structures, and opening half a million terms to learn that would delay the first move. */
function isSumOfBooleans({ graph }: Problem, node: Node): boolean {
  const isPlain = (operand: Node): boolean =>
    graph.isConstant(operand) || graph.op(operand) === Op.BoolDecision;
  return graph.op(node) === Op.Linear && graph.operands(node).every(isPlain);
}

/** A threshold on an objective makes it the maximum of a constant and the cost. */
function withoutFloor({ graph }: Problem, objective: Node): { sum: Node; floor: number } {
  if (graph.op(objective) === Op.Max && graph.arity(objective) === 2) {
    const [a, b] = graph.operands(objective);
    if (graph.isConstant(a)) return { sum: b, floor: graph.payload(a) };
    if (graph.isConstant(b)) return { sum: a, floor: graph.payload(b) };
  }
  return { sum: objective, floor: Number.NEGATIVE_INFINITY };
}
