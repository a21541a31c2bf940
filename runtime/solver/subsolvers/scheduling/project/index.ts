/** The genetic search over activity lists, for shared resources where the earliest starts are the best. */

import type { Session } from "../../../core/subsolver.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import type { Scheduling } from "../../../structure/scheduling/scheduling.ts";
import type { ScheduleEvaluator } from "../core/evaluator.ts";
import { Decoder } from "./decoder.ts";
import { GeneticAlgorithm } from "./genetic.ts";
import { Moves } from "./moves.ts";

export function* searchProject(
  scheduling: Scheduling,
  evaluator: ScheduleEvaluator,
  session: Session,
): Steps {
  const decoder = new Decoder(scheduling, evaluator, session);
  const genetic = new GeneticAlgorithm(decoder, new Moves(decoder, session.random), session);
  for (;;) {
    genetic.step();
    yield 1;
  }
}
