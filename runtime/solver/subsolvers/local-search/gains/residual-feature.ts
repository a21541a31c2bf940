import type { Node } from "../../../../model/index.ts";
import { type Assignment, isCollectionDecision, type Problem } from "../../../core/problem.ts";
import type { Session } from "../../../core/subsolver.ts";
import { checkNetwork, type Network, nudge } from "../../../evaluation/index.ts";
import type { Feature, Neighbourhood } from "../../../search/local-search.ts";
import { PenaltyWeight } from "../../../search/penalty-weight.ts";
import { Residual } from "../../../search/residual.ts";
import type { Division } from "../../../structure/costs/division.ts";
import type { TableFeature } from "./table-feature.ts";

const FEASIBLE_SHARE = 2 / 3;
const WEIGHT_STEP = 0.15;
const GAIN_MEMORY = 0.95;

enum Total {
  Terms,
  Violations,
  /** Only there to be kept current. */
  OtherObjectives,
}

/**
 * What the tables leave over: other terms, constraints, objectives and decisions.
 * As a neighbourhood, it changes one of the other numeric decisions.
 */
export class ResidualFeature implements Feature, Neighbourhood {
  readonly network: Network;
  /** The other decisions that `propose` can change. */
  readonly numbers: readonly Node[];
  /** The value of the other terms. */
  cost = 0;
  private readonly residual: Residual;
  private readonly weight = new PenaltyWeight(FEASIBLE_SHARE, WEIGHT_STEP);
  /** The violations, and how far the objectives of earlier rank are above those of the best solution. */
  private penalty = 0;
  /** The most that the other terms have gained in a move of late. */
  private recentGain = 0;
  private trialCost = 0;
  private trialPenalty = 0;
  private isEdited = false;

  constructor(
    private readonly problem: Problem,
    private readonly division: Division,
    private readonly tables: TableFeature,
    private readonly session: Session,
  ) {
    const { otherTerms, otherObjectives, otherDecisions, violations, sum } = division;
    const terms = [
      ...otherTerms.map(([node, weight]) => ({ node, weight, total: Total.Terms })),
      ...violations.map((node) => ({ node, weight: 1, total: Total.Violations })),
      ...otherObjectives.map((node) => ({ node, weight: 0, total: Total.OtherObjectives })),
    ];
    this.residual = new Residual(problem, terms, Total.OtherObjectives + 1, [sum]);
    this.network = this.residual.network;
    this.numbers = otherDecisions.filter((decision) => !isCollectionDecision(problem.graph, decision));
  }

  get maxGain(): number {
    return this.recentGain + this.weight.value * this.penalty;
  }

  /** Call after the tables have loaded. */
  load(assignment: Assignment): void {
    this.residual.load(assignment);
    this.evaluate();
    this.commit();
  }

  propose(): boolean {
    const { random } = this.session;
    nudge(this.network, random.pick(this.numbers), random);
    this.isEdited = true;
    return true;
  }

  delta(): number {
    this.isEdited = true;
    this.tables.mirror(this.network);
    this.evaluate();
    if (this.session.checked) checkNetwork(this.network, "a move from the gain tables");
    const change = Number.isFinite(this.cost) ? this.trialCost - this.cost : 0;
    if (-change > this.recentGain) this.recentGain = -change;
    return change + this.weight.value * (this.trialPenalty - this.penalty);
  }

  commit(): void {
    this.residual.commit();
    this.cost = this.trialCost;
    this.penalty = this.trialPenalty;
    this.isEdited = false;
  }

  rollback(): void {
    if (this.isEdited) this.residual.rollback();
    this.isEdited = false;
  }

  adapt(temperature: number): void {
    this.penalty = this.measurePenalty();
    this.weight.adjust(this.penalty === 0, this.violation === 0 ? temperature / 1024 : 0);
    this.recentGain *= GAIN_MEMORY;
  }

  /** Fills in all costs but the one that the tables share in. */
  writeCosts(costs: number[]): void {
    const { objectives } = this.problem;
    costs[0] = this.violation;
    for (let rank = 0; rank < objectives.length; rank++) {
      if (rank !== this.division.rank) costs[rank + 1] = this.network.valueOf(objectives[rank]) as number;
    }
  }

  private get violation(): number {
    return this.residual.violation(Total.Violations);
  }

  /** The constraints and the other objectives may read the sum, so it is set between two passes. */
  private evaluate(): void {
    const { residual, network, division } = this;
    if (division.otherTerms.length > 0) residual.evaluate();
    this.trialCost =
      residual.undefinedCounts[Total.Terms] === 0 ? residual.totals[Total.Terms] : this.addUpTerms();
    network.set(network.cellOf[division.sum], division.form.offset + this.tables.cost + this.trialCost);
    residual.evaluate();
    this.trialPenalty = this.measurePenalty();
  }

  /** Tells an infinite sum from an undefined one. */
  private addUpTerms(): number {
    return this.division.otherTerms.reduce(
      (total, [term, weight]) => total + weight * (this.network.valueOf(term) as number),
      0,
    );
  }

  private measurePenalty(): number {
    const { bestCosts } = this.session;
    let penalty = this.violation;
    for (let rank = 0; rank < this.division.rank && bestCosts[0] === 0; rank++) {
      const excess = (this.network.valueOf(this.problem.objectives[rank]) as number) - bestCosts[rank + 1];
      if (excess > 0 && excess < Number.POSITIVE_INFINITY) penalty += excess;
    }
    return penalty;
  }
}
