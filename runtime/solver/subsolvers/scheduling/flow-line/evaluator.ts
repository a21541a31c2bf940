import type { Node } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import type { Costs } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { checkNetwork } from "../../../evaluation/index.ts";
import { addTotals, rankedResidual } from "../../../search/ranked-residual.ts";
import type { Residual } from "../../../search/residual.ts";

/** Gives orders their true costs, and offers them. Other decisions keep their values in the best solution. */
export class OrderEvaluator {
  /** The whole model: the makespan only guides the search. */
  private readonly residual: Residual;

  constructor(
    private readonly problem: Problem,
    private readonly list: Node,
    private readonly session: Session,
  ) {
    const objectives = problem.objectives.map((node) => [[node, 1] as const]);
    this.residual = rankedResidual(problem, problem.violations, objectives);
  }

  /** Moves to the best solution of any subsolver, and returns its order. */
  adoptBest(): Int32Array {
    this.residual.load(this.session.bestAssignment());
    return this.residual.network.collectionOf(this.list).items.slice();
  }

  costsOf(order: Int32Array): Costs {
    const { residual, problem, session } = this;
    const { network } = residual;
    network.assign(this.list, order);
    network.propagate();
    network.commit();
    residual.recount();
    if (session.checked) checkNetwork(network, "a new order of the flow line");
    const costs = Array<number>(residual.totals.length).fill(0);
    addTotals(residual, costs);
    let assignment = problem.start;
    if (session.offer(costs, () => assignment)) assignment = network.assignment();
    return costs;
  }
}
