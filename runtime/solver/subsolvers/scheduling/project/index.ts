/** The search over activity lists. It suits any `Scheduling`, and is the one for shared resources. */

import type { Problem } from "../../../core/problem.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import type { Scheduling } from "../../../structure/scheduling/scheduling.ts";
import { hasResidual, ScheduleEvaluator } from "../core/evaluator.ts";
import { Annealing } from "./annealing.ts";
import { Decoder } from "./decoder.ts";
import { GeneticAlgorithm } from "./genetic.ts";
import { Moves } from "./moves.ts";

/** A genetic step generates three schedules, and one of annealing only one. */
const EVEN_ANNEALING_STEPS = 3;
const MOSTLY_ANNEALING_STEPS = 15;

export function startProjectSearch(problem: Problem, scheduling: Scheduling, session: Session): Search {
  const decoder = new Decoder(scheduling, new ScheduleEvaluator(problem, scheduling, session), session);
  const moves = new Moves(decoder, session.random);
  const genetic = new GeneticAlgorithm(decoder, moves, session);
  const annealing = new Annealing(decoder, moves, session);
  const period = 1 + annealingStepsPerChild(scheduling, moves);
  let steps = 0;
  return {
    run() {
      do (steps++ % period === 0 ? genetic : annealing).step();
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
