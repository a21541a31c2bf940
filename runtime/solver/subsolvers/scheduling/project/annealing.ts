import type { Assignment } from "../../../core/problem.ts";
import { type Costs, isBetter, type Session } from "../../../core/subsolver.ts";
import { Cycles } from "../../../search/cycles.ts";
import { hasResidual } from "../evaluator.ts";
import type { ActivityList } from "./activity-list.ts";
import type { Decoder } from "./decoder.ts";
import type { Moves } from "./moves.ts";

const FIRST_CYCLE_STEPS_PER_TASK = 50;
/** Temperatures, as shares of a small worsening. */
const HOTTEST = 0.4;
const COLDEST = 0.02;
/** A small worsening is one that so many of all stay below. */
const SMALL_QUANTILE = 0.2;
const QUANTILE_STEP = 0.05;
const SHIFT_CHANCE = 0.5;
const SECOND_MOVE_CHANCE = 0.25;

/** Anneals the list, the modes, the delays and the other decisions together, on the costs of the whole model. */
export class Annealing {
  private readonly cycles: Cycles;
  private readonly shifts: boolean;
  private readonly otherChance: number;
  /** By rank of the costs. */
  private readonly smallWorsenings: Float64Array;
  private current: ActivityList;
  private trial: ActivityList;
  private base: Assignment;
  /** The best costs that this search has reached or taken over. */
  private known: Costs | undefined;

  constructor(
    private readonly decoder: Decoder,
    private readonly moves: Moves,
    private readonly session: Session,
  ) {
    const { tasks, otherDecisions } = decoder.scheduling;
    this.cycles = new Cycles(FIRST_CYCLE_STEPS_PER_TASK * tasks.length);
    this.shifts = hasResidual(decoder.scheduling);
    this.otherChance = Math.min(0.5, otherDecisions.length / (otherDecisions.length + 2 * tasks.length));
    this.current = decoder.newSolution();
    this.trial = decoder.newSolution();
    this.smallWorsenings = new Float64Array(this.current.costs.length);
    this.base = decoder.evaluator.base;
  }

  step(): void {
    const { decoder, session, current, trial } = this;
    const { evaluator } = decoder;
    if (!this.known || isBetter(session.bestCosts, this.known)) {
      this.restart();
      return;
    }
    this.cycles.advance(1, session.progress);
    evaluator.base = this.base;
    trial.copy(current);
    do this.move(trial);
    while (session.random.chance(SECOND_MOVE_CHANCE));
    decoder.evaluate(trial);
    if (this.accepts(trial.costs, current.costs)) {
      this.current = trial;
      this.trial = current;
      this.base = evaluator.base;
    }
    evaluator.base = this.base;
    this.known = session.bestCosts;
  }

  private restart(): void {
    const { decoder, session, trial } = this;
    if (!this.known) decoder.construct(this.current, 0);
    decoder.adoptBest(trial, this.shifts);
    if (isBetter(trial.costs, this.current.costs)) {
      this.current.copy(trial);
      this.base = decoder.evaluator.base;
    }
    this.known = session.bestCosts;
  }

  private move(solution: ActivityList): void {
    const { moves } = this;
    const { random } = this.session;
    if (random.chance(this.otherChance)) this.decoder.evaluator.varyOtherDecision();
    else if (this.shifts && random.chance(SHIFT_CHANCE)) moves.shift(solution);
    else if (
      random.chance((0.4 * moves.flexible.length) / solution.list.length + 0.1) &&
      moves.flexible.length > 0
    )
      moves.changeMode(solution);
    else moves.reinsert(solution);
  }

  /** The first cost that differs decides, at a temperature of its own. */
  private accepts(costs: Costs, before: Costs): boolean {
    let rank = 0;
    while (rank < costs.length && costs[rank] === before[rank]) rank++;
    if (rank === costs.length || costs[rank] < before[rank]) return true;
    const worsening = costs[rank] - before[rank];
    if (!Number.isFinite(worsening)) return false;
    const small = this.smallWorsenings[rank] || worsening;
    this.smallWorsenings[rank] = small * (1 + QUANTILE_STEP * (SMALL_QUANTILE - Number(worsening < small)));
    const temperature = HOTTEST * (COLDEST / HOTTEST) ** this.cycles.stage;
    return worsening < temperature * small * this.session.random.exponential();
  }
}
