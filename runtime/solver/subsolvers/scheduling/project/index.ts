/** The search over activity lists. It suits any `Scheduling`, and is the one for shared resources. */

import type { Problem } from "../../../core/problem.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import type { Scheduling } from "../../../structure/scheduling/scheduling.ts";
import { Appraiser, hasResidual } from "../appraisal.ts";
import { Annealing } from "./annealing.ts";
import { Evolution } from "./evolution.ts";
import { Moves } from "./moves.ts";
import { Planner } from "./planner.ts";

/** A step of evolution generates three schedules, and one of annealing only one. */
const EVEN_ANNEALING_STEPS = 3;
const MOSTLY_ANNEALING_STEPS = 15;

export function startProjectSearch(problem: Problem, scheduling: Scheduling, session: Session): Search {
  const planner = new Planner(scheduling, new Appraiser(problem, scheduling, session), session);
  const moves = new Moves(planner, session.random);
  const evolution = new Evolution(planner, moves, session);
  const annealing = new Annealing(planner, moves, session);
  const period = 1 + annealingStepsPerChild(scheduling, moves);
  let steps = 0;
  return {
    run() {
      do (steps++ % period === 0 ? evolution : annealing).step();
      while (session.proceed(1));
    },
  };
}

/** Justification is at its best on a plain makespan, and only annealing delays tasks. */
function annealingStepsPerChild(scheduling: Scheduling, moves: Moves): number {
  if (hasResidual(scheduling)) return MOSTLY_ANNEALING_STEPS;
  const { objectives } = scheduling;
  const isMakespan = objectives.length === 1 && objectives[0].endCosts.length === 1;
  return isMakespan && moves.flexible.length === 0 ? 0 : EVEN_ANNEALING_STEPS;
}
