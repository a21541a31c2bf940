// A fleet with hardly any spare room is a bin-packing problem first, which insertion near neighbours seldom solves.

import type { Random } from "../../../core/random.ts";
import { Packer } from "../../../search/bin-packing/packer.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import { membersOf } from "../../../structure/packing/partition.ts";
import type { BinRules } from "../../../structure/packing/rules.ts";
import { dependsOnOrder, type Routing } from "../../../structure/routing/routing.ts";
import type { RouteSteps } from "./steps.ts";

/** The rules of a fleet whose only limits are loads, so that every packing can be driven. */
function rulesOf({ vehicles, itemCount, pairs, isOptional }: Routing): BinRules | undefined {
  if (pairs.length > 0 || isOptional.includes(1)) return undefined;
  const capacitiesOf = new Map<Float64Array, Float64Array>();
  for (const [vehicle, { limits, timing }] of vehicles.entries()) {
    if (timing) return undefined;
    for (const limit of limits) {
      const { items } = limit.sum;
      if (!items || limit.isRunning || dependsOnOrder(limit)) return undefined;
      const capacities =
        capacitiesOf.get(items) ?? new Float64Array(vehicles.length).fill(Number.POSITIVE_INFINITY);
      capacities[vehicle] = Math.min(capacities[vehicle], limit.most);
      capacitiesOf.set(items, capacities);
    }
  }
  const dimensions = [...capacitiesOf].map(([weights, capacities]) => ({ weights, capacities }));
  if (dimensions.length === 0 || dimensions.some(({ weights }) => weights.some((weight) => weight < 0)))
    return undefined;
  return {
    dimensions,
    forbidden: vehicles.map(
      ({ allowed = [] }) => new Set([...allowed.keys()].filter((item) => !allowed[item])),
    ),
    conflicts: Array.from({ length: itemCount }, () => []),
  };
}

/** Looks for any way to load all the items, and moves the search there. */
export function* loadVehicles(steps: RouteSteps, routing: Routing, random: Random): Steps {
  const rules = rulesOf(routing);
  if (!rules) return;
  const count = routing.vehicles.length;
  yield* new Packer(rules, new Float64Array(count).fill(1), random).search(count, {
    submit: (vehicleOf) => steps.tryMovingTo(membersOf(vehicleOf, count)),
    betterThan: () => undefined,
  });
}
