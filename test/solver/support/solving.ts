import { type Model, Solution } from "../../../runtime/model/index.ts";
import { Incumbent } from "../../../runtime/solver/core/incumbent.ts";
import type { Costs } from "../../../runtime/solver/core/score.ts";
import type { Subsolver } from "../../../runtime/solver/core/subsolver.ts";
import { defaultSettings, type Hooks, type Settings, solve } from "../../../runtime/solver/index.ts";
import { Worker } from "../../../runtime/solver/portfolio/worker.ts";
import { presolve } from "../../../runtime/solver/presolve/index.ts";

export const silentHooks: Hooks = {
  log: () => {},
  listensTo: () => false,
  onEvent: () => {},
  shouldStop: () => false,
};

/** The whole solver: by default on one thread and checked. */
export function solveModel(model: Model, settings: Partial<Settings>, hooks: Partial<Hooks> = {}): Solution {
  const solution = new Solution(model);
  solve(
    solution,
    { ...defaultSettings, threads: 1, checked: true, ...settings },
    { ...silentHooks, ...hooks },
  );
  checkStatus(solution);
  return solution;
}

/** Throws unless a fresh evaluation of the solution's values bears out its status. */
export function checkStatus(solution: Solution): void {
  const { model, status } = solution;
  // External functions count their calls.
  if (model.graph.externals.length > 0) return;
  const fresh = new Solution(model);
  for (const decision of model.decisions) fresh.assign(decision, solution.valueOf(decision));
  if (fresh.isFeasible() !== (status === "FEASIBLE" || status === "OPTIMAL"))
    throw new Error(`The status is ${status}, and the values are ${fresh.status}.`);
}

export interface SubsolverRun {
  /** Undefined when the subsolver does not apply. */
  readonly structure: string | undefined;
  /** Holds the best values that the subsolver offered. */
  readonly solution: Solution;
  /** By objective, as costs to minimise. */
  readonly bounds: readonly number[];
  readonly provedInfeasible: boolean;
}

interface RunOptions {
  readonly iterations: number;
  readonly seed?: number;
  readonly checked?: boolean;
  /** For models whose ties a subsolver cannot see: false offers are dropped, not thrown. */
  readonly mayBeRefused?: boolean;
  /** Ends the run early. */
  readonly until?: (costs: Costs) => boolean;
}

/** One subsolver alone on this thread. Throws if it offers costs that the reference evaluator does not confirm. */
export async function runSubsolver(
  subsolver: Subsolver,
  model: Model,
  options: RunOptions,
): Promise<SubsolverRun> {
  const { iterations, seed = 0, checked = true, mayBeRefused = false, until } = options;
  const solution = new Solution(model);
  const { problem, restore, isInconsistent } = presolve(solution);
  const plan = isInconsistent ? undefined : subsolver.plan(problem);
  if (!plan) return { structure: undefined, solution, bounds: [], provedInfeasible: isInconsistent };
  await plan.load?.();
  const floors = problem.objectives.map(() => Number.NEGATIVE_INFINITY);
  const incumbent = new Incumbent(solution, restore, problem.start, floors, !mayBeRefused);
  let provedInfeasible = false;
  const limits = { startTime: 0, deadline: Number.POSITIVE_INFINITY, iterationLimit: iterations };
  const worker = new Worker(
    problem,
    [{ name: subsolver.name, plan: { ...plan, share: () => 1 } }],
    { worker: { index: 0, count: 1 }, seed, checked, ...limits },
    {
      send(message) {
        if (message.kind === "failure") throw message.error;
        if (message.kind === "infeasible") provedInfeasible = true;
        if (message.kind === "solution" && incumbent.consider(message.candidate)) incumbent.confirm();
      },
      poll(running) {
        if (until?.(running.bestCosts)) running.receive({ kind: "stop" });
        return Number.POSITIVE_INFINITY;
      },
    },
  );
  worker.run();
  if (incumbent.confirmed.costs[0] === 0 && !solution.isFeasible())
    throw new Error(`The ${subsolver.name} left a solution that violates a constraint.`);
  return { structure: plan.structure, solution, bounds: worker.bounds, provedInfeasible };
}

/** Whether costs are those of a model's optimum, given as objective values. */
export function reaches(model: Model, optimum: readonly number[], [violation, ...costs]: Costs): boolean {
  const isMet = (cost: number, rank: number): boolean =>
    cost <= (model.objectives[rank].maximize ? -1 : 1) * optimum[rank] + 1e-9;
  return violation === 0 && costs.every(isMet);
}
