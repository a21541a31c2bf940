import { Op } from "../../../model/index.ts";
import type { Subsolver } from "../../core/subsolver.ts";
import { describeRouting, recogniseRouting } from "../../structure/routing/index.ts";
import type { Routing } from "../../structure/routing/routing.ts";
import { travelOf } from "./fleet/fleet.ts";
import { RouteSearch } from "./fleet/index.ts";

const WHOLE_SHARE = 100;
const SHARE_WITH_RESIDUAL = 20;
/** The `lists` subsolver leads where insertion here is blind to the costs, or where a little lateness may pay. */
const MINOR_SHARE = 1;
const STUCK_SHARE = 0.5;

/** Searches lists that are routes, by ruin and recreate. */
export const routesSubsolver: Subsolver = {
  name: "routing",
  yieldsTo: "tours",
  plan(problem) {
    const routing = recogniseRouting(problem);
    if (!routing || routing.itemCount < 2 || !routing.vehicles.some(travelOf)) return undefined;
    if (routing.residual.decisions.length > 0) return undefined;
    const share = shareOf(routing);
    let search: RouteSearch | undefined;
    return {
      structure: describeRouting(routing),
      residual() {
        const { violations, terms } = routing.residual;
        return { violations, terms: terms.flat().map(([term]) => term) };
      },
      share: () => (search?.isStuck ? STUCK_SHARE : search?.isResidualDominant ? MINOR_SHARE : share),
      start(session) {
        search = new RouteSearch(problem, routing, session);
        return search;
      },
    };
  },
  refusal(problem) {
    const { graph, decisions } = problem;
    const others = recogniseRouting(problem)?.residual.decisions ?? [];
    if (others.length > 0)
      return { reason: "the model has decisions besides its routes", culprits: { expressions: others } };
    return {
      reason: decisions.some((decision) => graph.op(decision) === Op.ListDecision)
        ? "it found no lists whose costs, limits or times are mainly sums over consecutive items"
        : "it needs a list decision",
    };
  },
};

function shareOf({ residual, vehicles, isSoftened }: Routing): number {
  if (!vehicles.some(({ costs }) => costs.some((sum) => sum?.arcs))) return MINOR_SHARE;
  if (vehicles.some(({ costs }) => costs.some((sum, rank) => sum && isSoftened[rank]))) return MINOR_SHARE;
  return residual.violations.length + residual.terms.flat().length > 0 ? SHARE_WITH_RESIDUAL : WHOLE_SHARE;
}
