import { IndexSet } from "../../../../core/index-set.ts";
import type { Random } from "../../../../core/random.ts";
import type { Guide } from "../guide/guide.ts";
import { type Domain, type Fleet, Form, type Route, UNSERVED } from "../state/route.ts";
import type { State } from "../state/state.ts";

const LONGEST_STRING = 10;
const SPLIT_RATE = 0.5;
/** The chance that the segment spared inside a split string grows by one more item. */
const SPARE_GROWTH = 0.9;
const MOST_PARTNERS_REMOVED = 6;
const MOST_ATTRACTED = 40;
/** How often an item leaves all its fleets, and not only the one that the ruin found it in. */
const ALL_FLEETS_RATE = 0.7;

/** Takes items out of their routes, and leaves them in their domain's `loose`. */
export class Ruin {
  private readonly ruined: IndexSet;

  constructor(
    private readonly state: State,
    private readonly guide: Guide,
    private readonly random: Random,
  ) {
    this.ruined = new IndexSet(state.routes.length);
  }

  /** Slack induction by string removals: a string from each of a few routes that pass near `seed`. */
  around(domain: Domain, seed: number, meanRemoved: number): void {
    const { random, ruined } = this;
    const { fleets, neighbours, neighbourCount, itemCount } = domain;
    let [served, used] = [0, 0];
    for (const fleet of fleets) {
      served += fleet.servedCount;
      used += fleet.used.size;
    }
    const longest = Math.max(1, Math.min(LONGEST_STRING, meanRemoved, served / (used || 1)));
    let strings = Math.floor(1 + random.next() * ((4 * meanRemoved) / (1 + longest) - 1));
    let unserved = 1 + random.below(meanRemoved);
    // With few routes, several strings must come from the same one.
    const revisits = used < strings || random.chance(0.1);
    const ignoresNeighbours = neighbourCount === 0;
    ruined.clear();
    for (let rank = -1; rank < (neighbourCount || 4 * meanRemoved) && strings > 0; rank++) {
      const item =
        rank < 0
          ? seed
          : ignoresNeighbours
            ? random.below(itemCount)
            : neighbours[seed * neighbourCount + rank];
      const route = this.anyHolder(fleets, item);
      if (route === undefined) {
        if (!domain.loose.has(item) && !this.hasStandIn(fleets[0], item) && unserved-- > 0)
          this.loosen(domain, item);
      } else if ((revisits || !ruined.has(route.index)) && route.fleet.positionOf[item] >= route.frozen) {
        ruined.add(route.index);
        if (route.form === Form.Set) this.removeSubset(route, item, longest);
        else this.removeString(route, item, longest);
        strings--;
      }
    }
  }

  empty(route: Route): void {
    this.remove(route, route.frozen, route.count - route.frozen);
  }

  /** Removes the items that an empty route would serve more cheaply than their own. */
  attract(route: Route): void {
    const { guide, random } = this;
    const { routeOf, positionOf, routes, domain } = route.fleet;
    const first = random.below(domain.itemCount);
    for (let step = 0; step < domain.itemCount && domain.loose.size < MOST_ATTRACTED; step++) {
      const item = (first + step) % domain.itemCount;
      const holder: Route | undefined = routes[routeOf[item]];
      if (
        holder &&
        positionOf[item] >= holder.frozen &&
        guide.ownCostOf(route, item) < guide.ownCostOf(holder, item)
      )
        this.remove(holder, positionOf[item], 1);
    }
  }

  /** Also removes what belongs with the loose items. */
  complete(domain: Domain): void {
    const { fleets, loose } = domain;
    const takesAll = fleets.length > 1 && this.random.chance(ALL_FLEETS_RATE);
    for (let index = 0, end = loose.size; index < loose.size; index++) {
      const item = loose.members[index];
      for (let each = 0; each < fleets.length; each++) {
        const fleet = fleets[each];
        if (takesAll) this.removeItem(fleet, item);
        const partners = fleet.rules.partners[item];
        if (partners.length === 0 || loose.size > MOST_PARTNERS_REMOVED * end) continue;
        for (const partner of partners) {
          this.removeItem(fleet, partner);
          if (fleet.routeOf[partner] === UNSERVED) this.loosen(domain, partner);
        }
      }
    }
  }

  loosen(domain: Domain, item: number): void {
    if (domain.loose.has(item)) return;
    domain.loose.add(item);
    domain.removals[item] = 0;
  }

  private hasStandIn({ rules, routeOf }: Fleet, item: number): boolean {
    return rules.alternatives[item].some((other) => routeOf[other] !== UNSERVED);
  }

  private anyHolder(fleets: readonly Fleet[], item: number): Route | undefined {
    const first = fleets.length > 1 ? this.random.below(fleets.length) : 0;
    for (let index = 0; index < fleets.length; index++) {
      const { routes, routeOf } = fleets[(first + index) % fleets.length];
      if (routeOf[item] !== UNSERVED) return routes[routeOf[item]];
    }
    return undefined;
  }

  private removeString(route: Route, item: number, longest: number): void {
    const { random } = this;
    const { frozen } = route;
    const count = route.count - frozen;
    const position = route.fleet.positionOf[item] - frozen;
    const length = Math.min(count, Math.floor(1 + random.next() * Math.min(count, longest)));
    let spared = 0;
    if (length > 1 && length < count && random.chance(SPLIT_RATE))
      for (spared = 1; length + spared < count && random.chance(SPARE_GROWTH); ) spared++;
    const span = length + spared;
    const lowest = Math.max(0, position - span + 1);
    const start = frozen + lowest + random.below(Math.min(position, count - span) - lowest + 1);
    const head = spared > 0 ? 1 + random.below(length - 1) : length;
    if (spared > 0) this.remove(route, start + head + spared, length - head);
    this.remove(route, start, head);
  }

  /** An item, and others of its set: its nearest ones, or any. */
  private removeSubset(route: Route, item: number, longest: number): void {
    const { random } = this;
    const { fleet } = route;
    const { neighbours, neighbourCount } = fleet.domain;
    let left = Math.floor(random.next() * Math.min(route.count, longest));
    this.removeItem(fleet, item);
    for (let rank = random.chance(0.7) ? 0 : neighbourCount; rank < neighbourCount && left > 0; rank++) {
      const neighbour = neighbours[item * neighbourCount + rank];
      if (fleet.routeOf[neighbour] !== route.place) continue;
      this.removeItem(fleet, neighbour);
      left--;
    }
    for (; left > 0; left--) this.remove(route, random.below(route.count), 1);
  }

  private removeItem({ routes, routeOf, positionOf }: Fleet, item: number): void {
    if (routeOf[item] === UNSERVED) return;
    const route = routes[routeOf[item]];
    if (positionOf[item] >= route.frozen) this.remove(route, positionOf[item], 1);
  }

  private remove(route: Route, start: number, length: number): void {
    const { state } = this;
    const { domain } = route.fleet;
    const { ofVisit, initial } = state.layout.numbers;
    const visits = ofVisit[route.index];
    for (let position = start; position < start + length; position++) {
      const item = route.items[position];
      this.loosen(domain, item);
      domain.removals[item]++;
      // A wait or a quantity suited the old place.
      if (visits.length > 0)
        for (const number of visits[item] ?? []) state.setNumber(number, initial[number]);
    }
    state.remove(route, start, length);
  }
}
