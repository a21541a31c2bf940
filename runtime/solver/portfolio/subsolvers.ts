import { Interruption } from "../core/interruption.ts";
import type { Message } from "../core/message.ts";
import type { Problem } from "../core/problem.ts";
import type { SubsolverName } from "../core/settings.ts";
import type { NamedPlan, Subsolver } from "../core/subsolver.ts";
import { continuousSubsolver } from "../subsolvers/continuous/index.ts";
import { exhaustiveSubsolver } from "../subsolvers/enumeration/index.ts";
import { gainsSubsolver } from "../subsolvers/local-search/gains/index.ts";
import { generalSubsolver } from "../subsolvers/local-search/general/index.ts";
import { gridsSubsolver } from "../subsolvers/local-search/grids/index.ts";
import { weightingSubsolver } from "../subsolvers/local-search/weighting/index.ts";
import { knapsackSubsolver, linearSubsolver } from "../subsolvers/mip/index.ts";
import { groupsSubsolver } from "../subsolvers/packing/index.ts";
import { routesSubsolver } from "../subsolvers/routing/index.ts";
import { listsSubsolver } from "../subsolvers/routing/lists/index.ts";
import { toursSubsolver } from "../subsolvers/routing/tours/index.ts";
import { decoderSubsolver } from "../subsolvers/scheduling/decoder/index.ts";
import { flowLineSubsolver } from "../subsolvers/scheduling/flow-line/index.ts";
import { scheduleSubsolver } from "../subsolvers/scheduling/index.ts";
import { surrogateSubsolver } from "../subsolvers/surrogate/index.ts";

/** In the order of their first turns. */
export const SUBSOLVERS: readonly Subsolver[] = [
  surrogateSubsolver,
  exhaustiveSubsolver,
  knapsackSubsolver,
  continuousSubsolver,
  groupsSubsolver,
  toursSubsolver,
  routesSubsolver,
  flowLineSubsolver,
  scheduleSubsolver,
  decoderSubsolver,
  gainsSubsolver,
  gridsSubsolver,
  weightingSubsolver,
  listsSubsolver,
  generalSubsolver,
  linearSubsolver,
];

/** A subsolver that throws is reported and left out. */
export function planAll(
  problem: Problem,
  allowed: readonly SubsolverName[],
  send: (message: Message) => void,
): NamedPlan[] {
  const plans: NamedPlan[] = [];
  for (const subsolver of SUBSOLVERS) {
    const { name, yieldsTo } = subsolver;
    if (!allowed.includes(name) || plans.some((earlier) => earlier.name === yieldsTo)) continue;
    try {
      const plan = subsolver.plan(problem, plans.slice());
      if (plan) plans.push({ name, plan });
    } catch (error) {
      if (error instanceof Interruption) throw error;
      send({ kind: "failure", subsolver: name, error });
    }
  }
  return plans;
}
