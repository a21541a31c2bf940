import { Op } from "../../../model/index.ts";
import type { Subsolver } from "../../core/subsolver.ts";
import { describeRouting, recogniseRouting } from "../../structure/routing/index.ts";
import type { Routing } from "../../structure/routing/routing.ts";
import { travelOf } from "./fleet/fleet.ts";
import { RouteSearch } from "./fleet/index.ts";

const WHOLE_SHARE = 100;
const SHARE_WITH_RESIDUAL = 20;
/** The general search has far better moves for other decisions, and for constraints that this one cannot meet. */
const EVEN_SHARE = 1;
/** Where lateness is traded against cost, a little of it may pay, which only the general search will find. */
const SHARE_WITH_TRADE_OFF = 4;
const SHARE_WITH_DOMINANT_RESIDUAL = 4;
const STUCK_SHARE = 0.5;

/** Searches lists that are routes, by ruin and recreate. */
export const routesSubsolver: Subsolver = {
  name: "routing",
  yieldsTo: "tours",
  plan(problem) {
    const routing = recogniseRouting(problem);
    if (!routing || routing.itemCount < 2 || !routing.vehicles.some(travelOf)) return undefined;
    const share = shareOf(routing);
    let search: RouteSearch | undefined;
    return {
      structure: describeRouting(routing),
      residual() {
        const { violations, terms, decisions } = routing.residual;
        return { violations, terms: terms.flat().map(([term]) => term), expressions: decisions };
      },
      share: () =>
        search?.isStuck
          ? STUCK_SHARE
          : search?.isResidualDominant
            ? Math.min(share, SHARE_WITH_DOMINANT_RESIDUAL)
            : share,
      start(session) {
        search = new RouteSearch(problem, routing, session);
        return search;
      },
    };
  },
  refusal: ({ graph, decisions }) => ({
    reason: decisions.some((decision) => graph.op(decision) === Op.ListDecision)
      ? "it found no lists whose costs, limits or times are mainly sums over consecutive items"
      : "it needs a list decision",
  }),
};

function shareOf({ residual, vehicles, isSoftened }: Routing): number {
  if (residual.decisions.length > 0 || !vehicles.some(({ costs }) => costs.some((sum) => sum?.arcs)))
    return EVEN_SHARE;
  if (vehicles.some(({ costs }) => costs.some((sum, rank) => sum && isSoftened[rank])))
    return SHARE_WITH_TRADE_OFF;
  return residual.violations.length + residual.terms.flat().length > 0 ? SHARE_WITH_RESIDUAL : WHOLE_SHARE;
}
