import type { Node } from "../../../../model/index.ts";
import { type Assignment, isCollectionDecision, type Problem } from "../../../core/problem.ts";
import type { Session } from "../../../core/subsolver.ts";
import { checkNetwork, Network, nudge } from "../../../evaluation/index.ts";
import type { Division } from "../../../structure/costs/division.ts";

const PRICE_STEP = 1.05;
const PRICE_RANGE = 1e30;
const HOPE_MEMORY = 0.95;

/** What the tables leave over, kept in a network: other terms, constraints, objectives and decisions. */
export class ResidualFeature {
  readonly network: Network;
  /** The other decisions that `nudge` can change. */
  readonly numbers: readonly Node[];
  /** The value of the other terms. */
  cost = 0;
  private violation = 0;
  private violatedCount = 0;
  /** How far the objectives of earlier rank are above those of the best solution. */
  private lag = 0;
  /** What a unit of violation or lag costs. */
  private price = 1;
  /** The most that the other terms have gained in a move of late. */
  private hope = 0;
  private readonly trial = { cost: 0, violation: 0, violatedCount: 0, lag: 0 };
  private readonly weightOfCell: Float64Array;
  private readonly violationsInCell: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly division: Division,
    private readonly session: Session,
  ) {
    const { otherTerms, otherObjectives, otherDecisions, violations, sum } = division;
    const roots = [...otherTerms.map(([term]) => term), ...violations, ...otherObjectives];
    this.network = new Network(problem, roots, [sum]);
    this.numbers = otherDecisions.filter((decision) => !isCollectionDecision(problem.graph, decision));
    const { cellOf, values } = this.network;
    this.weightOfCell = new Float64Array(values.length);
    this.violationsInCell = new Float64Array(values.length);
    for (const [term, weight] of otherTerms) this.weightOfCell[cellOf[term]] += weight;
    for (const violation of violations) this.violationsInCell[cellOf[violation]]++;
  }

  get isFeasible(): boolean {
    return this.violatedCount === 0;
  }

  /** The most that a move can be expected to gain here. */
  get slack(): number {
    return this.hope + this.price * (this.violation + this.lag);
  }

  /** `heldCost` is the rest of the objective. */
  load(assignment: Assignment, heldCost: number): void {
    const { network, division } = this;
    network.load(assignment);
    this.cost = this.addUpTerms();
    network.assign(division.sum, heldCost + this.cost);
    network.propagate();
    network.commit();
    const distances = division.violations.map((node) => network.valueOf(node) as number);
    this.violation = distances.reduce((total, distance) => total + distance, 0);
    this.violatedCount = distances.filter((distance) => distance > 0).length;
    this.lag = this.measureLag();
  }

  /** Changes one of `numbers` in the network. */
  nudge(): void {
    const { random } = this.session;
    nudge(this.network, random.pick(this.numbers), random);
  }

  /** The evaluated change that the edits of the network make. Follow with `commit`, or the network's `rollback`. */
  weigh(heldCost: number): number {
    const { network, trial, weightOfCell, violationsInCell } = this;
    const { values, changedCells, committedValues } = network;
    network.propagate();
    trial.cost = this.cost;
    for (let index = 0; index < network.changedCount; index++) {
      const cell = changedCells[index];
      if (weightOfCell[cell] !== 0)
        trial.cost += weightOfCell[cell] * (values[cell] - committedValues[index]);
    }
    if (!Number.isFinite(trial.cost)) trial.cost = this.addUpTerms();
    network.set(network.cellOf[this.division.sum], heldCost + trial.cost);
    network.propagate();
    if (this.session.checked) checkNetwork(network, "a move from the gain tables");
    trial.violation = this.violation;
    trial.violatedCount = this.violatedCount;
    for (let index = 0; index < network.changedCount; index++) {
      const cell = changedCells[index];
      const count = violationsInCell[cell];
      if (count === 0) continue;
      trial.violation += count * (values[cell] - committedValues[index]);
      trial.violatedCount += count * (Number(values[cell] > 0) - Number(committedValues[index] > 0));
    }
    if (trial.violatedCount === 0) trial.violation = 0;
    trial.lag = this.measureLag();
    const change = Number.isFinite(this.cost) ? trial.cost - this.cost : 0;
    if (-change > this.hope) this.hope = -change;
    return change + this.price * (trial.violation - this.violation + trial.lag - this.lag);
  }

  commit(): void {
    const { trial } = this;
    this.network.commit();
    this.cost = trial.cost;
    this.violation = trial.violation;
    this.violatedCount = trial.violatedCount;
    this.lag = trial.lag;
  }

  /** Moves the price so that the search is feasible about half of the time. */
  adapt(temperature: number): void {
    this.lag = this.measureLag();
    const price = this.isFeasible && this.lag === 0 ? this.price / PRICE_STEP : this.price * PRICE_STEP ** 2;
    const least = this.isFeasible ? temperature / 1024 : 0;
    this.price = Math.min(PRICE_RANGE, Math.max(1 / PRICE_RANGE, least, price));
    this.hope *= HOPE_MEMORY;
  }

  /** Fills in all costs but the one that the tables share in. */
  writeCosts(costs: number[]): void {
    const { objectives } = this.problem;
    costs[0] = this.isFeasible ? 0 : Math.max(Number.MIN_VALUE, this.violation);
    for (let rank = 0; rank < objectives.length; rank++) {
      if (rank !== this.division.rank) costs[rank + 1] = this.network.valueOf(objectives[rank]) as number;
    }
  }

  private addUpTerms(): number {
    return this.division.otherTerms.reduce(
      (total, [term, weight]) => total + weight * (this.network.valueOf(term) as number),
      0,
    );
  }

  private measureLag(): number {
    const { bestCosts } = this.session;
    let lag = 0;
    for (let rank = 0; rank < this.division.rank && bestCosts[0] === 0; rank++) {
      const excess = (this.network.valueOf(this.problem.objectives[rank]) as number) - bestCosts[rank + 1];
      if (excess > 0 && excess < Number.POSITIVE_INFINITY) lag += excess;
    }
    return lag;
  }
}
