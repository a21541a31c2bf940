import { isBetter, type Session } from "../../../core/subsolver.ts";
import { Cycles } from "../../../search/cycles.ts";
import type { ScheduleEvaluator } from "../evaluator.ts";
import { DisjunctiveGraph } from "./disjunctive-graph.ts";
import { Moves } from "./moves.ts";
import { dispatchByUrgency } from "./priority-rules.ts";
import type { Pausable, Shop } from "./shop.ts";

const FIRST_CYCLE_PER_TASK = 100;
/** Temperatures, as shares of a typical step uphill. */
const HOTTEST = 0.25;
const COLDEST = 0.015;
const SCALE_MEMORY = 0.995;
const PENALTY_GROWTH = 1.005;
const MOST_PENALTY = 1e4;

/**
 * Anneals the true costs of earliest schedules, one rank after another. While it works on a rank, falling
 * behind the best solution in an earlier one is allowed, with a penalty weight that grows for as long as it lasts.
 */
export class Annealing {
  private readonly graph: DisjunctiveGraph;
  private readonly moves: Moves;
  private costs: number[] = [];
  /** By rank of the costs: a typical step uphill. */
  private readonly scales: Float64Array;
  private penalty = 1;

  constructor(
    private readonly shop: Shop,
    private readonly evaluator: ScheduleEvaluator,
    private readonly session: Session,
    /** The first objective that is not left to another search. */
    private readonly firstRank: number,
  ) {
    this.graph = new DisjunctiveGraph(shop);
    this.moves = new Moves(this.graph, session.random);
    this.scales = new Float64Array(shop.scheduling.objectives.length + 1);
  }

  *search(): Pausable {
    const { session, graph } = this;
    const cycles = new Cycles(FIRST_CYCLE_PER_TASK * this.shop.size);
    const rankCount = Math.max(1, this.scales.length - 1 - this.firstRank);
    let focus = -1;
    dispatchByUrgency(graph, false);
    this.costs = this.evaluator.evaluate(graph.schedule()).slice();
    let goals = session.bestCosts;
    for (;;) {
      const isNewCycle = cycles.advance(1, session.progress);
      const stage = Math.min(cycles.stage, 0.9999) * rankCount;
      const rank = Math.min(this.firstRank + 1 + Math.floor(stage), this.scales.length - 1);
      const isOutdated =
        goals !== session.bestCosts && this.isBehind(goals, rank) && this.isBehind(this.costs, rank);
      if (isNewCycle || rank !== focus || isOutdated) this.adoptBest();
      focus = rank;
      goals = session.bestCosts;
      this.step(focus, HOTTEST * (COLDEST / HOTTEST) ** (stage % 1));
      if (session.checked) graph.check();
      if (!session.proceed(1)) yield;
    }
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

  private step(focus: number, temperature: number): void {
    const { costs, scales, moves, session } = this;
    if (!moves.move(session.random.chance(0.7) ? focus - 1 : session.random.below(focus), costs[0] > 0))
      return;
    const trial = this.evaluator.evaluate(this.graph.schedule());
    let delta = 0;
    let isBehindEarlier = false;
    for (let rank = 0; rank <= focus; rank++) {
      const isFeasible = session.bestCosts[0] === 0;
      const goal =
        rank === 0 ? 0 : rank < focus && isFeasible ? session.bestCosts[rank] : Number.NEGATIVE_INFINITY;
      const change = Math.max(goal, trial[rank]) - Math.max(goal, costs[rank]);
      if (change > 0 && change < Number.POSITIVE_INFINITY) {
        scales[rank] = SCALE_MEMORY * (scales[rank] || change) + (1 - SCALE_MEMORY) * change;
      }
      isBehindEarlier ||= rank < focus && costs[rank] > goal;
      if (!change) continue;
      // Until a solution is feasible, the objectives must not hold the search in one place.
      if (rank === 0 || isFeasible)
        delta += (change / (scales[rank] || 1)) * (rank < focus ? this.penalty : 1);
    }
    const factor = isBehindEarlier && session.bestCosts[0] === 0 ? PENALTY_GROWTH : 1 / PENALTY_GROWTH;
    this.penalty = Math.max(0.2, Math.min(MOST_PENALTY, this.penalty * factor));
    if (delta <= temperature * session.random.exponential()) {
      for (let rank = 0; rank < costs.length; rank++) costs[rank] = trial[rank];
    } else moves.undo();
  }
}
