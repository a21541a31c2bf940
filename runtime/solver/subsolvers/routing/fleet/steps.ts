import type { Assignment, Problem } from "../../../core/problem.ts";
import type { Session } from "../../../core/subsolver.ts";
import type { Routing } from "../../../structure/routing/routing.ts";
import { nearestNeighbours } from "../neighbours.ts";
import { Exchanges } from "./exchanges.ts";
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
const UNSCREENED_RATE = 0.05;
const MOST_MISSING_RETRIED = 20;
const ANY = Number.POSITIVE_INFINITY;

/** The current solution, and the steps of SISR (Christiaens and Vanden Berghe) that change it. */
export class RouteSteps {
  readonly state: State;
  readonly translator: Translator;
  readonly inserter: Inserter;
  readonly routeResidual: RouteResidual | undefined;
  readonly neighbours: Neighbours;
  private readonly ruin: Ruin;
  private readonly recreate: Recreate;
  private readonly exchanges: Exchanges;
  /** By item: in how many steps it was missing. */
  private readonly absences: Float64Array;

  constructor(
    problem: Problem,
    routing: Routing,
    private readonly session: Session,
  ) {
    const { itemCount, residual } = routing;
    const { random } = session;
    const fleet = fleetOf(routing);
    const state = new State(itemCount, fleet, new Groups(routing));
    const count = Math.min(NEIGHBOUR_COUNT, itemCount - 1);
    const hasResidual =
      residual.violations.length + residual.terms.flat().length + residual.decisions.length > 0;
    this.state = state;
    this.neighbours = { items: nearestNeighbours(fleet.distances, itemCount, count), count };
    this.routeResidual = hasResidual ? new RouteResidual(problem, routing, state, session) : undefined;
    this.translator = new Translator(problem, routing, state, this.routeResidual, session);
    this.inserter = new Inserter(state, this.neighbours, random);
    this.ruin = new Ruin(state, this.neighbours, random);
    this.recreate = new Recreate(state, this.inserter, random);
    this.exchanges = new Exchanges(state, this.neighbours, random, hasResidual || fleet.kinds.length > 1);
    this.absences = new Float64Array(itemCount);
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
  improve(temperature: number): void {
    const { state, routeResidual, exchanges } = this;
    const { random } = this.session;
    for (let attempt = 0; attempt < EXCHANGES_PER_STEP; attempt++) {
      const threshold = temperature * random.exponential();
      const cutoff = threshold + (routeResidual?.slack ?? 0);
      if (exchanges.attempt(cutoff)) this.acceptOrReject(threshold, cutoff);
    }
    const threshold = temperature * random.exponential();
    const cutoff =
      routeResidual?.hasTerms && random.chance(UNSCREENED_RATE)
        ? ANY
        : threshold + (routeResidual?.slack ?? 0);
    // Insertion ignores the residual. The more that matters, the smaller and the more varied the changes.
    const isDiversifying = routeResidual !== undefined && random.chance(0.8 * routeResidual.influence);
    if (isDiversifying && random.chance(0.3)) exchanges.displace();
    else {
      this.inserter.best.blinkRate = isDiversifying ? 0.5 * random.next() : BLINK_RATE;
      this.recreate.openingRate = routeResidual?.violation ? OPENING_RATE_WHEN_VIOLATED : OPENING_RATE;
      this.ruin.around(random.below(state.itemCount), isDiversifying ? 1 + random.below(4) : MEAN_REMOVED);
      if (!this.recreate.insertAll(this.ruin.unassigned, cutoff, 0)) state.rollback();
    }
    this.acceptOrReject(threshold, cutoff);
    if (routeResidual && routeResidual.numbers.length > 0) {
      routeResidual.nudge();
      if (random.chance(0.3)) routeResidual.nudge();
      this.conclude(routeResidual.delta() <= temperature * random.exponential());
    }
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
    this.conclude(true);
  }

  private absenceSum(): number {
    const { members, size } = this.state.missing;
    let absenceSum = 0;
    for (let index = 0; index < size; index++) absenceSum += this.absences[members[index]];
    return absenceSum;
  }

  /** The residual sees only edits that are feasible and add at most `cutoff` to the recognised cost. */
  private acceptOrReject(threshold: number, cutoff: number): void {
    const { state, routeResidual } = this;
    const change = state.change();
    if (!(change <= cutoff) || state.isUnchanged() || !state.isFeasible()) state.rollback();
    else this.conclude(change + (routeResidual?.delta() ?? 0) <= threshold);
  }

  private conclude(isAccepted: boolean): void {
    const { state, routeResidual, translator } = this;
    if (!isAccepted) {
      state.rollback();
      routeResidual?.network.rollback();
      return;
    }
    translator.noteChanges();
    state.commit();
    routeResidual?.commit();
    if (state.missing.size === 0) translator.offer();
  }
}
