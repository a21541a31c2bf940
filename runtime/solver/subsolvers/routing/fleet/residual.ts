import type { Assignment, Problem } from "../../../core/problem.ts";
import type { Session } from "../../../core/subsolver.ts";
import { checkNetwork, type Network } from "../../../evaluation/index.ts";
import type { Feature } from "../../../search/local-search.ts";
import { PenaltyWeight } from "../../../search/penalty-weight.ts";
import { rankedResidual, totalOf } from "../../../search/ranked-residual.ts";
import type { Residual } from "../../../search/residual.ts";
import type { Routing } from "../../../structure/routing/routing.ts";
import { type State, UNSERVED } from "./state.ts";

const FEASIBLE_SHARE = 0.75;
const PENALTY_STEP = 0.38;
/** In temperatures. */
const PENALTY_RANGE = 1e12;
const MEMORY = 0.9;
/** Stands for a term that is undefined, so that a search can leave such a solution. */
const UNDEFINED_COST = 1e30;

/** The shared residual as a feature of routes, in the units of their search. */
export class RouteResidual implements Feature {
  readonly network: Network;
  readonly hasTerms: boolean;
  violation = 0;
  /** The share of recent trials in which the residual had a delta. */
  influence = 0;
  /** Its totals are the violation, then the objectives. */
  private readonly residual: Residual;
  private readonly penaltyWeight = new PenaltyWeight(FEASIBLE_SHARE, PENALTY_STEP);
  /** The weighted terms. */
  private cost = 0;
  /** The most that the terms have gained in a trial of late. */
  private recentGain = 0;

  constructor(
    problem: Problem,
    private readonly routing: Routing,
    private readonly state: State,
    private readonly session: Session,
  ) {
    const { violations, terms } = routing.residual;
    this.residual = rankedResidual(problem, violations, terms);
    this.network = this.residual.network;
    this.hasTerms = terms.flat().length > 0;
  }

  get maxGain(): number {
    return this.recentGain + this.penaltyWeight.value * this.violation;
  }

  load(assignment: Assignment): void {
    this.residual.load(assignment);
    this.commit();
  }

  delta(): number {
    this.copyEdits();
    this.residual.evaluate();
    if (this.session.checked) checkNetwork(this.network, "a change of routes");
    const gain = this.cost - this.weightedTerms();
    if (this.cost < UNDEFINED_COST) this.recentGain = Math.max(this.recentGain, gain);
    const delta = this.penaltyWeight.value * (totalOf(this.residual, 0) - this.violation) - gain;
    this.influence += 0.01 * (Number(delta !== 0 || this.violation > 0) - this.influence);
    return delta;
  }

  commit(): void {
    this.residual.commit();
    // The totals are offered as costs, so they must carry no rounding from earlier solutions.
    this.residual.recount();
    this.cost = this.weightedTerms();
    this.violation = totalOf(this.residual, 0);
  }

  rollback(): void {
    this.residual.rollback();
  }

  adapt(temperature: number): void {
    this.penaltyWeight.adjust(!(this.violation > 0), temperature, temperature * PENALTY_RANGE);
    this.recentGain *= MEMORY;
  }

  /** The unweighted terms of one objective. */
  termsOf(rank: number): number {
    return totalOf(this.residual, rank + 1);
  }

  private copyEdits(): void {
    const { network, state, routing } = this;
    for (let index = 0; index < state.touched.size; index++) {
      const route = state.routes[state.touched.members[index]];
      network.collectionOf(routing.vehicles[route.index].list).assign(route.items, route.count);
    }
    if (routing.unservedCollection === undefined || state.touched.size === 0) return;
    const unserved: number[] = [];
    for (let item = 0; item < state.itemCount; item++)
      if (state.routeOf[item] === UNSERVED) unserved.push(item);
    network.assign(routing.unservedCollection, unserved);
  }

  private weightedTerms(): number {
    const { weights } = this.state.fleet;
    let cost = 0;
    for (let rank = 0; rank < weights.length; rank++) cost += weights[rank] * this.termsOf(rank);
    return Number.isFinite(cost) ? cost : UNDEFINED_COST;
  }
}
