import { Evaluator, isSatisfied, type Model, Solution, type Value } from "../../../runtime/model/index.ts";
import type { Assignment, Problem } from "../../../runtime/solver/core/problem.ts";
import { allAssignments } from "./assignments.ts";

export interface Optimum {
  readonly objectives: number[];
  readonly assignment: Value[];
}

/** Equal but for the rounding that another order of operations causes. */
export const isClose = (a: number, b: number): boolean =>
  a === b || Math.abs(a - b) <= 1e-9 * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));

/** The objectives of a model under some values of its decisions, or undefined if these are infeasible. */
export function scoreModel(model: Model, assignment: Assignment, solution = new Solution(model)) {
  for (const [index, decision] of model.decisions.entries()) solution.assign(decision, assignment[index]);
  return solution.isFeasible() ? solution.objectiveValues() : undefined;
}

/** The same for a presolved problem, whose objectives are all minimised. */
export function scoreProblem(
  problem: Problem,
  assignment: Assignment,
  evaluator = new Evaluator(problem.graph),
) {
  for (const [index, decision] of problem.decisions.entries()) evaluator.assign(decision, assignment[index]);
  if (!problem.constraints.every((constraint) => isSatisfied(evaluator, constraint))) return undefined;
  const objectives = problem.objectives.map((objective) => evaluator.valueOf(objective) as number);
  return objectives.some(Number.isNaN) ? undefined : objectives;
}

function best(
  assignments: Value[][],
  score: (assignment: Value[]) => number[] | undefined,
  isMaximised: (rank: number) => boolean,
): Optimum | undefined {
  let optimum: Optimum | undefined;
  const beats = (a: number[], b: number[]) => {
    const rank = a.findIndex((value, index) => !isClose(value, b[index]));
    return rank >= 0 && a[rank] > b[rank] === isMaximised(rank);
  };
  for (const assignment of assignments) {
    const objectives = score(assignment);
    if (objectives && (!optimum || beats(objectives, optimum.objectives)))
      optimum = { objectives, assignment };
  }
  return optimum;
}

/** The optimum of a tiny model, or undefined if it is infeasible. Exact unless there is a float decision. */
export function enumerate(model: Model): Optimum | undefined {
  const solution = new Solution(model);
  return best(
    allAssignments(model.graph, model.decisions),
    (assignment) => scoreModel(model, assignment, solution),
    (rank) => model.objectives[rank].maximize,
  );
}

export function enumerateProblem(problem: Problem): Optimum | undefined {
  const evaluator = new Evaluator(problem.graph);
  return best(
    allAssignments(problem.graph, problem.decisions),
    (assignment) => scoreProblem(problem, assignment, evaluator),
    () => false,
  );
}
