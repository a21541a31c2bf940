import type { Node } from "../../model/index.ts";
import type { Problem } from "../core/problem.ts";
import { Residual } from "./residual.ts";

/** A residual whose totals line up with costs: the violation, then each objective's weighted terms. */
export function rankedResidual(
  problem: Problem,
  violations: readonly Node[],
  objectives: readonly (readonly (readonly [Node, number])[])[],
): Residual {
  const terms = [
    ...violations.map((node) => ({ node, weight: 1, total: 0 })),
    ...objectives.flatMap((ofRank, rank) =>
      ofRank.map(([node, weight]) => ({ node, weight, total: rank + 1 })),
    ),
  ];
  return new Residual(problem, terms, objectives.length + 1);
}

/** Infinite if one of its terms is undefined. */
export function totalOf({ totals, undefinedCounts }: Residual, rank: number): number {
  return undefinedCounts[rank] > 0 ? Number.POSITIVE_INFINITY : totals[rank];
}

export function addTotals(residual: Residual, costs: number[]): void {
  for (let rank = 0; rank < costs.length; rank++) costs[rank] += totalOf(residual, rank);
}
