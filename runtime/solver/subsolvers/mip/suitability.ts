import { isNumeric, Kind, type Node } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { FormAnalysis } from "../../structure/linear/index.ts";

/** How well a MIP solver suits the structure of a model. */
export interface Suitability {
  readonly structure: string;
  /** From 1 down to nearly 0, at first and at least. The share of time goes with its square. */
  readonly priority: number;
  readonly leastPriority: number;
  /** The seconds without a success that halve the priority. */
  readonly patience: number;
  /** The first tree's time. With 0, the subsolver only solves for floats. */
  readonly firstSeconds: number;
}

/** In entries of the matrix. */
const SMALL = 4000;
const LARGEST_LOOSE = 20_000;
const LARGEST = 1_000_000;
const MOST_NODES = 2_000_000;

const GOOD = { priority: 1, leastPriority: 0.12, patience: 1.5, firstSeconds: 0.5 };
const FAIR = { priority: 0.4, leastPriority: 0.12, patience: 0.7, firstSeconds: 0.3 };
const POOR = { priority: 0.15, leastPriority: 0.03, patience: 0.3, firstSeconds: 0.2 };
const FLOATS_ONLY = { priority: 0.2, leastPriority: 0.05, patience: 0.3, firstSeconds: 0 };

export function suitabilityOf(problem: Problem): Suitability | undefined {
  const { graph, decisions } = problem;
  if (graph.externals.length > 0 || graph.size > MOST_NODES || decisions.length === 0) return undefined;
  const isFloat = (decision: Node): boolean => graph.typeOf(decision) === Kind.Float;
  if (decisions.every((decision) => isNumeric(graph.typeOf(decision)))) {
    const { size, looseness, kinks, freeCount } = new FormAnalysis(problem);
    const isTight = looseness <= decisions.length / 2;
    if (freeCount === 0) {
      const isContinuous = decisions.every(isFloat) && looseness === 0;
      const structure = isContinuous ? "a linear program" : "a mixed-integer linear program";
      const hasFewKinks = isContinuous || kinks <= decisions.length / 10;
      if (isTight && hasFewKinks && size <= LARGEST) return { structure, ...GOOD };
      if (size <= SMALL) return { structure, ...FAIR };
      if (size <= (isTight ? LARGEST : LARGEST_LOOSE)) return { structure, ...POOR };
    } else if (size <= (isTight ? LARGEST_LOOSE : SMALL) && problem.constraints.length > 0) {
      return { structure: "a linear relaxation", ...POOR };
    }
  }
  if (!decisions.some(isFloat) || decisions.every(isFloat)) return undefined;
  const { size, freeCount } = new FormAnalysis(problem, (decision) => !isFloat(decision));
  if (freeCount > 0 || size > LARGEST) return undefined;
  return { structure: "floats that are linear once the rest is fixed", ...FLOATS_ONLY };
}
