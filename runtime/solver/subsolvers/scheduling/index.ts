import { type Graph, type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import type { Search, Session, Subsolver } from "../../core/subsolver.ts";
import { inTurns } from "../../search/time-slicer.ts";
import { describeScheduling, recogniseScheduling } from "../../structure/scheduling/index.ts";
import type { Scheduling } from "../../structure/scheduling/scheduling.ts";
import { boundsOf } from "./bounds.ts";
import { hasResidual } from "./core/evaluator.ts";
import { setupRanges } from "./core/setups.ts";
import { startProjectSearch } from "./project/index.ts";
import { startShopSearches } from "./shop/index.ts";
import { Shop } from "./shop/shop.ts";

const WHOLE_SHARE = 30;
const PARTIAL_SHARE = 4;
const PER_TASK = "If the rule is the same on every machine, state it once for each task, without the list.";

/** Searches orders of tasks, and derives their start times. */
export const scheduleSubsolver: Subsolver = {
  name: "scheduling",
  plan(problem) {
    const scheduling = recogniseScheduling(problem);
    if (!scheduling) return undefined;
    const isWhole = scheduling.otherDecisions.length === 0 && !hasResidual(scheduling);
    return {
      structure: describeScheduling(scheduling),
      residual: () => ({
        violations: scheduling.residualViolations,
        terms: scheduling.objectives.flatMap(({ residual }) => residual.map(([term]) => term)),
        expressions: scheduling.otherDecisions,
        hintOn: (node) => (isRuleOverList(problem.graph, node) ? PER_TASK : undefined),
      }),
      share: () => (isWhole ? WHOLE_SHARE : PARTIAL_SHARE),
      start: (session) => start(problem, scheduling, session),
    };
  },
  refusal: () => ({ reason: "it found no tasks of fixed lengths that share a machine or a resource" }),
};

const isRuleOverList = (graph: Graph, node: Node): boolean =>
  graph.op(node) === Op.Fold &&
  graph.payload(node) === Op.And &&
  graph.op(graph.operand(node, 0)) === Op.ListDecision;

function start(problem: Problem, scheduling: Scheduling, session: Session): Search {
  const setups = setupRanges(scheduling);
  const bounds = scheduling.isNarrowed ? [] : boundsOf(problem, scheduling, setups);
  bounds.forEach((bound, rank) => {
    if (Number.isFinite(bound)) session.proveBound(rank, bound);
  });
  const shop = Shop.of(scheduling, setups);
  if (!shop) return startProjectSearch(problem, scheduling, session);
  const searches = startShopSearches(problem, shop, session);
  // Only the project search starts tasks later than it must, and varies the other decisions.
  if (hasResidual(scheduling)) {
    const project = startProjectSearch(problem, scheduling, session);
    searches.push({
      takeTurn() {
        project.run();
        return true;
      },
      weight: () => 1,
    });
  }
  return inTurns(searches);
}
