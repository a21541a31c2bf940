/** What the search learns of the costs before it has a solution. */

import { checkpoint } from "../../../../core/interruption.ts";
import type { Random } from "../../../../core/random.ts";
import type { Output } from "../../../../structure/collections/decomposition.ts";
import { Form, type Route } from "../state/route.ts";
import type { State } from "../state/state.ts";
import type { Guide } from "./guide.ts";

const MOST_ITEMS_PAIRED = 300;
const SAMPLES = 200;
const OBJECTIVE_QUANTILE = 0.3;
const VIOLATION_QUANTILE = 0.1;

/** By cost: a smallish change, from random insertions, or random moves in a permutation. The routes must be empty. */
export function sampleScales(state: State, random: Random): Float64Array {
  const { costCount, objectiveCount } = state.layout.decomposition;
  const samples = Array.from({ length: costCount }, (): number[] => []);
  const [before, after] = [new Float64Array(costCount), new Float64Array(costCount)];
  for (const route of state.routes) {
    const items = [...Array(route.fleet.domain.itemCount).keys()];
    if (route.form === Form.Permutation) state.rewrite(route, items, items.length);
  }
  // Few routes, so that limits are reached.
  const routes = state.layout.fleets.flatMap((fleet) => [
    random.pick(fleet.routes),
    random.pick(fleet.routes),
  ]);
  for (let sample = 0; sample <= SAMPLES; sample++) {
    state.change(true);
    state.changesByCost(after);
    for (let cost = 0; cost < costCount && sample > 0; cost++)
      if (Math.abs(after[cost] - before[cost]) > 1e-9 * Math.abs(after[cost]))
        samples[cost].push(Math.abs(after[cost] - before[cost]));
    before.set(after);
    const route = random.pick(routes);
    const { routeOf, positionOf, routes: members, domain } = route.fleet;
    const item = random.below(domain.itemCount);
    if (routeOf[item] >= 0) state.remove(members[routeOf[item]], positionOf[item], 1);
    state.insert(route, item, route.form === Form.Set ? route.gapFor(item) : random.below(route.count + 1));
  }
  state.rollback();
  return Float64Array.from(samples, (sizes, cost) => {
    const quantile = cost < objectiveCount ? OBJECTIVE_QUANTILE : VIOLATION_QUANTILE;
    return Float64Array.from(sizes).sort()[Math.floor(quantile * sizes.length)] ?? 1;
  });
}

/** Marks the items whose presence somewhere lowers a violation among the coupling terms. The routes must be empty. */
export function markDemanded(state: State, random: Random): void {
  const { totals } = state.residual;
  const first = state.evaluator.undefinedCost + 1;
  const empty = totals.slice();
  if (!empty.subarray(first).some(Boolean)) return;
  for (const { fleets, isDemanded, itemCount } of state.layout.domains) {
    const routes = fleets.flatMap((fleet) => fleet.routes).filter(({ form }) => form !== Form.Permutation);
    for (let item = 0; item < itemCount && routes.length > 0; item++) {
      const allowed = routes.filter(({ barred }) => !barred?.[item]);
      if (allowed.length === 0) continue;
      state.insert(random.pick(allowed), item, 0);
      state.change(true);
      isDemanded[item] = Number(empty.some((total, cost) => cost >= first && totals[cost] < total));
      state.rollback();
    }
  }
}

/** Among items without arcs, finds the pairs that break a rule by sharing a route. The routes must be empty. */
export function findConflicts(state: State, guide: Guide): void {
  const { undefinedCost } = state.evaluator;
  const changes = new Float64Array(state.layout.decomposition.costCount);
  const isRule = ({ cost }: Output): boolean => cost > undefinedCost;
  function violationOf(...placements: [Route, number[]][]): number {
    for (const [route, items] of placements) state.rewrite(route, items, items.length);
    state.change(true);
    state.changesByCost(changes);
    state.rollback();
    return changes.subarray(undefinedCost + 1).reduce((total, change) => total + change, 0);
  }
  for (const { routes, domain, rules } of state.layout.fleets) {
    const [first, last] = [routes[0], routes[routes.length - 1]];
    const hasRules =
      guide.profiles[first.index].unmeasured.some((at) => isRule(first.part.outputs[at])) ||
      (first.part.isRead && state.layout.decomposition.coupling.some(({ total }) => total > undefinedCost));
    const isKnown = rules.conflicts.some((others) => others.length > 0);
    if (
      !hasRules ||
      isKnown ||
      first === last ||
      guide.arcs[first.index] ||
      domain.itemCount > MOST_ITEMS_PAIRED
    )
      continue;
    for (let b = 1; b < domain.itemCount; b++) {
      checkpoint();
      for (let a = 0; a < b; a++) {
        const together = violationOf([first, [a, b]]);
        if (
          together <= violationOf([first, [a]], [last, [b]]) ||
          together <= violationOf([first, [b]], [last, [a]])
        )
          continue;
        if (violationOf([last, first.form === Form.Set ? [a, b] : [b, a]]) < together) continue;
        rules.conflicts[a].push(b);
        rules.conflicts[b].push(a);
      }
    }
    // If all pairs seem to clash, the rule is one that wants every route in use.
    if (rules.conflicts.every((others) => others.length === domain.itemCount - 1))
      for (const others of rules.conflicts) others.length = 0;
  }
}
