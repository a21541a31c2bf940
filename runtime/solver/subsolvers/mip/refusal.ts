import { isNumeric, type Node } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import type { Refusal } from "../../core/subsolver.ts";
import { FormAnalysis, Treatment } from "../../structure/linear/analysis.ts";

export function refusalOf(problem: Problem): Refusal {
  const { graph, decisions } = problem;
  if (graph.externals.length > 0) return { reason: "the model has an external function" };
  if (decisions.length === 0) return { reason: "presolve left no decision" };
  if (!decisions.every((decision) => isNumeric(graph.typeOf(decision))))
    return { reason: "lists and sets have no linear form" };
  const expressions = nonLinearNodes(problem);
  if (expressions.length === 0) return { reason: "the linear form would be too large" };
  return { reason: "these expressions have no linear form", culprits: { expressions } };
}

/** The outermost expressions that a relaxation would leave free. */
function nonLinearNodes(problem: Problem): Node[] {
  const nodes: Node[] = [];
  new FormAnalysis(problem).treatments.forEach((treatment, node) => {
    if (treatment === Treatment.Free) nodes.push(node);
  });
  return nodes;
}
