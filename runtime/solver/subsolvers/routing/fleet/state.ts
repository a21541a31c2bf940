import { IndexSet } from "../../../core/index-set.ts";
import type { Fleet } from "./fleet.ts";
import type { Groups } from "./groups.ts";
import { Route } from "./route.ts";

export const UNSERVED = -1;

/** By vehicle, its items. */
export type Itineraries = readonly (readonly number[])[];

/** The current routes. Edit them, then `commit` or `rollback`, at a cost that follows the routes touched. */
export class State {
  readonly routes: readonly Route[];
  readonly routeOf: Int32Array;
  readonly positionOf: Int32Array;
  /** The items that must be served and are not. */
  readonly missing: IndexSet;
  readonly used: IndexSet;
  /** By kind: its empty routes. */
  readonly idle: readonly IndexSet[];
  /** The routes edited since the last commit. */
  readonly touched: IndexSet;
  servedCount = 0;
  committedCost = 0;
  private readonly saved: readonly Route[];
  private servedBefore = 0;

  constructor(
    readonly itemCount: number,
    readonly fleet: Fleet,
    readonly groups: Groups,
  ) {
    const { kindOf, kinds } = fleet;
    this.routes = kindOf.map((kind, index) => new Route(index, kind));
    this.saved = kindOf.map((kind, index) => new Route(index, kind));
    this.routeOf = new Int32Array(itemCount).fill(UNSERVED);
    this.positionOf = new Int32Array(itemCount);
    this.missing = new IndexSet(itemCount);
    this.used = new IndexSet(kindOf.length);
    this.touched = new IndexSet(kindOf.length);
    this.idle = kinds.map(() => new IndexSet(kindOf.length));
    for (const route of this.routes) this.register(route, 0);
    for (let item = 0; item < itemCount; item++) if (!groups.isOptional[item]) this.missing.add(item);
  }

  /** What the edits add to the cost. */
  change(): number {
    const { members, size } = this.touched;
    let change = 0;
    for (let index = 0; index < size; index++)
      change += this.routes[members[index]].cost - this.saved[members[index]].cost;
    return change;
  }

  /** Whether the edits have left every route as it was. */
  isUnchanged(): boolean {
    const { members, size } = this.touched;
    for (let index = 0; index < size; index++) {
      const { items, count } = this.routes[members[index]];
      const before = this.saved[members[index]].items;
      for (let position = 0; position <= count; position++)
        if (items[position] !== before[position]) return false;
    }
    return true;
  }

  insert(route: Route, item: number, gap: number): void {
    this.touch(route);
    route.insert(item, gap);
    this.missing.delete(item);
    this.servedCount++;
    this.register(route, gap);
  }

  remove(route: Route, start: number, length: number): void {
    this.touch(route);
    for (let position = start; position < start + length; position++) this.release(route.items[position]);
    route.remove(start, length);
    this.register(route, start);
  }

  removeItem(item: number): void {
    this.remove(this.routes[this.routeOf[item]], this.positionOf[item], 1);
  }

  /** Items may come from another route, provided that it is rewritten too. */
  rewrite(route: Route, items: ArrayLike<number>, count: number): void {
    this.touch(route);
    this.vacate(route);
    route.assign(items, count);
    this.occupy(route);
  }

  /** Whether the touched routes keep their limits, and their items' pairs. */
  isFeasible(): boolean {
    const { members, size } = this.touched;
    for (let index = 0; index < size; index++) if (!this.holds(this.routes[members[index]])) return false;
    return true;
  }

  commit(): void {
    this.committedCost += this.change();
    this.touched.clear();
  }

  rollback(): void {
    const { members, size } = this.touched;
    for (let index = 0; index < size; index++) {
      const route = this.routes[members[index]];
      const saved = this.saved[route.index];
      // An item that was served is about to be put back, so only newcomers can stay behind.
      if (this.servedBefore < this.itemCount) this.vacate(route);
      route.copy(saved);
      if (this.servedBefore < this.itemCount) this.occupy(route);
      else this.register(route, 0);
    }
    if (size > 0 && this.servedBefore === this.itemCount) {
      this.missing.clear();
      this.servedCount = this.itemCount;
    }
    this.touched.clear();
  }

  /** An edit of all routes. An item that several of them name goes to the first. */
  load(itineraries: Itineraries): void {
    for (const route of this.routes) this.rewrite(route, [], 0);
    for (const route of this.routes) {
      const items = itineraries[route.index].filter((item) => this.routeOf[item] === UNSERVED);
      this.rewrite(route, items, items.length);
    }
  }

  itineraries(): number[][] {
    return this.routes.map((route) => route.toArray());
  }

  private holds(route: Route): boolean {
    if (!route.isFeasible()) return false;
    const { groups, routeOf, positionOf } = this;
    for (let position = 0; groups.exist && position < route.count; position++) {
      const item = route.items[position];
      const members = groups.members[item];
      // Comparing with one member is enough, and that member compares itself with all.
      const others = item === members[0] ? members.length : 1;
      for (let index = 0; index < others; index++) {
        const other = routeOf[members[index]];
        if (other !== route.index && (other !== UNSERVED || groups.isOptional[item])) return false;
      }
      for (const later of groups.successors[item])
        if (routeOf[later] !== UNSERVED && positionOf[later] < position) return false;
    }
    return true;
  }

  private touch(route: Route): void {
    if (this.touched.has(route.index)) return;
    if (this.touched.size === 0) this.servedBefore = this.servedCount;
    this.touched.add(route.index);
    this.saved[route.index].copy(route);
  }

  private release(item: number): void {
    this.routeOf[item] = UNSERVED;
    this.servedCount--;
    if (!this.groups.isOptional[item]) this.missing.add(item);
  }

  private vacate({ items, count, index }: Route): void {
    for (let position = 0; position < count; position++)
      if (this.routeOf[items[position]] === index) this.release(items[position]);
  }

  private occupy(route: Route): void {
    for (let position = 0; position < route.count; position++) {
      if (this.routeOf[route.items[position]] === UNSERVED) this.servedCount++;
      this.missing.delete(route.items[position]);
    }
    this.register(route, 0);
  }

  private register({ items, count, index, kind }: Route, start: number): void {
    const { routeOf, positionOf } = this;
    for (let position = start; position < count; position++) {
      routeOf[items[position]] = index;
      positionOf[items[position]] = position;
    }
    (count > 0 ? this.used : this.idle[kind.index]).add(index);
    (count > 0 ? this.idle[kind.index] : this.used).delete(index);
  }
}
