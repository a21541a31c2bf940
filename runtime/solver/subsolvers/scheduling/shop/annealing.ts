import { isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { Cycles } from "../../../search/cycles.ts";
import { type Feature, LocalSearch, type Neighbourhood } from "../../../search/local-search.ts";
import { PenaltyWeight } from "../../../search/penalty-weight.ts";
import { RankedScale } from "../../../search/ranked-scale.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import type { ScheduleEvaluator } from "../core/evaluator.ts";
import { DisjunctiveGraph } from "./disjunctive-graph.ts";
import { Moves } from "./moves.ts";
import { dispatchByUrgency } from "./priority-rules.ts";
import type { Shop } from "./shop.ts";

const FIRST_CYCLE_PER_TASK = 100;
/** Temperatures, as shares of a typical uphill delta. */
const HOTTEST = 0.25;
const COLDEST = 0.015;
const TYPICAL_QUANTILE = 0.7;
const FEASIBLE_SHARE = 0.5;
const PENALTY_STEP = 0.01;
const LEAST_PENALTY = 0.2;
const MOST_PENALTY = 1e4;

/**
 * Anneals the true costs of earliest schedules, one rank after another. While it works on a rank, falling
 * behind the best solution in an earlier one is allowed, with a penalty weight that grows for as long as it lasts.
 */
export class Annealing implements Neighbourhood, Feature {
  private readonly graph: DisjunctiveGraph;
  private readonly moves: Moves;
  private costs: number[] = [];
  private trialCosts: readonly number[] = [];
  /** The rank of the costs that is being annealed. */
  private focus = -1;
  private readonly scale: RankedScale;
  private readonly penaltyWeight = new PenaltyWeight(FEASIBLE_SHARE, PENALTY_STEP);

  constructor(
    private readonly shop: Shop,
    private readonly evaluator: ScheduleEvaluator,
    private readonly session: Session,
    /** The first objective that is not left to another search. */
    private readonly firstRank: number,
  ) {
    this.graph = new DisjunctiveGraph(shop);
    this.moves = new Moves(this.graph, session.random);
    this.scale = new RankedScale(shop.scheduling.objectives.length + 1, TYPICAL_QUANTILE);
  }

  *search(): Steps {
    const { session, graph } = this;
    const cycles = new Cycles(FIRST_CYCLE_PER_TASK * this.shop.size);
    const acceptor = new Acceptor(session.random);
    const localSearch = new LocalSearch([this], acceptor);
    const lastRank = this.shop.scheduling.objectives.length;
    const rankCount = Math.max(1, lastRank - this.firstRank);

    dispatchByUrgency(graph, false);
    this.costs = this.evaluator.evaluate(graph.schedule()).slice();
    let goals = session.bestCosts;
    for (;;) {
      const isNewCycle = cycles.advance(1, session.progress);
      const stage = Math.min(cycles.stage, 0.9999) * rankCount;
      const rank = Math.min(this.firstRank + 1 + Math.floor(stage), lastRank);
      const isOutdated =
        goals !== session.bestCosts && this.isBehind(goals, rank) && this.isBehind(this.costs, rank);
      if (isNewCycle || rank !== this.focus || isOutdated) this.adoptBest();
      this.focus = rank;
      goals = session.bestCosts;
      acceptor.cool(HOTTEST, COLDEST, stage % 1);
      localSearch.step(this);
      if (session.checked) graph.check();
      yield 1;
    }
  }

  propose(): boolean {
    const { focus } = this;
    const { random } = this.session;
    return this.moves.move(random.chance(0.7) ? focus - 1 : random.below(focus), this.costs[0] > 0);
  }

  delta(): number {
    const { costs, focus, penaltyWeight } = this;
    const trial = this.evaluator.evaluate(this.graph.schedule());
    const { bestCosts } = this.session;
    const isFeasible = bestCosts[0] === 0;
    let delta = 0;
    let isBehindEarlier = false;
    // Until a solution is feasible, the objectives must not hold the search in one place.
    for (let rank = 0; rank <= (isFeasible ? focus : 0); rank++) {
      const goal = rank === 0 ? 0 : rank < focus ? bestCosts[rank] : Number.NEGATIVE_INFINITY;
      const change = Math.max(goal, trial[rank]) - Math.max(goal, costs[rank]);
      isBehindEarlier ||= rank < focus && costs[rank] > goal;
      if (change) delta += this.scale.scaled(rank, change) * (rank < focus ? penaltyWeight.value : 1);
    }
    penaltyWeight.adjust(!(isBehindEarlier && isFeasible), LEAST_PENALTY, MOST_PENALTY);
    this.trialCosts = trial;
    return delta;
  }

  commit(): void {
    for (let rank = 0; rank < this.costs.length; rank++) this.costs[rank] = this.trialCosts[rank];
  }

  rollback(): void {
    this.moves.undo();
  }

  /** Whether the best solution beats these costs in a rank before `focus`. */
  private isBehind(costs: readonly number[], focus: number): boolean {
    return isBetter(this.session.bestCosts.slice(0, focus), costs);
  }

  private adoptBest(): void {
    const { graph, evaluator, session } = this;
    // A schedule that misses deadlines cannot be offered, so the current one may be better than the best.
    if (session.bestCosts[0] === 0 || isBetter(session.bestCosts, this.costs))
      graph.adopt(evaluator.adoptBest());
    this.costs = evaluator.evaluate(graph.schedule()).slice();
  }
}
