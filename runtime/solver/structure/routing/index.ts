/** Finds vehicles and routes in a problem. docs/solver/structure.md has the method. */

import type { Problem } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import { violationsLeft } from "../violations.ts";
import { addConstraints } from "./constraints.ts";
import { findRouteFamily, type RouteFamily } from "./family.ts";
import { isDense, type Objective, readObjective } from "./objectives.ts";
import { Pairs } from "./pairs.ts";
import { Reader } from "./reader.ts";
import type { Routing } from "./routing.ts";
import { VehicleBuilder } from "./vehicle-builder.ts";
import { chargePenalties, onlyCollects, vehiclesOf } from "./vehicles.ts";

export { describeRouting } from "./description.ts";

const MOST_OTHER_TERMS_PER_LIST = 8;

const known = new WeakMap<Problem, Routing | undefined>();

/** Undefined unless some cost, limit or timing depends on which item follows which. Subsolvers share the result. */
export function recogniseRouting(problem: Problem): Routing | undefined {
  if (!known.has(problem)) known.set(problem, recognise(problem));
  return known.get(problem);
}

function recognise(problem: Problem): Routing | undefined {
  const family = findRouteFamily(problem);
  if (!family) return undefined;
  const { itemCount, isRequired } = family;
  if (problem.objectives.some((objective) => isDense(problem.graph, family, objective))) return undefined;
  const reader = new Reader(problem, family);
  const builders = family.lists.map((list) => new VehicleBuilder(reader, list));
  const pairing = new Pairs(reader, family);
  const unread = addConstraints(problem, reader, family, builders, pairing);
  const objectives = addObjectives(problem, reader, family, builders);
  // A few arcs among many other terms, as in sliding windows, are a coincidence.
  const mostOthers = itemCount + MOST_OTHER_TERMS_PER_LIST * builders.length;
  if (!builders.some(hasArcs) || objectives.some(({ residual }) => residual.length > mostOthers))
    return undefined;

  const isSpare = (builder: VehicleBuilder, index: number): boolean =>
    onlyCollects(builder) && !pairing.orders(index);
  const spare = isRequired.includes(0) ? NONE : builders.findIndex(isSpare);
  const unserved: VehicleBuilder | undefined = builders[spare];
  const fleet = builders.filter((builder) => builder !== unserved);
  const offsets = objectives.map(
    ({ offset }, rank) => offset + chargePenalties(fleet, rank, unserved?.costs[rank]?.items),
  );
  const { pairs, left } = pairing.settle(spare);
  const unheld = new Set([...unread, ...left]);
  const members = new Set(family.lists);
  return {
    itemCount,
    vehicles: vehiclesOf(fleet, itemCount),
    unservedCollection: unserved?.list,
    isOptional: isRequired.map((flag, item) => Number(unserved ? !unserved.barred.has(item) : !flag)),
    pairs,
    isCycle: objectives.some(({ isCycle }) => isCycle),
    offsets,
    finishes: objectives.map(({ finish }) => finish),
    isSoftened: objectives.map(({ isSoftened }) => isSoftened),
    residual: {
      violations: violationsLeft(
        problem,
        (constraint) => !unheld.has(constraint),
        (rank) => objectives[rank].residual.some(([node]) => problem.bounds.partial[node]),
      ),
      terms: objectives.map(({ residual }) => residual),
      decisions: problem.decisions.filter((decision) => !members.has(decision)),
    },
  };
}

const hasArcs = ({ costs, limits, timing }: VehicleBuilder): boolean =>
  costs.some((cost) => cost?.arcs) || limits.some(({ sum }) => sum.arcs) || timing?.travel !== undefined;

function addObjectives(
  problem: Problem,
  reader: Reader,
  family: RouteFamily,
  builders: readonly VehicleBuilder[],
): Objective[] {
  let maySoften = true;
  let isCycle: boolean | undefined;
  return problem.objectives.map((node, rank) => {
    const objective = readObjective(reader, family, builders, node, { maySoften, isCycle });
    maySoften &&= objective.residual.length === 0 && builders.every(({ costs }) => !costs[rank]);
    isCycle = objective.isCycle;
    return objective;
  });
}
