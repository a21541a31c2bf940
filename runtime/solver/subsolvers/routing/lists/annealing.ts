import type { Assignment, Problem } from "../../../core/problem.ts";
import { isBetter } from "../../../core/score.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { Cycles } from "../../../search/cycles.ts";
import { Filling } from "./filling.ts";
import { findConflicts, markDemanded, type ObjectiveTraits, sampleScales, traitsOf } from "./first-look.ts";
import { Guide } from "./guide.ts";
import type { Layout } from "./layout.ts";
import { Form } from "./route.ts";
import { buildBySavings } from "./savings.ts";
import { Solutions } from "./solutions.ts";
import { State } from "./state.ts";
import { Steps } from "./steps.ts";
import { Weights } from "./weights.ts";

/** A costly step counts as several iterations, so that limits and callbacks by iterations keep their pace. */
const WORK_PER_ITERATION = 4000;
/** Weights and temperature are set once a round. */
const ITERATIONS_PER_ROUND = 32;
const LEAST_STEPS_PER_ROUND = 8;
const FIRST_CYCLE_STEPS_PER_ITEM = 200;
const FIRST_ATTEMPT_STEPS_PER_ITEM = 10;
/** The descent that comes first takes so many steps per item, or so much of the budget if that is less. */
const DESCENT_STEPS_PER_ITEM = 3;
const LEAST_DESCENT_STEPS = 150;
const DESCENT_BUDGET = 0.05;
const SEEKING_BUDGET = 0.3;
/** Temperatures, in usual steps uphill. */
const HOTTEST = 2.8;
const COLDEST = 0.065;
/** Over so much of a phase's end, the temperature falls to 0, in case the coldest was still too hot. */
const QUENCH_SHARE = 0.25;
const UNGUIDED_UNIT = 0.2;
/** Moves of segments are many and small, so they need less. */
const HOTTEST_FOR_SEGMENTS = 0.09;
/** With more steps per item, there is time to start hotter. */
const STEPS_PER_ITEM_FOR_SEGMENTS = 80;
const MOST_HOTTER = 5;
const COLDEST_FOR_SEGMENTS = 0.008;
/** A phase with fewer steps per item starts cooler, since it could not repair as much. */
const STEPS_PER_ITEM_FOR_HOTTEST = 1000;
/** Of what is left of a cycle, for an objective that has later ones. */
const REDUCTION_SHARE = 0.3;
const LEADING_SHARE = 0.88;
/** An objective that has earned all but this share of its prizes is left to its penalty weight. */
const NEAR_FLOOR = 0.15;
/** What the next objective weighs while a coarse one is in focus, since shorter routes leave more room. */
const COARSE_TIE_BREAK = 0.3;
const TIE_BREAK = 0.02;
const FIRST_ADOPTION_STAGE = 0.5;
const ADOPTION_INTERVAL = 0.08;
/** After so many rounds behind the best solution, the search returns to it. */
const PATIENCE = 150;
const FIRST_REDUCTION_ROUNDS = 20;

/** Simulated annealing, in cycles of which the last ends with the budget. A cycle serves the objectives in rank. */
export class Annealing implements Search {
  private readonly state: State;
  private readonly guide: Guide;
  private readonly solutions: Solutions;
  private readonly weights: Weights;
  private readonly acceptor: Acceptor;
  private readonly steps: Steps;
  private readonly traits: ObjectiveTraits[];
  private readonly itemCount: number;
  private readonly cycles: Cycles;
  private isStarted = false;
  private count = 0;
  private roundSteps = 0;
  private roundIterations = 0;
  /** The objective that the phase serves; -1 during the first descent. */
  private rank = -1;
  private phaseStart = 0;
  private phaseSteps = 0;
  /** An objective that may reach its bound is annealed in growing attempts, so that it passes its time on early. */
  private attempts: Cycles | undefined;
  private nextAdoption = FIRST_ADOPTION_STAGE;
  /** In usual steps uphill. */
  private meanLeg = 0;
  private roundsBehind = 0;
  private reductionRounds = FIRST_REDUCTION_ROUNDS;

  constructor(
    layout: Layout,
    private readonly session: Session,
  ) {
    const { random } = session;
    const state = new State(layout, session.checked);
    this.state = state;
    this.guide = new Guide(state);
    this.traits = layout.problem.objectives.map((_, rank) => traitsOf(state, this.guide, rank));
    markDemanded(state, random);
    findConflicts(state, this.guide);
    this.solutions = new Solutions(state, session);
    this.weights = new Weights(
      state,
      this.solutions,
      session,
      new Filling(state, this.guide),
      sampleScales(state, random),
    );
    this.acceptor = new Acceptor(random);
    this.steps = new Steps(state, this.guide, this.solutions, this.weights, this.acceptor, random);
    this.itemCount = layout.domains.reduce((total, { itemCount }) => total + itemCount, 0);
    this.cycles = new Cycles(FIRST_CYCLE_STEPS_PER_ITEM * this.itemCount);
    const withArcs = this.traits.findIndex((_, rank) => this.guide.followsArcs(rank));
    this.focusOn(Math.max(0, withArcs));
    this.steps.isSampling = true;
    this.isStarted = this.construct(layout.problem);
    if (this.isStarted) this.steer();
  }

  /** Whether the first descent goes on, and nothing feasible is known. */
  get isRepairing(): boolean {
    return this.rank < 0 && this.session.bestCosts[0] > 0;
  }

  /** Whether nothing feasible is known, early in the search. */
  get isSeeking(): boolean {
    return this.session.bestCosts[0] > 0 && !(this.session.progress > SEEKING_BUDGET);
  }

  run(): void {
    if (!this.isStarted) return;
    const { state, session } = this;
    let iterations: number;
    do {
      if (this.roundIterations >= ITERATIONS_PER_ROUND && this.roundSteps >= LEAST_STEPS_PER_ROUND)
        this.steer();
      const { work } = state;
      this.steps.step();
      iterations = 1 + Math.floor((state.work - work) / WORK_PER_ITERATION);
      this.roundIterations += iterations;
      this.roundSteps++;
    } while (session.proceed(iterations));
  }

  /** Completes the program's initial values, or nothing. */
  private construct(problem: Problem): boolean {
    const { state, steps } = this;
    this.weights.apply(0);
    const isPermutation = state.routes.some(({ form }) => form === Form.Permutation);
    const start = problem.start.map((value) => (typeof value === "number" || problem.hasStart ? value : []));
    if (isPermutation && problem.hasStart) return this.moveTo(start);
    this.solutions.load(start);
    for (const fleet of state.layout.fleets) buildBySavings(state, this.guide, fleet);
    steps.useFullPrecision();
    if (isPermutation && steps.isGuided) steps.useGuide();
    if (!steps.ruinAndRecreate.complete()) return this.moveTo(this.session.bestAssignment());
    this.solutions.commit();
    return true;
  }

  /** Returns false, and stays, if the assignment leaves out an item that must be served. */
  private moveTo(assignment: Assignment): boolean {
    const { solutions } = this;
    solutions.load(assignment);
    const isComplete = solutions.isComplete();
    if (isComplete) solutions.commit();
    else this.state.rollback();
    return isComplete;
  }

  private steer(): void {
    const { session, weights, steps } = this;
    this.count += this.roundSteps;
    const isShort =
      this.count < DESCENT_STEPS_PER_ITEM * this.itemCount &&
      (this.count < LEAST_DESCENT_STEPS || !(session.progress > DESCENT_BUDGET));
    let stage = 1;
    if (this.rank >= 0 || !isShort) {
      steps.isSampling = false;
      stage = this.followPhases();
      this.cool(stage);
      if (!this.isReducing) this.acceptor.temperature *= Math.min(1, (1 - stage) / QUENCH_SHARE);
    }
    if (this.isReducing) this.reduce();
    else this.stayNearBest(stage);
    weights.adapt(stage);
    weights.apply(stage);
    steps.refresh();
    this.roundSteps = 0;
    this.roundIterations = 0;
  }

  /** Returns how far the current cooling is. */
  private followPhases(): number {
    const { cycles, session } = this;
    const last = this.traits.length - 1;
    if (cycles.advance(this.roundSteps, session.progress) || this.phaseSteps === 0) this.beginPhase(0);
    while (this.rank < last && (this.phaseStage() >= 1 || this.isSettled(this.rank)))
      this.beginPhase(this.rank + 1);
    this.phaseSteps += this.roundSteps;
    if (!this.attempts) return this.phaseStage();
    this.attempts.advance(this.roundSteps, this.phaseStage());
    return this.attempts.stage;
  }

  private phaseStage(): number {
    const { rank, traits, phaseStart } = this;
    const hasLater = rank < traits.length - 1;
    const share = hasLater ? (traits[rank].chargesRoutes ? REDUCTION_SHARE : LEADING_SHARE) : 1;
    return Math.min(1, (this.cycles.stage - phaseStart) / (share * (1 - phaseStart)) || 0);
  }

  private isSettled(rank: number): boolean {
    const { bestCosts, bounds } = this.session;
    const { floor: least, prizes } = this.traits[rank];
    const floor = this.state.layout.decomposition.finishes[rank](least + NEAR_FLOOR * prizes);
    const best = bestCosts[rank + 1];
    // Presolve cannot always tell that a total of lateness stops at 0.
    return (
      bestCosts[0] === 0 && (best === 0 || best <= bounds[rank] || best <= floor + 1e-9 * Math.abs(floor))
    );
  }

  private beginPhase(rank: number): void {
    const { traits, session } = this;
    const hasLater = rank < traits.length - 1;
    const mayReachBound = hasLater && !this.guide.followsArcs(rank);
    this.rank = rank;
    this.phaseStart = this.cycles.stage;
    this.phaseSteps = 0;
    this.attempts = mayReachBound ? new Cycles(FIRST_ATTEMPT_STEPS_PER_ITEM * this.itemCount) : undefined;
    this.nextAdoption = FIRST_ADOPTION_STAGE;
    this.steps.ruinAndRecreate.inserter.mostRoutes = Number.POSITIVE_INFINITY;
    this.focusOn(this.isReducing && hasLater ? rank + 1 : rank);
    if (session.bestCosts[0] === 0) this.moveTo(session.bestAssignment());
  }

  private focusOn(rank: number): void {
    const { weights, traits } = this;
    weights.focus = rank;
    this.meanLeg = 0;
    weights.tieBreak = traits[rank]?.isCoarse ? COARSE_TIE_BREAK : TIE_BREAK;
    this.steps.isGuided = this.guide.followsArcs(rank) || this.guide.followsAll(rank);
  }

  private cool(stage: number): void {
    const stepsPerItem = this.phaseSteps / Math.max(this.phaseStage(), 1e-3) / this.itemCount;
    if (this.steps.movesSegments) {
      const hottest =
        HOTTEST_FOR_SEGMENTS * Math.max(1, Math.min(MOST_HOTTER, stepsPerItem / STEPS_PER_ITEM_FOR_SEGMENTS));
      this.acceptor.cool(hottest, COLDEST_FOR_SEGMENTS, stage);
      return;
    }
    const ease = stepsPerItem / STEPS_PER_ITEM_FOR_HOTTEST;
    const hottest = Math.max(COLDEST, HOTTEST * Math.min(1, Math.cbrt(ease), 5 * ease));
    const leg = this.guide.followsArcs(this.weights.focus) ? this.guide.sampleLegs(this.session.random) : 0;
    this.meanLeg += (leg - this.meanLeg) * (this.phaseSteps < 10 * ITERATIONS_PER_ROUND ? 0.5 : 0.05);
    // Neither a leg nor a step tells the right temperature for every model, and they err in opposite directions.
    const unit = this.meanLeg > 0 ? Math.sqrt(Math.min(1, this.meanLeg)) : UNGUIDED_UNIT;
    this.acceptor.cool(unit * hottest, unit * COLDEST, this.isReducing ? 0.3 : stage);
  }

  private stayNearBest(stage: number): void {
    const { session, solutions, weights } = this;
    const { bestCosts } = session;
    this.roundsBehind = weights.keepsAll() ? 0 : this.roundsBehind + 1;
    if (bestCosts[0] > 0) return;
    const isOvertaken = bestCosts !== solutions.ownBest && isBetter(bestCosts, solutions.ownBest);
    const isOutranked = isOvertaken && isBetter(bestCosts.slice(0, weights.focus + 1), solutions.ownBest);
    const isDue = stage > this.nextAdoption && this.rank >= 0;
    if (isDue) this.nextAdoption = stage + ADOPTION_INTERVAL;
    if (this.roundsBehind < PATIENCE && !isOutranked && !(isDue && (isOvertaken || stage > 0.9))) return;
    this.roundsBehind = 0;
    solutions.ownBest = bestCosts;
    this.moveTo(session.bestAssignment());
  }

  /** Whether the phase's objective counts routes, which small steps seldom lower. */
  private get isReducing(): boolean {
    return this.rank >= 0 && this.traits[this.rank].chargesRoutes && this.session.bestCosts[0] === 0;
  }

  /** Dissolves a route and keeps it closed, until the others have absorbed its items or the search gives up. */
  private reduce(): void {
    const { session, solutions, state, steps } = this;
    const { inserter } = steps.ruinAndRecreate;
    const isClosed = Number.isFinite(inserter.mostRoutes);
    if (
      isClosed &&
      solutions.costs[this.rank + 1] < session.bestCosts[this.rank + 1] &&
      ++this.roundsBehind < this.reductionRounds
    )
      return;
    if (this.roundsBehind >= this.reductionRounds) this.reductionRounds *= 1.5;
    this.roundsBehind = 0;
    this.moveTo(session.bestAssignment());
    const { used, routes } = session.random.pick(state.layout.fleets);
    if (used.size < 2) return;
    const candidates = [0, 1, 2].map(() => routes[used.members[session.random.below(used.size)]]);
    inserter.mostRoutes = used.size - 1;
    this.weights.limitPenalties(3);
    this.weights.apply(0);
    steps.useFullPrecision();
    if (steps.ruinAndRecreate.dissolve(candidates.reduce((a, b) => (b.count < a.count ? b : a))))
      solutions.commit();
    else state.rollback();
  }
}
