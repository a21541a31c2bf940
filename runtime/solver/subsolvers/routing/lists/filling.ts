import type { Guide } from "./guide/guide.ts";
import type { Route } from "./state/route.ts";
import type { State } from "./state/state.ts";

/** Items may cost this share of opening a route, and the objective still counts routes. */
const NEGLIGIBLE = 0.02;
/** What a route of the mean load earns, in the cost of opening one. */
const REWARD = 3;

/**
 * An objective that only counts bins is flat under nearly every step. Rewarding the squares of their loads gathers the
 * free room in a few bins, which can then be emptied.
 */
export class Filling {
  /** By objective, then route: the cost of opening it, where it has a load to reward. */
  private readonly charges: number[][];

  /** All routes must be empty. */
  constructor(
    private readonly state: State,
    guide: Guide,
  ) {
    const { routes, layout } = state;
    const loadOf = ({ index }: Route): number =>
      guide.profiles[index].measures.find((measure) => measure.index >= 0 && measure.arcScale === 0)?.index ??
      -1;
    for (const route of routes) {
      route.loadOutput = guide.arcs[route.index] ? -1 : loadOf(route);
      route.emptyLoad = route.values[route.loadOutput] ?? 0;
    }
    this.charges = layout.problem.objectives.map((_, rank) =>
      routes.map(({ index, loadOutput }) => {
        const own = guide.profiles[index].measures.find(
          (measure) => measure.index < 0 && measure.output.cost === rank,
        );
        if (!own || loadOutput < 0) return 0;
        const charge = own.alone[0] - own.items[0];
        return charge > 0 && own.items.every((cost) => Math.abs(cost) < NEGLIGIBLE * charge) ? charge : 0;
      }),
    );
  }

  /** Call after the routes' weights are set. */
  apply(rank: number): void {
    const charges = this.charges[rank];
    if (charges === undefined) return;
    let [total, count] = [0, 0];
    for (const route of this.state.routes) {
      if (charges[route.index] === 0 || route.count === 0) continue;
      total += route.values[route.loadOutput] - route.emptyLoad;
      count++;
    }
    const reward = Math.abs(total) > 0 ? REWARD / (total / count) ** 2 : 0;
    for (const route of this.state.routes)
      route.loadReward = reward * charges[route.index] * route.weights[rank];
  }
}
