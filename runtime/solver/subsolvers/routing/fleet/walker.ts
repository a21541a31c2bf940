import type { Assignment, Problem } from "../../../core/problem.ts";
import type { Session } from "../../../core/subsolver.ts";
import type { Routing } from "../../../structure/routing/routing.ts";
import { nearestNeighbours } from "../neighbours.ts";
import { Exchanges } from "./exchanges.ts";
import { fleetOf } from "./fleet.ts";
import { Groups } from "./groups.ts";
import { Inserter } from "./inserter.ts";
import { Publisher } from "./publisher.ts";
import { Recreate } from "./recreate.ts";
import { Remainder } from "./remainder.ts";
import { type Neighbours, Ruin } from "./ruin.ts";
import { buildBySavings } from "./savings.ts";
import { type Itineraries, State } from "./state.ts";

const NEIGHBOUR_COUNT = 64;
const MEAN_REMOVED = 10;
const BLINK_RATE = 0.01;
/** A new route rarely pays for its first item, so one is forced open now and then. */
const OPENING_RATE = 0.02;
const OPENING_RATE_WHEN_VIOLATED = 0.3;
const EXCHANGES_PER_STEP = 2;
/** How often a trial reaches the residual whatever its recognised cost, to learn what the residual can gain. */
const CURIOSITY = 0.05;
const MOST_MISSING_RETRIED = 20;
const ANY = Number.POSITIVE_INFINITY;

/** The current solution, and the steps that change it. */
export class Walker {
  readonly state: State;
  readonly publisher: Publisher;
  readonly inserter: Inserter;
  readonly remainder: Remainder | undefined;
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
    this.remainder = hasResidual ? new Remainder(problem, routing, state, session) : undefined;
    this.publisher = new Publisher(problem, routing, state, this.remainder, session);
    this.inserter = new Inserter(state, this.neighbours, random);
    this.ruin = new Ruin(state, this.neighbours, random);
    this.recreate = new Recreate(state, this.inserter, random);
    this.exchanges = new Exchanges(state, this.neighbours, random, hasResidual || fleet.kinds.length > 1);
    this.absences = new Float64Array(itemCount);
  }

  construct(): void {
    const { state } = this;
    this.remainder?.load(this.session.bestAssignment());
    state.load(state.routes.map(() => []));
    buildBySavings(state, this.neighbours);
    this.keep();
    const { loose } = this.ruin;
    loose.clear();
    for (let item = 0; item < state.itemCount; item++) loose.add(item);
    this.recreate.insertAll(loose, ANY, ANY);
    if (state.isFeasible()) this.keep();
    else state.rollback();
  }

  /** Moves to an assignment, unless it breaks a recognised limit or leaves more items missing. */
  adopt(assignment: Assignment): void {
    const { state } = this;
    const missing = state.missing.size;
    state.load(this.publisher.itinerariesIn(assignment));
    if (state.missing.size <= missing && state.isFeasible()) {
      this.remainder?.load(assignment);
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
    const { state, remainder, exchanges } = this;
    const { random } = this.session;
    for (let attempt = 0; attempt < EXCHANGES_PER_STEP; attempt++) {
      const allowance = temperature * random.exponential();
      const screen = allowance + (remainder?.slack ?? 0);
      if (exchanges.attempt(screen)) this.judge(allowance, screen);
    }
    const allowance = temperature * random.exponential();
    const screen =
      remainder?.hasTerms && random.chance(CURIOSITY) ? ANY : allowance + (remainder?.slack ?? 0);
    // Insertion is blind to the residual. The more that matters, the smaller and the more varied the changes.
    const isBlind = remainder !== undefined && random.chance(0.8 * remainder.influence);
    if (isBlind && random.chance(0.3)) exchanges.displace();
    else {
      this.inserter.placer.blinkRate = isBlind ? 0.5 * random.next() : BLINK_RATE;
      this.recreate.openingRate = remainder?.violation ? OPENING_RATE_WHEN_VIOLATED : OPENING_RATE;
      this.ruin.around(random.below(state.itemCount), isBlind ? 1 + random.below(4) : MEAN_REMOVED);
      if (!this.recreate.insertAll(this.ruin.loose, screen, 0)) state.rollback();
    }
    this.judge(allowance, screen);
    if (remainder && remainder.numbers.length > 0) {
      remainder.nudge();
      if (random.chance(0.3)) remainder.nudge();
      this.settle(remainder.weigh() <= temperature * random.exponential());
    }
  }

  /** One step towards serving every item. It prefers to leave out those that have seldom been left out. */
  serveMissing(): void {
    const { state, absences, ruin } = this;
    const { random } = this.session;
    const { missing } = state;
    const count = missing.size;
    const burden = this.burden();
    const retried = Math.min(count, MOST_MISSING_RETRIED);
    const first = random.below(count);
    const seed = random.chance(0.5) ? missing.members[first] : random.below(state.itemCount);
    this.inserter.placer.blinkRate = random.chance(0.9) ? BLINK_RATE : 0.3;
    this.recreate.openingRate = OPENING_RATE;
    ruin.around(seed, MEAN_REMOVED);
    // The ruin has added its items after those that were missing already.
    for (let index = 0; index < retried; index++) ruin.loose.add(missing.members[(first + index) % count]);
    const isDone = this.recreate.insertAll(ruin.loose, ANY, retried + 2);
    if (isDone && (missing.size < count || this.burden() <= burden) && state.isFeasible()) this.keep();
    else state.rollback();
    for (let index = 0; index < missing.size; index++) absences[missing.members[index]]++;
  }

  /** Commits the state's edits, whatever they cost. */
  keep(): void {
    this.remainder?.weigh();
    this.settle(true);
  }

  private burden(): number {
    const { members, size } = this.state.missing;
    let burden = 0;
    for (let index = 0; index < size; index++) burden += this.absences[members[index]];
    return burden;
  }

  /** The residual sees only edits that are feasible and add at most `screen` to the recognised cost. */
  private judge(allowance: number, screen: number): void {
    const { state, remainder } = this;
    const change = state.change();
    if (!(change <= screen) || state.isUnchanged() || !state.isFeasible()) state.rollback();
    else this.settle(change + (remainder?.weigh() ?? 0) <= allowance);
  }

  private settle(isAccepted: boolean): void {
    const { state, remainder, publisher } = this;
    if (!isAccepted) {
      state.rollback();
      remainder?.network.rollback();
      return;
    }
    publisher.noteChanges();
    state.commit();
    remainder?.commit();
    if (state.missing.size === 0) publisher.offer();
  }
}
