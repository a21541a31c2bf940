import { Link } from "../../../../structure/collections/decomposition.ts";
import type { Route } from "../state/route.ts";
import type { State } from "../state/state.ts";
import type { Guide } from "./guide.ts";
import type { Measure } from "./measures.ts";

export interface ObjectiveTraits {
  readonly hasArcs: boolean;
  /** It changes only with which routes hold which items, by an amount for each. */
  readonly isCoarse: boolean;
  /** It grows when a route comes into use, and does not care which route holds an item. */
  readonly chargesRoutes: boolean;
  /** A total that it seems unable to go below. No proof rests on it. */
  readonly floor: number;
  /** By how much serving the items can lower it. */
  readonly prizes: number;
}

/** The routes must be empty. */
export function traitsOf(state: State, guide: Guide, rank: number): ObjectiveTraits {
  const { routes, fleets } = state.layout;
  const measuresOf = ({ index }: Route): Measure[] =>
    guide.profiles[index].measures.filter(({ output }) => output.cost === rank);
  const measures = routes.flatMap(measuresOf);
  const isFlat = measures.every(({ arcScale, output }) => arcScale === 0 && output.link === Link.Linear);
  const isCoarse = measures.length > 0 && isFlat && guide.followsAll(rank);
  let floor = state.residual.totals[rank];
  let chargesRoutes = false;
  let prizes = 0;
  for (const route of routes)
    floor += route.part.outputs.reduce(
      (sum, { cost }, at) => sum + (cost === rank ? route.values[at] : 0),
      0,
    );
  for (const fleet of fleets) {
    const kinds = [...new Map(fleet.routes.map((route) => [route.kind, route])).values()].flatMap(measuresOf);
    for (let item = 0; item < fleet.domain.itemCount && kinds.length > 0; item++) {
      const least = kinds.reduce((best, { items }) => Math.min(best, items[item]), Number.POSITIVE_INFINITY);
      floor += fleet.rules.isRequired[item] ? least : Math.min(0, least);
      if (!fleet.rules.isRequired[item]) prizes -= Math.min(0, least);
    }
    const charges = kinds.map(({ alone, items }) =>
      alone.reduce((least, cost, item) => Math.min(least, cost - items[item]), Number.POSITIVE_INFINITY),
    );
    if (!isCoarse || !charges.some((charge) => charge > 0)) continue;
    chargesRoutes = kinds.every(({ items }) => items.every((own) => own === 0));
    floor += Math.min(...charges) * fewestRoutes(state, guide, fleet.routes);
  }
  return {
    hasArcs: guide.followsArcs(rank),
    isCoarse,
    chargesRoutes,
    prizes,
    floor: isCoarse ? floor : Number.NEGATIVE_INFINITY,
  };
}

/** From the loads that the routes limit. */
function fewestRoutes(state: State, guide: Guide, routes: readonly Route[]): number {
  const { isRequired } = routes[0].fleet.rules;
  const needs = routes.map(({ index, values }) =>
    guide.profiles[index].measures.map(({ output, arcScale, items, index: at }) => {
      const isLoad =
        output.cost > state.evaluator.undefinedCost && at >= 0 && arcScale === 0 && values[at] < 0;
      return isLoad
        ? Math.ceil(items.reduce((sum, own, item) => sum + own * isRequired[item], 0) / -values[at] - 1e-6)
        : 0;
    }),
  );
  return needs.reduce(
    (least, ofRoute) => Math.min(least, Math.max(Number(isRequired.includes(1)), ...ofRoute)),
    routes.length,
  );
}
