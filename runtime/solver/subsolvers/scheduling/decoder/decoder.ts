/** Turns an order of events into times. docs/solver/decoder.md has the method. */
import { spend } from "../../../../model/index.ts";
import { ROUNDING, Tangent } from "../../../evaluation/terms/tangent.ts";
import { NONE } from "../../../structure/expressions/dependencies.ts";
import { Agenda } from "./agenda.ts";
import { Resources } from "./resources.ts";
import type { Events } from "./rules/events.ts";
import type { Condition, RuleIndex } from "./rules/rules.ts";
import type { TimedModel } from "./rules/timed-model.ts";
import { Link, Timetable } from "./timetable.ts";
import { Waits } from "./waits.ts";

const NEVER = Number.POSITIVE_INFINITY;
/** From so many pushes on, each is twice as long as it need be, so that an event soon gets past all others. */
const EXACT_PUSHES = 10;
const MOST_PUSHES = 30;
const MOST_FOLLOWER_PUSHES = 1000;
const MOST_SUSPECTS = 12;
const MOST_ROUNDS = 3000;

/** What `place` gives in place of a rank to go back to. */
enum Outcome {
  Placed = -1,
  Starved = -2,
}

export class Decoder {
  readonly table: Timetable;
  readonly resources: Resources;
  readonly waits: Waits;
  /** By event: it is held back until this long after its preferred time. -Infinity leaves it free. */
  readonly delays: Float64Array;
  /** By end: the least length to give it. */
  readonly stretches: Float64Array;
  violation = 0;
  /** The rank from which the latest call placed events, and how many placements it made. */
  resumedAt = 0;
  placements = 0;

  private readonly events: Events;
  private readonly index: RuleIndex;
  private readonly tangent: Tangent;
  private readonly agenda: Agenda;
  private readonly isPlaced: Uint8Array;
  /** By event: how late pushes have made it, by which event and link, and how often. */
  private readonly floors: Float64Array;
  private readonly pushers: Int32Array;
  private readonly pushLinks: Int32Array;
  private readonly pushCounts: Int32Array;
  private mostPlacements = 0;
  private clock = 0;

  constructor({ events, index, resourceCount }: TimedModel) {
    this.events = events;
    this.index = index;
    this.table = new Timetable(events);
    const { times } = this.table;
    this.tangent = new Tangent(times);
    this.waits = new Waits(events, index, times, this.tangent);
    this.isPlaced = new Uint8Array(events.count + 1).fill(1);
    this.resources = new Resources(resourceCount, index, times, this.isPlaced, this.tangent);
    this.agenda = new Agenda(events, index, this.isPlaced);
    this.delays = new Float64Array(events.count).fill(-NEVER);
    this.stretches = new Float64Array(events.count);
    this.floors = new Float64Array(events.count);
    this.pushers = new Int32Array(events.count);
    this.pushLinks = new Int32Array(events.count);
    this.pushCounts = new Int32Array(events.count);
  }

  /**
   * Places the events from a rank on, and leaves the order in which it did. Returns false as soon as the violation
   * passes `limit`. After `mostPlacements`, it pushes no more.
   */
  decode(firstChanged: number, limit: number, mostPlacements: number): boolean {
    const { agenda, table } = this;
    const { order, ranks, pushedRanks } = table;
    this.mostPlacements = mostPlacements;
    let reached = this.resume(firstChanged);
    for (let rank = reached; rank < order.length && this.violation <= limit; ) {
      const isNew = rank === reached;
      if (isNew) {
        order[rank] = agenda.next();
        ranks[order[rank]] = reached++;
        if (agenda.isForced && agenda.cycleLength > limit) return false;
      }
      const event = order[rank];
      const outcome = this.place(event, isNew && !agenda.isForced);
      if (outcome === Outcome.Starved) {
        this.forget(event);
        agenda.starve(event);
        reached--;
        continue;
      }
      if (isNew) agenda.release(event, this.supplies(event));
      if (outcome === Outcome.Placed) rank++;
      else {
        pushedRanks[event] = Math.min(pushedRanks[event], outcome);
        this.forget(event);
        while (rank > outcome) this.remove(order[--rank]);
      }
    }

    this.violation += this.resources.shortage();
    return this.violation <= limit;
  }

  /** Goes back to a rank, or to an earlier one where an event after it has pushed another before it. */
  private resume(firstChanged: number): number {
    const { order, ranks, pushedRanks, violations } = this.table;
    let first = firstChanged;
    for (let rank = order.length - 1; rank >= first; rank--) {
      const event = order[rank];
      first = Math.max(0, Math.min(first, pushedRanks[event]));
      pushedRanks[event] = order.length;
      this.floors[event] = -NEVER;
      this.pushCounts[event] = 0;
      this.forget(event);
    }
    this.violation = this.index.brokenCount;
    for (let rank = 0; rank < first; rank++) {
      this.violation += violations[order[rank]];
      this.isPlaced[order[rank]] = 1;
      this.floors[order[rank]] = -NEVER;
      this.pushCounts[order[rank]] = 0;
    }
    this.resources.resume(order, ranks, first);
    this.agenda.resume(order, first);
    this.resumedAt = first;
    this.placements = this.waits.jumps = 0;
    return first;
  }

  /** An event that is not placed lies far in the future, apart from all others. */
  private forget(event: number): void {
    this.isPlaced[event] = 0;
    this.table.times[event] = (this.events.leaders[event] + 4) * 4 * this.events.horizon;
  }

  private remove(event: number): void {
    const { violations, ranks } = this.table;
    for (const use of this.index.uses[event])
      if (this.resources.isComplete(use)) this.resources.take(use, -1);
    this.violation -= violations[event];
    if (this.violation < ROUNDING) this.violation = 0;
    if (ranks[event] < this.resumedAt) this.resumedAt = ranks[event];
    this.forget(event);
  }

  private supplies(event: number): boolean {
    const uses = this.index.uses[event];
    for (let each = 0; each < uses.length; each++) if (uses[each].amount < 0) return true;
    return false;
  }

  /** Returns an outcome, or the rank of the earliest event that it pushed. */
  private place(event: number, mayStarve: boolean): number {
    const { index, isPlaced, table } = this;
    const { times, violations } = table;
    this.placements++;
    spend(1);
    this.placeAfterArcs(event);
    isPlaced[event] = 1;
    violations[event] = 0;
    const uses = index.uses[event];
    if (uses.length + index.conditions[event].length > 0) {
      const outcome = this.settle(event, mayStarve);
      if (outcome !== Outcome.Placed) return outcome;
    }
    const arcs = index.arcsOut[event];
    let pushedRank = this.events.count;
    for (let each = 0; each < arcs.length; each++) {
      const { to, lag, source } = arcs[each];
      if (!isPlaced[to]) continue;
      const excess = times[event] + lag - times[to];
      if (excess <= ROUNDING) continue;
      if (
        to !== index.origin &&
        !this.follows(event, to) &&
        this.push(to, excess, event, source.isListed ? Link.Listed : Link.Fixed)
      )
        pushedRank = Math.min(pushedRank, table.ranks[to]);
      else violations[event] += excess;
    }
    if (pushedRank < this.events.count) return pushedRank;
    const lateness = times[event] - this.events.upper[event];
    if (lateness > 0) violations[event] += lateness;
    this.violation += violations[event];
    for (let each = 0; each < uses.length; each++)
      if (this.resources.isComplete(uses[each])) this.resources.take(uses[each], 1);
    return Outcome.Placed;
  }

  private placeAfterArcs(event: number): void {
    const { times, causes, links } = this.table;
    const { lower, bases, strides } = this.events;
    let time = lower[event];
    let cause = NONE;
    let link = Link.None;
    if (this.delays[event] > -NEVER)
      time = Math.max(time, this.waits.preferredTime(event) + this.delays[event]);
    if (this.floors[event] > time) {
      time = this.floors[event];
      cause = this.pushers[event];
      link = this.pushLinks[event];
    }
    const arcs = this.index.arcsIn[event];
    for (let each = 0; each < arcs.length; each++) {
      const arc = arcs[each];
      const earliest = times[arc.from] + arc.lag;
      if (earliest <= time || !this.isPlaced[arc.from]) continue;
      time = earliest;
      cause = arc.from;
      link = arc.source.isListed ? Link.Listed : Link.Fixed;
    }
    if (
      this.stretches[event] > 0 &&
      this.isPlaced[bases[event]] &&
      times[bases[event]] + this.stretches[event] > time
    ) {
      cause = bases[event];
      time = times[cause] + this.stretches[event];
      link = Link.Fixed;
    }
    times[event] = strides[event] === 0 ? Math.ceil(time - ROUNDING) + 0 : time;
    causes[event] = cause;
    links[event] = link;
  }

  /** Delays an event until its conditions and resources all allow it. */
  private settle(event: number, mayStarve: boolean): number {
    const { times, causes, links, violations, ranks } = this.table;
    const conditions = this.index.conditions[event];
    const uses = this.index.uses[event];
    const count = conditions.length + uses.length;
    const clock = ++this.clock;
    let hasGivenUp = false;
    for (
      let each = 0, quiet = 0, steps = 0;
      quiet < count;
      each = each + 1 === count ? 0 : each + 1, quiet++
    ) {
      if (each < conditions.length) {
        const condition = conditions[each];
        const isComplete = this.arePlaced(condition.events);
        if (condition.givenUpAt === clock || !(isComplete || this.guides(condition, event))) continue;
        const wait = this.waits.until(condition, event, NONE);
        if (wait === 0) continue;
        if (wait < NEVER && ++steps < MOST_ROUNDS) {
          times[event] += wait;
          causes[event] = this.waits.cause === NONE ? this.latestOf(condition, event) : this.waits.cause;
          links[event] = Link.Condition;
          quiet = 0;
          continue;
        }
        const pushed = this.pushFor(condition, event, isComplete);
        if (pushed !== NONE) return ranks[pushed];
        condition.givenUpAt = clock;
        hasGivenUp = true;
      } else {
        const use = uses[each - conditions.length];
        if (use.amount < 0 || use.givenUpAt === clock || !this.resources.isComplete(use)) continue;
        const wait = this.resources.wait(use, uses);
        if (wait === 0) continue;
        const first = use.from.event;
        if (wait === NEVER && mayStarve && this.index.supplyCount > 0) return Outcome.Starved;
        if (wait <= this.events.horizon && first === event && ++steps < MOST_ROUNDS) {
          times[event] += wait;
          causes[event] = use.resource;
          links[event] = Link.Resource;
          // The length may depend on the start, and the event's other uses have moved too.
          quiet = use.to.term || use.from.term || uses.length > 1 ? -1 : 0;
          continue;
        }
        if (
          wait < NEVER &&
          first !== event &&
          first !== this.index.origin &&
          this.push(first, wait, use.resource, Link.Resource)
        )
          return ranks[first];
        use.givenUpAt = clock;
        // A later event may still supply it, in time. What is short in the end counts then.
        if (this.index.supplyCount === 0) violations[event] += use.amount;
      }
    }
    if (hasGivenUp) {
      for (const { givenUpAt, events, term } of conditions)
        if (givenUpAt === clock && this.arePlaced(events)) violations[event] += this.tangent.violation(term);
    }
    return Outcome.Placed;
  }

  private arePlaced(events: readonly number[]): boolean {
    for (let each = 0; each < events.length; each++) if (!this.isPlaced[events[each]]) return false;
    return true;
  }

  /** Whether a condition can be asked although some of its events are still to come. */
  private guides({ isWide, events }: Condition, event: number): boolean {
    const follower = this.events.followers[event];
    return isWide && (follower === NONE || !events.includes(follower));
  }

  /** The placed event of a condition that is last before one of them. */
  private latestOf({ events }: Condition, event: number): number {
    const { times } = this.table;
    let latest = NONE;
    for (const other of events)
      if (
        other !== event &&
        times[other] <= times[event] &&
        (latest === NONE || times[other] > times[latest])
      )
        latest = other;
    return latest;
  }

  /** Pushes an earlier event whose delay would satisfy a condition, the latest placed first. Returns it, or `NONE`. */
  private pushFor(condition: Condition, event: number, isComplete: boolean): number {
    const { ranks, causes } = this.table;
    const { leaders, followers } = this.events;
    const leader = leaders[event];
    if (leader !== event && this.isPlaced[leader]) {
      const wait = this.waits.until(condition, leader, event);
      if (wait < NEVER && this.push(leader, wait, this.waits.cause, Link.Condition)) return leader;
    }
    if (!isComplete) return NONE;
    const suspects = condition.events.filter((other) => other !== event).sort((a, b) => ranks[b] - ranks[a]);
    suspects.splice(MOST_SUSPECTS / 2, Math.max(0, suspects.length - MOST_SUSPECTS));
    for (const suspect of suspects) {
      // An end that only its start holds back would follow that start.
      if (suspect === leader && causes[event] === leader) continue;
      const follower = suspect === leader || !this.isPlaced[followers[suspect]] ? NONE : followers[suspect];
      const wait = this.waits.until(condition, suspect, follower);
      if (wait < NEVER && !this.follows(event, suspect) && this.push(suspect, wait, event, Link.Condition))
        return suspect;
    }
    return NONE;
  }

  /** Whether tight arcs lead from one event to another, so that pushing the first would never end. */
  private follows(event: number, first: number): boolean {
    const { causes, links } = this.table;
    for (let step = event, left = this.events.count; step !== first; step = causes[step])
      if (left-- === 0 || (links[step] !== Link.Fixed && links[step] !== Link.Listed)) return false;
    return true;
  }

  private push(event: number, wait: number, cause: number, link: Link): boolean {
    const { times, ranks, order } = this.table;
    const follower = this.events.followers[event];
    const isByFollower =
      follower !== NONE &&
      order[ranks[event] + 1] === follower &&
      link >= Link.Condition &&
      !this.isPlaced[order[ranks[event] + 2]];
    this.pushCounts[event] += isByFollower ? 1 : MOST_FOLLOWER_PUSHES;
    const count = this.pushCounts[event] / MOST_FOLLOWER_PUSHES;
    if (count > MOST_PUSHES || (!isByFollower && this.placements + this.waits.jumps > this.mostPlacements))
      return false;
    const time = times[event] + wait * 2 ** Math.max(0, Math.floor(count) - EXACT_PUSHES);
    if (time > this.events.upper[event] && !isByFollower) return false;
    if (time > this.floors[event]) {
      this.floors[event] = time;
      this.pushers[event] = cause;
      this.pushLinks[event] = link;
    }
    return true;
  }
}
