import { isNumeric, Kind, type Node, Op } from "../../../model/index.ts";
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
  /** What the subsolver may claim where no specialist applies. */
  readonly standing?: "leader" | "contender";
  /** Much of the model is floats, or ints that are added up. */
  readonly hasAmounts?: boolean;
}

/** In entries of the matrix. */
const SMALL = 4000;
const LARGEST_LOOSE = 20_000;
const LARGEST_WITH_AMOUNTS = 300_000;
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
      const hasAmounts = isAboutAmounts(problem);
      if (isTight && hasFewKinks && size <= LARGEST)
        return { structure, ...GOOD, standing: "leader", hasAmounts };
      if (hasAmounts && size <= LARGEST_WITH_AMOUNTS)
        return { structure, ...(size <= SMALL ? FAIR : POOR), standing: "leader", hasAmounts };
      if (size <= SMALL) return { structure, ...FAIR, standing: "contender" };
      if (size <= LARGEST_LOOSE) return { structure, ...POOR, standing: isTight ? "contender" : undefined };
      if (isTight && size <= LARGEST) return { structure, ...POOR };
    } else if (size <= (isTight ? LARGEST_LOOSE : SMALL) && problem.constraints.length > 0) {
      return { structure: "a linear relaxation", ...POOR };
    }
  }
  if (!decisions.some(isFloat) || decisions.every(isFloat)) return undefined;
  const { size, freeCount } = new FormAnalysis(problem, (decision) => !isFloat(decision));
  if (freeCount > 0 || size > LARGEST) return undefined;
  return { structure: "floats that are linear once the rest is fixed", ...FLOATS_ONLY };
}

/** Whether floats or ints are added up under constraints, as flows and stocks are. Single moves rarely keep those. */
function isAboutAmounts({ graph, decisions, constraints }: Problem): boolean {
  const isSum = (side: Node): boolean => graph.op(side) === Op.Linear;
  const isAmount = (node: Node): boolean => graph.isDecision(node) && graph.typeOf(node) !== Kind.Bool;
  const amounts = new Set<Node>();
  for (const constraint of constraints) {
    if (graph.op(constraint) !== Op.Eq && graph.op(constraint) !== Op.Leq) continue;
    const terms = graph.operands(constraint).flatMap((side) => (isSum(side) ? graph.operands(side) : [side]));
    const added = terms.filter(isAmount);
    // Two amounts may be a precedence.
    if (added.length > 2) for (const amount of added) amounts.add(amount);
  }
  const floats = decisions.filter((decision) => graph.typeOf(decision) === Kind.Float);
  return Math.max(amounts.size, floats.length) >= decisions.length / 4;
}
