import type { Random } from "../../../../core/random.ts";
import { Link, type Output } from "../../../../structure/collections/decomposition.ts";
import type { Guide } from "../guide/guide.ts";
import type { Fleet, Route } from "../state/route.ts";
import type { State } from "../state/state.ts";
import { Frequency } from "./frequency.ts";
import type { LineSearch } from "./line-search.ts";
import { Places } from "./places.ts";

/** What an insertion's cost is taken from. */
export enum Precision {
  Guide,
  /** The route's own function. */
  Route,
  /** That and the coupling terms. */
  Model,
}

/** In trials of a route's function. */
const BUDGET = 64;
const COUPLED_TRIAL = 4;
const WIDE_SEARCH_RATE = 0.1;
/** With many items, a wide search is made only so often that it looks at this many on average. */
const WIDE_SEARCH_ITEMS = 40;
const LEAST_EXTRA_TRIALS = 0.03;
const EXTRA_TRIALS_PER_SUCCESS_RATE = 8 * BUDGET;
const NARROW_SUCCESS_RATE = 0.005;
/** The spread settles where one search in twelve needs more places. */
const SPREAD_GROWTH = 1.011;
const SPREAD_DECAY = 0.999;
const MOST_TUNED = 4;
const MOST_TUNED_PER_ROUTE = 2;

const ANY = Number.POSITIVE_INFINITY;
const NO_NUMBERS: readonly number[] = [];

interface Candidate {
  readonly route: Route;
  readonly gap: number;
  readonly change: number;
}

/**
 * Finds the cheapest place for an item. Places are tried in the guide's order, until its estimate rules out the
 * rest. Some more are tried after that, as many as have lately been worth it.
 */
export class Inserter {
  precision = Precision.Route;
  /** Whether the numbers that belong to a route are set for each promising place. */
  tunes = false;
  /** Differences in cost that do not matter. */
  tolerance = 0;
  /** No route of a fleet is opened while so many are in use. */
  mostRoutes = Number.POSITIVE_INFINITY;
  /** How often tuning found a better place. */
  readonly tuningGains = new Frequency();
  readonly places: Places;
  /** Routes that the next searches pass over. */
  readonly excluded: Route[] = [];
  // The best place.
  route: Route | undefined;
  change = 0;
  private item = 0;
  private gap = 0;
  /** The route's values with the item, if they are known. */
  private hasValues = false;
  private values: Float64Array;
  private cost = 0;
  /** Pairs of a number and its value. */
  private numbers: readonly number[] = NO_NUMBERS;

  private trialValues: Float64Array;
  private readonly limits: Float64Array;
  private readonly candidates: Candidate[] = [];
  /** The state's change before the insertion. */
  private base = 0;
  /** The most by which the guide overestimated a place, and the coupling terms gained, for this item. */
  private bias = 0;
  private couplingGain = 0;
  private spread = 1;
  private successRate = 0.02;

  constructor(
    private readonly state: State,
    private readonly guide: Guide,
    private readonly lineSearch: LineSearch,
    private readonly random: Random,
  ) {
    this.places = new Places(state, guide, random);
    this.values = state.noLimits.slice();
    this.trialValues = state.noLimits.slice();
    this.limits = state.noLimits.slice();
  }

  /** Forgets the best place. Only those that cost less than `ceiling` will count. */
  reset(ceiling: number): void {
    this.route = undefined;
    this.change = ceiling;
    if (this.precision === Precision.Model || this.tunes)
      this.base = this.state.change(this.precision === Precision.Model);
  }

  /** Searches the fleets that lack the item. */
  search(item: number, fleets: readonly Fleet[]): void {
    const { places } = this;
    // Mostly the best place is among the guide's first few, and the others need not be kept.
    const isNarrow =
      this.precision === Precision.Route && !this.tunes && this.successRate < NARROW_SUCCESS_RATE;
    this.begin(item, isNarrow ? this.spread : ANY);
    this.addPlaces(item, fleets, false);
    let isExhausted = this.tryPlaces(item);
    if (isNarrow) {
      const covered = places.ceiling;
      const isTooNarrow = !isExhausted && covered + this.bias < this.change;
      this.spread *= isTooNarrow ? SPREAD_GROWTH : SPREAD_DECAY;
      this.spread = Math.max(1e-6, Math.min(1e6, this.spread));
      if (isTooNarrow) {
        this.resetPlaces(item, this.change - this.bias);
        this.addPlaces(item, fleets, false);
        isExhausted = this.tryPlaces(item, covered);
      }
    }
    const { route } = this;
    const isPoor = route === undefined || route.count === 0 || isExhausted;
    if (
      isPoor &&
      (route === undefined
        ? this.change === ANY
        : this.random.chance(Math.min(WIDE_SEARCH_RATE, WIDE_SEARCH_ITEMS / fleets[0].domain.itemCount)))
    ) {
      this.resetPlaces(item);
      this.addPlaces(item, fleets, true);
      this.tryPlaces(item);
    }
    if (isExhausted) {
      this.resetPlaces(item);
      for (const fleet of fleets) if (this.mayOpen(fleet, item)) places.addIdle(fleet);
      this.tryPlaces(item);
    }
    this.tuneCandidates(item);
  }

  searchRoute(item: number, route: Route): void {
    this.begin(item);
    this.places.addRoute(route);
    this.tryPlaces(item);
    this.tuneCandidates(item);
  }

  /** Puts the item in the best place. Returns the change in cost. */
  apply(): number {
    const { state, item, gap, numbers } = this;
    const route = this.route as Route;
    if (this.hasValues) state.insertEvaluated(route, item, gap, this.values, this.cost);
    else {
      state.touch(route);
      if (this.precision === Precision.Guide) this.guide.anticipate(route, item, gap);
      state.insert(route, item, gap);
    }
    state.setNumbers(numbers);
    return this.change;
  }

  private begin(item: number, spread = ANY): void {
    this.bias = 0;
    this.couplingGain = Number.NaN;
    if (this.candidates.length > 0) this.candidates.length = 0;
    this.resetPlaces(item, ANY, spread);
  }

  private resetPlaces(item: number, ceiling = ANY, spread = ANY): void {
    const isGuided = this.precision === Precision.Guide;
    this.places.reset(item, isGuided ? this.change : ceiling, isGuided ? 0 : spread);
    for (let index = 0; index < this.excluded.length; index++) this.places.exclude(this.excluded[index]);
  }

  private mayOpen(fleet: Fleet, item: number): boolean {
    return fleet.routeOf[item] < 0 && fleet.used.size < this.mostRoutes;
  }

  private addPlaces(item: number, fleets: readonly Fleet[], isThorough: boolean): void {
    for (let index = 0; index < fleets.length; index++) {
      const fleet = fleets[index];
      if (fleet.routeOf[item] < 0) this.places.addUsed(fleet, isThorough);
      if (this.mayOpen(fleet, item)) this.places.addIdle(fleet, isThorough ? fleet.idle.length : undefined);
    }
  }

  /** Skips estimates up to `tried`. Returns true if the budget ended before the guide ruled out the rest. */
  private tryPlaces(item: number, tried = -ANY): boolean {
    const { places, random } = this;
    if (this.precision === Precision.Guide) {
      if (places.next()) this.keep(item, places.route, places.gap, places.estimate, false);
      return false;
    }
    places.sort();
    const isCoupled = this.precision === Precision.Model;
    let extra = Math.floor(
      LEAST_EXTRA_TRIALS + EXTRA_TRIALS_PER_SUCCESS_RATE * this.successRate + random.next(),
    );
    if (this.tunes) extra += MOST_TUNED;
    for (let budget = BUDGET; places.next(); budget--) {
      const { route, gap, estimate } = places;
      if (estimate <= tried) continue;
      const isExtra = estimate + this.bias >= this.change && !(isCoupled && budget === BUDGET);
      if (isExtra && extra-- <= 0) return false;
      if (budget <= 0) return !isExtra;
      const before = this.change;
      let change = this.tryInRoute(item, route, gap, estimate - places.pairPart());
      if (isCoupled && change < Number.POSITIVE_INFINITY) {
        if (!this.tunes && change - this.couplingGain >= this.change) change = Number.POSITIVE_INFINITY;
        else {
          change = this.tryInModel(item, route, gap, change);
          budget -= COUPLED_TRIAL;
        }
      }
      if (change - estimate < this.bias) this.bias = change - estimate;
      if (this.tunes) this.nominate({ route, gap, change });
      if (change < this.change) this.keep(item, route, gap, change, true);
      if (isExtra) this.successRate += 0.002 * (Number(change < before - this.tolerance) - this.successRate);
    }
    return false;
  }

  /** Infinite if the place is clearly worse than the best. */
  private tryInRoute(item: number, route: Route, gap: number, estimate: number): number {
    const { state, limits, trialValues } = this;
    const { evaluator } = state;
    const { limited } = route.compiled;
    const gain = this.precision === Precision.Model ? this.couplingGain : 0;
    const room = this.tunes ? Number.NaN : this.change - estimate + gain;
    const { unmeasured } = this.guide.profiles[route.index];
    for (let index = 0; index < limited.length; index++) {
      const output = limited[index];
      const sum: Output | undefined = route.part.outputs[output];
      const weight =
        sum?.link === Link.Linear && unmeasured.includes(output) ? route.weights[sum.cost] : Number.NaN;
      limits[output] = Math.max(0, route.values[output]) + room / weight;
    }
    route.insert(item, gap);
    const isComplete = state.evaluate(route, trialValues, limits, item);
    route.remove(gap, 1);
    return isComplete ? evaluator.costOf(route, trialValues) - route.cost : Number.POSITIVE_INFINITY;
  }

  private tryInModel(item: number, route: Route, gap: number, ownChange: number): number {
    const change = ownChange + this.state.coupling.changeWith(route, item, gap, this.trialValues);
    this.couplingGain = Math.max(this.couplingGain || 0, this.state.coupling.gain);
    this.bias = Math.min(this.bias, ownChange - this.couplingGain - this.places.estimate);
    return change;
  }

  private keep(item: number, route: Route, gap: number, change: number, hasValues: boolean): void {
    this.item = item;
    this.route = route;
    this.gap = gap;
    this.change = change;
    this.hasValues = hasValues;
    this.numbers = NO_NUMBERS;
    if (!hasValues) return;
    const { values } = this;
    this.values = this.trialValues;
    this.trialValues = values;
    this.cost = this.state.evaluator.costOf(route, this.values);
  }

  /** Keeps the few places that cost least before tuning, beside the guide's favourite and an empty route. */
  private nominate(candidate: Candidate): void {
    const { candidates } = this;
    const isFixed = (each: Candidate, index: number): boolean => index === 0 || each.route.count === 0;
    const rivals = candidates.filter((each, index) => !isFixed(each, index));
    const alike = candidates.filter(({ route }) => route === candidate.route);
    const pool =
      alike.length >= MOST_TUNED_PER_ROUTE ? rivals.filter((each) => alike.includes(each)) : rivals;
    if (candidate.route.count === 0 || (pool === rivals && rivals.length < MOST_TUNED - 1))
      candidates.push(candidate);
    else if (pool.length > 0) {
      const worst = pool.reduce((a, b) => (b.change > a.change ? b : a));
      if (candidate.change < worst.change) candidates[candidates.indexOf(worst)] = candidate;
    }
  }

  private tuneCandidates(item: number): void {
    const { state, candidates, guide } = this;
    if (candidates.length === 0) return;
    const isCoupled = this.precision === Precision.Model;
    const mark = state.journal.length;
    this.lineSearch.withCoupling = isCoupled;
    const before = this.change;
    for (const { route, gap, change: untuned } of candidates) {
      state.insert(route, item, gap);
      state.update(route);
      const excess = guide.excessOf(route);
      if (isCoupled || untuned - excess < this.change - this.tolerance) {
        this.lineSearch.tune(route, item);
        const change = state.change(isCoupled) - this.base;
        if (change < this.change) {
          this.keep(item, route, gap, change, false);
          this.numbers = state.numbersSince(mark);
        }
        state.undoNumbers(mark);
      }
      state.remove(route, gap, 1);
    }
    state.change(isCoupled);
    this.tuningGains.add(this.change < before - this.tolerance);
  }
}
