import type { Problem } from "../../../core/problem.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import type { EndCost, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import { Appraiser } from "../appraisal.ts";
import { Annealer } from "./annealer.ts";
import { Orders } from "./orders.ts";
import { Population } from "./population.ts";
import type { Pausable, Shop } from "./shop.ts";
import { dispatchByUrgency, dispatchByWeight } from "./starts.ts";

/** The tabu search is blind to the residual, so it leads only while its schedules happen to satisfy it. */
const LEADING_CLAIM = 10;
const IDLE_CLAIM = 0.3;

/** A search that takes turns with others, in proportion to its claim. */
export interface Rival extends Search {
  claim(): number;
}

/** Offers a first schedule, and returns the searches that suit the objectives. */
export function startShopSearches(problem: Problem, shop: Shop, session: Session): Rival[] {
  const { scheduling } = shop;
  const appraiser = new Appraiser(problem, scheduling, session);
  const makespan = makespanOf(scheduling);
  const orders = new Orders(shop);
  const offer = (): void => void appraiser.appraise(orders.schedule());
  if (problem.hasStart) {
    orders.adopt(scheduling.scheduleOf(problem.start));
    offer();
  }
  dispatchByUrgency(orders, true);
  offer();
  if (session.bestCosts[0] > 0) {
    dispatchByUrgency(orders, false);
    offer();
  }
  if (!makespan) {
    dispatchByWeight(orders);
    offer();
  }

  const anneal = (firstRank: number): Rival =>
    rivalOf(new Annealer(shop, appraiser, session, firstRank).search(), () => 1);
  if (!makespan) return [anneal(0)];
  const population = new Population(shop, makespan, appraiser, session);
  const hasOneRank = scheduling.objectives.length === 1;
  const tabu = rivalOf(population.search(), () => {
    const isShortest = session.bestCosts[0] === 0 && session.bestCosts[1] <= session.bounds[0];
    if (isShortest || !population.isRecordFeasible) return IDLE_CLAIM;
    return hasOneRank ? LEADING_CLAIM : 1;
  });
  if (scheduling.residualViolations.length > 0) return [tabu, anneal(0)];
  return hasOneRank ? [tabu] : [tabu, anneal(1)];
}

function rivalOf(steps: Pausable, claim: () => number): Rival {
  return { run: () => void steps.next(), claim };
}

/** The first objective's only term, if that is the latest of some ends. */
function makespanOf({ objectives, tasks }: Scheduling): EndCost | undefined {
  if (objectives.length === 0) return undefined;
  const { endCosts, residual } = objectives[0];
  const hasModeCosts = tasks.some(({ modes }) => modes.some(({ costs }) => costs[0] !== modes[0].costs[0]));
  const isAlone = endCosts.length === 1 && residual.length === 0 && !hasModeCosts;
  return isAlone && endCosts[0].ends.length > 0 ? endCosts[0] : undefined;
}
