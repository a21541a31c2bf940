import type { Node } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import type { Costs, Session } from "../../../core/subsolver.ts";
import { checkNetwork, Network } from "../../../evaluation/index.ts";

/** Gives orders their true costs, and offers them. Other decisions keep their values in the best solution. */
export class OrderEvaluator {
  private readonly network: Network;

  constructor(
    private readonly problem: Problem,
    private readonly list: Node,
    private readonly session: Session,
  ) {
    this.network = new Network(problem, [...problem.violations, ...problem.objectives]);
  }

  /** Moves to the best solution of any subsolver, and returns its order. */
  adoptBest(): Int32Array {
    this.network.load(this.session.bestAssignment());
    return this.network.collectionOf(this.list).items.slice();
  }

  costsOf(order: Int32Array): Costs {
    const { network, problem, session } = this;
    network.assign(this.list, order);
    network.propagate();
    network.commit();
    if (session.checked) checkNetwork(network, "a new order of the flow line");
    const costs = [0];
    for (const violation of problem.violations) costs[0] += network.valueOf(violation) as number;
    for (const objective of problem.objectives) costs.push(network.valueOf(objective) as number);
    let assignment = problem.start;
    if (session.offer(costs, () => assignment)) assignment = network.assignment();
    return costs;
  }
}
