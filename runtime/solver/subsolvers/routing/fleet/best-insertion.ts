import type { Random } from "../../../core/random.ts";
import { DEPOT } from "./path-cost.ts";
import type { Route } from "./route.ts";

/** Keeps the cheapest feasible place among those it is shown, for an item or a pair. */
export class BestInsertion {
  route: Route | undefined;
  cost = 0;
  /** Where the item goes. */
  gap = 0;
  /** For a pair: which comes first, and where the other goes, counted before either is inserted. */
  leader = 0;
  secondGap = 0;
  /** The chance of overlooking a place, so that repeated insertions differ. */
  blinkRate = 0;

  constructor(private readonly random: Random) {}

  /** Forgets the place. Only those that cost less than `ceiling` will count. */
  reset(ceiling: number): void {
    this.route = undefined;
    this.cost = ceiling;
  }

  /**
   * Tries the gaps from `firstGap` to `lastGap` of a route that has room for the item. O(1) each.
   * If no arc of the item's that is left to try costs less than `radius`, short legs need no look at the table.
   */
  tryItem(
    route: Route,
    item: number,
    firstGap: number,
    lastGap: number,
    radius = Number.NEGATIVE_INFINITY,
  ): void {
    const { items, legs, count, kind } = route;
    const { cost, timing } = kind;
    let low = firstGap;
    let high = lastGap;
    const own = cost.items[item];
    if (route.isStale) route.summarise();
    if (timing) {
      const ready = timing.earliest[item] + timing.stay[item];
      while (low <= high && route.deadlines[low] < ready) low++;
      while (high > low && route.departures[high] > timing.latest[item]) high--;
      if (low > high) return;
    }
    if (low === 0) {
      if (cost.isCycle || cost.first[item] + own + radius - legs[0] < this.cost) this.tryEnd(route, item, 0);
      low++;
    }
    if (high === count && count > 0) {
      if (cost.isCycle || cost.last[item] + own + radius - legs[count] < this.cost)
        this.tryEnd(route, item, count);
      high--;
    }
    const { values, offset, stride, scale, compute } = cost;
    const row = offset + stride * item;
    // With symmetric costs, the item's own row serves both ways, and stays in the cache.
    const inward = kind.isSymmetric ? row : offset + item;
    const inwardStride = kind.isSymmetric ? 1 : stride;
    let ceiling = this.cost - own;
    for (let gap = low; gap <= high; gap++) {
      if (2 * radius - legs[gap] >= ceiling) continue;
      const added =
        compute === undefined
          ? values[inward + inwardStride * items[gap - 1]] + values[row + items[gap]]
          : compute(items[gap - 1], item) + compute(item, items[gap]);
      const detour = scale * added - legs[gap];
      if (detour < ceiling && this.take(route, item, gap, detour + own)) ceiling = detour;
    }
  }

  /** Tries `first` in each gap of a route and `second` in each gap from there on. */
  tryPair(route: Route, first: number, second: number): void {
    const { items, count, kind } = route;
    const { cost, timing, travel } = kind;
    if (!hasRoomForPair(route, first, second)) return;
    if (route.isStale) route.summarise();
    for (let gap = 0; gap <= count; gap++) {
      const before = route.before(gap);
      let departure = 0;
      if (timing) {
        if (gap > 0 && route.departures[gap] > timing.latest[first]) return;
        departure = leaveAt(route, first, route.departures[gap] + travel.leg(before, first));
        if (departure > route.deadlines[gap]) continue;
      }
      const detour = cost.detour(before, first, items[gap]);
      if (detour + cost.items[second] >= this.cost || !canCarry(route, gap, first)) continue;
      for (let secondGap = gap, previous = first; ; previous = items[secondGap++]) {
        const next = items[secondGap];
        const total = detour + cost.detour(previous, second, next);
        if (
          total < this.cost &&
          (!timing || isInTime(route, departure, previous, second, secondGap)) &&
          keepsLimitsWithPair(route, first, gap, second, secondGap) &&
          !this.random.chance(this.blinkRate)
        ) {
          this.keep(route, first, gap, total);
          this.secondGap = secondGap;
        }
        if (next === DEPOT || !canCarry(route, secondGap + 1, first)) break;
        if (!timing) continue;
        departure = leaveAt(route, next, departure + travel.leg(previous, next));
        if (departure > timing.latest[second] || departure === Number.POSITIVE_INFINITY) break;
      }
    }
  }

  private tryEnd(route: Route, item: number, gap: number): void {
    const { items, count } = route;
    const { cost } = route.kind;
    let detour =
      cost.leg(route.before(gap), item) + cost.items[item] + cost.leg(item, items[gap]) - route.legs[gap];
    if (cost.isCycle && count > 0) {
      const [head, tail] = [items[0], items[count - 1]];
      detour += (gap === 0 ? cost.arc(tail, item) : cost.arc(item, head)) - cost.arc(tail, head);
    }
    if (detour < this.cost) this.take(route, item, gap, detour);
  }

  private take(route: Route, item: number, gap: number, cost: number): boolean {
    const { timing, lengths, runningLoads } = route.kind;
    const before = route.before(gap);
    if (timing && !isInTime(route, route.departures[gap], before, item, gap)) return false;
    for (let limit = 0; limit < lengths.length; limit++) {
      const { pathCost, most } = lengths[limit];
      if (route.lengths[limit] + pathCost.detour(before, item, route.items[gap]) > most) return false;
    }
    for (let load = 0; load < runningLoads.length; load++)
      if (!canShift(route, load, gap, runningLoads[load].pathCost.items[item])) return false;
    if (this.random.chance(this.blinkRate)) return false;
    this.keep(route, item, gap, cost);
    return true;
  }

  private keep(route: Route, item: number, gap: number, cost: number): void {
    this.route = route;
    this.leader = item;
    this.gap = gap;
    this.cost = cost;
  }
}

/** When the vehicle leaves an item that it reaches at `arrival`; never, if that is too late. */
function leaveAt({ kind: { timing } }: Route, item: number, arrival: number): number {
  if (!timing) return arrival;
  const time = Math.max(timing.earliest[item], arrival);
  return time > timing.latest[item] ? Number.POSITIVE_INFINITY : time + timing.stay[item];
}

/** Whether the vehicle can leave `before` at `departure`, serve `item` and go on with the route after `gap`. */
function isInTime(route: Route, departure: number, before: number, item: number, gap: number): boolean {
  const { travel } = route.kind;
  const leaving = leaveAt(route, item, departure + travel.leg(before, item));
  return (
    leaving < Number.POSITIVE_INFINITY && leaving + travel.leg(item, route.items[gap]) <= route.deadlines[gap]
  );
}

/** Whether a running load may be `amount` higher in a gap and from there on. */
function canShift(route: Route, load: number, gap: number, amount: number): boolean {
  const { runningLoads } = route.kind;
  const { least, most } = runningLoads[load];
  const at = gap * runningLoads.length + load;
  return (
    Math.max(route.carried[at], route.peaks[at]) + amount <= most &&
    Math.min(route.carried[at], route.troughs[at]) + amount >= least
  );
}

/** Whether the running loads across one gap leave room for an item's. */
function canCarry(route: Route, gap: number, item: number): boolean {
  const { runningLoads } = route.kind;
  for (let load = 0; load < runningLoads.length; load++) {
    const { pathCost, least, most } = runningLoads[load];
    const carried = route.carried[gap * runningLoads.length + load] + pathCost.items[item];
    if (carried > most || carried < least) return false;
  }
  return true;
}

function hasRoomForPair(
  { kind: { loads, allowed }, spareCapacities }: Route,
  first: number,
  second: number,
): boolean {
  for (let load = 0; load < loads.length; load++) {
    const amounts = loads[load].pathCost.items;
    if (amounts[first] + amounts[second] > spareCapacities[load]) return false;
  }
  return allowed === undefined || (allowed[first] === 1 && allowed[second] === 1);
}

function keepsLimitsWithPair(
  route: Route,
  first: number,
  gap: number,
  second: number,
  secondGap: number,
): boolean {
  const { lengths, runningLoads } = route.kind;
  const previous = gap === secondGap ? first : route.before(secondGap);
  for (let limit = 0; limit < lengths.length; limit++) {
    const { pathCost, most } = lengths[limit];
    const added =
      pathCost.detour(route.before(gap), first, route.items[gap]) +
      pathCost.detour(previous, second, route.items[secondGap]);
    if (route.lengths[limit] + added > most) return false;
  }
  for (let load = 0; load < runningLoads.length; load++) {
    const amounts = runningLoads[load].pathCost.items;
    if (!canShift(route, load, secondGap, amounts[first] + amounts[second])) return false;
  }
  return true;
}
