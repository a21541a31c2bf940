import type { Problem } from "../../../core/problem.ts";
import type { Subsolver } from "../../../core/subsolver.ts";
import { type Division, isWhole } from "../../../structure/costs/division.ts";
import { recogniseCosts } from "../../../structure/costs/index.ts";
import { GainSearch } from "./search.ts";

const WHOLE_SHARE = 30;
const MOST_PARTIAL_SHARE = 4;
const LEAST_PARTIAL_SHARE = 0.25;

/** Anneals objectives whose move gains can be kept in tables. */
export const gainsSubsolver: Subsolver = {
  name: "gain-tables",
  plan(problem) {
    const division = recogniseCosts(problem);
    if (!division) return undefined;
    return {
      structure: division.structure.description,
      residual: () => ({
        violations: division.violations,
        terms: [...division.otherTerms.map(([term]) => term), ...division.otherObjectives],
        expressions: division.otherDecisions,
      }),
      share: () => shareOf(problem, division),
      start: (session) => new GainSearch(problem, division, session),
    };
  },
  refusal: () => ({
    reason:
      "no objective is a sum over pairs of small decisions, places in a permutation, or nearest facilities",
  }),
};

function shareOf(problem: Problem, division: Division): number {
  if (isWhole(division)) return WHOLE_SHARE;
  const { structure, otherTerms, violations, rank } = division;
  const held = structure.terms.length / (structure.terms.length + otherTerms.length + 4 * violations.length);
  const moved = structure.decisions.length / problem.decisions.length;
  return Math.max(LEAST_PARTIAL_SHARE, (MOST_PARTIAL_SHARE * held * moved) / (1 + rank));
}
