import { presolve } from "../../../runtime/solver/presolve/index.ts";
import { Optimizer } from "../../../runtime/stdlib/optimizer/optimizer.ts";

/** Runs a program up to its first search, which it skips. Gives what `read` makes of the solution then. */
function atFirstSearch(run, read) {
  const { solve } = Optimizer.prototype;
  const results = [];
  Optimizer.prototype.solve = function () {
    results.push(read(this.solution));
  };
  try {
    const { error } = run();
    if (results.length === 0) throw new Error(error?.message);
    return results[0];
  } finally {
    Optimizer.prototype.solve = solve;
  }
}

export const problemOf = (run) => atFirstSearch(run, (solution) => presolve(solution).problem);
export const modelOf = (run) => atFirstSearch(run, (solution) => solution.model);
