import { checkpoint } from "../../../../core/interruption.ts";
import type { Random } from "../../../../core/random.ts";
import { Link } from "../../../../structure/collections/decomposition.ts";
import { enqueueInOrder } from "../../core/insertion-order.ts";
import type { Guide } from "../guide/guide.ts";
import { type Domain, type Fleet, type Route, UNSERVED } from "../state/route.ts";
import type { State } from "../state/state.ts";
import { type Inserter, Precision } from "./inserter.ts";

/** Optional items may pay only together, so at times they are all served. */
const GENEROUS_RATE = 0.2;
const OPTIONAL_SKIP_RATE = 0.05;
const ITEMS_PER_CHECKPOINT = 64;
/** Items that share a route are tried together in so many routes. */
const ROUTES_TRIED_FOR_PARTNERS = 3;
const OTHER_ORDER_RATE = 0.2;
const MOST_VISITS = 16;
const GAIN_MEMORY = 0.999;
const ANY = Number.POSITIVE_INFINITY;

/** Inserts a domain's loose items one by one, in an order drawn from a few that work well. */
export class Recreate {
  /** The sum of the insertions' costs, on top of what it is set to beforehand. */
  change = 0;
  /** A route that the first item is made to open. */
  opening: Route | undefined;
  /** Each entry sorts the items by ascending key, or shuffles them when undefined. */
  private readonly orders: (Float64Array | undefined)[];
  private readonly queue: Int32Array;
  /** Each fleet by itself, and those that may leave items out. */
  private readonly singles: Fleet[][];
  private readonly optional: Fleet[];
  /** The most that an insertion has lowered the cost of late. */
  private greatestGain = 0;
  /** The mean work of inserting partners from the first on, and from the last on. */
  private readonly workByOrder = new Float64Array(2);

  constructor(
    private readonly state: State,
    private readonly domain: Domain,
    guide: Guide,
    private readonly inserter: Inserter,
    private readonly random: Random,
  ) {
    this.orders = ordersFor(guide, domain);
    this.queue = new Int32Array(domain.itemCount);
    this.singles = domain.fleets.map((fleet) => [fleet]);
    this.optional = domain.fleets.filter(({ rules }) => rules.isRequired.includes(0));
  }

  /** Gives up, returning false, once the cost must grow by over `allowance`, or a kept item fits nowhere. */
  insertAll(allowance: number): boolean {
    const { queue, random } = this;
    const count = enqueueInOrder(this.queue, this.domain.loose, this.random.pick(this.orders), this.random);
    const isGenerous = this.optional.length > 0 && random.chance(GENEROUS_RATE);
    this.greatestGain *= GAIN_MEMORY;
    for (let index = 0; index < count; index++) {
      if (index % ITEMS_PER_CHECKPOINT === ITEMS_PER_CHECKPOINT - 1) checkpoint();
      const before = this.change;
      if (!this.insert(queue[index], isGenerous)) return false;
      if (before - this.change > this.greatestGain) this.greatestGain = before - this.change;
      if (!isGenerous && this.change - (count - 1 - index) * this.greatestGain > allowance) return false;
    }
    return true;
  }

  private insert(item: number, isGenerous: boolean): boolean {
    const { singles, optional, domain, inserter } = this;
    let visits = 0;
    for (let index = 0; index < singles.length; index++) {
      const [fleet] = singles[index];
      if (fleet.routeOf[item] !== UNSERVED || !fleet.rules.isRequired[item]) continue;
      if (this.visit(item, singles[index], ANY)) visits++;
      else if (fleet.isKept[item]) return false;
    }
    if (optional.length === 0) return true;
    const [{ rules, routeOf }] = optional;
    if (rules.alternatives[item].length > 0) {
      const isServed =
        routeOf[item] !== UNSERVED || rules.alternatives[item].some((each) => routeOf[each] !== UNSERVED);
      if (!isServed) this.visit(item, optional, ANY);
      return true;
    }
    const isDemanded = domain.isDemanded[item] === 1;
    if (!isDemanded && this.random.chance(OPTIONAL_SKIP_RATE)) return true;
    // Without the coupling terms, nothing tells how many visits they ask for but how many there were.
    const isServed = domain.fleets.some((fleet) => fleet.routeOf[item] !== UNSERVED);
    const unseen = inserter.precision === Precision.Model ? 0 : domain.removals[item];
    const forced = Math.max(
      isDemanded ? unseen : 0,
      Number((isDemanded || isGenerous) && !isServed && visits === 0),
    );
    const most = Math.min(MOST_VISITS, visits + optional.length);
    while (visits < most && this.visit(item, optional, visits < forced ? ANY : 0)) visits++;
    return true;
  }

  /** Adds the item, or one that stands in for it, to one of the fleets. */
  private visit(item: number, fleets: readonly Fleet[], ceiling: number): boolean {
    const { inserter, opening } = this;
    const [{ rules, routeOf, routes }] = fleets;
    const partners = rules.partners[item];
    if (partners.length > 0 && fleets.length === 1) {
      if (routeOf[item] !== UNSERVED) return false;
      const partner = partners.find((each) => routeOf[each] !== UNSERVED);
      if (partner === undefined) return this.visitTogether(item, fleets, ceiling);
      inserter.reset(ANY);
      inserter.searchRoute(item, routes[routeOf[partner]]);
    } else if (opening && fleets.includes(opening.fleet) && opening.fleet.routeOf[item] === UNSERVED) {
      this.opening = undefined;
      inserter.reset(ANY);
      inserter.searchRoute(item, opening);
    } else inserter.route = undefined;
    if (inserter.route === undefined) {
      inserter.reset(ceiling);
      inserter.search(item, fleets);
      const alternatives = rules.alternatives[item];
      for (let index = 0; index < alternatives.length; index++) inserter.search(alternatives[index], fleets);
    }
    if (inserter.route === undefined) return false;
    this.change += inserter.apply();
    return true;
  }

  /** Tries the item's best few routes, each with its partners, and keeps the best. */
  private visitTogether(item: number, fleets: readonly Fleet[], ceiling: number): boolean {
    const { state, random, workByOrder } = this;
    const [{ rules }] = fleets;
    const group = [item, ...new Set(rules.partners[item])];
    // A pickup without its delivery may overload the rest of a route. The order that needs fewer trials avoids that.
    const cheaper = Number(workByOrder[1] < workByOrder[0]);
    const order = random.chance(OTHER_ORDER_RATE) ? 1 - cheaper : cheaper;
    const { work } = state;
    group.sort((a, b) => (rules.predecessors[a].length - rules.predecessors[b].length) * (1 - 2 * order));
    const isServed = this.visitInOrder(group, fleets, ceiling);
    workByOrder[order] += 0.01 * (state.work - work - workByOrder[order]);
    return isServed || (ceiling === ANY && this.visitAlone(item, fleets));
  }

  private visitInOrder(group: readonly number[], fleets: readonly Fleet[], ceiling: number): boolean {
    const { state, inserter } = this;
    const [{ routeOf, positionOf }] = fleets;
    const [item] = group;
    const mark = state.journal.length;
    let best: { route: Route; items: number[]; numbers: number[]; change: number } | undefined;
    for (let attempt = 0; attempt < ROUTES_TRIED_FOR_PARTNERS; attempt++) {
      // Partners seldom lower the cost of a route, unless they bring a prize.
      inserter.reset(best && ceiling === ANY && inserter.precision !== Precision.Model ? best.change : ANY);
      if (this.opening) inserter.searchRoute(item, this.opening);
      else inserter.search(item, fleets);
      const { route } = inserter;
      if (route === undefined) break;
      let change = inserter.apply();
      for (const partner of group.slice(1)) {
        inserter.reset(ANY);
        inserter.searchRoute(partner, route);
        change += inserter.route === undefined ? ANY : inserter.apply();
      }
      if (change < (best?.change ?? ceiling))
        best = { route, items: route.toArray(), numbers: state.numbersSince(mark), change };
      state.undoNumbers(mark);
      for (const member of group)
        if (routeOf[member] !== UNSERVED) state.remove(route, positionOf[member], 1);
      state.update(route);
      if (this.opening) break;
      inserter.excluded.push(route);
    }
    inserter.excluded.length = 0;
    this.opening = undefined;
    if (!best) return false;
    state.rewrite(best.route, best.items, best.items.length);
    state.setNumbers(best.numbers);
    state.update(best.route);
    this.change += best.change;
    return true;
  }

  private visitAlone(item: number, fleets: readonly Fleet[]): boolean {
    const { inserter } = this;
    inserter.reset(ANY);
    inserter.search(item, fleets);
    if (inserter.route !== undefined) this.change += inserter.apply();
    return inserter.route !== undefined;
  }
}

/** At random; the largest first; the farthest or the nearest; the most profitable. */
function ordersFor(guide: Guide, { fleets }: Domain): (Float64Array | undefined)[] {
  const orders: (Float64Array | undefined)[] = Array(4).fill(undefined);
  const negated = (keys: Float64Array): Float64Array => keys.map((key) => -key);
  for (const { output, items, alone, arcScale } of guide.profiles[fleets[0].routes[0].index].measures) {
    if (output.link !== Link.Linear) orders.push(...Array(arcScale === 0 ? 4 : 2).fill(negated(items)));
    else if (arcScale !== 0) orders.push(negated(alone), negated(alone), alone);
    else if (items.some((own) => own < 0)) orders.push(items, items, items);
  }
  return orders;
}
