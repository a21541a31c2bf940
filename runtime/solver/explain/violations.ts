import { isUndefined, type Model, type Node, type Solution } from "../../model/index.ts";
import { spend, unlessInterrupted } from "../core/interruption.ts";
import { Reasons } from "./reasons.ts";

/** What a solution must satisfy: a constraint, or that an objective has a value. */
export interface Requirement {
  readonly node: Node;
  /** Undefined for a constraint. */
  readonly objectiveRank?: number;
}

export interface Violation {
  /** Such as `plan.lsp:12:9 [day = 3]`, or `objective 0`. */
  readonly place: string;
  /** Such as `112 exceeds 100 by 12`. */
  readonly reason: string;
}

export interface Violations {
  readonly first: readonly Violation[];
  readonly count: number;
  /** False when the counting was cut short. */
  readonly isComplete: boolean;
}

export const UNCHECKED = "The search ended before any solution could be evaluated in full.";
const STEPS_PER_REQUIREMENT = 32;

/** The constraints in the order stated, then the objectives. */
export function* requirementsOf({ constraints, objectives }: Model): Generator<Requirement> {
  for (const node of constraints.keys()) yield { node };
  for (const [objectiveRank, { node }] of objectives.entries()) yield { node, objectiveRank };
}

export function placeOf(model: Model, { node, objectiveRank }: Requirement): string {
  if (objectiveRank !== undefined) return `objective ${objectiveRank}`;
  return model.constraints.get(node)?.describe() ?? `expression ${node}`;
}

/** What the solution violates, the first `limit` in words, as far as it gets before it is too late. */
export function violationsOf(
  solution: Solution,
  limit: number,
  isTooLate = (): boolean => false,
): Violations {
  const reasons = new Reasons(solution.evaluator);
  const first: Violation[] = [];
  let count = 0;
  const isComplete = unlessInterrupted(isTooLate, () => {
    for (const requirement of requirementsOf(solution.model)) {
      // Those before the first violation were evaluated for the status.
      if (count > 0) spend(STEPS_PER_REQUIREMENT);
      const { node, objectiveRank } = requirement;
      const isViolated =
        objectiveRank === undefined ? solution.isViolated(node) : isUndefined(solution.valueOf(node));
      if (isViolated && count++ < limit)
        first.push({ place: placeOf(solution.model, requirement), reason: reasons.of(node) });
    }
    return true;
  });
  return { first, count, isComplete: isComplete ?? false };
}
