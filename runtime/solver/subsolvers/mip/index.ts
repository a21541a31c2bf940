import type { Subsolver, WorkerPosition } from "../../core/subsolver.ts";
import { type LinearSolver, loadHighs } from "./highs.ts";
import { refusalOf } from "./refusal.ts";
import { LinearSearch } from "./search.ts";
import { suitabilityOf } from "./suitability.ts";

export { knapsackSubsolver } from "./knapsack.ts";

/** Hands what is linear, or can be made so, to HiGHS. */
export const linearSubsolver: Subsolver = {
  name: "mip",
  plan(problem) {
    const suitability = suitabilityOf(problem);
    if (!suitability) return undefined;
    let solver: LinearSolver;
    let search: LinearSearch | undefined;
    return {
      structure: suitability.structure,
      share: (worker) => fullShareOf(worker) * (search ?? suitability).priority ** 2,
      async load() {
        solver = await loadHighs();
      },
      start(session) {
        search = new LinearSearch(problem, session, solver, suitability);
        return search;
      },
    };
  },
  refusal: refusalOf,
};

/** On the only thread, the subsolver leaves the others more room. */
function fullShareOf({ index, count }: WorkerPosition): number {
  if (count === 1) return 5;
  return index === 1 ? 30 : 0;
}
