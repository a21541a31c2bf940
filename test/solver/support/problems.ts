import { presolve } from "../../../runtime/solver/presolve/index.ts";
import { Optimizer } from "../../../runtime/stdlib/optimizer/optimizer.ts";

/** Runs a program up to its search. */
export function problemOf(run) {
  const { solve } = Optimizer.prototype;
  const problems = [];
  Optimizer.prototype.solve = function () {
    problems.push(presolve(this.solution).problem);
  };
  try {
    const { error } = run();
    if (problems.length === 0) throw new Error(error?.message);
    return problems[0];
  } finally {
    Optimizer.prototype.solve = solve;
  }
}
