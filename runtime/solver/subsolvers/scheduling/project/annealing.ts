import type { Assignment } from "../../../core/problem.ts";
import { type Costs, isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { Cycles } from "../../../search/cycles.ts";
import { type Feature, LocalSearch, type Neighbourhood } from "../../../search/local-search.ts";
import { RankedScale } from "../../../search/ranked-scale.ts";
import { hasResidual } from "../core/evaluator.ts";
import type { ActivityList } from "./activity-list.ts";
import type { Decoder } from "./decoder.ts";
import type { Moves } from "./moves.ts";

const FIRST_CYCLE_STEPS_PER_TASK = 50;
/** Temperatures, as shares of a small uphill delta. */
const HOTTEST = 0.4;
const COLDEST = 0.02;
/** A small delta is one that so many of all stay below. */
const SMALL_QUANTILE = 0.2;

const SHIFT_CHANCE = 0.5;
const SECOND_MOVE_CHANCE = 0.25;

/** Anneals the list, the modes, the delays and the other decisions together, on the costs of the whole model. */
export class Annealing implements Neighbourhood, Feature {
  private readonly cycles: Cycles;
  private readonly shifts: boolean;
  private readonly otherChance: number;
  private readonly scale: RankedScale;
  private readonly acceptor: Acceptor;
  private readonly localSearch: LocalSearch;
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
    this.scale = new RankedScale(this.current.costs.length, SMALL_QUANTILE);
    this.acceptor = new Acceptor(session.random);
    this.localSearch = new LocalSearch([this], this.acceptor);
    this.base = decoder.evaluator.base;
  }

  step(): void {
    const { session, cycles } = this;
    if (!this.known || isBetter(session.bestCosts, this.known)) {
      this.restart();
      return;
    }
    cycles.advance(1, session.progress);
    this.acceptor.cool(HOTTEST, COLDEST, cycles.stage);
    this.localSearch.step(this);
    this.known = session.bestCosts;
  }

  propose(): boolean {
    this.decoder.evaluator.base = this.base;
    this.trial.copy(this.current);
    do this.move(this.trial);
    while (this.session.random.chance(SECOND_MOVE_CHANCE));
    return true;
  }

  delta(): number {
    this.decoder.evaluate(this.trial);
    return this.scale.delta(this.trial.costs, this.current.costs);
  }

  commit(): void {
    [this.current, this.trial] = [this.trial, this.current];
    this.base = this.decoder.evaluator.base;
  }

  rollback(): void {
    this.decoder.evaluator.base = this.base;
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
}
