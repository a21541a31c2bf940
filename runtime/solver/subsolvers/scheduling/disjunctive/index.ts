/** The searches for a least makespan where each task has one mode, and only pairs of tasks exclude each other. */

import type { Session } from "../../../core/subsolver.ts";
import { type Steps, takeTurn, type WeightedSearch } from "../../../search/time-slicer.ts";
import type { Scheduling } from "../../../structure/scheduling/scheduling.ts";
import type { ScheduleEvaluator } from "../core/evaluator.ts";
import { Branching } from "./branching.ts";
import { disjunctiveProblemOf } from "./disjunctions.ts";
import { searchTrainOrders } from "./train-orders.ts";

/** Each step of branching scans them all. */
const MOST_BRANCHED_DISJUNCTIONS = 4000;
const MOST_TRAINS = 500;
const BRANCHING_WEIGHT = 5;
const TRAIN_WEIGHT = 20;

export function startDisjunctiveSearches(
  scheduling: Scheduling,
  evaluator: ScheduleEvaluator,
  session: Session,
): WeightedSearch[] {
  const problem = disjunctiveProblemOf(scheduling);
  if (!problem) return [];
  const { disjunctions, timeCount } = problem;
  const [makespan] = scheduling.objectives[0].endCosts;
  const searches: WeightedSearch[] = [];
  const add = (steps: Steps, weight: () => number): void => {
    searches.push({ takeTurn: () => takeTurn(steps, session), weight });
  };
  const areLoose = disjunctions.every(({ forward, backward }) => forward + backward < Infinity);
  if (
    areLoose &&
    timeCount <= MOST_TRAINS &&
    (timeCount < scheduling.tasks.length || scheduling.distances.length > 0)
  )
    add(searchTrainOrders(scheduling, problem, makespan, evaluator, session), () =>
      evaluator.costs[0] === 0 ? TRAIN_WEIGHT : 1,
    );
  if (disjunctions.length <= MOST_BRANCHED_DISJUNCTIONS)
    add(new Branching(scheduling, problem, makespan, evaluator, session).search(), () => BRANCHING_WEIGHT);
  return searches;
}
