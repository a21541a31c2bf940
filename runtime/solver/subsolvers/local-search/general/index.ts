import { type Node, Op } from "../../../../model/index.ts";
import { counted } from "../../../core/number-text.ts";
import type { Problem } from "../../../core/problem.ts";
import type { Subsolver } from "../../../core/subsolver.ts";
import { Annealing } from "./annealing.ts";

const RERUN_OPERATORS = new Set([Op.Fold, Op.Generate, Op.Sort, Op.Distinct, Op.Call]);

/** Handles every model: simulated annealing over the incremental network. */
export const generalSubsolver: Subsolver = {
  name: "local-search",
  plan: (problem) => ({
    structure: `${counted(problem.decisions.length, "decision")} and ${counted(problem.constraints.length, "constraint")}`,
    residual: () => ({ expressions: loopsAndCalls(problem) }),
    share: () => 1,
    start: (session) => new Annealing(problem, session),
  }),
};

/** These run again when one of their inputs changes. The rest is updated from the change alone. */
function loopsAndCalls({ graph, constraints, objectives }: Problem): Node[] {
  const nodes: Node[] = [];
  graph.reachableFrom([...constraints, ...objectives]).forEach((isUsed, node) => {
    if (isUsed && graph.scopes[node] === 0 && RERUN_OPERATORS.has(graph.op(node))) nodes.push(node);
  });
  return nodes;
}
