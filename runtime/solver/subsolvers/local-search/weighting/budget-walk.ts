import { IndexSet } from "../../../core/index-set.ts";
import type { Random } from "../../../core/random.ts";
import type { LiteralSum } from "../../../structure/discrete/reader.ts";
import type { System } from "../../../structure/discrete/system.ts";
import { barredByPrices } from "./pricing.ts";
import { Repairs } from "./repairs.ts";
import { Scores } from "./scores.ts";
import { justUnder, type Walk } from "./walk.ts";

const MOST_SAVINGS_COMPARED = 200;
const MOST_WEIGHTS_RAISED = 100;
/** A move that costs nothing counts as costing this share of the mean. */
const LEAST_PRICE = 1e-3;

/**
 * Row weighting, for a linear cost that must stay under a budget. A step mends one violated constraint at the
 * best gain for its cost, saves where that loses least, and raises the weights of what is still violated.
 */
export class BudgetWalk implements Walk {
  readonly chosen: Int32Array;
  private readonly scores: Scores;
  private readonly repairs: Repairs;
  private readonly isBarred: Uint8Array;
  /** By literal. */
  private readonly costs: Float64Array;
  /** By variable: its cheapest literal, and the step of its last move. */
  private readonly cheapest: Int32Array;
  private readonly movedAt: Float64Array;
  /** The variables that could cost less. */
  private readonly dear: IndexSet;
  private readonly isWhole: boolean;
  private readonly leastPrice: number;
  private cost: number;
  private budget = Number.POSITIVE_INFINITY;
  private steps = 0;

  constructor(
    system: System,
    { offset, literals, coefficients }: LiteralSum,
    private readonly random: Random,
  ) {
    const { variables } = system;
    const costs = new Float64Array(variables.owner.length);
    for (let index = 0; index < literals.length; index++) costs[literals[index]] = coefficients[index];
    this.costs = costs;
    this.isWhole = Number.isInteger(offset) && coefficients.every(Number.isInteger);
    this.leastPrice =
      (LEAST_PRICE * coefficients.reduce((total, cost) => total + Math.abs(cost), 0)) / literals.length;
    this.isBarred = barredByPrices(system, costs);
    this.scores = new Scores(variables, system.limits, system.pairs, this.isBarred);
    this.chosen = this.scores.chosen;
    this.repairs = new Repairs(this.scores, this.isBarred, random);
    this.movedAt = new Float64Array(variables.count).fill(Number.NEGATIVE_INFINITY);
    this.dear = new IndexSet(variables.count);
    this.cheapest = new Int32Array(variables.count).fill(-1);
    variables.owner.forEach((variable, literal) => {
      const best = this.cheapest[variable];
      if (!this.isBarred[literal] && (best < 0 || costs[literal] < costs[best]))
        this.cheapest[variable] = literal;
    });
    this.cost = offset;
    for (let variable = 0; variable < variables.count; variable++) this.place(variable);
  }

  /** Booleans start cheap, for the repairs to choose among. Other variables avoid those placed before. */
  private place(variable: number): void {
    const { costs, isBarred } = this;
    const { penalty, variables } = this.scores;
    let best = this.cheapest[variable];
    const end = variables.sizeOf(variable) > 2 ? variables.firstLiteral[variable + 1] : 0;
    for (let literal = variables.firstLiteral[variable]; literal < end; literal++)
      if (!isBarred[literal] && (penalty[literal] - penalty[best] || costs[literal] - costs[best]) < 0)
        best = literal;
    this.scores.choose(best);
    this.cost += costs[best];
    if (costs[best] > costs[this.cheapest[variable]]) this.dear.add(variable);
  }

  value(): number {
    return this.cost;
  }

  /** Its weights have learnt more than another search's solution would tell. */
  adopt(): void {}

  tighten(bound: number): boolean {
    this.budget = justUnder(bound, this.isWhole);
    return this.dear.size > 0 || this.cost <= this.budget;
  }

  step(): boolean {
    const { violated } = this.scores;
    this.steps++;
    if (violated.size > 0) this.repair(violated.members[this.random.below(violated.size)]);
    while (this.cost > this.budget && this.dear.size > 0) this.move(this.bestSaving());
    if (violated.size > 0) {
      const start = this.random.below(violated.size);
      const raised = Number.isFinite(this.budget) ? Math.min(violated.size, MOST_WEIGHTS_RAISED) : 1;
      for (let index = 0; index < raised; index++)
        this.scores.raiseWeight(violated.members[(start + index) % violated.size]);
      return false;
    }
    // What is free goes at once, so that a long descent is one solution and not thousands.
    const { penalty } = this.scores;
    for (let index = this.dear.size - 1; index >= 0; index--) {
      const variable = this.dear.members[index];
      if (penalty[this.cheapest[variable]] <= penalty[this.chosen[variable]])
        this.move(this.cheapest[variable]);
    }
    return violated.size === 0 && this.cost <= this.budget;
  }

  private repair(constraint: number): void {
    const { repairs, costs, chosen, movedAt } = this;
    const { penalty, variables } = this.scores;
    repairs.clear();
    repairs.add(constraint);
    const settled = this.steps - 2 - this.random.below(3);
    let best = -1;
    let most = Number.NEGATIVE_INFINITY;
    for (let index = 0; index < repairs.size; index++) {
      const literal = repairs.literals[index];
      const variable = variables.owner[literal];
      if (movedAt[variable] > settled) continue;
      const gain = penalty[chosen[variable]] - penalty[literal];
      const price = Math.max(this.leastPrice, costs[literal] - costs[chosen[variable]]);
      const merit = gain > 0 ? gain / price : gain;
      if (merit > most || (merit === most && movedAt[variable] < movedAt[variables.owner[best]])) {
        most = merit;
        best = literal;
      }
    }
    if (best < 0 && repairs.size > 0) best = repairs.literals[this.random.below(repairs.size)];
    if (best >= 0) this.move(best);
  }

  private bestSaving(): number {
    const { dear, costs, chosen, movedAt, isBarred } = this;
    const { penalty } = this.scores;
    const { owner, firstLiteral } = this.scores.variables;
    const isSampled = dear.size > MOST_SAVINGS_COMPARED;
    const settled = this.steps - 1;
    let best = this.cheapest[dear.members[this.random.below(dear.size)]];
    let least = Number.POSITIVE_INFINITY;
    for (let index = Math.min(dear.size, MOST_SAVINGS_COMPARED) - 1; index >= 0; index--) {
      const variable = dear.members[isSampled ? this.random.below(dear.size) : index];
      if (movedAt[variable] > settled) continue;
      const current = chosen[variable];
      for (let literal = firstLiteral[variable]; literal < firstLiteral[variable + 1]; literal++) {
        const saving = costs[current] - costs[literal];
        if (saving <= 0 || isBarred[literal]) continue;
        const loss = (penalty[literal] - penalty[current]) / saving;
        if (loss < least || (loss === least && movedAt[variable] < movedAt[owner[best]])) {
          least = loss;
          best = literal;
        }
      }
    }
    return best;
  }

  private move(literal: number): void {
    const { costs } = this;
    const variable = this.scores.variables.owner[literal];
    this.cost += costs[literal] - costs[this.chosen[variable]];
    this.scores.choose(literal);
    this.movedAt[variable] = this.steps;
    if (costs[literal] > costs[this.cheapest[variable]]) this.dear.add(variable);
    else this.dear.delete(variable);
  }
}
