import { type Node, Op } from "../../../../model/index.ts";
import { linearForm } from "../../../core/linear-form.ts";
import type { Problem } from "../../../core/problem.ts";
import type { Plan, Subsolver } from "../../../core/subsolver.ts";
import { type Division, divide, isWhole } from "./division.ts";
import { recogniseMinima } from "./minima/recognise.ts";
import { recognisePairs } from "./pairs/recognise.ts";
import { recognisePlacement } from "./placement/recognise.ts";
import { GainSearch } from "./search.ts";
import type { Recogniser } from "./structure.ts";
import { TermReader } from "./term-reader.ts";

const RECOGNISERS: readonly Recogniser[] = [recognisePlacement, recogniseMinima, recognisePairs];
const WHOLE_SHARE = 30;
const MOST_PARTIAL_SHARE = 4;
const LEAST_PARTIAL_SHARE = 0.25;

/** Anneals objectives whose move gains can be kept in tables. */
export const gainsSubsolver: Subsolver = {
  name: "gain-tables",
  plan(problem) {
    const { graph, decisions, objectives } = problem;
    if (decisions.every((decision) => graph.op(decision) === Op.FloatDecision)) return undefined;
    const reader = new TermReader(graph);
    for (let rank = 0; rank < objectives.length; rank++) {
      const plan = planRank(problem, rank, reader);
      if (plan) return plan;
    }
    return undefined;
  },
};

function planRank(problem: Problem, rank: number, reader: TermReader): Plan | undefined {
  const { sum, floor } = withoutFloor(problem, problem.objectives[rank]);
  const form = linearForm(problem.graph, [[sum, 1]]);
  for (const recognise of RECOGNISERS) {
    const structure = recognise(problem, form.terms, reader);
    if (!structure) continue;
    const division = divide(problem, structure, { rank, sum, floor, form });
    return {
      structure: structure.description,
      share: () => shareOf(problem, division),
      start: (session) => new GainSearch(problem, division, session),
    };
  }
  return undefined;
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

function shareOf(problem: Problem, division: Division): number {
  if (isWhole(division)) return WHOLE_SHARE;
  const { structure, otherTerms, violations, rank } = division;
  const held = structure.terms.length / (structure.terms.length + otherTerms.length + 4 * violations.length);
  const moved = structure.decisions.length / problem.decisions.length;
  return Math.max(LEAST_PARTIAL_SHARE, (MOST_PARTIAL_SHARE * held * moved) / (1 + rank));
}
