import type { Node } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import { PenaltyWeight } from "../../../search/penalty-weight.ts";
import { Cooling } from "./cooling.ts";
import { FEASIBILITY, Phases } from "./core/phases.ts";
import { heavyTerms } from "./core/terms.ts";
import { CurrentSolution } from "./current-solution.ts";

/** Threads take these in turn. `Cooling`, `PenaltyWeight` and `Phases` say what the numbers mean. */
const PRESETS = [
  { span: 30, feasibleShare: 0.25, rankShare: 0.5, feasibilityAcceptance: 0.002 },
  { span: 10, feasibleShare: 0.6, rankShare: 0.75, feasibilityAcceptance: 0.02 },
];
const ADJUSTMENTS_PER_RELAXATION = 16;
const WEIGHT_INCREMENT = 0.1;
/** From this stage on, a phase that is behind polishes the best solution instead of its own. */
const POLISHING = 0.8;
/** From this one on, any phase does. */
const LAST_POLISHING = 0.95;
const LIMIT_SLACK = 1e-12;
const WEIGHT_STEP = 0.06;
/** In adjustments. */
const LONGEST_INFEASIBLE_RUN = 300;

/** Steers the search: which objective it serves, its temperature, and what violations cost. */
export class Annealing implements Search {
  private readonly current: CurrentSolution;
  private readonly phases: Phases;
  private readonly heavy: readonly Node[];
  /** By objective. */
  private readonly coolings: Cooling[];
  private readonly weights: PenaltyWeight[];
  private readonly infeasibleRuns: { length: number; firstWeight: number }[];
  private readonly feasibilityAcceptance: number;
  private readonly stepsPerAdjustment: number;
  private untilAdjustment = 0;
  private adjustments = 0;
  /** The best costs when the phase began, which limit the earlier objectives. Unset until one is feasible. */
  private limits: readonly number[] | undefined;
  private isPolishing = false;

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
  ) {
    const { objectives } = problem;
    const preset = PRESETS[session.worker.index % PRESETS.length];
    this.heavy = heavyTerms(problem);
    this.current = new CurrentSolution(problem, session, [...this.heavy, ...objectives.slice(0, -1)]);
    const { freedom } = this.current.moves;
    this.phases = new Phases(2000 + 50 * freedom, objectives.length - 1, preset.rankShare);
    this.coolings = objectives.map(() => new Cooling(preset.span, freedom));
    this.weights = objectives.map(() => new PenaltyWeight(preset.feasibleShare, WEIGHT_STEP, Number.NaN));
    this.infeasibleRuns = objectives.map(() => ({ length: 0, firstWeight: 0 }));
    this.feasibilityAcceptance = preset.feasibilityAcceptance;
    this.stepsPerAdjustment = Math.max(32, Math.min(512, freedom));
  }

  run(): void {
    const { session, current } = this;
    if (current.moves.all.length === 0) return;
    do {
      if (this.untilAdjustment-- === 0) this.adjust();
      current.step();
    } while (session.proceed(1));
  }

  private adjust(): void {
    const { session, current, phases } = this;
    this.untilAdjustment = this.stepsPerAdjustment - 1;
    if (session.bestCosts[0] === 0) this.followPhases();
    if (phases.rank === FEASIBILITY) current.evaluator.aimAt(this.feasibilityAcceptance);
    else this.steer(phases.rank);
    if (!current.wasFeasible && current.drift >= 0)
      current.penalties.increaseWeights(phases.rank === FEASIBILITY ? 1 : WEIGHT_INCREMENT);
    // Early on too, since that is when the units become known.
    if (++this.adjustments % ADJUSTMENTS_PER_RELAXATION === 0 || this.adjustments < 4)
      current.penalties.relax();
    current.drift = 0;
    current.wasFeasible = current.penalties.violated.size === 0;
    current.lowest = Number.POSITIVE_INFINITY;
  }

  private followPhases(): void {
    const { session, phases } = this;
    if (this.limits === undefined) this.beginPhase();
    let steps = this.stepsPerAdjustment;
    for (; phases.advance(steps, session.progress, this.isSettled()); steps = 0) this.beginPhase();
    for (let rank = 1; rank <= phases.rank; rank++) {
      if (session.bestCosts[rank] !== this.limits?.[rank]) this.returnToBest();
    }
  }

  private isSettled(): boolean {
    const { rank } = this.phases;
    if (rank === FEASIBILITY) return this.heavy.length === 0 || this.current.penalties.violated.size === 0;
    return this.session.bestCosts[rank + 1] <= this.session.bounds[rank];
  }

  private beginPhase(): void {
    const { current, session } = this;
    const { rank } = this.phases;
    current.evaluator.rank = rank;
    current.lowest = Number.POSITIVE_INFINITY;
    this.isPolishing = false;
    if (rank !== FEASIBILITY) this.coolings[rank].restart();
    for (const term of this.heavy)
      current.penalties.limit(term, rank === FEASIBILITY ? 0 : Number.POSITIVE_INFINITY);
    if (rank > 0 || current.ownBest !== session.bestCosts) this.returnToBest();
    else this.limitEarlierObjectives();
  }

  private steer(rank: number): void {
    const { current, session } = this;
    const { evaluator } = current;
    const { stage } = this.phases;
    const cooling = this.coolings[rank];
    const weight = this.weights[rank];
    cooling.note(current.lowest, stage);
    evaluator.aimAt(cooling.acceptanceAt(stage));
    if (Number.isNaN(weight.value)) weight.startAbove(1 + (Math.abs(evaluator.costs[rank]) || 0));
    weight.adjust(current.penalties.violated.size === 0, evaluator.temperature / 20);
    this.limitInfeasibleRun(rank);
    evaluator.penaltyWeight = weight.value;
    const isBehind = stage > POLISHING && cooling.record > session.bestCosts[rank + 1];
    if (this.phases.isLast && !this.isPolishing && (isBehind || stage > LAST_POLISHING)) {
      this.isPolishing = true;
      this.returnToBest();
    }
  }

  /** After too long without a feasible solution, returns to one, with a weight that will keep the search nearer. */
  private limitInfeasibleRun(rank: number): void {
    const weight = this.weights[rank];
    const run = this.infeasibleRuns[rank];
    if (this.current.wasFeasible) run.length = 0;
    if (run.length++ === 0) run.firstWeight = weight.value;
    if (run.length < LONGEST_INFEASIBLE_RUN) return;
    weight.value = Math.sqrt(weight.value * run.firstWeight);
    run.length = 0;
    this.returnToBest();
  }

  private returnToBest(): void {
    this.current.moveTo(this.session.bestAssignment());
    this.limitEarlierObjectives();
  }

  private limitEarlierObjectives(): void {
    const { objectives } = this.problem;
    const limits = this.session.bestCosts;
    this.limits = limits;
    // Backwards, so that the earlier rank decides for an objective that is stated twice.
    for (let rank = objectives.length - 2; rank >= 0; rank--) {
      const limit = limits[rank + 1] + LIMIT_SLACK * Math.abs(limits[rank + 1]);
      this.current.penalties.limit(
        objectives[rank],
        rank < this.phases.rank ? limit : Number.POSITIVE_INFINITY,
      );
    }
  }
}
