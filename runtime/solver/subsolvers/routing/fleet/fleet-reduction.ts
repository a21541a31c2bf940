import type { Random } from "../../../core/random.ts";
import type { Itineraries } from "./state.ts";
import type { RouteSteps } from "./steps.ts";

/** A vehicle is worth saving for its own sake when it costs so many typical legs, wherever it goes. */
const LEGS_PER_COSTLY_VEHICLE = 20;
const PATIENCE_PER_ITEM = 300;

/** Empties one route after another, each time that the others have taken in its items. */
export class FleetReduction {
  /** The cheapest solution so far in which no item is missing. */
  private fallback: Itineraries = [];
  private fallbackCost = Number.POSITIVE_INFINITY;
  private stepsLeft = 0;
  private readonly fewestRoutes: number;

  static isWorthwhile({ state }: RouteSteps, typicalLeg: number): boolean {
    return state.fleet.kinds.every(({ cost }) =>
      cost.first.every((first, item) => first + cost.last[item] > LEGS_PER_COSTLY_VEHICLE * typicalLeg),
    );
  }

  /** No item may be missing. */
  constructor(
    private readonly steps: RouteSteps,
    private readonly random: Random,
  ) {
    const { fleet, groups } = steps.state;
    const needs = fleet.kinds.map(({ loads }) =>
      loads.map(({ pathCost, most }) => {
        const total = pathCost.items.reduce(
          (sum, amount, item) => (groups.isOptional[item] ? sum : sum + amount),
          0,
        );
        return most > 0 ? Math.ceil(total / most) : 1;
      }),
    );
    this.fewestRoutes = Math.min(...needs.map((ofKind) => Math.max(1, ...ofKind)));
  }

  /** Returns false when there is no more to gain. */
  step(): boolean {
    const { steps, random } = this;
    const { state } = steps;
    if (state.missing.size > 0) {
      steps.serveMissing();
      return --this.stepsLeft > 0 || state.missing.size === 0;
    }
    this.remember();
    if (state.used.size <= this.fewestRoutes) return false;
    const candidates = [0, 1, 2].map(() => state.routes[state.used.members[random.below(state.used.size)]]);
    const route = candidates.reduce((a, b) => (b.count < a.count ? b : a));
    state.remove(route, 0, route.count);
    steps.inserter.mostRoutes = state.used.size;
    steps.keep();
    this.stepsLeft = PATIENCE_PER_ITEM * state.itemCount;
    return true;
  }

  finish(): void {
    const { steps } = this;
    if (steps.state.missing.size === 0) this.remember();
    steps.inserter.mostRoutes = Number.POSITIVE_INFINITY;
    steps.moveTo(this.fallback);
  }

  private remember(): void {
    const { state } = this.steps;
    if (this.fallback.length > 0 && state.committedCost >= this.fallbackCost) return;
    this.fallback = state.itineraries();
    this.fallbackCost = state.committedCost;
  }
}
