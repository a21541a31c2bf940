import type { Node } from "../../model/index.ts";
import type { Problem } from "../core/problem.ts";

/**
 * The nodes of `problem.violations` that a structure leaves to a network. Recognised costs are always defined,
 * so `mayBeUndefined` need only ask about the residual of the objective at a rank.
 */
export function violationsLeft(
  { constraints, objectives, violations, bounds }: Problem,
  isHeld: (constraint: Node) => boolean,
  mayBeUndefined: (rank: number) => boolean,
): Node[] {
  const ranks = [...objectives.keys()].filter((rank) => bounds.partial[objectives[rank]]);
  return violations.filter((_, index) =>
    index < constraints.length
      ? !isHeld(constraints[index])
      : mayBeUndefined(ranks[index - constraints.length]),
  );
}
