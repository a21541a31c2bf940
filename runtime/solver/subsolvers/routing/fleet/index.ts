import type { Problem } from "../../../core/problem.ts";
import { isBetter } from "../../../core/score.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { Cycles } from "../../../search/cycles.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import type { Routing } from "../../../structure/routing/routing.ts";
import { FleetReduction } from "./fleet-reduction.ts";
import { loadVehicles } from "./loading.ts";
import { RouteSteps } from "./steps.ts";

const STEPS_PER_ROUND = 64;
const FIRST_CYCLE_STEPS_PER_ITEM = 100;
/** Temperatures, in typical legs. */
const HOTTEST = 3;
const COLDEST = 0.08;
/** A cycle with fewer iterations per item starts cooler, since it could not repair as much. */
const STEPS_PER_ITEM_FOR_HOTTEST = 1000;
const NEIGHBOURS_IN_TYPICAL_LEG = 5;
/** Time windows keep near items apart, so legs are longer than the neighbours suggest. */
const SCALE_WITH_WINDOWS = 2;
/** The share of a cycle that may go to saving vehicles. */
const REDUCTION_STAGE = 0.4;
const FIRST_ADOPTION_STAGE = 0.5;
const ADOPTION_INTERVAL = 0.08;
/** After so many iterations per item with some still missing, the other subsolvers get their share back. */
const STUCK_STEPS_PER_ITEM = 100;
/** They are better at mending a violated residual, so then they get it sooner. */
const VIOLATED_STEPS_PER_ITEM = 2;
const HIGH_INFLUENCE = 0.6;

/** Ruin and recreate under annealing, in cycles of which the last ends with the budget. */
export class RouteSearch implements Search {
  private readonly steps: RouteSteps;
  private readonly acceptor: Acceptor;
  private readonly cycles: Cycles;
  private readonly typicalLeg: number;
  private readonly savesVehicles: boolean;
  private readonly loading: Steps;
  private reduction: FleetReduction | undefined;
  private isReductionDue = true;
  /** The stage of the cycle at which cooling began. */
  private coolingStart = 0;
  private nextAdoption = FIRST_ADOPTION_STAGE;

  private iterations = 0;
  private cycleSteps = 0;
  private stepsInfeasible = 0;
  private nextCompletion = 0;

  constructor(
    problem: Problem,
    private readonly routing: Routing,
    private readonly session: Session,
  ) {
    this.acceptor = new Acceptor(session.random);
    this.steps = new RouteSteps(problem, routing, session, this.acceptor);
    this.cycles = new Cycles(FIRST_CYCLE_STEPS_PER_ITEM * routing.itemCount);
    this.typicalLeg = typicalLegOf(this.steps);
    this.savesVehicles = FleetReduction.isWorthwhile(this.steps, this.typicalLeg);
    this.loading = loadVehicles(this.steps, routing, session.random);
    this.steps.construct();
    if (problem.hasStart) this.tryStart(problem);
    this.adoptBest();
  }

  /** Whether the search has long failed to find a solution that keeps every constraint. */
  get isStuck(): boolean {
    const patience = this.steps.state.missing.size > 0 ? STUCK_STEPS_PER_ITEM : VIOLATED_STEPS_PER_ITEM;
    return this.stepsInfeasible > patience * this.routing.itemCount;
  }

  /** Whether the residual, which insertion cannot see, decides most steps. */
  get isResidualDominant(): boolean {
    return (this.steps.routeResidual?.influence ?? 0) > HIGH_INFLUENCE;
  }

  run(): void {
    const { steps, session } = this;
    do {
      if (this.iterations++ % STEPS_PER_ROUND === 0) this.control();
      if (this.reduction) {
        if (!this.reduction.step()) this.endReduction();
      } else if (steps.state.missing.size > 0) this.serveMissing();
      else steps.improve();
    } while (session.proceed(1));
  }

  private serveMissing(): void {
    this.steps.serveMissing();
    if (this.isStuck && this.steps.state.missing.size > 0) this.loading.next();
  }

  private control(): void {
    const { steps, cycles, session } = this;
    const { state, routeResidual } = steps;
    this.cycleSteps += STEPS_PER_ROUND;
    if (cycles.advance(STEPS_PER_ROUND, session.progress)) this.beginCycle();
    if (this.reduction && cycles.stage > REDUCTION_STAGE) this.endReduction();
    if (this.reduction) return;
    const isInfeasible = state.missing.size > 0 || (session.bestCosts[0] > 0 && routeResidual !== undefined);
    this.stepsInfeasible = isInfeasible ? this.stepsInfeasible + STEPS_PER_ROUND : 0;
    if (state.missing.size > 0) {
      this.coolingStart = Math.min(0.9, cycles.stage);
      if (this.iterations >= this.nextCompletion) {
        steps.translator.offerCompleted();
        this.nextCompletion = 1.2 * this.iterations + state.itemCount;
      }
    } else if (this.savesVehicles && this.isReductionDue && cycles.stage < REDUCTION_STAGE) {
      this.isReductionDue = false;
      this.reduction = new FleetReduction(steps, session.random);
    }
    // Other subsolvers are better at repairs, so their finds are taken at once.
    if (isInfeasible) this.adoptBest();
    else if (cycles.stage > this.nextAdoption) {
      this.nextAdoption = cycles.stage + ADOPTION_INTERVAL;
      this.adoptBest();
    }
    this.cool();
    routeResidual?.adapt(this.acceptor.temperature);
  }

  private cool(): void {
    const { stage } = this.cycles;
    const stepsPerItem = this.cycleSteps / Math.max(stage, 1e-3) / this.routing.itemCount;
    const hottest = Math.max(
      COLDEST,
      HOTTEST * Math.min(1, Math.sqrt(stepsPerItem / STEPS_PER_ITEM_FOR_HOTTEST)),
    );
    const cooled = Math.max(0, stage - this.coolingStart) / (1 - this.coolingStart);
    const scale = this.typicalLeg * (this.routing.vehicles[0].timing ? SCALE_WITH_WINDOWS : 1);
    this.acceptor.cool(scale * hottest, scale * COLDEST, cooled);
  }

  private beginCycle(): void {
    if (this.reduction) this.endReduction();
    this.isReductionDue = true;
    this.coolingStart = 0;
    this.cycleSteps = STEPS_PER_ROUND;
    this.nextAdoption = FIRST_ADOPTION_STAGE;
    this.adoptBest();
  }

  private endReduction(): void {
    this.reduction?.finish();
    this.reduction = undefined;
    this.coolingStart = Math.min(0.9, this.cycles.stage);
    this.adoptBest();
    this.cool();
  }

  /** Moves to the best solution if it is feasible and someone else's. */
  private adoptBest(): void {
    const { steps, session } = this;
    const { translator } = steps;
    const { bestCosts } = session;
    if (bestCosts[0] > 0 || (translator.ownBest.length > 0 && !isBetter(bestCosts, translator.ownBest)))
      return;
    translator.ownBest = bestCosts;
    steps.adopt(session.bestAssignment());
  }

  /** Stays at the program's initial routes if they are better than the constructed ones. */
  private tryStart({ start }: Problem): void {
    const { steps, session } = this;
    const { state } = steps;
    const [constructed, missing, best] = [state.itineraries(), state.missing.size, session.bestCosts];
    steps.adopt(start);
    if (state.missing.size === missing && !isBetter(session.bestCosts, best)) steps.moveTo(constructed);
  }
}

/** The median over the items of the cost of reaching a near neighbour. */
function typicalLegOf({ state, neighbours }: RouteSteps): number {
  const { items, count } = neighbours;
  const { cost } = state.fleet.kinds.find((kind) => kind.cost.hasArcs) ?? state.fleet.kinds[0];
  // Where many items share a place, the near neighbours cost nothing.
  for (let rank = Math.min(NEIGHBOURS_IN_TYPICAL_LEG, count) - 1; rank >= 0 && rank < count; rank++) {
    const legs = new Float64Array(state.itemCount).map((_, item) =>
      Math.abs(cost.arc(item, items[item * count + rank])),
    );
    const median = legs.sort()[legs.length >> 1];
    if (median > 0 && Number.isFinite(median)) return median;
  }
  return 1;
}
