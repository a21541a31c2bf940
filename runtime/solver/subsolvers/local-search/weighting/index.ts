import { type Node, Op } from "../../../../model/index.ts";
import { counted } from "../../../core/number-text.ts";
import type { Problem } from "../../../core/problem.ts";
import type { Subsolver } from "../../../core/subsolver.ts";
import { type Limit, readSystem, type System } from "../../../structure/discrete/system.ts";
import { WeightedSearch } from "./search.ts";

const LEADING_SHARE = 20;
const MODEST_SHARE = 2;
/** On a larger model that it would not lead, its set-up only delays the other subsolvers. */
const MOST_DECISIONS_AS_HELPER = 100_000;

/** Weighted local search with a score for every value of every decision. */
export const weightingSubsolver: Subsolver = {
  name: "weighting",
  plan(problem, earlier = []) {
    // Gain tables keep a lone limit by their moves, and a first solution from here would only delay theirs.
    if (problem.constraints.length === 1 && earlier.some(({ name }) => name === "gain-tables"))
      return undefined;
    if (problem.decisions.length > MOST_DECISIONS_AS_HELPER && !isCoveringOrPacking(problem))
      return undefined;
    const read = readSystem(problem);
    if (!read || read.limits.length + read.pairs.length + Number(read.aim?.kind === "maximum") === 0)
      return undefined;
    const isCombinatorial = read.limits.every(isCount);
    // A budget on top of knapsacks leaves single moves no room, so there it only looks for a first solution.
    const system = read.aim?.kind === "sum" && !isCombinatorial ? { ...read, aim: undefined } : read;
    const hasRival = problem.objectives.length > 1 || earlier.some(({ name }) => name !== "enumeration");
    const share = Math.min(shareOf(system, isCombinatorial), hasRival ? MODEST_SHARE : LEADING_SHARE);
    let search: WeightedSearch | undefined;
    return {
      structure: `${counted(system.variables.count, "choice")} under ${counted(system.limits.length, "limit")} and ${counted(system.pairs.length, "pairwise rule")}`,
      share: () => (search?.isLosing ? Math.min(share, MODEST_SHARE) : share),
      start(session) {
        search = new WeightedSearch(problem, system, session);
        return search;
      },
    };
  },
  refusal: () => ({
    reason: "the model is not made of booleans and small ints under sums, clauses and rules on two decisions",
  }),
};

const isCount = ({ sum }: Limit): boolean =>
  sum.coefficients.every((coefficient) => Math.abs(coefficient) === 1);

function shareOf({ aim, limits, variables }: System, isCombinatorial: boolean): number {
  if (!isCombinatorial) return MODEST_SHARE;
  if (aim?.kind !== "sum") return LEADING_SHARE;
  const isOneSided = variables.held.size === 0 && limits.every(({ lower, upper }) => lower !== upper);
  return isOneSided ? LEADING_SHARE : 1;
}

/** A quick look at the constraints, which reads none of them in full. */
function isCoveringOrPacking({ graph, constraints }: Problem): boolean {
  const hasWeights = (side: Node): boolean =>
    graph.op(side) === Op.Linear &&
    graph.operands(side).some((operand, index) => index % 2 === 1 && Math.abs(graph.payload(operand)) !== 1);
  return constraints.every((node) => graph.op(node) !== Op.Eq && !graph.operands(node).some(hasWeights));
}
