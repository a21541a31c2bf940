import type { Subsolver, WorkerPosition } from "../../core/subsolver.ts";
import { type LinearSolver, loadHighs } from "./highs.ts";
import { prospectOf } from "./prospect.ts";
import { LinearSearch } from "./search.ts";

export { knapsackSubsolver } from "./knapsack.ts";

/** Hands what is linear, or can be made so, to HiGHS. */
export const linearSubsolver: Subsolver = {
  name: "mip",
  plan(problem) {
    const prospect = prospectOf(problem);
    if (!prospect) return undefined;
    let solver: LinearSolver;
    let search: LinearSearch | undefined;
    return {
      structure: prospect.structure,
      share: (worker) => fullShareOf(worker) * (search ?? prospect).promise ** 2,
      async load() {
        solver = await loadHighs();
      },
      start(session) {
        search = new LinearSearch(problem, session, solver, prospect);
        return search;
      },
    };
  },
};

/** On the only thread, the subsolver leaves the others more room. */
function fullShareOf({ index, count }: WorkerPosition): number {
  if (count === 1) return 5;
  return index === 1 ? 30 : 0;
}
