import type { Node, Value } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import type { Session } from "../../core/subsolver.ts";
import { linearise, valueAt } from "../../structure/linear/index.ts";
import type { LinearSolver, Request, Result } from "./highs.ts";
import { Neighbourhoods } from "./neighbourhoods.ts";
import { Repair } from "./repair.ts";
import type { Relaxation } from "./selections.ts";
import { scaleSlopes } from "./slope-scaling.ts";
import { isSmall, solveSmall } from "./small-tree.ts";
import type { Solutions } from "./solutions.ts";
import type { Stage } from "./stage.ts";

const SECONDS = 0.3;
const SMALL_SECONDS = 0.15;
const ROUNDING = { seconds: 3, share: 0.15 };
/** Of the cost. Less is rounding. */
const LEAST_GAIN = 1e-8;
/** A neighbourhood is solved to the smaller of these: shares of the cost, and of its distance to the bound. */
const PRECISION = { ofCost: 1e-4, ofGap: 2e-3 };

/** Small programs gain nothing from what HiGHS does for large ones. */
const QUICK_OPTIONS: Request["options"] = {
  mip_allow_restart: false,
  mip_detect_symmetry: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
  mip_pool_soft_limit: 10,
};

/** Large neighbourhood search: fixes most decisions, and solves for the rest. */
export class NeighbourhoodSearch {
  failures = 0;

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
    private readonly solutions: Solutions,
    private readonly solver: LinearSolver,
  ) {}

  /** Looks for solutions by linear programs alone, in about the time of a few neighbourhoods. */
  round(stage: Stage, relaxation: Relaxation): void {
    const { session, solutions } = this;
    const { whole, objective } = stage;
    const end = solutions.seconds + Math.min(ROUNDING.seconds, ROUNDING.share * session.secondsLeft);
    const points = scaleSlopes(whole.program, relaxation.values, (request) =>
      this.solve(this.solver, {
        ...request,
        objective,
        isRelaxed: true,
        gap: 0,
        seconds: end - solutions.seconds,
      }),
    );
    for (const values of points) {
      solutions.offer(solutions.decode(whole, values, session.bestAssignment()));
      stage.scaledPoint = values;
      if (solutions.seconds >= end) return;
    }
  }

  /** One step towards a first solution. */
  repair(stage: Stage, relaxation: Relaxation): void {
    const { session, solutions } = this;
    const { whole, objective, ceilings } = stage;
    stage.repair ??= new Repair(whole, objective, stage.scaledPoint ?? relaxation.values, session.random);
    const values = stage.repair.step((request) => this.solve(this.solver, { ...request, seconds: SECONDS }));
    if (values) solutions.adopt(whole, values, session.bestAssignment(), ceilings);
  }

  /** Searches one neighbourhood of the best solution. Returns whether it has solved the whole program. */
  improve(stage: Stage): boolean {
    const { problem, session, solutions } = this;
    const { whole, relaxation, proofs, ceilings, rank } = stage;
    stage.neighbourhoods ??= new Neighbourhoods(whole, relaxation, session.random);
    const [cost, best, start] = [proofs.cost, session.bestAssignment(), solutions.seconds];
    const columns = problem.decisions.map((decision) => whole.columnOf.get(decision));
    const bestValues = new Float64Array(whole.program.isInteger.length);
    columns.forEach((column, index) => {
      if (column !== undefined) bestValues[column] = best[index] as number;
    });
    const { isFixed, isAroundRelaxation } = stage.neighbourhoods.next(bestValues);
    const centre =
      isAroundRelaxation && relaxation ? solutions.decode(whole, relaxation.rounded, best) : best;
    const fixed = new Map<Node, Value>();
    columns.forEach((column, index) => {
      if (column !== undefined && isFixed(column)) fixed.set(problem.decisions[index], centre[index]);
    });
    const part = linearise(problem, fixed, ceilings);
    const objective = part.objectives[rank];
    const isQuick = part.isWellScaled && isSmall(part.program);
    const precision = Math.min(
      PRECISION.ofCost * Math.abs(cost),
      PRECISION.ofGap * (cost - session.bounds[rank]),
    );
    const rounding = Math.max(proofs.gap, LEAST_GAIN * Math.abs(cost));
    const { status, values } = this.solve(isQuick ? { solve: solveSmall } : this.solver, {
      program: part.program,
      objective,
      gap: Math.max(proofs.gap, precision),
      cutoff: cost - rounding,
      // Where setting up takes long, solving may too.
      seconds: Math.max(isQuick ? SMALL_SECONDS : SECONDS, 5 * (solutions.seconds - start)),
      onSolution: (found) => solutions.offer(solutions.decode(part, found, centre)),
    });
    const gain = values ? cost - valueAt(objective, values) : 0;
    if (values && (gain >= rounding || !part.isExact)) solutions.adopt(part, values, centre, ceilings);
    const hasGained = gain >= rounding && proofs.cost < cost;
    stage.neighbourhoods.learn(status !== "stopped", hasGained ? gain : 0, solutions.seconds - start);
    return fixed.size === 0 && status !== "stopped";
  }

  private solve(solver: Pick<LinearSolver, "solve">, request: Omit<Request, "onProgress">): Result {
    const result = solver.solve({
      ...request,
      seconds: Math.min(request.seconds, this.session.secondsLeft),
      options: QUICK_OPTIONS,
      onProgress: () => this.solutions.attend(),
    });
    this.failures = result.status === "failed" ? this.failures + 1 : 0;
    return result;
  }
}
