import { counted } from "../../../core/number-text.ts";
import type { Subsolver } from "../../../core/subsolver.ts";
import { Annealing } from "./annealing.ts";

/** Handles every model: simulated annealing over the incremental network. */
export const generalSubsolver: Subsolver = {
  name: "local-search",
  plan: (problem) => ({
    structure: `${counted(problem.decisions.length, "decision")} and ${counted(problem.constraints.length, "constraint")}`,
    share: () => 1,
    start: (session) => new Annealing(problem, session),
  }),
};
