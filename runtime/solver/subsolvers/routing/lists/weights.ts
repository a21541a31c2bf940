import type { Session } from "../../../core/subsolver.ts";
import { PenaltyWeight } from "../../../search/penalty-weight.ts";
import { Link } from "../../../structure/collections/decomposition.ts";
import type { Filling } from "./filling.ts";
import type { Solutions } from "./state/solutions.ts";
import type { State } from "./state/state.ts";

const FIRST_FEASIBLE_SHARE = 0.2;
const LAST_FEASIBLE_SHARE = 0.5;
const PENALTY_STEP = 0.15;
/** In usual changes of the objective in focus, for a usual change of each other cost. */
const FIRST_PENALTY = 100;
const LEAST_PENALTY = 0.3;
const LEAST_OBJECTIVE_PENALTY = 0.15;
const MOST_PENALTY = 1e7;
/** After so many rounds with a rule broken, the routes that break it pay more. */
const PATIENCE = 3;
const EMPHASIS_GROWTH = 1.3;
const EMPHASIS_MEMORY = 0.95;
const MOST_EMPHASIS = 1000;
const RANK_RATIO = 10;
const TIE_BREAK = 0.02;
/** The same while a coarse objective is in focus, since shorter routes leave more room. */
const COARSE_TIE_BREAK = 0.3;
const QUANTILE = 0.5;
const QUANTILE_STEP = 0.012;
const FIRST_QUANTILE_STEP = 1;
/** A maximum's softness, in the usual share of one item, at the start and the end of the cooling. */
const WIDEST = 0.5;
const NARROWEST = 0.05;

/**
 * Sets the evaluator's weights. One objective is in focus, and weighs 1 for a usual step uphill. Later ones break its
 * ties. Earlier ones, and violations, have adaptive penalty weights that keep them mostly at their best values.
 */
export class Weights {
  focus = 0;
  /** What the next objective weighs, for a usual step of its own. */
  private tieBreak = TIE_BREAK;
  /** By objective: a running median of what ruin and recreate adds to it. By violation: a small amount. */
  readonly scales: Float64Array;
  private readonly penalties: PenaltyWeight[];
  /** By route, then cost. */
  private readonly emphases: Float64Array[];
  /** By cost: for how many rounds it has not been kept. */
  private readonly roundsBroken: Int32Array;
  private readonly samples: Float64Array;
  private readonly emptyValues: Float64Array[];

  /** All routes must be empty. */
  constructor(
    private readonly state: State,
    private readonly solutions: Solutions,
    private readonly session: Session,
    private readonly filling: Filling,
    scales: Float64Array,
  ) {
    const { objectiveCount } = state.layout.decomposition;
    this.scales = scales;
    this.samples = new Float64Array(scales.length);
    this.penalties = Array.from(scales, (_, cost) => {
      const later = cost < objectiveCount ? objectiveCount - 2 - cost : objectiveCount - 1;
      return new PenaltyWeight(
        FIRST_FEASIBLE_SHARE,
        PENALTY_STEP,
        FIRST_PENALTY * RANK_RATIO ** Math.max(0, Math.min(3, later)),
      );
    });
    this.emphases = state.routes.map(() => new Float64Array(scales.length).fill(1));
    this.roundsBroken = new Int32Array(scales.length);
    this.emptyValues = state.routes.map(({ values }) => values.slice());
  }

  focusOn(rank: number, isCoarse: boolean): void {
    this.focus = rank;
    this.tieBreak = isCoarse ? COARSE_TIE_BREAK : TIE_BREAK;
  }

  /** Learns the objectives' scales from a step that ran to its end. */
  learn(changes: Float64Array): void {
    const { scales, samples } = this;
    for (let rank = 0; rank < this.state.layout.decomposition.objectiveCount; rank++) {
      if (!(changes[rank] > 1e-9 * scales[rank])) continue;
      const step = Math.max(QUANTILE_STEP, FIRST_QUANTILE_STEP / Math.sqrt(++samples[rank]));
      scales[rank] *= Math.exp(2 * step * (QUANTILE - Number(changes[rank] < scales[rank])));
    }
  }

  /** Whether the state keeps a class of constraints, or is at the best value of an objective. */
  isKept(cost: number): boolean {
    const { totals, costs } = this.solutions;
    const { bestCosts, bounds } = this.session;
    if (cost >= costs.length - 1) return totals[cost] === 0;
    return costs[cost + 1] <= (bestCosts[0] === 0 ? bestCosts[cost + 1] : bounds[cost]);
  }

  isPenalised(cost: number): boolean {
    return cost < this.focus || cost >= this.solutions.costs.length - 1;
  }

  keepsAll(): boolean {
    return this.penalties.every((_, cost) => !this.isPenalised(cost) || this.isKept(cost));
  }

  /** Moves the penalty weights. As the search cools, it must keep all the rules more of the time. */
  adapt(stage: number): void {
    const bindingCount = this.penalties.filter(
      ({ value }, cost) => this.isPenalised(cost) && value > 2 * LEAST_PENALTY && value < FIRST_PENALTY,
    ).length;
    const feasibleShare =
      (FIRST_FEASIBLE_SHARE + (LAST_FEASIBLE_SHARE - FIRST_FEASIBLE_SHARE) * stage ** 2) **
      (1 / (bindingCount || 1));
    const isFeasibleKnown = this.session.bestCosts[0] === 0;
    for (const [cost, penalty] of this.penalties.entries()) {
      const isObjective = cost < this.solutions.costs.length - 1;
      this.emphasise(cost);
      if (!this.isPenalised(cost) || (isObjective && !isFeasibleKnown)) continue;
      penalty.feasibleShare = feasibleShare;
      const least = isObjective ? LEAST_OBJECTIVE_PENALTY : LEAST_PENALTY;
      const isUndefined = cost === this.state.evaluator.undefinedCost;
      penalty.adjust(this.isKept(cost), isUndefined ? FIRST_PENALTY : least, MOST_PENALTY);
      // Without a way back to a feasible solution, a weight that has frozen the search must start again.
      if (!isFeasibleKnown && penalty.value === MOST_PENALTY) penalty.value = 1;
    }
  }

  /** Breakout: a violation that lasts gets dearer where it is, so it moves on to a route that can resolve it. */
  private emphasise(cost: number): void {
    const isRule =
      cost >= this.solutions.costs.length - 1 ||
      (this.session.bestCosts[0] === 0 ? this.session.bestCosts[cost + 1] : this.session.bounds[cost]) === 0;
    const isBroken = isRule && this.isPenalised(cost) && !this.isKept(cost);
    this.roundsBroken[cost] = isBroken ? this.roundsBroken[cost] + 1 : 0;
    const isStuck = this.roundsBroken[cost] > PATIENCE;
    for (const { index, part, values } of this.state.routes) {
      const emphases = this.emphases[index];
      const breaks = isStuck && part.outputs.some((output, at) => output.cost === cost && values[at] > 0);
      emphases[cost] = breaks
        ? Math.min(MOST_EMPHASIS, emphases[cost] * EMPHASIS_GROWTH)
        : 1 + EMPHASIS_MEMORY * (emphases[cost] - 1);
    }
  }

  /** Lets violations anneal again, or keeps them from piling up after a return to the best solution. */
  limitPenalties(most: number): void {
    for (const [cost, penalty] of this.penalties.entries())
      if (this.isPenalised(cost)) penalty.value = Math.min(most, penalty.value);
  }

  /** Passes the weights to the state. `stage` is how far the cooling is. */
  apply(stage: number): void {
    const { weights } = this.state.evaluator;
    const { maxima } = this.state.layout.decomposition;
    for (let cost = 0; cost < weights.length; cost++) {
      const weight = this.isPenalised(cost)
        ? this.penalties[cost].value
        : cost === this.focus
          ? 1
          : this.tieBreak * TIE_BREAK ** (cost - this.focus - 1);
      // Softening a maximum takes more time than a tie is worth.
      const isIgnored =
        cost > this.focus && weight <= TIE_BREAK && maxima.some((maximum) => maximum.cost === cost);
      weights[cost] = isIgnored ? 0 : weight / this.scales[cost];
    }
    for (const route of this.state.routes) {
      const emphases = this.emphases[route.index];
      for (let cost = 0; cost < weights.length; cost++) route.weights[cost] = weights[cost] * emphases[cost];
    }
    this.softenMaxima(WIDEST * (NARROWEST / WIDEST) ** stage);
    this.filling.apply(this.focus);
    this.state.reweigh();
  }

  private softenMaxima(ratio: number): void {
    const { routes, evaluator, layout } = this.state;
    layout.decomposition.maxima.forEach(({ floor, cost }, maximum) => {
      const members: number[] = Number.isFinite(floor) ? [floor] : [];
      let [size, count] = [0, 0];
      for (const route of routes) {
        route.part.outputs.forEach((output, index) => {
          if (
            output.link !== Link.Maximum ||
            output.maximum !== maximum ||
            !Number.isFinite(route.values[index])
          )
            return;
          members.push(route.values[index]);
          size += Math.abs(route.values[index] - (this.emptyValues[route.index][index] || 0));
          count += route.count;
        });
      }
      const width = ratio * (size / count || 1);
      const top = members.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
      evaluator.widths[maximum] = width;
      const soft =
        top + width * Math.log(members.reduce((sum, each) => sum + Math.exp((each - top) / width), 0));
      // A maximum that is a whole objective aims at its best value, so that every route above that is pressed.
      const lag = this.solutions.costs[cost + 1] - this.session.bestCosts[cost + 1];
      const isAlone = this.solutions.totals[cost] === top && this.session.bestCosts[0] === 0;
      evaluator.levels[maximum] = (isAlone ? top - Math.max(0, lag) : soft) || 0;
    });
  }
}
