import { isUndefined, type Solution } from "../../model/index.ts";
import { spend, unlessInterrupted } from "../core/interruption.ts";
import { placeOf, requirementsOf } from "../core/requirements.ts";
import { Reasons } from "./reasons.ts";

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
