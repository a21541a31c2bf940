import type { Assignment, Problem } from "../../../core/problem.ts";
import type { Session } from "../../../core/subsolver.ts";
import type { Acceptor } from "../../../search/acceptor.ts";
import { type Feature, LocalSearch, type Neighbourhood, Outcome } from "../../../search/local-search.ts";
import type { Routing } from "../../../structure/routing/routing.ts";
import { nearestNeighbours } from "../core/neighbours.ts";
import { Exchanges } from "./exchanges.ts";
import { RouteCost, RouteLimits } from "./features.ts";
import { fleetOf } from "./fleet.ts";
import { Groups } from "./groups.ts";
import { Inserter } from "./inserter.ts";
import { Recreate } from "./recreate.ts";
import { RouteResidual } from "./residual.ts";
import { type Neighbours, Ruin } from "./ruin.ts";
import { buildBySavings } from "./savings.ts";
import { type Itineraries, State } from "./state.ts";
import { Translator } from "./translator.ts";

const NEIGHBOUR_COUNT = 64;
const MEAN_REMOVED = 10;
const BLINK_RATE = 0.01;
/** A new route rarely pays for its first item, so one is forced open now and then. */
const OPENING_RATE = 0.02;
const OPENING_RATE_WHEN_VIOLATED = 0.3;
const EXCHANGES_PER_STEP = 2;
/** How often a trial reaches the residual whatever its recognised cost, to learn what the residual can gain. */
const UNFILTERED_RATE = 0.05;
const MOST_MISSING_RETRIED = 20;
const ANY = Number.POSITIVE_INFINITY;

/** The current solution, and the steps of SISR (Christiaens and Vanden Berghe) that change it. */
export class RouteSteps implements Neighbourhood {
  readonly state: State;
  readonly translator: Translator;
  readonly inserter: Inserter;
  readonly routeResidual: RouteResidual | undefined;
  readonly neighbours: Neighbours;
  private readonly ruin: Ruin;
  private readonly recreate: Recreate;
  private readonly exchanges: Exchanges;
  private readonly features: Feature[];
  private readonly routeSearch: LocalSearch;
  /** By item: in how many steps it was missing. */
  private readonly absences: Float64Array;

  constructor(
    problem: Problem,
    routing: Routing,
    private readonly session: Session,
    acceptor: Acceptor,
  ) {
    const { itemCount, residual } = routing;
    const { random } = session;
    const fleet = fleetOf(routing);
    const state = new State(itemCount, fleet, new Groups(routing));
    const count = Math.min(NEIGHBOUR_COUNT, itemCount - 1);
    const hasResidual = residual.violations.length + residual.terms.flat().length > 0;
    this.state = state;
    this.neighbours = { items: nearestNeighbours(fleet.distances, itemCount, count), count };
    this.routeResidual = hasResidual ? new RouteResidual(problem, routing, state, session) : undefined;
    this.translator = new Translator(problem, routing, state, this.routeResidual, session);
    this.inserter = new Inserter(state, this.neighbours, random);
    this.ruin = new Ruin(state, this.neighbours, random);
    this.recreate = new Recreate(state, this.inserter, random);
    this.exchanges = new Exchanges(state, this.neighbours, random, hasResidual || fleet.kinds.length > 1);
    this.absences = new Float64Array(itemCount);
    this.features = [new RouteCost(state, this.translator), new RouteLimits(state)];
    if (this.routeResidual) this.features.push(this.routeResidual);
    this.routeSearch = new LocalSearch(this.features, acceptor);
  }

  construct(): void {
    const { state } = this;
    this.routeResidual?.load(this.session.bestAssignment());
    state.load(state.routes.map(() => []));
    buildBySavings(state, this.neighbours);
    this.keep();
    const { unassigned } = this.ruin;
    unassigned.clear();
    for (let item = 0; item < state.itemCount; item++) unassigned.add(item);
    this.recreate.insertAll(unassigned, ANY, ANY);
    if (state.isFeasible()) this.keep();
    else state.rollback();
  }

  /** Moves to an assignment, unless it breaks a recognised limit or leaves more items missing. */
  adopt(assignment: Assignment): void {
    const { state } = this;
    const missing = state.missing.size;
    state.load(this.translator.itinerariesIn(assignment));
    if (state.missing.size <= missing && state.isFeasible()) {
      this.routeResidual?.load(assignment);
      this.keep();
    } else state.rollback();
  }

  moveTo(itineraries: Itineraries): void {
    this.state.load(itineraries);
    this.keep();
  }

  /** Returns false, and stays, if the routes break a recognised limit. */
  tryMovingTo(itineraries: Itineraries): boolean {
    this.state.load(itineraries);
    const isFeasible = this.state.isFeasible();
    if (isFeasible) this.keep();
    else this.state.rollback();
    return isFeasible;
  }

  /** One step of annealing, from a solution in which no item is missing. */
  improve(): void {
    const { routeSearch, routeResidual } = this;
    for (let attempt = 0; attempt < EXCHANGES_PER_STEP; attempt++)
      this.offerIf(routeSearch.step(this.exchanges));
    const isUnfiltered = routeResidual?.hasTerms && this.session.random.chance(UNFILTERED_RATE);
    this.offerIf(routeSearch.step(this, !isUnfiltered));
  }

  /** Ruin and recreate. */
  propose(limit: number): boolean {
    const { state, routeResidual } = this;
    const { random } = this.session;
    // Insertion ignores the residual. The more that matters, the smaller and the more varied the changes.
    const isDiversifying = routeResidual !== undefined && random.chance(0.8 * routeResidual.influence);
    if (isDiversifying && random.chance(0.3)) return this.exchanges.displace();
    this.inserter.best.blinkRate = isDiversifying ? 0.5 * random.next() : BLINK_RATE;
    this.recreate.openingRate = routeResidual?.violation ? OPENING_RATE_WHEN_VIOLATED : OPENING_RATE;
    this.ruin.around(random.below(state.itemCount), isDiversifying ? 1 + random.below(4) : MEAN_REMOVED);
    return this.recreate.insertAll(this.ruin.unassigned, limit, 0);
  }

  /** One step towards serving every item. As in SISR's fleet minimisation, absence counters decide which stay out. */
  serveMissing(): void {
    const { state, absences, ruin } = this;
    const { random } = this.session;
    const { missing } = state;
    const count = missing.size;
    const absenceSum = this.absenceSum();
    const retried = Math.min(count, MOST_MISSING_RETRIED);
    const first = random.below(count);
    const seed = random.chance(0.5) ? missing.members[first] : random.below(state.itemCount);
    this.inserter.best.blinkRate = random.chance(0.9) ? BLINK_RATE : 0.3;
    this.recreate.openingRate = OPENING_RATE;
    ruin.around(seed, MEAN_REMOVED);
    // The ruin has added its items after those that were missing already.
    for (let index = 0; index < retried; index++)
      ruin.unassigned.add(missing.members[(first + index) % count]);
    const isDone = this.recreate.insertAll(ruin.unassigned, ANY, retried + 2);
    if (isDone && (missing.size < count || this.absenceSum() <= absenceSum) && state.isFeasible())
      this.keep();
    else state.rollback();
    for (let index = 0; index < missing.size; index++) absences[missing.members[index]]++;
  }

  /** Commits the state's edits, whatever they cost. */
  keep(): void {
    this.routeResidual?.delta();
    for (const feature of this.features) feature.commit();
    this.offerIf(Outcome.Accepted);
  }

  private absenceSum(): number {
    const { members, size } = this.state.missing;
    let absenceSum = 0;
    for (let index = 0; index < size; index++) absenceSum += this.absences[members[index]];
    return absenceSum;
  }

  private offerIf(outcome: Outcome): void {
    if (outcome === Outcome.Accepted && this.state.missing.size === 0) this.translator.offer();
  }
}
