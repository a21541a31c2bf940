import type { IndexSet } from "../../../core/index-set.ts";
import { checkpoint } from "../../../core/interruption.ts";
import type { Random } from "../../../core/random.ts";
import { enqueueInOrder } from "../core/insertion-order.ts";
import type { Inserter } from "./inserter.ts";
import { type State, UNSERVED } from "./state.ts";

/** Optional items may pay only together, so at times they are all served. */
const FORCED_RATE = 0.25;
const OPTIONAL_SKIP_RATE = 0.05;
const ITEMS_PER_CHECKPOINT = 256;

/** Greedy insertion with blinks: inserts items one by one, in an order drawn from a few that work well. */
export class Recreate {
  /** Each entry sorts the items by ascending key, or shuffles them when undefined. */
  private readonly orders: (Float64Array | undefined)[];
  /** The chance that the first item is made to open a route. */
  openingRate = 0;
  private readonly queue: Int32Array;
  /** The most that an insertion has ever lowered the cost. */
  private greatestGain = 0;

  constructor(
    private readonly state: State,
    private readonly inserter: Inserter,
    private readonly random: Random,
  ) {
    const { cost, loads, runningLoads, timing } = state.fleet.kinds[0];
    const keys = (key: (item: number) => number): Float64Array =>
      Float64Array.from({ length: state.itemCount }, (_, item) => key(item));
    const bounds = [...loads, ...runningLoads];
    const largest =
      bounds.length > 0
        ? keys(
            (item) =>
              -bounds.reduce(
                (sum, { pathCost, most }) => sum + Math.abs(pathCost.items[item] / (most || 1)),
                0,
              ),
          )
        : undefined;
    const farthest = keys((item) => -cost.first[item] - cost.last[item]);
    const nearest = keys((item) => -farthest[item]);
    this.orders = [...Array(4).fill(undefined), ...Array(4).fill(largest), farthest, farthest, nearest];
    if (timing) {
      const narrowest = keys((item) => timing.latest[item] - timing.earliest[item]);
      this.orders.push(
        narrowest,
        narrowest,
        timing.earliest,
        keys((item) => -timing.latest[item]),
      );
    }
    if (state.groups.isOptional.includes(1)) this.orders.push(cost.items, cost.items, cost.items);
    this.queue = new Int32Array(state.itemCount);
    for (const kind of state.fleet.kinds)
      for (const own of kind.cost.items) this.greatestGain = Math.max(this.greatestGain, -own);
  }

  /** Gives up, returning false, once the cost must grow by over `threshold` or over `mostFailures` items fit nowhere. */
  insertAll(unassigned: IndexSet, threshold: number, mostFailures: number): boolean {
    const { state, inserter, random, queue } = this;
    const { isOptional, members } = state.groups;
    const count = enqueueInOrder(this.queue, unassigned, this.random.pick(this.orders), this.random);
    const isForced = random.chance(FORCED_RATE);
    let opensRoute = random.chance(this.openingRate);
    let change = state.change();
    let failures = 0;
    for (let index = 0; index < count; index++) {
      const item = queue[index];
      if (state.routeOf[item] !== UNSERVED) continue;
      if (index % ITEMS_PER_CHECKPOINT === ITEMS_PER_CHECKPOINT - 1) checkpoint();
      if (isOptional[item] && random.chance(OPTIONAL_SKIP_RATE)) continue;
      const mustPay = isOptional[item] === 1 && !isForced && members[item].length <= 2;
      if (inserter.insert(item, mustPay ? 0 : Number.POSITIVE_INFINITY, opensRoute)) {
        const { cost } = inserter.best;
        opensRoute = false;
        change += cost;
        if (-cost > this.greatestGain) this.greatestGain = -cost;
        if (!(isForced && isOptional[item]) && change - (count - 1 - index) * this.greatestGain > threshold)
          return false;
      } else if (!isOptional[item] && ++failures > mostFailures) return false;
    }
    this.dropOptional(count, isForced && random.chance(0.5));
    return true;
  }

  /** Takes out the optional groups that are served only in part, and perhaps the items that do not pay. */
  private dropOptional(count: number, dropsUnprofitable: boolean): void {
    const { state, queue } = this;
    const { routeOf, groups } = state;
    for (let index = 0; index < count; index++) {
      const item = queue[index];
      if (!groups.isOptional[item]) continue;
      const group = groups.members[item];
      if (routeOf[item] === UNSERVED) {
        for (const member of group) if (routeOf[member] !== UNSERVED) state.removeItem(member);
      } else if (dropsUnprofitable && group.length === 1) {
        const route = state.routes[routeOf[item]];
        const position = state.positionOf[item];
        if (route.kind.cost.detour(route.before(position), item, route.items[position + 1]) > 0)
          state.removeItem(item);
      }
    }
  }
}
