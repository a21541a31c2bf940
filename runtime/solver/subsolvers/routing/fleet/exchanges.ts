import type { Random } from "../../../core/random.ts";
import type { Neighbourhood } from "../../../search/local-search.ts";
import { DEPOT } from "./path-cost.ts";
import type { Route } from "./route.ts";
import type { Neighbours } from "./ruin.ts";
import { type State, UNSERVED } from "./state.ts";

const NEIGHBOURS_JOINED = 10;
const LONGEST_SHIFT = 30;
const VEHICLE_SWAP_RATE = 0.05;
const SPLIT_RATE = 0.03;

/**
 * 2-opt, 2-opt* and Or-opt: moves of long segments, which ruin and recreate cannot make. Each estimates its
 * delta from the legs that it cuts, and edits the state only if that is below a threshold.
 */
export class Exchanges implements Neighbourhood {
  private readonly buffer: Int32Array;
  private size = 0;
  private threshold = 0;

  constructor(
    private readonly state: State,
    private readonly neighbours: Neighbours,
    private readonly random: Random,
    private readonly vehiclesDiffer: boolean,
  ) {
    this.buffer = new Int32Array(state.itemCount);
  }

  propose(threshold: number): boolean {
    const { state, random, neighbours } = this;
    const { routes, routeOf, positionOf } = state;
    const item = random.below(state.itemCount);
    if (routeOf[item] === UNSERVED || neighbours.count === 0) return false;
    const route = routes[routeOf[item]];
    const position = positionOf[item];
    this.threshold = threshold;
    if (this.vehiclesDiffer && random.chance(VEHICLE_SWAP_RATE))
      return this.swapVehicles(route, random.pick(routes));
    if (random.chance(SPLIT_RATE)) {
      const { members, size } = random.pick(state.idle);
      return size > 0 && this.swapTails(route, position + 1, routes[members[size - 1]], 0);
    }
    const rank = random.below(Math.min(NEIGHBOURS_JOINED, neighbours.count));
    const neighbour = neighbours.items[item * neighbours.count + rank];
    if (routeOf[neighbour] === UNSERVED) return false;
    const other = routes[routeOf[neighbour]];
    const target = positionOf[neighbour];
    const side = random.below(2);
    if (other !== route) {
      return route.kind.timing || random.chance(0.5)
        ? this.swapTails(route, position + 1, other, target)
        : this.joinHeads(route, position + side, other, target + side);
    }
    if (random.chance(0.5)) return this.shift(route, target, 1 + random.below(LONGEST_SHIFT), position + 1);
    return this.reverse(route, Math.min(position, target) + side, Math.max(position, target) + side);
  }

  /** Moves one item to any place, whatever it costs: for costs and constraints that insertion cannot see. */
  displace(): boolean {
    const { state, random } = this;
    const item = random.below(state.itemCount);
    const index = state.routeOf[item];
    const other = state.routeOf[random.below(state.itemCount)];
    const route = other === UNSERVED || random.chance(0.2) ? random.pick(state.routes) : state.routes[other];
    if (index !== UNSERVED) state.removeItem(item);
    const gap = random.below(route.count + 1);
    const ejected = route.items[gap];
    state.insert(route, item, gap);
    if (index === UNSERVED || ejected === DEPOT || random.chance(0.5)) return true;
    state.removeItem(ejected);
    const home = state.routes[index];
    state.insert(home, ejected, random.below(home.count + 1));
    return true;
  }

  private swapVehicles(route: Route, other: Route): boolean {
    if (route === other) return false;
    const cost =
      other.kind.cost.total(route.items, route.count) + route.kind.cost.total(other.items, other.count);
    if (!(cost - route.cost - other.cost < this.threshold)) return false;
    this.append(other, 0, other.count);
    this.append(route, 0, route.count);
    return this.write(route, other.count, other);
  }

  private swapTails(route: Route, gap: number, other: Route, otherGap: number): boolean {
    const added =
      route.kind.cost.leg(route.before(gap), other.items[otherGap]) +
      other.kind.cost.leg(other.before(otherGap), route.items[gap]);
    if (!(added - route.legs[gap] - other.legs[otherGap] < this.threshold)) return false;
    this.append(route, 0, gap);
    this.append(other, otherGap, other.count);
    const count = this.size;
    this.append(other, 0, otherGap);
    this.append(route, gap, route.count);
    return this.write(route, count, other);
  }

  /** One route takes both heads and the other both tails, one of each backwards. */
  private joinHeads(route: Route, gap: number, other: Route, otherGap: number): boolean {
    const added =
      route.kind.cost.leg(route.before(gap), other.before(otherGap)) +
      other.kind.cost.leg(route.items[gap], other.items[otherGap]);
    if (!(added - route.legs[gap] - other.legs[otherGap] < this.threshold)) return false;
    this.append(route, 0, gap);
    this.appendBackwards(other, 0, otherGap);
    const count = this.size;
    this.appendBackwards(route, gap, route.count);
    this.append(other, otherGap, other.count);
    return this.write(route, count, other);
  }

  private reverse(route: Route, start: number, end: number): boolean {
    const { items, legs } = route;
    const { cost } = route.kind;
    if (end - start < 2) return false;
    const added = cost.leg(route.before(start), items[end - 1]) + cost.leg(items[start], items[end]);
    if (!(added - legs[start] - legs[end] < this.threshold)) return false;
    this.append(route, 0, start);
    this.appendBackwards(route, start, end);
    this.append(route, end, route.count);
    return this.write(route, route.count, undefined);
  }

  /** Moves a segment to another gap of its route, which exchanges two adjacent segments. */
  private shift(route: Route, start: number, length: number, gap: number): boolean {
    const { items, legs, count } = route;
    const { cost } = route.kind;
    const end = Math.min(count, start + length);
    if (gap >= start && gap <= end) return false;
    const low = Math.min(gap, start);
    const middle = gap < start ? start : end;
    const high = Math.max(gap, end);
    const added =
      cost.leg(route.before(low), items[middle]) +
      cost.leg(items[high - 1], items[low]) +
      cost.leg(items[middle - 1], items[high]);
    if (!(added - legs[low] - legs[middle] - legs[high] < this.threshold)) return false;
    this.append(route, 0, low);
    this.append(route, middle, high);
    this.append(route, low, middle);
    this.append(route, high, count);
    return this.write(route, count, undefined);
  }

  private append({ items }: Route, start: number, end: number): void {
    for (let position = start; position < end; position++) this.buffer[this.size++] = items[position];
  }

  private appendBackwards({ items }: Route, start: number, end: number): void {
    for (let position = end - 1; position >= start; position--) this.buffer[this.size++] = items[position];
  }

  /** Gives the first `count` items of the buffer to one route, and the rest to the other. */
  private write(route: Route, count: number, other: Route | undefined): true {
    const { state, buffer, size } = this;
    state.rewrite(route, buffer, count);
    if (other) state.rewrite(other, buffer.copyWithin(0, count, size), size - count);
    this.size = 0;
    return true;
  }
}
