import type { Random } from "../../../../core/random.ts";
import type { Guide } from "../guide/guide.ts";
import { DEPOT, type Domain, Form, type Route, UNSERVED } from "../state/route.ts";
import type { State } from "../state/state.ts";
import type { LineSearch } from "./line-search.ts";

const NEIGHBOURS_JOINED = 10;
const LONGEST_SHIFT = 30;
const ROUTE_SWAP_RATE = 0.05;
/** How often an item is paired with any other, near or not. */
const FAR_RATE = 0.05;
const UNGUIDED_FAR_RATE = 0.5;
const UNSCREENED_RATE = 0.03;
const MISSED_SHARE = 0.25;
const LIMIT_STEP = 0.001;
const SPLIT_RATE = 0.03;

/**
 * The moves of whole segments that removing and inserting single items cannot make: 2-opt, 2-opt*, Or-opt and
 * swaps. Each edits the state only if the guide's estimate, from the legs that it cuts, leaves it a chance.
 */
export class Exchanges {
  /** Whether a move between routes is followed by setting their numbers. */
  tunes = false;
  private readonly buffer: Int32Array;
  private readonly otherBuffer: Int32Array;
  private size = 0;
  private limit = 0;
  private isGuided = true;
  /** Without a guide: the latest move's change in plain arcs, a limit on that, and its usual size. */
  private arcChange = 0;
  private arcLimit = 0;
  private arcScale = 0;
  /** The limit for an estimate, which leaves out what else a move might gain. */
  private allowance = 0;

  constructor(
    private readonly state: State,
    private readonly domain: Domain,
    private readonly guide: Guide,
    private readonly lineSearch: LineSearch,
    private readonly random: Random,
  ) {
    this.buffer = new Int32Array(domain.itemCount);
    this.otherBuffer = new Int32Array(domain.itemCount);
  }

  /** Returns whether it edited the state. `isGuided` says whether the guide follows the objective in focus. */
  attempt(limit: number, isGuided: boolean): boolean {
    const { random, guide } = this;
    const { fleets, itemCount, neighbours, neighbourCount } = this.domain;
    const fleet = fleets.length > 1 ? random.pick(fleets) : fleets[0];
    const { routes, routeOf, positionOf } = fleet;
    const item = random.below(itemCount);
    if (routeOf[item] === UNSERVED) return false;
    const route = routes[routeOf[item]];
    const position = positionOf[item];
    if (routes.length + fleets.length > 2 && random.chance(route.form === Form.Set ? 0.5 : ROUTE_SWAP_RATE))
      return this.swapRoutes(route, random.pick(random.pick(fleets).routes));
    if (route.form === Form.Set || position + 1 < route.frozen) return false;
    this.limit = limit;
    this.isGuided = isGuided;
    this.allowance = limit + guide.excessOf(route);
    if (routes.length > 1 && random.chance(SPLIT_RATE)) {
      const { members, size } = random.pick(fleet.idle);
      return size > 0 && this.swapTails(route, position + 1, routes[members[random.below(size)]], 0);
    }
    const partner =
      neighbourCount === 0 || random.chance(isGuided ? FAR_RATE : UNGUIDED_FAR_RATE)
        ? this.anyPartner(route, position)
        : neighbours[item * neighbourCount + random.below(Math.min(NEIGHBOURS_JOINED, neighbourCount))];
    if (partner === item || routeOf[partner] === UNSERVED) return false;
    const other = routes[routeOf[partner]];
    const target = positionOf[partner];
    if (other.form === Form.Set || target < other.frozen) return false;
    const side = random.below(2);
    const choice = random.next();
    if (other !== route) {
      this.allowance += guide.excessOf(other);
      if (choice < 0.7 || route.frozen + other.frozen > 0)
        return this.swapTails(route, position + 1, other, target);
      return this.joinHeads(route, position + side, other, target + side);
    }
    if (position < route.frozen) return this.shift(route, target, target + 1, position + 1);
    if (choice < 0.25)
      return this.reverse(route, Math.min(position, target) + side, Math.max(position, target) + side);
    if (choice < 0.4) return this.swap(route, Math.min(position + 1, target), Math.max(position + 1, target));
    const length = Math.floor(Math.exp(Math.log(choice < 0.9 ? LONGEST_SHIFT : route.count) * random.next()));
    if (side === 0) return this.shift(route, target, Math.min(route.count, target + length), position + 1);
    return this.shift(route, Math.max(route.frozen, position + 1 - length), position + 1, target);
  }

  /** Mostly one that is a few positions away. */
  private anyPartner({ items, count, fleet }: Route, position: number): number {
    const { random } = this;
    if (fleet.used.size > 1 && random.chance(0.5)) return random.below(this.domain.itemCount);
    const distance = Math.floor(Math.exp(Math.log(count) * random.next()));
    return items[(position + (random.chance(0.5) ? distance : count - distance)) % count];
  }

  private swapRoutes(route: Route, other: Route): boolean {
    if (route === other || route.form !== other.form || route.form === Form.Permutation) return false;
    const isAlike = route.fleet === other.fleet && route.kind === other.kind;
    if (route.frozen + other.frozen > 0 || (isAlike && !this.state.isCoupled)) return false;
    if (route.fleet !== other.fleet && !(mayMove(route, other) && mayMove(other, route))) return false;
    const [items, others] = [route.toArray(), other.toArray()];
    this.state.rewrite(route, others, others.length);
    this.state.rewrite(other, items, items.length);
    this.state.swapNumbers(route, other);
    if (this.tunes) this.tune(route, other);
    return true;
  }

  private swapTails(route: Route, gap: number, other: Route, otherGap: number): boolean {
    const [before, after, otherBefore, otherAfter] = [
      route.before(gap),
      route.items[gap],
      other.before(otherGap),
      other.items[otherGap],
    ];
    const change =
      this.relink(route, before, after, otherAfter) + this.relink(other, otherBefore, otherAfter, after);
    if (this.rulesOut(change) || other.form !== Form.List) return false;
    this.append(route, 0, gap);
    this.append(other, otherGap, other.count);
    const count = this.size;
    this.append(other, 0, otherGap);
    this.append(route, gap, route.count);
    return this.write(route, count, other);
  }

  /** One route takes both heads and the other both tails, one of each backwards. */
  private joinHeads(route: Route, gap: number, other: Route, otherGap: number): boolean {
    const [before, after, otherBefore, otherAfter] = [
      route.before(gap),
      route.items[gap],
      other.before(otherGap),
      other.items[otherGap],
    ];
    const tails = this.leg(other, after, otherAfter) - this.leg(other, otherBefore, otherAfter);
    if (this.rulesOut(this.relink(route, before, after, otherBefore) + tails)) return false;
    this.append(route, 0, gap);
    this.appendBackwards(other, 0, otherGap);
    const count = this.size;
    this.appendBackwards(route, gap, route.count);
    this.append(other, otherGap, other.count);
    return this.write(route, count, other);
  }

  private reverse(route: Route, start: number, end: number): boolean {
    const { items } = route;
    if (end - start < 2) return false;
    const last = this.leg(route, items[start], items[end]) - this.leg(route, items[end - 1], items[end]);
    if (this.rulesOut(this.relink(route, route.before(start), items[start], items[end - 1]) + last))
      return false;
    this.append(route, 0, start);
    this.appendBackwards(route, start, end);
    this.append(route, end, route.count);
    return this.write(route, route.count, undefined);
  }

  private swap(route: Route, low: number, high: number): boolean {
    const { items, count } = route;
    if (high - low < 2 || high >= count) return false;
    const change =
      this.relink(route, route.before(low), items[low], items[high]) +
      this.relink(route, items[high], items[high + 1], items[low + 1]) +
      this.relink(route, items[high - 1], items[high], items[low]) +
      this.relink(route, items[low], items[low + 1], items[high + 1]);
    if (this.rulesOut(change)) return false;
    this.append(route, 0, count);
    this.buffer[low] = items[high];
    this.buffer[high] = items[low];
    return this.write(route, count, undefined);
  }

  /** Moves a segment to another gap of its route, which exchanges two adjacent segments. */
  private shift(route: Route, start: number, end: number, gap: number): boolean {
    const { items, count } = route;
    if (gap >= start && gap <= end) return false;
    const low = Math.min(gap, start);
    const middle = gap < start ? start : end;
    const high = Math.max(gap, end);
    const change =
      this.relink(route, route.before(low), items[low], items[middle]) +
      this.relink(route, items[high - 1], items[high], items[low]) +
      this.relink(route, items[middle - 1], items[middle], items[high]);
    if (this.rulesOut(change)) return false;
    this.append(route, 0, low);
    this.append(route, middle, high);
    this.append(route, low, middle);
    this.append(route, high, count);
    return this.write(route, count, undefined);
  }

  private leg(route: Route, from: number, to: number): number {
    if (this.isGuided) return this.guide.leg(route, from, to);
    return from === DEPOT || to === DEPOT ? 0 : (this.guide.arcs[route.index]?.between(from, to) ?? 0);
  }

  /** Where the cost is no sum of arcs, moves that add much more to them than good moves do are seldom tried. */
  private rulesOut(change: number): boolean {
    if (this.isGuided) return change >= this.allowance;
    this.arcChange = change;
    this.arcScale += 0.01 * (Math.abs(change) - this.arcScale);
    return change > this.arcLimit && !this.random.chance(UNSCREENED_RATE);
  }

  /** Keeps `arcLimit` at a high quantile of the moves that pass. */
  private learnArcLimit(): void {
    const weight = this.arcChange > this.arcLimit ? (1 - MISSED_SHARE) / UNSCREENED_RATE : -MISSED_SHARE;
    this.arcLimit = Math.max(0, this.arcLimit + LIMIT_STEP * weight * this.arcScale);
  }

  /** The estimated cost of giving an item another successor. */
  private relink(route: Route, item: number, successor: number, replacement: number): number {
    return this.leg(route, item, replacement) - this.leg(route, item, successor);
  }

  private append({ items }: Route, start: number, end: number): void {
    const { buffer } = this;
    const offset = this.size - start;
    for (let position = start; position < end; position++) buffer[offset + position] = items[position];
    this.size = offset + end;
  }

  /** Each item gives way to the one that stands in for it, such as the same street in the other direction. */
  private appendBackwards({ items, fleet }: Route, start: number, end: number): void {
    const { alternatives } = fleet.rules;
    for (let position = end - 1; position >= start; position--) {
      const others = alternatives[items[position]];
      const turns =
        others.length === 1 && alternatives[others[0]].length === 1 && fleet.routeOf[others[0]] === UNSERVED;
      this.buffer[this.size++] = turns ? others[0] : items[position];
    }
  }

  /** Gives the first `count` items of the buffer to one route, and the rest to the other. */
  private write(route: Route, count: number, other: Route | undefined): boolean {
    const { state, buffer, otherBuffer, size, limit } = this;
    this.size = 0;
    for (let position = count; position < size; position++) otherBuffer[position - count] = buffer[position];
    const change = other ? state.changeWith(other, otherBuffer, size - count, Number.POSITIVE_INFINITY) : 0;
    const tunes = this.tunes && other !== undefined;
    if (!tunes && !(change + state.changeWith(route, buffer, count, limit - change) <= limit)) return false;
    if (!this.isGuided) this.learnArcLimit();
    state.rewrite(route, buffer, count);
    if (other) state.rewrite(other, otherBuffer, size - count);
    if (tunes) this.tune(route, other);
    return true;
  }

  private tune(route: Route, other: Route): void {
    this.lineSearch.withCoupling = false;
    this.lineSearch.tune(route);
    this.lineSearch.tune(other);
  }
}

/** Whether a route's items may all leave its fleet for the place of another route's. */
function mayMove(route: Route, other: Route): boolean {
  return route.toArray().every((item) => {
    const holder = other.fleet.routeOf[item];
    return holder === other.place || (holder === UNSERVED && !route.fleet.isKept[item]);
  });
}
