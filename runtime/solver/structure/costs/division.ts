import type { Node } from "../../../model/index.ts";
import type { LinearForm, Weighted } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { violationsLeft } from "../violations.ts";
import type { CostStructure } from "./core/costs.ts";

/** The objective that holds the structure: the greater of `floor` and `sum`, whose terms are `form`. */
interface Objective {
  readonly rank: number;
  readonly sum: Node;
  readonly floor: number;
  readonly form: LinearForm;
}

/** A problem, divided into what tables hold and what they leave over. */
export interface Division extends Objective {
  readonly structure: CostStructure;
  readonly otherTerms: readonly Weighted[];
  readonly otherObjectives: readonly Node[];
  readonly otherDecisions: readonly Node[];
  readonly violations: readonly Node[];
}

export function divide(problem: Problem, structure: CostStructure, objective: Objective): Division {
  const { objectives } = problem;
  const held = new Set(structure.terms);
  const kept = new Set(structure.constraints);
  const moved = new Set(structure.decisions);
  const otherTerms = [...objective.form.terms].filter(([term]) => !held.has(term));
  return {
    ...objective,
    structure,
    otherTerms,
    otherObjectives: objectives.filter((_, rank) => rank !== objective.rank),
    otherDecisions: problem.decisions.filter((decision) => !moved.has(decision)),
    violations: violationsLeft(
      problem,
      (constraint) => kept.has(constraint),
      (rank) => rank !== objective.rank || otherTerms.length > 0,
    ),
  };
}

export function isWhole({ otherTerms, otherObjectives, violations }: Division): boolean {
  return otherTerms.length + otherObjectives.length + violations.length === 0;
}
