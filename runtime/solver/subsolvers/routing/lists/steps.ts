import type { Random } from "../../../core/random.ts";
import type { Acceptor } from "../../../search/acceptor.ts";
import { type Feature, LocalSearch, type Neighbourhood, Outcome } from "../../../search/local-search.ts";
import type { Guide } from "./guide/guide.ts";
import { Exchanges } from "./moves/exchanges.ts";
import { Frequency } from "./moves/frequency.ts";
import { Precision } from "./moves/inserter.ts";
import { LineSearch } from "./moves/line-search.ts";
import { NumberMoves } from "./moves/number-moves.ts";
import { anyDomain, RuinAndRecreate } from "./moves/ruin-and-recreate.ts";
import { Form } from "./state/route.ts";
import type { Solutions } from "./state/solutions.ts";
import type { State } from "./state/state.ts";
import type { Weights } from "./weights.ts";

/** One step in so many runs to its end whatever it costs, to measure the scales and the coupling. */
const SAMPLING_PERIOD = 24;
/** The work of other moves, for each unit that ruin and recreate takes. */
const EXCHANGE_WORK = 0.25;
const UNGUIDED_EXCHANGE_WORK = 15;
const NUMBER_WORK = 0.1;
const WORK_PER_ITEM = 40;
const WORK_PER_MOVE = 10;
/** A cheap precision gives way to the next in so many times the share of steps that it misjudges. */
const DISTRUST = 4;
const TUNING_RATE = 10;
const TUNED_EXCHANGE_RATE = 0.5;
const LEAST_RATE = 0.03;
const GAIN_MEMORY = 0.9;
/** Errors below this share of the temperature do not matter. */
const TOLERANCE = 0.3;

/** One iteration: a ruin and recreate, at the cheapest precision that has lately been right, then smaller moves. */
export class Steps {
  readonly ruinAndRecreate: RuinAndRecreate;
  /** Whether the guide knows enough of the objective in focus to insert by itself. */
  isGuided = false;
  /** Every step runs to its end. */
  isSampling = false;
  private readonly search: LocalSearch;
  private readonly coupling: Feature & { maxGain: number };
  private readonly exchanges: Neighbourhood;
  private readonly numberMoves: NumberMoves;
  private readonly changes: Float64Array;
  private count = 0;
  private learns = false;
  /** The latest step's deltas; NaN for what it did not reach. */
  private routeDelta = Number.NaN;
  private couplingDelta = Number.NaN;
  private recentGain = 0;
  /** The shares of steps in which the guide misjudged the routes, and the routes misjudged the model. */
  private readonly guideError = new Frequency();
  private readonly routeError = new Frequency();
  private exchangeCredit = 0;
  private numberCredit = 0;
  private readonly needsModel: boolean;
  private readonly isOneSequence: boolean;

  constructor(
    private readonly state: State,
    private readonly guide: Guide,
    solutions: Solutions,
    private readonly weights: Weights,
    private readonly acceptor: Acceptor,
    private readonly random: Random,
  ) {
    const { domains, numbers, routes } = state.layout;
    const lineSearch = new LineSearch(state, guide);
    const exchanges = new Map(
      domains.map((domain) => [domain, new Exchanges(state, domain, guide, lineSearch, random)]),
    );
    this.ruinAndRecreate = new RuinAndRecreate(state, guide, lineSearch, random);
    this.numberMoves = new NumberMoves(state, lineSearch, random);
    this.exchanges = {
      propose: (limit) => {
        const ofDomain = exchanges.get(anyDomain(domains, random)) as Exchanges;
        ofDomain.tunes = this.ruinAndRecreate.inserter.tunes && random.chance(TUNED_EXCHANGE_RATE);
        return ofDomain.attempt(limit, this.isGuided);
      },
    };
    this.changes = new Float64Array(weights.scales.length);
    this.needsModel = numbers.ofVisit.some((visits) =>
      visits.some((own) =>
        own?.some((number) => numbers.isCoupled[number] && numbers.readers[number].routes.length === 0),
      ),
    );
    this.isOneSequence = routes.every(({ form }) => form === Form.Permutation);
    const routeFeature: Feature = {
      delta: () => {
        this.routeDelta = state.isUnchanged() ? Number.POSITIVE_INFINITY : state.change(false);
        return this.routeDelta;
      },
      commit: () => solutions.commit(),
      rollback: () => state.rollback(),
    };
    this.coupling = { maxGain: 0, delta: () => this.measureCoupling(), commit: () => {}, rollback: () => {} };
    this.search = new LocalSearch([routeFeature, this.coupling], acceptor);
  }

  /** Whether moves of segments do most of the work, as they must where each trial of a place costs a whole pass. */
  get movesSegments(): boolean {
    return this.isOneSequence && !this.isGuided;
  }

  step(): void {
    const { state, random } = this;
    const { inserter } = this.ruinAndRecreate;
    const { work } = state;
    this.choosePrecision();
    this.learns = this.isSampling || this.count++ % SAMPLING_PERIOD === 0;
    this.routeDelta = Number.NaN;
    this.couplingDelta = Number.NaN;
    const outcome = this.search.step(this.ruinAndRecreate, !this.learns);
    if (Number.isFinite(this.routeDelta)) this.noteErrors(inserter.precision, outcome);
    this.learns = false;
    const spent = state.work - work + 10 * WORK_PER_ITEM;
    this.exchangeCredit += spent * (this.movesSegments ? UNGUIDED_EXCHANGE_WORK : EXCHANGE_WORK);
    while (this.exchangeCredit > 0) this.exchangeCredit -= this.move(this.exchanges, !random.chance(0.01));
    if (state.layout.numbers.nodes.length > 0) this.numberCredit += spent * NUMBER_WORK;
    while (this.numberCredit > 0) this.numberCredit -= this.move(this.numberMoves, false) + WORK_PER_ITEM;
  }

  /** Call after the weights change. */
  refresh(): void {
    const { state, ruinAndRecreate, weights, guide } = this;
    const { totals } = state.residual;
    const { evaluator } = state;
    this.recentGain *= GAIN_MEMORY;
    const violation = totals.reduce(
      (sum, total, cost) => sum + (cost > evaluator.undefinedCost ? evaluator.weights[cost] * total : 0),
      0,
    );
    this.coupling.maxGain = this.recentGain + violation;
    ruinAndRecreate.couplingGain = this.coupling.maxGain;
    ruinAndRecreate.inserter.tolerance = TOLERANCE * this.acceptor.temperature;
    const isBroken = Array.from(totals, (_, cost) => weights.isPenalised(cost) && !weights.isKept(cost));
    ruinAndRecreate.violated = !isBroken.includes(true)
      ? []
      : state.routes.filter(({ part, values, index }) =>
          part.outputs.some(
            ({ cost }, at) =>
              isBroken[cost] &&
              !(values[at] <= 0) &&
              (cost > evaluator.undefinedCost || guide.profiles[index].unmeasured.includes(at)),
          ),
        );
  }

  /** The most careful insertion, for a first solution. */
  useFullPrecision(): void {
    const { inserter } = this.ruinAndRecreate;
    inserter.precision = this.state.isCoupled ? Precision.Model : Precision.Route;
    inserter.tunes = this.state.layout.numbers.hasTies;
  }

  useGuide(): void {
    const { inserter } = this.ruinAndRecreate;
    inserter.precision = Precision.Guide;
    inserter.tunes = false;
  }

  private move(neighbourhood: Neighbourhood, filters: boolean): number {
    const { work } = this.state;
    this.search.step(neighbourhood, filters);
    return this.state.work - work + WORK_PER_MOVE;
  }

  private choosePrecision(): void {
    const { random, state } = this;
    const { inserter } = this.ruinAndRecreate;
    const rate = (error: Frequency): number =>
      Math.min(1 - LEAST_RATE, Math.max(LEAST_RATE, DISTRUST * error.value));
    const isExact = !this.isGuided || random.chance(rate(this.guideError));
    const needsCoupling = this.needsModel || (isExact && this.guide.isCoupled);
    if (needsCoupling || (state.isCoupled && random.chance(rate(this.routeError))))
      inserter.precision = Precision.Model;
    else inserter.precision = isExact ? Precision.Route : Precision.Guide;
    inserter.tunes =
      state.layout.numbers.hasTies &&
      inserter.precision !== Precision.Guide &&
      random.chance(this.needsModel ? 1 : TUNING_RATE * inserter.tuningGains.value + LEAST_RATE);
  }

  private measureCoupling(): number {
    const { state } = this;
    this.couplingDelta = state.isCoupled ? state.change(true) - this.routeDelta : 0;
    if (-this.couplingDelta > this.recentGain) {
      this.coupling.maxGain += -this.couplingDelta - this.recentGain;
      this.ruinAndRecreate.couplingGain = this.coupling.maxGain;
      this.recentGain = -this.couplingDelta;
    }
    if (this.learns) {
      state.changesByCost(this.changes);
      this.weights.learn(this.changes);
    }
    return this.couplingDelta;
  }

  private noteErrors(precision: Precision, outcome: Outcome): void {
    const { expected, inserter } = this.ruinAndRecreate;
    const { routeDelta, couplingDelta, guide } = this;
    const isError = (amount: number): boolean => !(Math.abs(amount) <= inserter.tolerance + 1e-9);
    if (precision === Precision.Guide)
      this.guideError.add(isError(routeDelta + (guide.isCoupled ? couplingDelta || 0 : 0) - expected));
    if (precision !== Precision.Model && outcome !== Outcome.Filtered)
      this.routeError.add(!guide.isCoupled && isError(couplingDelta));
  }
}
