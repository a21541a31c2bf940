import { IndexSet } from "../../../core/index-set.ts";
import type { Random } from "../../../core/random.ts";
import { BestInsertion } from "./best-insertion.ts";
import type { Route } from "./route.ts";
import type { Neighbours } from "./ruin.ts";
import { type State, UNSERVED } from "./state.ts";

/** Up to so many items, every route is tried. Beyond, those that serve an item's neighbours. */
const MOST_ITEMS_SCANNED = 120;
const NEIGHBOURS_TRIED = 12;
const NEIGHBOURS_BESIDE = 4;
const WIDE_SEARCH_RATE = 0.1;
const NO_PARTNER = -1;

/** Puts an item, with its partner if it has one, in the cheapest place among the routes worth trying. */
export class Inserter {
  readonly best: BestInsertion;
  /** No route is opened while so many are in use. */
  mostRoutes = Number.POSITIVE_INFINITY;
  private readonly candidates: Int32Array;
  private readonly seenAt: Float64Array;
  private stamp = 0;
  private readonly visited: IndexSet;
  private item = 0;
  private partner = NO_PARTNER;

  constructor(
    private readonly state: State,
    private readonly neighbours: Neighbours,
    private readonly random: Random,
  ) {
    this.best = new BestInsertion(random);
    this.candidates = new Int32Array(state.routes.length);
    this.seenAt = new Float64Array(state.routes.length);
    this.visited = new IndexSet(state.itemCount);
  }

  /** Returns whether a place was found that costs less than `ceiling`. `opensRoute` prefers an empty route. */
  insert(item: number, ceiling: number, opensRoute: boolean): boolean {
    const { state, best } = this;
    const group = state.groups.members[item];
    this.item = item;
    this.partner = group.length === 2 ? group[0] + group[1] - item : NO_PARTNER;
    if (this.partner !== NO_PARTNER && state.routeOf[this.partner] !== UNSERVED) this.partner = NO_PARTNER;
    best.reset(ceiling);
    const companion =
      group.length > 1 ? group.find((member) => state.routeOf[member] !== UNSERVED) : undefined;
    if (companion !== undefined) this.tryBeside(state.routes[state.routeOf[companion]]);
    else {
      if (opensRoute) this.tryIdleRoutes(true);
      if (best.route === undefined) this.tryAnywhere();
    }
    const { route, leader } = best;
    if (route === undefined) return false;
    if (this.partner !== NO_PARTNER) state.insert(route, item + this.partner - leader, best.secondGap);
    state.insert(route, leader, best.gap);
    return true;
  }

  private tryAnywhere(): void {
    const { state, best } = this;
    const isSmall = state.itemCount <= MOST_ITEMS_SCANNED;
    if (isSmall) this.tryAll(state.used);
    else this.tryNearby();
    const hasFoundNone = best.route === undefined;
    this.tryIdleRoutes(false);
    if (isSmall || !hasFoundNone || state.groups.isOptional[this.item]) return;
    if (best.route === undefined || this.random.chance(WIDE_SEARCH_RATE)) this.tryAll(state.used);
  }

  private tryAll({ members, size }: IndexSet): void {
    for (let index = 0; index < size; index++) this.tryRoute(this.state.routes[members[index]]);
  }

  /** First the gaps beside the nearest items: a good place there rules out most others without reading their arcs. */
  private tryNearby(): void {
    const { state, neighbours, best, item, seenAt, candidates } = this;
    const { routeOf, positionOf, routes, touched } = state;
    const start = item * neighbours.count;
    const isAlone = this.partner === NO_PARTNER;
    // A route's stamp is `open` once it is seen to have room, and one less once it is seen to have none.
    this.stamp += 2;
    const open = this.stamp;
    let count = 0;
    // The routes just ruined come last. While a first solution is built, that would be all of them.
    const end = NEIGHBOURS_TRIED + Math.min(touched.size, NEIGHBOURS_TRIED);
    for (let rank = 0; rank < end; rank++) {
      const neighbour = neighbours.items[start + rank];
      const index = rank < NEIGHBOURS_TRIED ? routeOf[neighbour] : touched.members[rank - NEIGHBOURS_TRIED];
      if (index === UNSERVED) continue;
      if (seenAt[index] < open - 1) {
        const isOpen = routes[index].count > 0 && (!isAlone || routes[index].hasRoomFor(item));
        seenAt[index] = isOpen ? open : open - 1;
        if (isOpen) candidates[count++] = index;
      }
      if (rank < NEIGHBOURS_BESIDE && isAlone && seenAt[index] === open && !routes[index].kind.timing)
        best.tryItem(routes[index], item, positionOf[neighbour], positionOf[neighbour] + 1);
    }
    const nearestLeft = neighbours.items[start + NEIGHBOURS_BESIDE];
    for (let index = 0; index < count; index++) {
      const route = routes[candidates[index]];
      // Time windows leave few gaps to try anyway.
      if (!isAlone || route.kind.timing) this.tryRoute(route);
      else best.tryItem(route, item, 0, route.count, route.kind.cost.arc(item, nearestLeft));
    }
  }

  /** Tries one empty vehicle of each kind, or of one kind. */
  private tryIdleRoutes(picksKind: boolean): void {
    const { idle, used, routes } = this.state;
    if (used.size >= this.mostRoutes) return;
    const first = picksKind ? this.random.below(idle.length) : 0;
    for (let kind = first; kind < (picksKind ? first + 1 : idle.length); kind++) {
      const { members, size } = idle[kind];
      // The vehicle emptied last comes first, so that a route that is rebuilt stays on its list.
      if (size > 0) this.tryRoute(routes[members[picksKind ? this.random.below(size) : size - 1]]);
    }
  }

  private tryRoute(route: Route): void {
    const { item, partner, best } = this;
    if (partner === NO_PARTNER) {
      if (route.hasRoomFor(item)) best.tryItem(route, item, 0, route.count);
      return;
    }
    const { predecessors } = this.state.groups;
    if (predecessors[item].length === 0) best.tryPair(route, item, partner);
    if (predecessors[partner].length === 0) best.tryPair(route, partner, item);
  }

  /** Tries the gaps that the order within the item's group allows, on the route that serves the group. */
  private tryBeside(route: Route): void {
    const { item } = this;
    const { predecessors, successors } = this.state.groups;
    if (!route.hasRoomFor(item)) return;
    this.visited.clear();
    const firstGap = this.farthest(item, predecessors, 1, -1) + 1;
    const lastGap = -this.farthest(item, successors, -1, -route.count);
    if (firstGap <= lastGap) this.best.tryItem(route, item, firstGap, lastGap);
  }

  /** The greatest `sign` × position among the served items that `links` lead to, through unserved ones. */
  private farthest(item: number, links: readonly number[][], sign: number, least: number): number {
    const { routeOf, positionOf } = this.state;
    let farthest = least;
    for (const pending = [item]; pending.length > 0; ) {
      for (const other of links[pending.pop() as number]) {
        if (routeOf[other] !== UNSERVED) farthest = Math.max(farthest, sign * positionOf[other]);
        else if (!this.visited.has(other)) pending.push(other);
        this.visited.add(other);
      }
    }
    return farthest;
  }
}
