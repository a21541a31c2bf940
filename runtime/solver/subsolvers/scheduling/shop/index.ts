import type { Problem } from "../../../core/problem.ts";
import type { Session } from "../../../core/subsolver.ts";
import { type Steps, takeTurn, type WeightedSearch } from "../../../search/time-slicer.ts";
import type { EndCost, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import { hasResidual, ScheduleEvaluator } from "../core/evaluator.ts";
import { Annealing } from "./annealing.ts";
import { DisjunctiveGraph } from "./disjunctive-graph.ts";
import { Population } from "./population.ts";
import { dispatchByUrgency, dispatchByWeight } from "./priority-rules.ts";
import type { Shop } from "./shop.ts";

/** The tabu search ignores all that a shop leaves out, so it leads only while its schedules happen to suit that. */
const LEADING_WEIGHT = 10;
const IDLE_WEIGHT = 0.3;

/** Offers a first schedule, and returns the searches that suit the objectives. */
export function startShopSearches(problem: Problem, shop: Shop, session: Session): WeightedSearch[] {
  const { scheduling } = shop;
  const evaluator = new ScheduleEvaluator(problem, scheduling, session);
  const makespan = makespanOf(scheduling);
  const graph = new DisjunctiveGraph(shop);
  const offer = (): void => void evaluator.evaluate(graph.schedule());
  if (problem.hasStart) {
    graph.adopt(scheduling.scheduleOf(problem.start));
    offer();
  }
  dispatchByUrgency(graph, true);
  offer();
  if (session.bestCosts[0] > 0) {
    dispatchByUrgency(graph, false);
    offer();
  }
  if (!makespan) {
    dispatchByWeight(graph);
    offer();
  }

  const weighted = (steps: Steps, weight: () => number): WeightedSearch => ({
    takeTurn: () => takeTurn(steps, session),
    weight,
  });
  const anneal = (firstRank: number): WeightedSearch =>
    weighted(new Annealing(shop, evaluator, session, firstRank).search(), () => {
      if (!evaluator.isPlain) return IDLE_WEIGHT;
      return makespan ? 1 : LEADING_WEIGHT / 2;
    });
  if (!makespan) return [anneal(0)];
  const population = new Population(shop, makespan, evaluator, session);
  const hasOneRank = scheduling.objectives.length === 1;
  const tabu = weighted(population.search(), () => {
    const isShortest = session.bestCosts[0] === 0 && session.bestCosts[1] <= session.bounds[0];
    if (isShortest || !population.isRecordPlain) return IDLE_WEIGHT;
    return hasOneRank ? LEADING_WEIGHT : 1;
  });
  if (hasResidual(scheduling)) return [tabu, anneal(0)];
  return hasOneRank ? [tabu] : [tabu, anneal(1)];
}

/** The first objective's only cost of ends, unless it has costs of modes. */
function makespanOf({ objectives, tasks }: Scheduling): EndCost | undefined {
  if (objectives.length === 0) return undefined;
  const { endCosts } = objectives[0];
  const hasModeCosts = tasks.some(({ modes }) => modes.some(({ costs }) => costs[0] !== modes[0].costs[0]));
  const isAlone = endCosts.length === 1 && !hasModeCosts;
  return isAlone && endCosts[0].ends.length > 0 ? endCosts[0] : undefined;
}
