import type { Random } from "../../../../core/random.ts";
import type { Guide } from "../guide/guide.ts";
import { type Fleet, Form, type Route, UNSERVED } from "../state/route.ts";
import type { State } from "../state/state.ts";

/** Up to so many items, every route is tried. Beyond, those that serve an item's neighbours. */
const MOST_ITEMS_SCANNED = 120;
const NEIGHBOURS_TRIED = 12;
/** In a longer route, only the ends and the gaps beside neighbours are tried. */
const LONGEST_SCANNED = 80;
const NEIGHBOURS_BESIDE = 20;
/** Without neighbours. */
const MOST_ROUTES_SCANNED = 150;
const MOST_IDLE_KINDS = 4;
const NO_PAIRS = new Float32Array(0);
const CAPACITY = 1024;
/** Where arcs cost nothing, they still order the places. */
const LEAST_ARC_WEIGHT = 1e-9;

/** The places worth trying for one item, to be taken in the order of the guide's estimates. */
export class Places {
  // The place taken last.
  route: Route;
  gap = 0;
  estimate = 0;
  /** The chance of overlooking a place, so that repeated insertions differ. */
  blinkRate = 0;
  /** No place with an estimate below this is left out. */
  ceiling = 0;
  private pairs: Float32Array = NO_PAIRS;
  private item = 0;
  private spread = 0;
  /** A binary heap, once `sort` was called. */
  private size = 0;
  private readonly estimates = new Float64Array(CAPACITY);
  private readonly routeOf = new Int32Array(CAPACITY);
  private readonly gaps = new Int32Array(CAPACITY);
  private readonly seenAt: Float64Array;
  private stamp = 0;
  private untilBlink = 0;

  constructor(
    private readonly state: State,
    private readonly guide: Guide,
    private readonly random: Random,
  ) {
    this.route = state.routes[0];
    this.seenAt = new Float64Array(state.routes.length);
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  /** Starts on an item. Places count below `ceiling`, and within `spread` of the best one. */
  reset(item: number, ceiling: number, spread: number): void {
    this.item = item;
    this.ceiling = ceiling;
    this.spread = spread;
    this.size = 0;
    this.stamp++;
  }

  /** Keeps a route out of this item's places. */
  exclude(route: Route): void {
    this.seenAt[route.index] = this.stamp;
  }

  addUsed(fleet: Fleet, isThorough: boolean): void {
    const { routes, routeOf, used, domain } = fleet;
    const { neighbours, neighbourCount, itemCount } = domain;
    const { touched } = this.state;
    const conflicts = fleet.rules.conflicts[this.item];
    for (let index = 0; index < conflicts.length; index++)
      if (routeOf[conflicts[index]] !== UNSERVED) this.exclude(routes[routeOf[conflicts[index]]]);
    const isSmall = itemCount <= MOST_ITEMS_SCANNED || isThorough;
    if (used.size <= 2 || (neighbourCount > 0 ? isSmall : used.size <= MOST_ROUTES_SCANNED || isThorough)) {
      const first = this.random.below(used.size);
      for (let index = 0; index < used.size; index++)
        this.addRoute(routes[used.members[(first + index) % used.size]]);
      return;
    }
    const start = this.item * neighbourCount;
    for (let rank = 0, left = NEIGHBOURS_TRIED; rank < neighbourCount && left > 0; rank++) {
      const place = routeOf[neighbours[start + rank]];
      if (place === UNSERVED) continue;
      left--;
      this.addRoute(routes[place]);
    }
    // While a first solution is built, all routes are touched.
    for (let index = Math.min(touched.size, NEIGHBOURS_TRIED) - 1; index >= 0; index--) {
      const route = this.state.routes[touched.members[index]];
      if (route.fleet === fleet && route.count > 0) this.addRoute(route);
    }
    for (let left = neighbourCount > 0 ? 0 : MOST_ROUTES_SCANNED; left > 0; left--)
      this.addRoute(routes[used.members[this.random.below(used.size)]]);
  }

  /** One empty route of each of a few kinds, or `count` of any kinds. */
  addIdle({ idle, routes }: Fleet, count = MOST_IDLE_KINDS): void {
    const { random, item } = this;
    const first = idle.length > count ? random.below(idle.length) : 0;
    for (let index = 0, left = count; index < idle.length && left > 0; index++) {
      const { members, size } = idle[(first + index) % idle.length];
      // The route emptied last comes first, so that one that is rebuilt stays on its list.
      const start = size > 1 && this.state.isCoupled && random.chance(0.5) ? random.below(size) : size - 1;
      for (let step = 0; step < size; step++) {
        const route = routes[members[(start + size - step) % size]];
        if (route.barred?.[item]) continue;
        this.addRoute(route);
        left--;
        break;
      }
    }
  }

  addRoute(route: Route): void {
    const { item, guide } = this;
    if (this.seenAt[route.index] === this.stamp) return;
    this.seenAt[route.index] = this.stamp;
    if (route.barred !== undefined && route.barred[item] === 1) return;
    const { routeOf, positionOf, rules } = route.fleet;
    if (this.spread > 0) this.state.update(route);
    guide.weigh(route, item);
    this.pairs = guide.pairCosts[route.index]?.pairs ?? NO_PAIRS;
    if (route.count === 0 || route.form === Form.Set) {
      this.add(route, route.gapFor(item), guide.own);
      return;
    }
    if (guide.own >= this.ceiling && guide.arcWeight >= 0) return;
    let low = route.frozen;
    let high = route.count;
    const [earlier, later] = [rules.predecessors[item], rules.successors[item]];
    for (let index = 0; index < earlier.length; index++)
      if (routeOf[earlier[index]] === route.place) low = Math.max(low, positionOf[earlier[index]] + 1);
    for (let index = 0; index < later.length; index++)
      if (routeOf[later[index]] === route.place) high = Math.min(high, positionOf[later[index]]);
    this.addGaps(route, Math.min(low, Math.max(high, route.frozen)), Math.max(low, high));
  }

  /** The part of the latest place's estimate that comes from the guide's pair costs. */
  pairPart(): number {
    const { route, gap, item } = this;
    const costs = this.guide.pairCosts[route.index];
    return costs
      ? route.weights[costs.cost] * (costs.alone[item] + addedPairs(costs.pairs, route, item, gap))
      : 0;
  }

  /** Call between the last addition and the first `next`. */
  sort(): void {
    for (let index = (this.size >> 1) - 1; index >= 0; index--) this.sink(index, index);
  }

  /** Takes the place with the least estimate. */
  next(): boolean {
    if (this.size === 0 || this.estimates[0] > this.ceiling) return false;
    this.route = this.state.routes[this.routeOf[0]];
    this.gap = this.gaps[0];
    this.estimate = this.estimates[0];
    this.sink(0, --this.size);
    return true;
  }

  private addGaps(route: Route, low: number, high: number): void {
    const { item, guide, random } = this;
    const { items, count, fleet } = route;
    const { neighbours, neighbourCount } = fleet.domain;
    const arcs = guide.arcs[route.index];
    const { own } = guide;
    const weight = guide.arcWeight || LEAST_ARC_WEIGHT;
    if (low === 0)
      this.add(route, 0, own + guide.first + weight * (arcs?.between(item, items[0]) ?? random.next()));
    if (high === count)
      this.add(
        route,
        count,
        own + guide.last + weight * (arcs?.between(items[count - 1], item) ?? random.next()),
      );
    const first = Math.max(1, low);
    const last = Math.min(count - 1, high);
    if (arcs === undefined) {
      const isShort = last - first <= LONGEST_SCANNED;
      for (let step = Math.min(last - first, LONGEST_SCANNED); step >= 0; step--)
        this.add(
          route,
          first + (isShort ? step : random.below(last - first + 1)),
          own + weight * random.next(),
        );
    } else if (last - first > LONGEST_SCANNED) {
      for (let rank = 0, left = NEIGHBOURS_BESIDE; rank < neighbourCount && left > 0; rank++) {
        const neighbour = neighbours[item * neighbourCount + rank];
        if (fleet.routeOf[neighbour] !== route.place) continue;
        left--;
        const position = fleet.positionOf[neighbour];
        for (let gap = Math.max(first, position); gap <= Math.min(last, position + 1); gap++) {
          const [before, after] = [items[gap - 1], items[gap]];
          const detour = arcs.between(before, item) + arcs.between(item, after) - arcs.between(before, after);
          this.add(route, gap, own + weight * detour);
        }
      }
      if (this.size === 0) this.add(route, first + random.below(last - first + 1), own);
    } else if (first <= last) {
      let before = items[first - 1];
      let inward = arcs.between(before, item);
      for (let gap = first; gap <= last; gap++) {
        const after = items[gap];
        const outward = arcs.between(item, after);
        const estimate = own + weight * (inward + outward - arcs.between(before, after));
        if (estimate < this.ceiling) this.add(route, gap, estimate);
        inward = arcs.isSymmetric ? outward : arcs.between(after, item);
        before = after;
      }
    }
  }

  private add(route: Route, gap: number, arcEstimate: number): void {
    const { pairs } = this;
    const estimate =
      arcEstimate + (pairs.length > 0 ? this.guide.pairWeight * addedPairs(pairs, route, this.item, gap) : 0);
    if (!(estimate < this.ceiling) || this.size === CAPACITY) return;
    if (this.blinkRate > 0 && --this.untilBlink < 0) {
      this.untilBlink = Math.floor(this.random.exponential() / this.blinkRate);
      return;
    }
    if (this.spread === 0) this.size = 0;
    if (estimate + this.spread < this.ceiling) this.ceiling = estimate + this.spread;
    this.estimates[this.size] = estimate;
    this.routeOf[this.size] = route.index;
    this.gaps[this.size++] = gap;
  }

  /** Puts the entry at `source` in the heap, at `start` or below. */
  private sink(start: number, source: number): void {
    const { estimates, routeOf, gaps, size } = this;
    const estimate = estimates[source];
    const route = routeOf[source];
    const gap = gaps[source];
    let at = start;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && estimates[child + 1] < estimates[child]) child++;
      if (estimates[child] >= estimate) break;
      estimates[at] = estimates[child];
      routeOf[at] = routeOf[child];
      gaps[at] = gaps[child];
      at = child;
    }
    estimates[at] = estimate;
    routeOf[at] = route;
    gaps[at] = gap;
  }
}

function addedPairs(pairs: Float32Array, route: Route, item: number, gap: number): number {
  const { itemCount } = route.fleet.domain;
  const before = route.before(gap);
  const after = route.items[gap];
  const inward = before < 0 ? 0 : pairs[itemCount * before + item];
  return after < 0
    ? inward
    : inward + pairs[itemCount * item + after] - (before < 0 ? 0 : pairs[itemCount * before + after]);
}
