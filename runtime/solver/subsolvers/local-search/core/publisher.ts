import { Evaluator } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import { type Costs, isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import type { Variables } from "../../../structure/discrete/variables.ts";

/** Offers solutions over literals with the model's own costs, of which a search knows only the first. */
export class Publisher {
  private readonly evaluator: Evaluator;
  private costs: Costs = [Number.POSITIVE_INFINITY];
  private waiting: Int32Array | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly variables: Variables,
    private readonly session: Session,
  ) {
    this.evaluator = new Evaluator(problem.graph);
  }

  /** Whether another subsolver has a better feasible solution than the last of this one. */
  get isBehind(): boolean {
    return this.session.bestCosts[0] === 0 && isBetter(this.session.bestCosts, this.costs);
  }

  /** Copies a feasible solution. Only the last before `publish` is evaluated. */
  keep(chosen: Int32Array): void {
    this.waiting = chosen.slice();
  }

  publish(): void {
    const { problem, evaluator, waiting } = this;
    if (!waiting) return;
    this.waiting = undefined;
    const assignment = this.variables.assignmentOf(waiting);
    for (const [index, decision] of problem.decisions.entries())
      evaluator.assign(decision, assignment[index]);
    // Sums of floats may have drifted, and a later objective may be undefined.
    if (problem.violations.some((violation) => evaluator.valueOf(violation) !== 0)) return;
    this.costs = [0, ...problem.objectives.map((node) => evaluator.valueOf(node) as number)];
    this.session.offer(this.costs, () => assignment);
  }
}
