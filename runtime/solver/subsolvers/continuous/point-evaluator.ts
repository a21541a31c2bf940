import type { Costs } from "../../core/score.ts";
import { checkNetwork } from "../../evaluation/index.ts";
import { type Pausable, Space } from "./space.ts";

/** The float decisions with their true costs. */
export class PointEvaluator extends Space {
  /** Evaluates a point and offers it to the portfolio. */
  *visit(point: Float64Array): Pausable<Costs> {
    this.place(point);
    const costs = this.offer();
    if (!this.session.proceed(1)) yield;
    return costs;
  }

  /** Offers the point that the network holds. */
  offer(): Costs {
    const { network, session } = this;
    const { violations, objectives, start } = network.problem;
    const costs = [0];
    for (const violation of violations) costs[0] += this.read(violation);
    for (const objective of objectives) costs.push(this.read(objective));
    for (let rank = 0; rank < costs.length; rank++) {
      if (Number.isNaN(costs[rank])) costs[rank] = Number.POSITIVE_INFINITY;
    }
    let assignment = start;
    if (session.offer(costs, () => assignment)) {
      assignment = network.assignment();
      if (session.checked) checkNetwork(network, "a continuous step");
    }
    return costs;
  }
}
