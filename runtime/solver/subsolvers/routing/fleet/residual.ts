import type { Node } from "../../../../model/index.ts";
import { type Assignment, isCollectionDecision, type Problem } from "../../../core/problem.ts";
import type { Session } from "../../../core/subsolver.ts";
import { checkNetwork, Network, nudge } from "../../../evaluation/index.ts";
import type { Routing } from "../../../structure/routing/routing.ts";
import { type State, UNSERVED } from "./state.ts";

const PENALTY_STEP = 1.1;
const PENALTY_RANGE = 1e12;
const MEMORY = 0.9;
/** Stands for a term that is undefined, so that a search can leave such a solution. */
const UNDEFINED_COST = 1e30;

/** The residual of a routing, weighted in the units of the search. */
export class RouteResidual {
  readonly network: Network;
  /** The other decisions that `nudge` can change. */
  readonly numbers: readonly Node[];
  violation = 0;
  /** The share of recent trials in which the residual had a delta. */
  influence = 0;
  /** The weighted terms. */
  private cost = 0;
  private trialCost = 0;
  private trialViolation = 0;
  private penaltyWeight = 1;
  /** The most that the terms have gained in a trial of late. */
  private recentGain = 0;
  private readonly violationCells: Int32Array;
  private readonly termCells: Int32Array;
  private readonly termWeights: Float64Array;

  constructor(
    problem: Problem,
    private readonly routing: Routing,
    private readonly state: State,
    private readonly session: Session,
  ) {
    const { violations, terms, decisions } = routing.residual;
    const nodes = terms.flat().map(([node]) => node);
    this.network = new Network(problem, [...violations, ...nodes]);
    const { cellOf } = this.network;
    this.numbers = decisions.filter((decision) => !isCollectionDecision(problem.graph, decision));
    this.violationCells = Int32Array.from(violations, (node) => cellOf[node]);
    this.termCells = Int32Array.from(nodes, (node) => cellOf[node]);
    this.termWeights = Float64Array.from(
      terms.flatMap((ofRank, rank) => ofRank.map(([, weight]) => weight * state.fleet.weights[rank])),
    );
  }

  /** The most that a trial can be expected to gain here. */
  get slack(): number {
    return this.recentGain + this.penaltyWeight * this.violation;
  }

  get hasTerms(): boolean {
    return this.termCells.length > 0;
  }

  load(assignment: Assignment): void {
    this.network.load(assignment);
    this.pathCost();
    this.commit();
  }

  /** Changes one of `numbers`. */
  nudge(): void {
    const { random } = this.session;
    nudge(this.network, random.pick(this.numbers), random);
  }

  /** The penalised delta that the state's edits make. Follow with `commit`, or the network's `rollback`. */
  delta(): number {
    const { network, state, routing } = this;
    for (let index = 0; index < state.touched.size; index++) {
      const route = state.routes[state.touched.members[index]];
      network.collectionOf(routing.vehicles[route.index].list).assign(route.items, route.count);
    }
    if (routing.unservedCollection !== undefined && state.touched.size > 0) {
      const unserved: number[] = [];
      for (let item = 0; item < state.itemCount; item++)
        if (state.routeOf[item] === UNSERVED) unserved.push(item);
      network.assign(routing.unservedCollection, unserved);
    }
    network.propagate();
    if (this.session.checked) checkNetwork(network, "a change of routes");
    this.pathCost();
    this.recentGain = Math.max(this.recentGain, this.cost < UNDEFINED_COST ? this.cost - this.trialCost : 0);
    const change = this.trialCost - this.cost + this.penaltyWeight * (this.trialViolation - this.violation);
    this.influence += 0.01 * (Number(change !== 0 || this.violation > 0) - this.influence);
    return change;
  }

  commit(): void {
    this.network.commit();
    this.cost = this.trialCost;
    this.violation = this.trialViolation;
  }

  /** Moves the penalty weight so that the search is feasible most of the time. */
  adapt(temperature: number): void {
    const penaltyWeight =
      this.violation > 0 ? this.penaltyWeight * PENALTY_STEP ** 3 : this.penaltyWeight / PENALTY_STEP;
    this.penaltyWeight = Math.min(temperature * PENALTY_RANGE, Math.max(temperature, penaltyWeight));
    this.recentGain *= MEMORY;
  }

  /** The unweighted terms of one objective. */
  termsOf(rank: number): number {
    const { values, cellOf } = this.network;
    let total = 0;
    for (const [node, weight] of this.routing.residual.terms[rank]) total += weight * values[cellOf[node]];
    return total;
  }

  private pathCost(): void {
    const { violationCells, termCells, termWeights } = this;
    const { values } = this.network;
    let violation = 0;
    let cost = 0;
    for (let index = 0; index < violationCells.length; index++) violation += values[violationCells[index]];
    for (let index = 0; index < termCells.length; index++)
      cost += termWeights[index] * values[termCells[index]];
    this.trialViolation = violation;
    this.trialCost = Number.isFinite(cost) ? cost : UNDEFINED_COST;
  }
}
