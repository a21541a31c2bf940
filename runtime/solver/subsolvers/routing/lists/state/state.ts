import { IndexSet } from "../../../../core/index-set.ts";
import type { Residual } from "../../../../search/residual.ts";
import { Link } from "../../../../structure/collections/decomposition.ts";
import { CostEvaluator } from "./cost-evaluator.ts";
import { Coupling } from "./coupling.ts";
import type { Layout } from "./layout.ts";
import { DEPOT, Form, type Route, UNSERVED } from "./route.ts";

/**
 * The current routes and numbers. Edit them, ask for the `change` in cost as often as needed, then `commit` or
 * `rollback`. Routes are evaluated, and the coupling terms updated, only when a change is asked for.
 */
export class State {
  readonly routes: readonly Route[];
  readonly evaluator: CostEvaluator;
  readonly coupling: Coupling;
  readonly residual: Residual;
  readonly isCoupled: boolean;
  /** The routes edited since the last commit. */
  readonly touched: IndexSet;
  /** Each change of a number since the last commit: its index, then the value that it replaced. */
  readonly journal: number[] = [];
  /** Infinite, for an evaluation that must end. */
  readonly noLimits: Float64Array;
  private positionsEvaluated = 0;
  private readonly trialValues: Float64Array;
  private readonly trialLimits: Float64Array;
  private readonly stale: IndexSet;
  /** Whether the coupling terms have taken up an edit since the last commit. */
  private hasUpdatedCoupling = false;
  private readonly saved: { items: Int32Array; count: number; values: Float64Array; cost: number }[];
  private readonly savedTotals: Float64Array;
  private savedCouplingCost = 0;

  constructor(
    readonly layout: Layout,
    checked: boolean,
  ) {
    const { decomposition, routes } = layout;
    const { coupling, costCount } = decomposition;
    this.routes = routes;
    this.evaluator = new CostEvaluator(decomposition);
    this.coupling = new Coupling(layout, this.evaluator, checked);
    this.residual = this.coupling.residual;
    this.isCoupled = coupling.length > 0;
    this.touched = new IndexSet(routes.length);
    this.stale = new IndexSet(routes.length);
    this.noLimits = new Float64Array(routes.reduce((most, { values }) => Math.max(most, values.length), 0));
    this.noLimits.fill(Number.POSITIVE_INFINITY);
    this.trialValues = this.noLimits.slice();
    this.trialLimits = this.noLimits.slice();
    this.saved = routes.map(({ values }) => ({
      items: new Int32Array(0),
      count: 0,
      values: values.slice(),
      cost: 0,
    }));
    this.savedTotals = new Float64Array(costCount);
    for (const route of routes) this.touch(route);
    this.commit();
  }

  /** A measure of the time taken so far that repeats from run to run. */
  get work(): number {
    return this.positionsEvaluated + this.coupling.work;
  }

  insert(route: Route, item: number, gap: number): void {
    this.touch(route);
    route.insert(item, gap);
    route.fleet.servedCount++;
    this.register(route, gap);
  }

  /** `insert`, when the route's values after it are known. */
  insertEvaluated(route: Route, item: number, gap: number, values: Float64Array, cost: number): void {
    this.insert(route, item, gap);
    copy(values, route.values, route.values.length);
    route.cost = cost;
    this.stale.delete(route.index);
  }

  remove(route: Route, start: number, length: number): void {
    const { fleet, items } = route;
    this.touch(route);
    for (let position = start; position < start + length; position++)
      fleet.routeOf[items[position]] = UNSERVED;
    fleet.servedCount -= length;
    route.remove(start, length);
    this.register(route, start);
  }

  /** Items may come from another route of the fleet, provided that it is rewritten too. */
  rewrite(route: Route, items: ArrayLike<number>, count: number): void {
    this.touch(route);
    this.replaceItems(route, items, count);
  }

  setNumber(index: number, value: number): void {
    const { values } = this.layout.numbers;
    if (values[index] === value) return;
    this.journal.push(index, values[index]);
    this.writeNumber(index, value);
  }

  /** The numbers changed since the journal had this length, as pairs of an index and its value. */
  numbersSince(length: number): number[] {
    const pairs: number[] = [];
    for (let entry = length; entry < this.journal.length; entry += 2)
      pairs.push(this.journal[entry], this.layout.numbers.values[this.journal[entry]]);
    return pairs;
  }

  setNumbers(pairs: readonly number[]): void {
    for (let index = 0; index < pairs.length; index += 2) this.setNumber(pairs[index], pairs[index + 1]);
  }

  /** After two routes swapped their items: lets the numbers that belong to each follow, where they match. */
  swapNumbers(route: Route, other: Route): void {
    const { ofRoute, ofPosition, ofVisit, values, lower, upper } = this.layout.numbers;
    const swap = (own: readonly number[] = [], others: readonly number[] = []): void => {
      for (let index = 0; own !== others && index < Math.min(own.length, others.length); index++) {
        const [a, b] = [own[index], others[index]];
        const value = values[a];
        this.setNumber(a, Math.max(lower[a], Math.min(upper[a], values[b])));
        this.setNumber(b, Math.max(lower[b], Math.min(upper[b], value)));
      }
    };
    swap(ofRoute[route.index], ofRoute[other.index]);
    for (const [position, own] of ofPosition[route.index].entries())
      swap(own, ofPosition[other.index][position]);
    if (ofVisit[route.index] === ofVisit[other.index]) return;
    for (const item of new Set([...route.toArray(), ...other.toArray()]))
      swap(ofVisit[route.index][item], ofVisit[other.index][item]);
  }

  /** Takes back the changes of numbers since the journal had this length. */
  undoNumbers(length: number): void {
    const { journal } = this;
    while (journal.length > length) {
      const value = journal.pop() as number;
      this.writeNumber(journal.pop() as number, value);
    }
  }

  /** What the edits add to the weighted cost, with or without the terms that couple the routes. */
  change(withCoupling: boolean): number {
    const { routes, stale, touched, saved } = this;
    while (stale.size > 0) this.update(routes[stale.members[stale.size - 1]]);
    let change = 0;
    for (let index = 0; index < touched.size; index++)
      change += routes[touched.members[index]].cost - saved[touched.members[index]].cost;
    if (!withCoupling || !this.isCoupled) return change;
    this.coupling.update();
    this.hasUpdatedCoupling = true;
    return change + this.coupling.cost - this.savedCouplingCost;
  }

  /** After `change(true)`: the same by cost, unweighted. */
  changesByCost(changes: Float64Array): void {
    const { routes, touched, saved, evaluator, savedTotals } = this;
    for (let cost = 0; cost < changes.length; cost++)
      changes[cost] = this.residual.totals[cost] - savedTotals[cost];
    for (let index = 0; index < touched.size; index++) {
      const route = routes[touched.members[index]];
      evaluator.addCosts(route, route.values, 1, changes);
      evaluator.addCosts(route, saved[route.index].values, -1, changes);
    }
  }

  /** Brings a route's values and cost up to date. */
  update(route: Route): void {
    if (!this.stale.has(route.index)) return;
    this.stale.delete(route.index);
    this.evaluate(route, route.values, this.noLimits);
    route.cost = this.evaluator.costOf(route, route.values);
  }

  /** Calls the route's function on its items as they are. `held` is in the route although the fleet does not know. */
  evaluate(route: Route, values: Float64Array, limits: Float64Array, held = DEPOT): boolean {
    const { items, count, firstChanged } = route;
    const fullCount = route.pad(held);
    const isComplete = route.compiled.evaluate(items, fullCount, firstChanged, values, limits);
    this.positionsEvaluated += 4 + fullCount - firstChanged;
    route.unpad();
    route.firstChanged = count;
    return isComplete;
  }

  /**
   * What a route's own cost would gain with other items, which are not applied. Infinite if that is surely over `limit`.
   * The route must not be stale.
   */
  changeWith(route: Route, items: Int32Array, count: number, limit: number): number {
    const { trialValues, trialLimits, evaluator } = this;
    const { outputs } = route.part;
    const own = route.items;
    let first = 0;
    while (first < count && items[first] === own[first]) first++;
    const from = Math.min(first, route.firstChanged);
    // Only a route's sole output is sure not to be paid for by another.
    trialLimits[0] =
      outputs.length === 1 && outputs[0].link === Link.Linear
        ? route.values[0] + limit / route.weights[outputs[0].cost]
        : Number.POSITIVE_INFINITY;
    const isComplete = route.compiled.evaluate(items, count, from, trialValues, trialLimits);
    route.firstChanged = first;
    this.positionsEvaluated += 4 + count - from;
    return isComplete ? evaluator.costOf(route, trialValues) - route.cost : Number.POSITIVE_INFINITY;
  }

  /** The items of a touched route before the edits, followed by `DEPOT`. */
  committedItems(route: Route): Int32Array {
    return this.saved[route.index].items;
  }

  /** Whether the edits have left everything as it was. */
  isUnchanged(): boolean {
    const { members, size } = this.touched;
    for (let index = 0; index < size; index++) {
      const { items, count } = this.routes[members[index]];
      const before = this.saved[members[index]].items;
      for (let position = 0; position <= count; position++)
        if (items[position] !== before[position]) return false;
    }
    return this.journal.length === 0;
  }

  commit(): void {
    this.change(true);
    this.savedCouplingCost = this.coupling.cost;
    copy(this.residual.totals, this.savedTotals, this.savedTotals.length);
    this.finish();
  }

  rollback(): void {
    const { touched, routes } = this;
    if (touched.size + this.journal.length === 0) return;
    this.undoNumbers(0);
    for (let index = 0; index < touched.size; index++) {
      const route = routes[touched.members[index]];
      const { items, count, values, cost } = this.saved[route.index];
      this.replaceItems(route, items, count);
      copy(values, route.values, values.length);
      route.cost = cost;
      if (this.hasUpdatedCoupling) this.coupling.editedRoutes.add(route.index);
    }
    this.stale.clear();
    if (this.hasUpdatedCoupling) this.coupling.update();
    this.savedCouplingCost = this.coupling.cost;
    this.finish();
  }

  /** Call between steps, after the evaluator's weights change. */
  reweigh(): void {
    for (const route of this.routes) route.cost = this.evaluator.costOf(route, route.values);
    this.coupling.reweigh();
    this.savedCouplingCost = this.coupling.cost;
  }

  private finish(): void {
    this.touched.clear();
    this.coupling.forgetEdits();
    if (this.journal.length > 0) this.journal.length = 0;
    this.hasUpdatedCoupling = false;
  }

  /** Call before changing a route or its values by other means. */
  touch(route: Route): void {
    const { index, items, count, values } = route;
    this.stale.add(index);
    this.coupling.editedRoutes.add(index);
    if (this.touched.has(index)) return;
    this.touched.add(index);
    const saved = this.saved[index];
    if (saved.items.length <= count) saved.items = new Int32Array(items.length);
    const { items: target } = saved;
    for (let position = 0; position <= count; position++) target[position] = items[position];
    copy(values, saved.values, values.length);
    saved.count = count;
    saved.cost = route.cost;
  }

  private replaceItems(route: Route, source: ArrayLike<number>, count: number): void {
    const { fleet, items, place } = route;
    let first = 0;
    while (first < count && items[first] === source[first]) first++;
    for (let position = first; position < route.count; position++)
      if (fleet.routeOf[items[position]] === place) fleet.routeOf[items[position]] = UNSERVED;
    fleet.servedCount += count - route.count;
    route.replaceFrom(first, source, count);
    this.register(route, first);
  }

  private register({ fleet, items, count, place, kind }: Route, start: number): void {
    const { routeOf, positionOf, used, idle } = fleet;
    for (let position = start; position < count; position++) {
      routeOf[items[position]] = place;
      positionOf[items[position]] = position;
    }
    (count > 0 ? used : idle[kind]).add(place);
    (count > 0 ? idle[kind] : used).delete(place);
  }

  private writeNumber(index: number, value: number): void {
    const { values, readers } = this.layout.numbers;
    values[index] = value;
    this.coupling.editedNumbers.add(index);
    const { routes, item } = readers[index];
    for (let reader = 0; reader < routes.length; reader++) {
      const route = routes[reader];
      if (item !== DEPOT && route.fleet.routeOf[item] !== route.place && route.form !== Form.Permutation)
        continue;
      this.touch(route);
      const isPlaced = item !== DEPOT && route.fleet.routeOf[item] === route.place;
      route.firstChanged = Math.min(route.firstChanged, isPlaced ? route.fleet.positionOf[item] : 0);
    }
  }
}

function copy(source: Float64Array, target: Float64Array, count: number): void {
  for (let index = 0; index < count; index++) target[index] = source[index];
}
