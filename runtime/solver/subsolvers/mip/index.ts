import type { Subsolver } from "../../core/subsolver.ts";
import { type Duty, dutyOf } from "./duties.ts";
import { type LinearSolver, loadHighs, type Purpose } from "./highs.ts";
import { refusalOf } from "./refusal.ts";
import { LinearSearch } from "./search.ts";
import { suitabilityOf } from "./suitability.ts";

export { knapsackSubsolver } from "./knapsack.ts";

/** Hands what is linear, or can be made so, to HiGHS. */
export const linearSubsolver: Subsolver = {
  name: "mip",
  plan(problem, earlier = []) {
    const suitability = suitabilityOf(problem);
    if (!suitability) return undefined;
    let solvers: Record<Purpose, LinearSolver>;
    let search: LinearSearch | undefined;
    return {
      structure: suitability.structure,
      share(worker) {
        if (search) return search.share;
        const duty = dutyOf(suitability, earlier, worker);
        return duty ? duty.fullShare * duty.priority ** 2 : 0;
      },
      async load() {
        solvers = { trees: await loadHighs("trees"), "short solves": await loadHighs("short solves") };
      },
      start(session) {
        search = new LinearSearch(
          problem,
          session,
          solvers,
          dutyOf(suitability, earlier, session.worker) as Duty,
        );
        return search;
      },
    };
  },
  refusal: refusalOf,
};
