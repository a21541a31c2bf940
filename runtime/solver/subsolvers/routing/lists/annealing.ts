import type { Problem } from "../../../core/problem.ts";
import { isBetter } from "../../../core/score.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { Cooling } from "./cooling.ts";
import { Filling } from "./filling.ts";
import { FleetReduction } from "./fleet-reduction.ts";
import { Guide } from "./guide/guide.ts";
import { type ObjectiveTraits, traitsOf } from "./guide/objective-traits.ts";
import { findConflicts, markDemanded, sampleScales } from "./guide/sampling.ts";
import { buildBySavings } from "./moves/savings.ts";
import { DESCENT, Phases } from "./phases.ts";
import type { Layout } from "./state/layout.ts";
import { Form } from "./state/route.ts";
import { Solutions } from "./state/solutions.ts";
import { State } from "./state/state.ts";
import { Steps } from "./steps.ts";
import { Weights } from "./weights.ts";

/** A costly step counts as several iterations, so that limits and callbacks by iterations keep their pace. */
const WORK_PER_ITERATION = 4000;
/** Weights and temperature are set once a round. */
const ITERATIONS_PER_ROUND = 32;
const LEAST_STEPS_PER_ROUND = 8;
const SEEKING_BUDGET = 0.3;
const REDUCTION_STAGE = 0.3;
const FIRST_ADOPTION_STAGE = 0.5;
const ADOPTION_INTERVAL = 0.08;
/** From this stage on, the search polishes the best solution even if it is its own. */
const POLISHING_STAGE = 0.9;
/** After so many rounds in which it breaks a rule, the search returns to the best solution. */
const PATIENCE = 150;

/** Builds a first solution, and then steers the steps of simulated annealing round by round. */
export class Annealing implements Search {
  private readonly state: State;
  private readonly guide: Guide;
  private readonly solutions: Solutions;
  private readonly weights: Weights;
  private readonly steps: Steps;
  private readonly traits: ObjectiveTraits[];
  private readonly phases: Phases;
  private readonly cooling: Cooling;
  private readonly reduction: FleetReduction;
  private readonly isStarted: boolean;
  private roundSteps = 0;
  private roundIterations = 0;
  private roundsBehind = 0;
  private nextAdoption = FIRST_ADOPTION_STAGE;

  constructor(
    layout: Layout,
    private readonly session: Session,
  ) {
    const { random } = session;
    const state = new State(layout, session.checked);
    const guide = new Guide(state);
    const acceptor = new Acceptor(random);
    const itemCount = layout.domains.reduce((total, domain) => total + domain.itemCount, 0);
    this.state = state;
    this.guide = guide;
    this.traits = layout.problem.objectives.map((_, rank) => traitsOf(state, guide, rank));
    markDemanded(state, random);
    findConflicts(state, guide);
    this.solutions = new Solutions(state, session);
    this.weights = new Weights(
      state,
      this.solutions,
      session,
      new Filling(state, guide),
      sampleScales(state, random),
    );
    this.steps = new Steps(state, guide, this.solutions, this.weights, acceptor, random);
    this.phases = new Phases(this.traits, layout.decomposition.finishes, itemCount, session);
    this.cooling = new Cooling(acceptor, this.phases);
    this.reduction = new FleetReduction(state, this.solutions, this.weights, this.steps, session);
    this.focusOn(
      Math.max(
        0,
        this.traits.findIndex(({ hasArcs }) => hasArcs),
      ),
    );
    this.isStarted = this.construct(layout.problem);
    if (this.isStarted) this.steer();
  }

  /** Whether the first descent goes on, and nothing feasible is known. */
  get isRepairing(): boolean {
    return this.phases.rank === DESCENT && this.session.bestCosts[0] > 0;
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
    const { state, steps, solutions } = this;
    this.weights.apply(0);
    const isPermutation = state.routes.some(({ form }) => form === Form.Permutation);
    const start = problem.start.map((value) => (typeof value === "number" || problem.hasStart ? value : []));
    if (isPermutation && problem.hasStart && solutions.moveTo(start)) return true;
    solutions.load(start);
    for (const fleet of state.layout.fleets) buildBySavings(state, this.guide, fleet);
    steps.useFullPrecision();
    if (isPermutation && steps.isGuided) steps.useGuide();
    if (!steps.ruinAndRecreate.complete()) return solutions.moveTo(this.session.bestAssignment());
    solutions.commit();
    return true;
  }

  private get isReducing(): boolean {
    return this.session.bestCosts[0] === 0 && this.traits[this.phases.rank]?.chargesRoutes === true;
  }

  private steer(): void {
    const { phases, weights, steps } = this;
    if (phases.advance(this.roundSteps)) this.beginPhase();
    steps.isSampling = phases.rank === DESCENT;
    if (phases.rank !== DESCENT) this.cool(this.isReducing ? REDUCTION_STAGE : phases.stage);
    if (this.isReducing) this.reduction.advance(phases.rank);
    else this.stayNearBest();
    weights.adapt(phases.stage);
    weights.apply(phases.stage);
    steps.refresh();
    this.roundSteps = 0;
    this.roundIterations = 0;
  }

  private beginPhase(): void {
    const { phases, session } = this;
    this.nextAdoption = FIRST_ADOPTION_STAGE;
    this.reduction.end();
    this.focusOn(this.isReducing && phases.hasLater ? phases.rank + 1 : phases.rank);
    if (session.bestCosts[0] === 0) this.solutions.moveTo(session.bestAssignment());
  }

  private focusOn(rank: number): void {
    this.weights.focusOn(rank, this.traits[rank]?.isCoarse === true);
    this.cooling.reset();
    this.steps.isGuided = this.guide.followsArcs(rank) || this.guide.followsAll(rank);
  }

  private cool(stage: number): void {
    const hasArcs = this.traits[this.weights.focus]?.hasArcs;
    if (this.steps.movesSegments) this.cooling.forSegments(stage);
    else this.cooling.forRuinAndRecreate(stage, hasArcs ? this.guide.sampleLegs(this.session.random) : 0);
  }

  private stayNearBest(): void {
    const { session, solutions, weights } = this;
    const { bestCosts } = session;
    const { stage, rank } = this.phases;
    this.roundsBehind = weights.keepsAll() ? 0 : this.roundsBehind + 1;
    if (bestCosts[0] > 0) return;
    const isOvertaken = bestCosts !== solutions.ownBest && isBetter(bestCosts, solutions.ownBest);
    const isOutranked = isOvertaken && isBetter(bestCosts.slice(0, weights.focus + 1), solutions.ownBest);
    const isDue = stage > this.nextAdoption && rank !== DESCENT;
    if (isDue) this.nextAdoption = stage + ADOPTION_INTERVAL;
    const adopts = isOutranked || (isDue && (isOvertaken || stage > POLISHING_STAGE));
    if (!adopts && this.roundsBehind < PATIENCE) return;
    this.roundsBehind = 0;
    solutions.ownBest = bestCosts;
    solutions.moveTo(session.bestAssignment());
  }
}
