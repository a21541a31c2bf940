import { type Graph, Kind, type Node, Op } from "../../../model/index.ts";
import { counted } from "../../core/number-text.ts";
import type { Problem } from "../../core/problem.ts";
import type { Subsolver } from "../../core/subsolver.ts";
import { ContinuousSearch } from "./search.ts";

const LEADING_SHARE = 6;
const MODEST_SHARE = 0.25;

const CURVES = new Set([Op.Sqrt, Op.Log, Op.Exp, Op.Cos, Op.Sin, Op.Tan, Op.Pow, Op.Call]);

/** Optimises float decisions: global sampling, and a polish that follows the active constraints. */
export const continuousSubsolver: Subsolver = {
  name: "continuous",
  plan(problem) {
    const { graph, decisions } = problem;
    const floats = decisions.filter((decision) => graph.typeOf(decision) === Kind.Float);
    if (floats.length === 0) return undefined;
    const varies = dependents(graph, floats);
    const isCurved = hasCurve(problem, varies);
    const isPure = floats.length === decisions.length;
    return {
      structure: counted(floats.length, "float"),
      share({ index, count }) {
        if (isCurved) return isPure ? LEADING_SHARE : floats.length / decisions.length + MODEST_SHARE;
        return index === count - 1 ? MODEST_SHARE : 0;
      },
      start: (session) => new ContinuousSearch(problem, session, floats, varies),
    };
  },
  refusal: () => ({ reason: "it needs a float decision" }),
};

/** Marks with 1 the sources and all that depends on them. */
function dependents(graph: Graph, sources: readonly Node[]): Uint8Array {
  const marks = new Uint8Array(graph.size);
  for (const source of sources) marks[source] = 1;
  for (let node = 0; node < graph.size; node++) {
    const end = graph.firstOperand[node + 1];
    for (let edge = graph.firstOperand[node]; edge < end; edge++)
      marks[node] |= marks[graph.operandPool[edge]];
  }
  return marks;
}

/** Whether anything is more than piecewise linear in the floats. */
function hasCurve({ graph, constraints, objectives }: Problem, varies: Uint8Array): boolean {
  return graph.reachableFrom([...constraints, ...objectives]).some((isUsed, node) => {
    if (!isUsed || !varies[node]) return false;
    const op = graph.op(node);
    if (op === Op.Div) return varies[graph.operand(node, 1)] === 1;
    if (op === Op.Fold) return graph.payload(node) === Op.Prod;
    if (op !== Op.Prod && op !== Op.Scalar) return CURVES.has(op);
    return graph.operands(node).filter((operand) => varies[operand]).length > 1;
  });
}
